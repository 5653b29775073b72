"""What the audit demands of a signal, read from its raw phases and the network's foes.

This knows no stages, and repeats nothing from the safety layer by import: a mistake in the one
must not hide in the other. All times are milliseconds, with each phase at its shortest.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from signal_control.safety.program import (
    LONGEST_PLAIN_RED_S,
    OPEN,
    PRIORITY,
    YELLOW,
    Link,
    Phase,
    Program,
    milliseconds,
    open_links,
)

Aspect = tuple[int, str]
"""A link and its letter."""
LOST_PRIORITY = "-"
"""In place of the letter, for a link that stays green but has to yield from now on."""

_WALKING_MPS = 1.2


def open_aspects(state: str) -> set[Aspect]:
    """The green links with their letters."""
    return {(link, state[link]) for link in open_links(state)}


def _right(letter: str) -> int:
    return (letter in OPEN) + (letter in PRIORITY)


def _losses(old: str, new: str) -> list[Aspect]:
    return [
        (link, LOST_PRIORITY if now in OPEN else was)
        for link, (was, now) in enumerate(zip(old, new, strict=True))
        if _right(now) < _right(was)
    ]


def _soonest(
    phases: Sequence[Phase], start: int, may_pass: Callable[[int, int], bool]
) -> dict[int, int]:
    """How soon after `start` begins each phase can, by the switches that may be passed."""
    times, pending = {start: 0}, [start]
    while pending:
        index = pending.pop(0)
        time = times[index] + milliseconds(phases[index].shortest_s)
        for then in phases[index].successors:
            if may_pass(index, then) and time < times.get(then, time + 1):
                times[then] = time
                pending.append(then)
    return times


def _recurring(phases: Sequence[Phase]) -> set[int]:
    """The largest set of phases that all lead to each other; of equals, the last to run."""
    ahead = [_soonest(phases, index, lambda *_: True) for index in range(len(phases))]
    loops = [
        {k for k in ahead[index] if any(index in ahead[then] for then in phases[k].successors)}
        for index in ahead[0]
    ]
    return max(reversed(loops), key=lambda loop: len({phases[index].state for index in loop}))


class Demands:
    """The least that one program gives each link, and each pair of links."""

    def __init__(self, program: Program, links: Sequence[Link]) -> None:
        self._links, self._phases = links, program.phases
        self._cycle = _recurring(program.phases)
        self._state = [phase.state for phase in program.phases]
        self.states = {self._state[index] for index in self._cycle}
        self.lead_in_phases = len(program.phases) - len(self._cycle)
        self.together = {pair for s in self.states for pair in product(open_aspects(s), repeat=2)}
        self._never_closed = frozenset[int].intersection(*map(open_links, self.states))
        self._steady = {k for k in range(len(links)) if len({s[k] for s in self.states}) == 1}
        self._crossings = {k for k, link in enumerate(links) if link.crossing_m is not None}
        self.yellows: dict[int, list[int]] = defaultdict(list)
        self.red_yellows: dict[int, list[int]] = defaultdict(list)
        self.greens: dict[int, list[int]] = defaultdict(list)
        self.demoted: set[int] = set()
        """Links that lose priority without a yellow."""
        self.traps: set[tuple[int, int]] = set()
        """(turn, oncoming): the turn closes while the other stays green."""
        self.joins: set[tuple[int, int]] = set()
        """(crossing, foe): the walk starts under that traffic."""
        self.head_starts: dict[tuple[int, int], list[int]] = defaultdict(list)
        """(crossing, foe): how long the walk has run when both are green."""
        self._gaps: dict[tuple[int, int], dict[tuple[str, str], int]] = defaultdict(dict)
        self._back_to_back: set[tuple[Aspect, Aspect]] = set()
        self._all_red = 0
        for index in self._cycle:
            for then in self._cycle.intersection(self._phases[index].successors):
                self._read_openings(self._state[index], then)
                self._read_closings(self._state[index], then)
                self._all_red = max(self._all_red, self._all_red_from(self._state[index], then))

    def yellow(self, link: int) -> int:
        """The link's shortest; the longest of all if it never closes."""
        longest = max((time for times in self.yellows.values() for time in times), default=0)
        return min(self.yellows.get(link) or [longest])

    def red(self, ended: Aspect, started: Aspect) -> int | None:
        """The red between two greens, or None if they may follow each other freely."""
        (link, was), (other, letter) = ended, started
        foes = other in self._links[link].foes
        if was == LOST_PRIORITY:
            if link == other or any(((link, own), started) in self.together for own in PRIORITY):
                return None
        elif (ended, started) in self.together and not foes and link != other:
            return None
        gaps = self._gaps[link, other]
        if (ended, started) in self._back_to_back:
            return gaps[was, letter]
        needed = self._shuttle_red(link, other)
        if foes and (ended, started) not in self.together:
            geometry_s = dict(self._links[link].clearing_s).get(other, 0.0)
            needed = max(needed, self._all_red, milliseconds(geometry_s))
        if foes and (crossing_m := self._links[link].crossing_m) is not None:
            needed = max(needed, milliseconds(crossing_m / _WALKING_MPS), self._after_walk(link))
        # The program may itself give these two links less.
        given = [
            gap
            for (first, second), gap in gaps.items()
            if (first, second) == (was, letter)
            or ((link, first), (other, second)) not in self.together
        ]
        return min([needed, *given])

    def _after_walk(self, crossing: int) -> int:
        """The least that the program waits for this crossing's people."""
        return min(
            (
                self._gaps[link, other][was, letter]
                for (link, was), (other, letter) in self._back_to_back
                if link == crossing and other in self._links[link].foes
            ),
            default=0,
        )

    def _shuttle_red(self, link: int, other: int) -> int:
        """The least time between the two directions of a road that takes one at a time."""

        def opposite(*links: int) -> set[int]:
            return {far for k in links for far in self._links[k].head_on} - self._never_closed

        if other not in opposite(link) or link not in opposite(other):
            return 0
        ends = opposite(link, other)
        ends |= opposite(*ends)
        for far in opposite(link), opposite(other):
            near = opposite(*far)
            if any(far & shown and near & shown for shown in map(open_links, self.states)):
                return 0
        return min(gap for k in ends for far in opposite(k) for gap in self._gaps[k, far].values())

    def _while(self, start: int, holds: Callable[[str], bool]) -> dict[int, int]:
        """How soon each phase can begin, going on only through states for which `holds`."""
        return _soonest(
            self._phases, start, lambda k, then: then in self._cycle and holds(self._state[k])
        )

    def _lasts(self, start: int, link: int, letters: str) -> int:
        times = self._while(start, lambda state: state[link] in letters)
        return min((t for k, t in times.items() if self._state[k][link] not in letters), default=0)

    def _read_openings(self, old: str, start: int) -> None:
        new = self._state[start]
        for link, (was, now) in enumerate(zip(old, new, strict=True)):
            if was != "u" and (now == "u" or (now in OPEN and was not in OPEN)):
                self.red_yellows[link].append(self._lasts(start, link, "u"))
        for link in open_links(new) - open_links(old):
            self.greens[link].append(self._lasts(start, link, OPEN))
            if link in self._crossings:
                self._read_walk(old, start, link)

    def _read_walk(self, old: str, start: int, crossing: int) -> None:
        times = self._while(start, lambda state: state[crossing] in OPEN)
        for foe in self._links[crossing].foes:
            if old[foe] in OPEN and self._state[start][foe] in OPEN:
                self.joins.add((crossing, foe))
            for index, time in times.items():
                if {crossing, foe} <= open_links(self._state[index]):
                    self.head_starts[crossing, foe].append(time)

    def _read_closings(self, old: str, start: int) -> None:
        new, losses = self._state[start], _losses(old, self._state[start])
        later = list(self._starts(old, start, lambda state: True)) if losses else []
        for link, was in losses:
            yellow = self._lasts(start, link, YELLOW)
            if was == LOST_PRIORITY:
                self.demoted.add(link)
            else:
                self.yellows[link].append(yellow)
            if _right(was) == 1:
                kept = open_links(old) & open_links(new)
                self.traps.update(product([link], kept.intersection(self._links[link].oncoming)))
            for (other, letter), time in later:
                gaps = self._gaps[link, other]
                gaps[was, letter] = min(time - yellow, gaps.get((was, letter), time))
        for walks in {link in self._crossings for link, _ in losses}:
            ended = [loss for loss in losses if (loss[0] in self._crossings) == walks]
            self._back_to_back.update(product(ended, self._next_greens(old, start, walks)))

    def _starts(
        self, old: str, start: int, holds: Callable[[str], bool]
    ) -> Iterator[tuple[Aspect, int]]:
        """The greens that begin with `start`, or after states for which `holds`, and how soon."""
        yield from product(open_aspects(self._state[start]) - open_aspects(old), [0])
        for index, time in self._while(start, holds).items():
            phase = self._phases[index]
            for then in self._cycle.intersection(phase.successors) if holds(phase.state) else ():
                begun = open_aspects(self._state[then]) - open_aspects(phase.state)
                yield from product(begun, [time + milliseconds(phase.shortest_s)])

    def _next_greens(self, old: str, start: int, walks: bool) -> set[Aspect]:
        """The greens that come before any other traffic has had a whole turn."""
        beside = open_links(old) - self._never_closed - self._crossings

        def nobody_new(state: str) -> bool:
            gained = {k for k in open_links(state) if _right(state[k]) > _right(old[k])}
            same_traffic = bool(beside) and beside <= open_links(state)
            return gained <= self._never_closed or (walks and same_traffic)

        def nobody_stops(index: int, then: int) -> bool:
            return then in self._cycle and not _losses(self._state[index], self._state[then])

        found = {aspect for aspect, _ in self._starts(old, start, nobody_new)}
        for first in self._while(start, nobody_new):
            for index in _soonest(self._phases, first, nobody_stops):
                found |= open_aspects(self._state[index]) - open_aspects(self._state[first])
        return found

    def _all_red_from(self, old: str, start: int) -> int:
        """The all-red that begins here for vehicles, unless it may be a shuttle section's."""

        def moving(state: str) -> set[int]:
            lit = {link for link, letter in enumerate(state) if letter in OPEN + YELLOW}
            return lit - self._never_closed - self._steady

        stopped = moving(old) - self._crossings
        if not stopped or moving(self._state[start]):
            return 0
        times = self._while(start, lambda state: not moving(state))
        started = {link for index in times for link in moving(self._state[index])}
        time = min(time for index, time in times.items() if moving(self._state[index]))
        parts_foes_only = (
            self._never_closed <= self._steady
            and any(started.intersection(self._links[link].foes) for link in stopped)
            and not any(self._links[link].head_on for link in stopped)
        )
        return time if time <= milliseconds(LONGEST_PLAIN_RED_S) or parts_foes_only else 0
