"""Settings of the traffic agents."""

from typing import Literal

from pydantic import Field

from fuzzy_agents.settings import Strict

Timing = Literal["adaptive", "split"]


class TrafficSettings(Strict):
    """How the agents time their signals."""

    timing: Timing = Field(
        "adaptive", description="Decide every second, or set the greens once a cycle."
    )
