"""Settings of the bottom layer. Type, default, bounds and meaning are written once, here."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Membership = Literal["probabilistic", "type1", "fuzzy-fuzzy"]


class Strict(BaseModel):
    """An immutable record that rejects unknown keys and non-finite numbers."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class AgentSettings(Strict):
    """How every agent estimates, identifies and asks for tuning."""

    membership: Membership = Field("probabilistic", description="The kind of fuzzy sets.")
    estimator: bool = Field(
        True, description="Roll late measurements forward; false takes them as current."
    )
    tuning_latency_steps: int = Field(
        5, ge=1, le=25, description="Ticks from a status until its tuning takes effect."
    )
