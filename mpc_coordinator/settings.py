"""Settings of the top layer."""

from pydantic import Field

from fuzzy_agents.settings import Strict


class CoordinatorSettings(Strict):
    """How the coordinator looks ahead and retunes."""

    horizon: int = Field(3, ge=3, le=20, description="Control periods that the MPC looks ahead.")
