"""Settings of the bottom layer. Type, default, bounds and meaning are written once, here."""

from collections.abc import Mapping
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

Membership = Literal["probabilistic", "type1", "fuzzy-fuzzy"]


class Strict(BaseModel):
    """An immutable record that rejects unknown keys and non-finite numbers."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


_Model = TypeVar("_Model", bound=BaseModel)


def with_changes(settings: _Model, changes: Mapping[str, Any]) -> _Model:
    """A checked copy with new values, by keys such as `seed` or `traffic.timing`."""
    values = settings.model_dump(exclude_unset=True)
    for key, value in changes.items():
        *sections, name = key.split(".")
        place = values
        for section in sections:
            place = place.setdefault(section, {})
        place[name] = value
    return type(settings).model_validate(values)


class AgentSettings(Strict):
    """How every agent estimates, identifies and asks for tuning."""

    membership: Membership = Field("probabilistic", description="The kind of fuzzy sets.")
    estimator: bool = Field(
        True, description="Roll late measurements forward; false takes them as current."
    )
    tuning_latency_steps: int = Field(
        5, ge=1, le=25, description="Ticks from a status until its tuning takes effect."
    )
    advice_latency_steps: int = Field(
        1, ge=1, le=25, description="Ticks from an outlook until its advice takes effect."
    )
    forgetting: float = Field(
        0.95, gt=0.0, le=1.0, description="Weight of a step cost one period old in the average."
    )
    identify_every: int = Field(
        3, ge=1, description="Control periods between regular identifications."
    )
    error_threshold: float = Field(
        0.15, gt=0.0, description="Model error, as a share of the states' scale, that identifies."
    )
    identification_window: int = Field(
        20, ge=2, le=1000, description="Control periods of evidence that a fit uses."
    )
    prior_weight: float = Field(
        30.0, gt=0.0, description="How strongly a fit is pulled toward the physical prior."
    )
    antecedent_rate: float = Field(
        0.05, ge=0.0, le=1.0, description="Share of the way that sets move toward recent data."
    )
    tune_every: int = Field(2, ge=1, description="Control periods between regular tunings.")
    tuning_window: int = Field(
        3, ge=1, le=50, description="Past control periods whose cost the tuner replays."
    )
