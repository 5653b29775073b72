"""Which phases of a program make up its cycle, and which of those are stages."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from signal_control.safety.program import (
    OPEN,
    RED,
    Link,
    Program,
    Signal,
    UncontrollableError,
    open_links,
)
from signal_control.safety.settings import MIN_GREEN_S

LONGEST_BRIEF_PHASE_S = 10.0
_LONGEST_LEAD_IN_S = 2.0
_RANK = {"s": 1, "g": 2, "o": 2, "G": 3, "O": 3}

_Run = frozenset[int]
"""Consecutive phases with one state."""


def serves_no_more(state: str, other: str, aside: frozenset[int] = frozenset()) -> bool:
    """Whether `other` has every green of `state`, with at least the same priority."""
    return all(_RANK[state[k]] <= _RANK.get(other[k], 0) for k in open_links(state) - aside)


def _reached(
    starts: Iterable[int],
    steps: Mapping[int, Sequence[int]],
    through: Callable[[int], bool] = lambda index: True,
) -> list[int]:
    """The phases reached from `starts`, depth first, going on only from some."""
    found: dict[int, None] = {}
    pending = list(starts)[::-1]
    while pending:
        index = pending.pop()
        if index not in found:
            found[index] = None
            pending.extend(reversed(steps[index]) if through(index) else ())
    return list(found)


def cycle_of(program: Program) -> dict[int, tuple[int, ...]]:
    """The phases that come round again, as they first run, each with those that may follow it.

    Of several loops that do not lead back to each other, the one with most states is the cycle.
    """
    steps = {index: phase.successors for index, phase in enumerate(program.phases)}
    order = _reached([0], steps)
    later = {index: set(_reached(steps[index], steps)) for index in order}
    loops = ({other for other in later[index] if index in later[other]} for index in order[::-1])
    cycle = max(loops, key=lambda loop: len({program.phases[index].state for index in loop}))
    return {k: tuple(then for then in steps[k] if then in cycle) for k in order if k in cycle}


class Cycle:
    """The cycle of one program, and its stages."""

    def __init__(self, program: Program, links: Sequence[Link]) -> None:
        self.successors = cycle_of(program)
        self.phases = {index: program.phases[index] for index in self.successors}
        states = [phase.state for phase in self.phases.values()]
        self.always_open = frozenset[int].intersection(*map(open_links, states))
        self.crossings = frozenset(k for k, link in enumerate(links) if link.crossing_m is not None)
        self.varying = [len(set(letters)) > 1 for letters in zip(*states, strict=True)]
        self._predecessors = {
            index: [other for other, then in self.successors.items() if index in then]
            for index in self.phases
        }
        self.stage_phases = self._find_stage_phases()
        """The phases that are stages. The same state may be a clearance elsewhere."""

    def stages(self) -> dict[str, float]:
        """Each stage's state and its seconds in a cycle, in the program's order."""
        served = frozenset[int]().union(*(open_links(self._state([k])) for k in self.stage_phases))
        stages: dict[str, float] = {}
        for index, phase in self.phases.items():
            # A link that is green only while another shows yellow still needs a stage.
            if index in self.stage_phases or not open_links(phase.state) <= served:
                state = self._at_rest(phase.state)
                stages[state] = stages.get(state, 0.0) + phase.duration_s
                served |= open_links(state)
        return stages

    def _at_rest(self, state: str) -> str:
        letters = zip(state, self.varying, strict=True)
        return "".join("r" if varies and letter in RED else letter for letter, varies in letters)

    def _state(self, run: Iterable[int]) -> str:
        return self.phases[min(run)].state

    def _find_stage_phases(self) -> frozenset[int]:
        """Start from every green phase without a yellow, and drop the parts of changes."""
        found = {
            index
            for index, phase in self.phases.items()
            if phase.state == self._at_rest(phase.state) and open_links(phase.state)
        }
        alike = {
            index: [
                other
                for other in (*self.successors[index], *self._predecessors[index])
                if self.phases[other].state == phase.state
            ]
            for index, phase in self.phases.items()
        }
        runs = dict.fromkeys(frozenset(_reached([k], alike)) for k in self.phases if k in found)
        for run in sorted(runs, key=lambda run: len(open_links(self._state(run)))):
            before = self._neighbours(run, self._predecessors, found)
            after = self._neighbours(run, self.successors, found)
            if before and after and self._is_part_of_change(run, before, after):
                found -= run
        return frozenset(found)

    def _neighbours(
        self, run: _Run, steps: Mapping[int, Sequence[int]], stages: set[int]
    ) -> set[str]:
        """The states of the nearest other stages in one direction."""
        reached = _reached(run, steps, lambda index: index in run or index not in stages)
        return {self.phases[index].state for index in stages.intersection(reached) - run}

    def _is_part_of_change(self, run: _Run, before: set[str], after: set[str]) -> bool:
        state, phases = self._state(run), [self.phases[index] for index in run]
        opens, duration_s = open_links(state), sum(phase.duration_s for phase in phases)
        adds_nothing = [
            all(serves_no_more(state, other) for other in side) for side in (before, after)
        ]
        if opens == self.always_open and any(
            serves_no_more(state, other) for other in before | after
        ):
            return True
        if any(phase.longest_s > phase.shortest_s for phase in phases):
            return False
        if adds_nothing[0] and all(
            frozenset() < open_links(other) - opens <= self.crossings for other in before
        ):
            return True
        within = [all(opens <= open_links(other) for other in side) for side in (before, after)]
        return (
            (any(adds_nothing) and duration_s <= LONGEST_BRIEF_PHASE_S)
            or (all(within) and duration_s < MIN_GREEN_S)
            or (any(within) and duration_s <= _LONGEST_LEAD_IN_S)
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
    stages, *others = (Cycle(program, signal.links).stages() for program in signal.programs)
    if any(other.keys() != stages.keys() for other in others):
        raise UncontrollableError("its timetable switches between programs with different stages")
    if len(stages) < 2:
        raise UncontrollableError("its program has fewer than two stages to choose from")
    own = signal.programs[0]
    if not any(own.phases[index].state in stages for index in cycle_of(own)):
        raise UncontrollableError("every green phase of its program also shows a yellow")
    return stages
