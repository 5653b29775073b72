"""The shortest safe way from one stage to another. Times are milliseconds from its start."""

from dataclasses import dataclass

from signal_control.safety.clearances import Rules
from signal_control.safety.paths import DEMOTED, Ending
from signal_control.safety.program import OPEN, PRIORITY, YIELDING, Signal, milliseconds, open_links


def round_up(time: int, grid: int) -> int:
    """The first multiple of `grid` that is not below `time`."""
    return -(-time // grid) * grid


@dataclass(frozen=True)
class Change:
    """A timetable of states, and what must be true of the past before it may start."""

    states: tuple[tuple[int, str], ...]
    """Each state with its start. The last is the new stage."""
    kept: tuple[int, ...]
    opens: dict[int, int]
    """When each link turns green."""
    clears: dict[Ending, int]
    """When each yellow ends, or priority is lost."""
    after_opening: dict[int, int]
    """How long each link must have been green."""
    after_clearing: dict[Ending, int]
    """How long ago each earlier yellow must have ended."""

    @property
    def duration(self) -> int:
        """Until the new stage is shown whole."""
        return self.states[-1][0]

    def switches_s(self) -> tuple[tuple[int, float, float], ...]:
        """The links that are not kept, with when each is first closed, and when it opens."""
        links = {link for link, letter in self.clears if letter != DEMOTED} | self.opens.keys()
        return tuple(
            (
                link,
                next((time for time, state in self.states if state[link] not in OPEN), 0) / 1000,
                self.opens.get(link, self.duration) / 1000,
            )
            for link in sorted(links)
        )

    def earliest(self, opened: dict[int, int], cleared: dict[Ending, int], not_before: int) -> int:
        """When the change may start, given when links last opened and cleared."""
        return max(
            [not_before]
            + [opened[link] + time for link, time in self.after_opening.items()]
            + [cleared[end] + time for end, time in self.after_clearing.items() if end in cleared]
        )


def plan_change(signal: Signal, rules: Rules, old: str, new: str) -> Change:
    """Start each green as early as the rules allow, and end each as late as costs nothing."""
    both = open_links(old) & open_links(new)
    switched = {link for link in both if old[link] != new[link]}
    demoted = {link for link in switched if old[link] in PRIORITY and new[link] in YIELDING}
    # Links that swap priority can wait on each other for ever; a yellow always resolves that.
    choices = dict.fromkeys(map(frozenset, (demoted - rules.demoted, demoted, switched)))
    plans = [_Planner(signal, rules, old, new, interrupted).plan() for interrupted in choices]
    return min((plan for plan in plans if plan is not None), key=lambda plan: plan.duration)


class _Planner:
    """One change, in which the `interrupted` links close although both stages have them."""

    def __init__(
        self, signal: Signal, rules: Rules, old: str, new: str, interrupted: frozenset[int]
    ) -> None:
        self.links, self.rules, self.old, self.new = signal.links, rules, old, new
        self.step = milliseconds(signal.step_s)
        self.yellow = [round_up(time, self.step) for time in rules.yellow]
        self.red_yellow = [round_up(time, self.step) for time in rules.red_yellow]
        self.kept = (open_links(old) & open_links(new)) - interrupted
        while unsafe := self.kept & self._must_close():
            self.kept -= unsafe
        self.closing = open_links(old) - self.kept
        self.opening = open_links(new) - self.kept
        self.switching = {link for link in self.kept if old[link] != new[link]}
        self.demoted = {k for k in self.kept if old[k] in PRIORITY and new[k] in YIELDING}

    def _trapping(self, turn: int) -> list[int]:
        """The oncoming links that may not stay green once `turn` closes."""
        oncoming = self.links[turn].oncoming if self.old[turn] in YIELDING else ()
        return [link for link in oncoming if (turn, link) not in self.rules.traps]

    def _must_close(self) -> set[int]:
        links = {o for turn in open_links(self.old) - self.kept for o in self._trapping(turn)}
        for link in open_links(self.new) - self.kept:
            if self.links[link].crossing_m is not None:
                links.update(f for f in self.links[link].foes if (link, f) not in self.rules.joins)
        return links

    def _clearance(self, ending: Ending, link: int) -> int | None:
        red = self.rules.clearance(ending, (link, self.new[link]), link in self.opening)
        return None if red is None else round_up(red, self.step)

    def _intergreens(self) -> dict[tuple[int, int], int]:
        """From the end of a closing link's green to the start of another's."""
        times = {}
        for closing in self.closing:
            for link in self.opening | self.switching:
                red = self._clearance((closing, self.old[closing]), link)
                if link == closing:
                    red = max(red or 0, self.red_yellow[link])
                    # Without any gap the link would never be seen to close.
                    red = max(red, self.step - self.yellow[link])
                if red is not None:
                    times[closing, link] = max(self.yellow[closing] + red, 0)
        return times

    def _precedences(self) -> list[tuple[int, int, int]]:
        """(first, second, time): one link's start is at least `time` after another's."""
        found = []
        for link in self.opening | self.switching:
            green = link, self.new[link]
            for first in self.switching - {link}:
                red = self._clearance((first, DEMOTED), link) if first in self.demoted else None
                if red is not None or ((first, self.old[first]), green) not in self.rules.together:
                    found.append((first, link, red or 0))
        for link in self.opening:
            for foe in self.opening.intersection(self.links[link].foes):
                lead = self.rules.leads.get((foe, link))
                drive = self.links[foe].crossing_m is None and self.links[link].crossing_m is None
                if lead is not None and (foe, link) not in self.rules.joins:
                    found.append((foe, link, round_up(lead, self.step)))
                elif drive and self.new[link] in YIELDING and self.new[foe] in PRIORITY:
                    # A driver who starts first believes the turn to be protected.
                    found.append((foe, link, 0))
        return found

    def plan(self) -> Change | None:
        """The change, or None if its starts wait on each other in a circle."""
        intergreens, precedences = self._intergreens(), self._precedences()
        starts = dict.fromkeys(self.switching, 0) | {k: self.red_yellow[k] for k in self.opening}
        for (_, link), time in intergreens.items():
            starts[link] = max(starts[link], time)
        for _ in range(len(starts) + 1):
            late = [(a, b, time) for a, b, time in precedences if starts[b] < starts[a] + time]
            if not late:
                break
            for first, second, time in late:
                starts[second] = max(starts[second], starts[first] + time)
        else:
            return None

        duration = max([0, *starts.values(), *(self.yellow[link] for link in self.closing)])
        ends = {link: duration - self.yellow[link] for link in self.closing}
        for (closing, link), time in intergreens.items():
            ends[closing] = min(ends[closing], starts[link] - time)
        traps = [(turn, o) for turn in ends for o in self._trapping(turn) if o in ends]
        while trapped := [(turn, o) for turn, o in traps if ends[o] > ends[turn]]:
            for turn, oncoming in trapped:
                ends[oncoming] = min(ends[oncoming], ends[turn])

        clears = {(link, self.old[link]): end + self.yellow[link] for link, end in ends.items()}
        return Change(
            states=self._states(starts, ends, duration),
            kept=tuple(sorted(self.kept)),
            opens={link: starts[link] for link in self.opening},
            clears=clears | {(link, DEMOTED): starts[link] for link in self.demoted},
            after_opening=self._after_opening(starts, ends),
            after_clearing=self._after_clearing(starts),
        )

    def _after_opening(self, starts: dict[int, int], ends: dict[int, int]) -> dict[int, int]:
        times = {link: self.rules.min_green[link] - end for link, end in ends.items()}
        for (crossing, foe), lead in self.rules.leads.items():
            if crossing in self.kept and foe in self.opening:
                times[crossing] = max(times.get(crossing, 0), lead - starts[foe])
        return times

    def _after_clearing(self, starts: dict[int, int]) -> dict[Ending, int]:
        times: dict[Ending, int] = {}
        for ending in self.rules.endings:
            for link, start in starts.items():
                red = self._clearance(ending, link)
                if red is not None and red - start > times.get(ending, 0):
                    times[ending] = red - start
        return times

    def _states(
        self, starts: dict[int, int], ends: dict[int, int], duration: int
    ) -> tuple[tuple[int, str], ...]:
        def letter(link: int, time: int) -> str:
            old, new = self.old[link], self.new[link]
            if time >= starts.get(link, duration):
                return new
            if link in self.kept or time < ends.get(link, 0):
                return old
            if link in ends and time < ends[link] + self.yellow[link]:
                return "y"
            if link in starts and time >= starts[link] - self.red_yellow[link]:
                return "u"
            if old == "s" and new in OPEN:
                foes_first = any(starts.get(foe, duration) <= time for foe in self.links[link].foes)
                return "r" if foes_first else "s"
            return old if old == new and old not in OPEN else "r"

        times = {0, duration, *starts.values(), *ends.values()}
        times.update(end + self.yellow[link] for link, end in ends.items())
        times.update(starts[link] - self.red_yellow[link] for link in self.opening)
        return tuple(
            (time, "".join(letter(link, time) for link in range(len(self.links))))
            for time in sorted(times)
        )
