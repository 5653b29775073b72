"""The figures of a replay's summary.json."""

from typing import Any, Literal

from fuzzy_agents.settings import Strict
from fuzzy_mpc.results.summary import RunFigures


class SubsystemFigures(Strict):
    """One subsystem's part of the comparison."""

    commands_compared: int
    commands_differing: int
    first_difference_s: float | None


class ReplaySummary(RunFigures):
    """A replay in figures; docs/bags.md defines them."""

    source: str
    transport: str
    tunings: Literal["recomputed", "recorded", "none"]
    commands_replayed: int
    commands_compared: int
    commands_differing: int
    first_difference_s: float | None
    changed_settings: dict[str, Any]
    notes: tuple[str, ...]
    watch_only: dict[str, Any] | None
    subsystems: dict[str, SubsystemFigures]
