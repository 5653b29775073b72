"""How a part of a running system is doing, free of ROS."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum


class Level(IntEnum):
    """The levels of `diagnostic_msgs/DiagnosticStatus`."""

    OK = 0
    WARN = 1
    ERROR = 2
    STALE = 3


Trouble = tuple[Level, str]


@dataclass(frozen=True)
class Health:
    """One entry of `/diagnostics`."""

    name: str
    subsystem: str
    """The id of the subsystem that this is about, or "" for a whole node."""
    level: Level
    message: str
    values: Mapping[str, object] = field(default_factory=dict)


def judge(
    name: str, subsystem: str, troubles: Sequence[Trouble], values: Mapping[str, object]
) -> Health:
    """The health of a part: as bad as its worst trouble, which its message names first."""
    ranked = sorted(troubles, key=lambda trouble: -trouble[0]) or [(Level.OK, "ok")]
    return Health(name, subsystem, ranked[0][0], "; ".join(text for _, text in ranked), values)
