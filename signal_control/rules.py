"""The link-by-link rules that a signal's own program keeps. All times are milliseconds."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product

from signal_control.program import (
    OPEN,
    PRIORITY,
    YELLOW,
    YIELDING,
    Program,
    Signal,
    find_stages,
    milliseconds,
    reachable_phases,
)
from signal_control.signal_settings import MIN_GREEN_S

Green = tuple[int, str]
"""A link and the open letter that it shows."""
Ending = tuple[int, str]
"""A link and the open letter from which it closes, or DEMOTED."""
DEMOTED = "-"
"""The ending of a link that loses its priority but stays green."""

_WALKING_SPEED_MPS = 1.2


def greens(state: str) -> list[Green]:
    """The open links of a state, with their letters."""
    return [(link, letter) for link, letter in enumerate(state) if letter in OPEN]


def endings(before: str, after: str) -> Iterator[Ending]:
    """The links that lose green or priority between two states."""
    for link, letter in greens(before):
        if after[link] not in OPEN:
            yield link, letter
        elif letter in PRIORITY and after[link] in YIELDING:
            yield link, DEMOTED


@dataclass
class _Seen:
    """What is seen on every path through one program."""

    yellows: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    red_yellows: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    greens: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    together: set[tuple[Green, Green]] = field(default_factory=set)
    demoted: set[int] = field(default_factory=set)
    traps: set[tuple[int, int]] = field(default_factory=set)
    joins: set[tuple[int, int]] = field(default_factory=set)
    leads: dict[tuple[int, int], int] = field(default_factory=dict)
    gaps: dict[tuple[Ending, Green], int] = field(default_factory=dict)
    adjacent: set[tuple[Ending, Green]] = field(default_factory=set)


class ProgramRules:
    """The rules of one program, found by walking its phases at their shortest."""

    def __init__(self, signal: Signal, program: Program) -> None:
        self._links = signal.links
        self._phases = program.phases
        self._stages = find_stages(program)
        self._switches = [
            (index, successor)
            for index in reachable_phases(program)
            for successor in program.phases[index].successors
        ]
        self.seen = _Seen()
        for before, after in self._switches:
            self._note_starts(before, after)
            self._note_endings(before, after)
        self._leaving: dict[int, dict[bool, list[int]]] = defaultdict(lambda: defaultdict(list))
        self._entering: dict[int, list[int]] = defaultdict(list)
        for ending, green in self.seen.adjacent:
            link, other = ending[0], green[0]
            if ending[1] != DEMOTED and link != other and self.needs_clearance(ending, green):
                red = max(self.seen.gaps[ending, green], 0)
                self._leaving[link][other in self._links[link].foes].append(red)
                if self._links[link].crossing_m is None:
                    self._entering[other].append(red)

    def needs_clearance(self, ending: Ending, green: Green) -> bool:
        """Whether `green` has to wait for the traffic of `ending` to leave."""
        link, letter = ending
        if letter == DEMOTED:
            return link != green[0] and all(
                ((link, major), green) not in self.seen.together for major in PRIORITY
            )
        return (ending, green) not in self.seen.together or (
            green[0] == link or green[0] in self._links[link].foes
        )

    def yellow(self, link: int) -> int:
        """The link's longest yellow; the signal's longest if the link never closes."""
        every = [yellow for yellows in self.seen.yellows.values() for yellow in yellows]
        return max(self.seen.yellows.get(link) or every or [0])

    def clearance(self, ending: Ending, green: Green) -> int:
        """From the end of the yellow to the start of `green`; negative where they overlap.

        A pair that follows directly in the program keeps its time. Any other gets the longer
        of what the ending link gives its foes and what the starting link always gets, but
        never more than the program leaves between the two.
        """
        gap = self.seen.gaps.get((ending, green))
        if gap is not None and (ending, green) in self.seen.adjacent:
            return gap
        link, other = ending[0], green[0]
        to_foes, to_others = self._leaving[link][True], self._leaving[link][False]
        if other in self._links[link].foes:
            red = max(to_foes or to_others or [0])
        else:
            red = min(to_foes + to_others or [0])
        red = max(red, min(self._entering[other] or [0]))
        crossing_m = self._links[link].crossing_m
        if crossing_m is not None and other in self._links[link].foes:
            red = max(red, milliseconds(crossing_m / _WALKING_SPEED_MPS))
        if ending[1] == DEMOTED:
            red += self.yellow(link)
        return red if gap is None else min(red, gap)

    def _walk(self, start: int, through: Callable[[str], bool]) -> dict[int, int]:
        """The earliest start of each phase after `start` begins, passing only some states."""
        times: dict[int, int] = {}
        pending = [(0, start)]
        while pending:
            time, index = heapq.heappop(pending)
            if index not in times:
                times[index] = time
                phase = self._phases[index]
                for successor in phase.successors if through(phase.state) else ():
                    heapq.heappush(pending, (time + milliseconds(phase.shortest_s), successor))
        return times

    def _shortest_run(self, start: int, link: int, letters: str) -> int:
        times = self._walk(start, lambda state: state[link] in letters)
        ends = [t for index, t in times.items() if self._phases[index].state[link] not in letters]
        return min(ends, default=0)

    def _starts(
        self, before: int, after: int, through: Callable[[str], bool]
    ) -> Iterator[tuple[Green, int]]:
        """Each green that starts with or after a switch, and how much later."""
        times = self._walk(after, through)
        switches = [(before, after, 0)] + [
            (index, successor, times[index] + milliseconds(self._phases[index].shortest_s))
            for index, successor in self._switches
            if index in times and through(self._phases[index].state)
        ]
        for first, second, time in switches:
            for link, letter in greens(self._phases[second].state):
                if self._phases[first].state[link] != letter:
                    yield (link, letter), time

    def _note_starts(self, before: int, after: int) -> None:
        seen, old, new = self.seen, self._phases[before].state, self._phases[after].state
        seen.together.update(product(greens(old), greens(old)))
        for link, letter in enumerate(new):
            if letter == "u" and old[link] != "u":
                seen.red_yellows[link].append(self._shortest_run(after, link, "u"))
            if letter not in OPEN or old[link] in OPEN:
                continue
            if old[link] != "u":
                seen.red_yellows[link].append(0)
            seen.greens[link].append(self._shortest_run(after, link, OPEN))
            if self._links[link].crossing_m is not None:
                self._note_walk(before, after, link)

    def _note_walk(self, before: int, after: int, crossing: int) -> None:
        """Note which turning traffic is green before a crossing, and which starts later."""
        old, new = self._phases[before].state, self._phases[after].state
        times = self._walk(after, lambda state: state[crossing] in OPEN)
        for foe in self._links[crossing].foes:
            if old[foe] in OPEN and new[foe] in OPEN:
                self.seen.joins.add((crossing, foe))
            for index, time in times.items():
                state = self._phases[index].state
                if state[foe] in OPEN and state[crossing] in OPEN:
                    pair = crossing, foe
                    self.seen.leads[pair] = min(time, self.seen.leads.get(pair, time))

    def _note_endings(self, before: int, after: int) -> None:
        seen, old, new = self.seen, self._phases[before].state, self._phases[after].state
        ended = list(endings(old, new))
        if not ended:
            return
        later = list(self._starts(before, after, lambda state: True))
        direct = list(self._starts(before, after, lambda state: state not in self._stages))
        for ending in ended:
            link, letter = ending
            yellow = 0
            if letter == DEMOTED:
                seen.demoted.add(link)
            else:
                yellow = self._shortest_run(after, link, YELLOW)
                seen.yellows[link].append(yellow)
            if letter in YIELDING:
                oncoming = self._links[link].oncoming
                seen.traps.update((link, o) for o in oncoming if old[o] in OPEN and new[o] in OPEN)
            seen.adjacent.update((ending, green) for green, _ in direct)
            for green, time in later:
                gap = time - yellow
                seen.gaps[ending, green] = min(gap, seen.gaps.get((ending, green), gap))


class Rules:
    """The rules of a signal: with several programs, the strictest of each."""

    def __init__(self, signal: Signal) -> None:
        self._programs = [ProgramRules(signal, program) for program in signal.programs]
        self._clearances: dict[tuple[Ending, Green], int | None] = {}
        seen = [program.seen for program in self._programs]
        links = range(len(signal.links))
        self.together = set.intersection(*(s.together for s in seen))
        """Pairs of greens that may be shown at once."""
        self.demoted = set.intersection(*(s.demoted for s in seen))
        """Links that may lose priority without a yellow."""
        self.endings = {green for green, _ in self.together} | {(k, DEMOTED) for k in self.demoted}
        """Every way in which a link can lose green or priority."""
        self.traps = set.intersection(*(s.traps for s in seen))
        """(turn, oncoming): the yellow traps that the program already has."""
        self.joins = set.intersection(*(s.joins for s in seen))
        """(crossing, foe): the walk may start while that traffic is green."""
        self.leads = {p: max(s.leads.get(p, 0) for s in seen) for one in seen for p in one.leads}
        """(crossing, foe): the head start of pedestrians over that traffic."""
        self.yellow = [max(p.yellow(link) for p in self._programs) for link in links]
        self.red_yellow = [max(max(s.red_yellows[link] or [0]) for s in seen) for link in links]
        self.least_yellow = [
            max(min(s.yellows.get(link) or [self.yellow[link]]) for s in seen) for link in links
        ]
        self.least_red_yellow = [
            max(min(s.red_yellows[link] or [0]) for s in seen) for link in links
        ]
        """Where a link's times vary, the layer gives the longest and the audit asks the least."""
        floor, limits = milliseconds(MIN_GREEN_S), signal.limits
        self.min_green: list[int] = []
        self.least_green: list[int] = []
        for link in links:
            own = max(min(s.greens[link] or [floor]) for s in seen)
            if signal.links[link].crossing_m is None:
                wanted = own if own < floor else milliseconds(limits.min_green_s)
                self.least_green.append(min(own, floor))
            else:
                wanted = own if limits.min_walk_s is None else milliseconds(limits.min_walk_s)
                self.least_green.append(min(own, wanted))
            self.min_green.append(wanted)

    def clearance(self, ending: Ending, green: Green, opens: bool) -> int | None:
        """The red clearance of a pair, or None if it needs none.

        `opens` is false for a link that is green already and only changes its priority.
        """
        if not opens and (ending[0] == green[0] or (ending, green) in self.together):
            return None
        if (ending, green) not in self._clearances:
            self._clearances[ending, green] = max(
                (
                    program.clearance(ending, green)
                    for program in self._programs
                    if program.needs_clearance(ending, green)
                ),
                default=None,
            )
        return self._clearances[ending, green]
