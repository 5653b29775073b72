"""The link-by-link rules that a signal's own program keeps. All times are milliseconds."""

from collections import defaultdict
from itertools import product

from signal_control.safety.paths import DEMOTED, AllRed, Ending, Green, walk_paths
from signal_control.safety.program import (
    LONGEST_PLAIN_RED_S,
    PRIORITY,
    Program,
    Signal,
    milliseconds,
)
from signal_control.safety.settings import MIN_GREEN_S
from signal_control.safety.stages import LONGEST_BRIEF_PHASE_S

_WALKING_SPEED_MPS = 1.2


class ProgramRules:
    """The yellows and red clearances of one program."""

    def __init__(self, signal: Signal, program: Program) -> None:
        self._links = signal.links
        self.seen = seen = walk_paths(program, signal.links)
        self._shuttles = self._find_shuttles()
        plain = [red for red in seen.all_reds if not self._clears_shuttle(red)]
        self._all_red = max([red.time for red in [r for r in plain if r.whole] or plain], default=0)
        # From this length on, a vehicle's red is taken to clear a section and not a junction.
        self._section_red = min(
            [milliseconds(LONGEST_BRIEF_PHASE_S) + 1]
            + [red.time for red in seen.all_reds if red not in plain]
        )
        self._leaving: dict[int, dict[bool, list[int]]] = defaultdict(lambda: defaultdict(list))
        self._entering: dict[int, list[int]] = defaultdict(list)
        self._back_to_back: dict[tuple[int, int], int] = {}
        for ending, green in seen.adjacent:
            link, other = ending[0], green[0]
            if ending[1] == DEMOTED or link == other or not self.needs_clearance(ending, green):
                continue
            red, walks = max(seen.gaps[ending, green], 0), self._links[link].crossing_m is not None
            if (ending, green) not in seen.together:
                self._back_to_back[link, other] = max(red, self._back_to_back.get((link, other), 0))
            if walks or (ending, green) in seen.in_one_change:
                self._leaving[link][other in self._links[link].foes].append(red)
                if not walks:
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

        A pair that follows directly in the program keeps its time. No other gets more than the
        program leaves between the two.
        """
        gap = self.seen.gaps.get((ending, green))
        if gap is not None and (ending, green) in self.seen.adjacent:
            return gap
        link, other = ending[0], green[0]
        red = self._usual_red(link, other)
        if other in self._links[link].foes and (ending, green) not in self.seen.together:
            geometry_s = dict(self._links[link].clearing_s).get(other, 0.0)
            unseen = max(self._all_red, milliseconds(geometry_s))
            red = max(red, self._back_to_back.get((link, other), unseen))
        if other in self._shuttles.get(link, ()):
            section = self._shuttle_red(link, other)
            red = max(red, (gap or 0) if section is None else section)
        if ending[1] == DEMOTED:
            red += self.yellow(link)
        return red if gap is None else min(red, gap)

    def _usual_red(self, link: int, other: int) -> int:
        """The longer of what the ending link gives its foes and what the other always gets."""
        to_foes, to_others = self._leaving[link][True], self._leaving[link][False]
        entering, crossing_m = min(self._entering[other] or [0]), self._links[link].crossing_m
        if other in self._links[link].foes:
            reds = [*(to_foes or to_others), entering]
            if crossing_m is not None:
                return max(*reds, milliseconds(crossing_m / _WALKING_SPEED_MPS))
            return max([red for red in reds if red < self._section_red], default=0)
        # The network does not say why these two are kept apart, so a long red stays, unless it
        # is known to be for a section: one that only `other` enters, or that leads away from it.
        leaving = min(to_foes + to_others or [0])
        leads_away = link in self._shuttles and other in self._same_junction(link)
        return max(
            0 if leads_away and leaving >= self._section_red else leaving,
            0 if other in self._shuttles and entering >= self._section_red else entering,
        )

    def _same_junction(self, link: int) -> list[int]:
        """The link's foes, their foes, and so on."""
        found = [link]
        for each in found:
            found += set(self._links[each].foes).difference(found)
        return found

    def _shuttle_red(self, link: int, other: int) -> int | None:
        """What the program gives a section, or None unless it shows that for this direction."""
        near, far = self._shuttles[other], self._shuttles[link]
        there, back = (
            [self._back_to_back[pair] for pair in pairs if pair in self._back_to_back]
            for pairs in (product(near, far), product(far, near))
        )
        if back and not there:
            all_reds = filter(self._clears_shuttle, self.seen.all_reds)
            there = [red.time for red in all_reds if link in red.stopped]
        return max(there + back) if there else None

    def _find_shuttles(self) -> dict[int, set[int]]:
        """The links into roads that take one direction at a time, each with those opposite."""
        together = {(one[0], other[0]) for one, other in self.seen.together}
        shuttles = {}
        for index, link in enumerate(self._links):
            far = set(link.head_on) - self.seen.always_open
            near = {k for other in far for k in self._links[other].head_on} - self.seen.always_open
            if index in near and together.isdisjoint(product(near, far)):
                shuttles[index] = far
        return {k: far & shuttles.keys() for k, far in shuttles.items()}

    def _clears_shuttle(self, red: AllRed) -> bool:
        """A long all-red does if it follows a link into a section, or parts no foes."""
        return red.time > milliseconds(LONGEST_PLAIN_RED_S) and (
            any(self._shuttles.get(link) for link in red.stopped)
            or all(red.started.isdisjoint(self._links[link].foes) for link in red.stopped)
        )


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
        floor, limits = milliseconds(MIN_GREEN_S), signal.limits
        self.min_green: list[int] = []
        for link in links:
            own = max(min(s.greens[link] or [floor]) for s in seen)
            if signal.links[link].crossing_m is None:
                wanted = own if own < floor else milliseconds(limits.min_green_s)
            else:
                wanted = own if limits.min_walk_s is None else milliseconds(limits.min_walk_s)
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
