"""What a program does on every path through its cycle. All times are milliseconds."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from signal_control.safety.program import (
    LONGEST_PLAIN_RED_S,
    OPEN,
    PRIORITY,
    YELLOW,
    YIELDING,
    Link,
    Program,
    milliseconds,
    open_links,
)
from signal_control.safety.stages import Cycle, serves_no_more

Green = tuple[int, str]
"""A link and the open letter that it shows."""
Ending = tuple[int, str]
"""A link and the open letter from which it closes, or DEMOTED."""
DEMOTED = "-"
"""The ending of a link that loses its priority but stays green."""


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


class AllRed(NamedTuple):
    """A time after vehicles have stopped in which nothing starts or ends."""

    time: int
    stopped: frozenset[int]
    started: frozenset[int]
    whole: bool
    """Whether only links that never close are green."""


@dataclass
class Seen:
    """What is seen on every path through one program."""

    always_open: frozenset[int]
    yellows: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    red_yellows: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    greens: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    together: set[tuple[Green, Green]] = field(default_factory=set)
    demoted: set[int] = field(default_factory=set)
    traps: set[tuple[int, int]] = field(default_factory=set)
    joins: set[tuple[int, int]] = field(default_factory=set)
    leads: dict[tuple[int, int], int] = field(default_factory=dict)
    gaps: dict[tuple[Ending, Green], int] = field(default_factory=dict)
    """The shortest time from the end of a yellow to a green."""
    adjacent: set[tuple[Ending, Green]] = field(default_factory=set)
    """Pairs with nothing between them but what may be a clearance."""
    in_one_change: set[tuple[Ending, Green]] = field(default_factory=set)
    """Adjacent pairs with no stage between them."""
    all_reds: list[AllRed] = field(default_factory=list)


def walk_paths(program: Program, links: Sequence[Link]) -> Seen:
    """Follow every switch of the cycle, with each phase at its shortest."""
    return _Walker(Cycle(program, links), links).seen


class _Walker:
    def __init__(self, cycle: Cycle, links: Sequence[Link]) -> None:
        self._cycle, self._links, self._phases = cycle, links, cycle.phases
        self._switches = [(k, then) for k, others in cycle.successors.items() for then in others]
        self._gains = {
            (first, second): set(greens(self._phases[second].state))
            - set(greens(self._phases[first].state))
            for first, second in self._switches
        }
        self.seen = Seen(always_open=cycle.always_open)
        for before, after in self._switches:
            self._note_starts(before, after)
            self._note_endings(before, after)
            self._note_all_red(before, after)

    def _walk(self, start: int, through: Callable[[int], bool]) -> dict[int, int]:
        """The earliest start of each phase after `start` begins, passing only some phases."""
        times: dict[int, int] = {}
        pending = [(0, start)]
        while pending:
            time, index = heapq.heappop(pending)
            if index not in times:
                times[index] = time
                end = time + milliseconds(self._phases[index].shortest_s)
                for successor in self._cycle.successors[index] if through(index) else ():
                    heapq.heappush(pending, (end, successor))
        return times

    def _shortest_run(self, start: int, link: int, letters: str) -> int:
        times = self._walk(start, lambda index: self._phases[index].state[link] in letters)
        ends = [t for index, t in times.items() if self._phases[index].state[link] not in letters]
        return min(ends, default=0)

    def _starts(
        self, before: int, after: int, through: Callable[[int], bool]
    ) -> Iterator[tuple[Green, int]]:
        """Each green that starts with or after a switch, and how much later."""
        yield from product(self._gains[before, after], [0])
        for index, time in self._walk(after, through).items():
            end = time + milliseconds(self._phases[index].shortest_s)
            for successor in self._cycle.successors[index] if through(index) else ():
                yield from product(self._gains[index, successor], [end])

    def _direct_starts(self, before: int, after: int, walks: bool) -> set[Green]:
        """The greens that follow a switch with nothing between but what may be a clearance.

        That includes a stage that only runs on from `before`, a stage to which the next only
        adds, and after a walk any stage that goes on with the traffic that ran beside it.
        """
        cycle, old = self._cycle, self._phases[before].state
        beside = open_links(old) - cycle.always_open - cycle.crossings

        def may_clear(index: int) -> bool:
            state = self._phases[index].state
            return (
                index not in cycle.stage_phases
                or serves_no_more(state, old, cycle.always_open)
                or (walks and frozenset() < beside <= open_links(state))
            )

        found = {green for green, _ in self._starts(before, after, may_clear)}
        reached = list(self._walk(after, may_clear))
        for index in reached:
            for successor in cycle.successors[index]:
                if serves_no_more(self._phases[index].state, self._phases[successor].state):
                    found |= self._gains[index, successor]
                    if successor not in reached:
                        reached.append(successor)
        return found

    def _note_all_red(self, before: int, after: int) -> None:
        cycle, old, new = self._cycle, self._phases[before].state, self._phases[after].state

        def running(state: str) -> set[int]:
            shown = {k for k, letter in enumerate(state) if letter in OPEN + YELLOW}
            return {k for k in shown if cycle.varying[k]} - cycle.always_open

        stopped, staying = running(old) - running(new) - cycle.crossings, running(new)
        if not stopped or not staying <= open_links(old) & open_links(new):
            return

        def holds(index: int) -> bool:
            state = self._phases[index].state
            return running(state) == staying and staying <= open_links(state)

        times = self._walk(after, holds)
        ends = {index: time for index, time in times.items() if not holds(index)}
        states = [self._phases[index].state for index in ends]
        if ends and all(staying <= open_links(state) for state in states):
            started = frozenset[int]().union(*map(running, states)) - staying
            time = min(ends.values())
            plain = time <= milliseconds(LONGEST_PLAIN_RED_S)
            if plain or (not staying and after not in cycle.stage_phases):
                self.seen.all_reds.append(AllRed(time, frozenset(stopped), started, not staying))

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
        times = self._walk(after, lambda index: self._phases[index].state[crossing] in OPEN)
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
        stages = self._cycle.stage_phases
        later = list(self._starts(before, after, lambda index: True))
        in_change = {green for green, _ in self._starts(before, after, lambda k: k not in stages)}
        direct = {
            walks: self._direct_starts(before, after, walks)
            for walks in {link in self._cycle.crossings for link, _ in ended}
        }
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
            seen.in_one_change.update(product([ending], in_change))
            seen.adjacent.update(product([ending], direct[link in self._cycle.crossings]))
            for green, time in later:
                gap = time - yellow
                seen.gaps[ending, green] = min(gap, seen.gaps.get((ending, green), gap))
