"""A signal's own program, the links that it serves, and the stages found in it."""

from fuzzy_agents.settings import Strict
from signal_control.signal_settings import MIN_GREEN_S, Limits

PRIORITY = "GO"
YIELDING = "go"
OPEN = PRIORITY + YIELDING
"""Letters on which traffic goes without stopping. A dark or blinking head counts as green."""
YELLOW = "yY"
RED = "ru" + YELLOW
"""Letters on which traffic waits. `s`, stop and then go, is neither open nor red."""

_RANK = {"s": 1, "g": 2, "o": 2, "G": 3, "O": 3}
_LONGEST_CLEARING_PHASE_S = 10.0
_LONGEST_LEAD_IN_S = 2.0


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


def reachable_phases(program: Program) -> list[int]:
    """The indices of the phases that can run, in the order in which they first do."""
    found: list[int] = []
    pending = [0]
    while pending:
        index = pending.pop()
        if index not in found:
            found.append(index)
            pending.extend(reversed(program.phases[index].successors))
    return found


def find_stages(program: Program) -> dict[str, float]:
    """Each stage's state and its seconds in a cycle, in the program's order.

    A stage is a state with some green and no yellow or red-yellow, however many phases it is
    split over. A brief one that adds nothing to its neighbours is part of a change instead.
    """
    phases = [program.phases[index] for index in reachable_phases(program)]
    varying = [len(set(letters)) > 1 for letters in zip(*(p.state for p in phases), strict=True)]

    def at_rest(state: str) -> str:
        letters = zip(state, varying, strict=True)
        return "".join("r" if varies and letter in RED else letter for letter, varies in letters)

    seconds: dict[str, float] = {}
    extendable = set()
    for phase in phases:
        seconds[phase.state] = seconds.get(phase.state, 0.0) + phase.duration_s
        if phase.longest_s > phase.shortest_s:
            extendable.add(phase.state)

    states = [state for state in seconds if state == at_rest(state) and open_links(state)]
    for state in sorted(states, key=lambda state: len(open_links(state))):
        place = states.index(state)
        before, after = states[place - 1], states[(place + 1) % len(states)]
        if before == state or state in extendable:
            continue
        if _is_part_of_change(state, seconds[state], before, after):
            states.remove(state)

    # A link that is green only while another shows yellow still needs a stage.
    stages = {}
    served = frozenset[int]().union(*map(open_links, states))
    for state, duration_s in seconds.items():
        if state in states or not open_links(state) <= served:
            stages[at_rest(state)] = duration_s
            served |= open_links(state)
    return stages


def _is_part_of_change(state: str, duration_s: float, before: str, after: str) -> bool:
    within = [open_links(state) <= open_links(other) for other in (before, after)]
    if (all(within) and duration_s < MIN_GREEN_S) or (
        any(within) and duration_s <= _LONGEST_LEAD_IN_S
    ):
        return True
    return duration_s <= _LONGEST_CLEARING_PHASE_S and any(
        all(_RANK.get(a, 0) <= _RANK.get(b, 0) for a, b in zip(state, other, strict=True))
        for other in (before, after)
    )


def shared_stages(signal: Signal) -> dict[str, float]:
    """The stages of a signal that can be controlled; UncontrollableError for any other."""
    for program in signal.programs:
        if program.kind == "NEMA":
            raise UncontrollableError(
                "its NEMA program is on a timetable, or is no plain dual ring"
            )
        if program.kind not in ("static", "actuated", "delay_based"):
            raise UncontrollableError(f"its program {program.id!r} is of type {program.kind!r}")
        states = [phase.state for phase in program.phases]
        if {len(state) for state in states} != {len(signal.links)}:
            raise UncontrollableError(f"program {program.id!r} does not have one letter per link")
        if unknown := set("".join(states)) - set(OPEN + RED + "s"):
            raise UncontrollableError(f"program {program.id!r} has the letter {min(unknown)!r}")
    stages, *others = map(find_stages, signal.programs)
    if any(other.keys() != stages.keys() for other in others):
        raise UncontrollableError("its timetable switches between programs with different stages")
    if len(stages) < 2:
        raise UncontrollableError("its program has fewer than two stages to choose from")
    if not any(phase.state in stages for phase in signal.programs[0].phases):
        raise UncontrollableError("every green phase of its program also shows a yellow")
    return stages
