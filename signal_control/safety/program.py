"""Plain records of a signal's own program and of the links that it serves."""

from fuzzy_agents.settings import Strict
from signal_control.safety.settings import Limits

PRIORITY = "GO"
YIELDING = "go"
OPEN = PRIORITY + YIELDING
"""Letters on which traffic goes without stopping. A dark or blinking head counts as green."""
YELLOW = "yY"
RED = "ru" + YELLOW
"""Letters on which traffic waits. `s`, stop and then go, is neither open nor red."""

LONGEST_PLAIN_RED_S = 6.0
"""Only a shuttle section or a very wide junction has a longer all-red."""


class UncontrollableError(Exception):
    """A signal must stay on its own program. The message says why."""


class Phase(Strict):
    """One state of a program."""

    state: str
    duration_s: float
    shortest_s: float
    longest_s: float
    """The bounds of an actuated phase; both equal `duration_s` in a fixed one."""
    successors: tuple[int, ...]


class Program(Strict):
    """A SUMO `tlLogic`."""

    id: str
    kind: str = "static"
    offset: str = "0"
    phases: tuple[Phase, ...]


class Link(Strict):
    """What the network says of one position in the state string."""

    foes: tuple[int, ...] = ()
    """Links whose paths cross or merge with this one's."""
    oncoming: tuple[int, ...] = ()
    """For a turn across traffic: the foes that come from the opposite approach."""
    crossing_m: float | None = None
    """The length of a pedestrian crossing; None for vehicles."""
    clearing_s: tuple[tuple[int, float], ...] = ()
    """Foes, each with the red that the geometry needs between this link's yellow and its green."""
    head_on: tuple[int, ...] = ()
    """Links at another junction of the signal that enter the same road from its other end."""


class Signal(Strict):
    """All that the rules of one signal are derived from."""

    id: str
    programs: tuple[Program, ...]
    """The program in force at the start, then any others that a timetable switches to."""
    links: tuple[Link, ...]
    limits: Limits = Limits()
    step_s: float = 1.0
    """The grid on which the signal can switch."""


def milliseconds(seconds: float) -> int:
    """Signal times are whole milliseconds, as SUMO's are, so that they compare exactly."""
    return round(seconds * 1000)


def open_links(state: str) -> frozenset[int]:
    """The links on which traffic goes without stopping."""
    return frozenset(link for link, letter in enumerate(state) if letter in OPEN)
