"""Traffic signals behind the two layers' `Domain` protocol."""

from typing import Literal

from fuzzy_agents.settings import Strict
from signal_control.junction import Junction
from signal_control.settings import TrafficSettings

DOMAIN = "signal_control.domain:TrafficDomain"


class TrafficDescription(Strict):
    """All that agents and coordinator know of a network before it runs."""

    junctions: tuple[Junction, ...]
    settings: TrafficSettings = TrafficSettings()
    agents: Literal["fuzzy", "max-pressure"] = "fuzzy"
