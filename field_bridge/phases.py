"""What a controller's phases show, and for how long they have. No protocol appears here."""

from collections.abc import Iterable
from typing import NamedTuple

from field_bridge.site import SiteController

Phases = frozenset[int]
NONE: Phases = frozenset()


class PhaseView(NamedTuple):
    """The phases in each state at one moment."""

    green: Phases = NONE
    yellow: Phases = NONE
    walk: Phases = NONE
    ped_clear: Phases = NONE
    calls: Phases = NONE
    ped_calls: Phases = NONE
    on: Phases = NONE
    """Green, yellow or in red clearance."""
    next: Phases = NONE
    """Committed to follow the phases that are clearing."""


class Requests(NamedTuple):
    """All that the bridge ever asks of a controller."""

    hold: Phases = NONE
    force_off: Phases = NONE
    omit: Phases = NONE
    call: Phases = NONE


class PhaseTimers:
    """Follows a controller second by second."""

    def __init__(self, controller: SiteController) -> None:
        self.rings, self.timings = controller.ring_plan, controller.timings
        self.view = PhaseView()
        self.stage = 0
        """The stage that is shown, or being changed to."""
        self.green_s: dict[int, int] = {}
        """By green phase: the seconds since it was first seen so."""
        self.walk_s: dict[int, int] = {}
        self.ped_clear_s: dict[int, int] = {}
        """The same for a walk, and for its clearance."""
        self._resters: set[int] = set()
        self.call_s: dict[int, int] = {}
        self.ped_call_s: dict[int, int] = {}
        """By phase: how long its call has waited."""

    def update(self, view: PhaseView, seconds: int = 1) -> None:
        """Take the view `seconds` after the last one."""
        known = self.timings.keys()
        self.view = view = PhaseView(*(frozenset(phases & known) for phases in view))

        def aged(ages: dict[int, int], phases: Iterable[int]) -> dict[int, int]:
            return {phase: ages.get(phase, 1 - seconds) + seconds for phase in phases}

        self.green_s = aged(self.green_s, view.green)
        self.walk_s = aged(self.walk_s, view.walk)
        self._resters |= {p for p, age_s in self.walk_s.items() if age_s > self.timings[p].walk_s}
        self.ped_clear_s = aged(self.ped_clear_s, view.ped_clear)
        self.call_s = aged(self.call_s, view.calls - view.green)
        self.ped_call_s = aged(self.ped_call_s, view.ped_calls - view.walk)
        coming, stages = view.green | view.next, self.rings.stages
        # A ring with nothing to serve is taken to be in its last phase, as under dual entry.
        self.stage = max(
            range(len(stages)), key=lambda k: (len(stages[k] & coming), k == self.stage, k)
        )

    @property
    def changing(self) -> bool:
        """Whether some ring is between two greens."""
        view = self.view
        return not view.green or bool(view.yellow or view.next - view.green)

    @property
    def resting_in_walk(self) -> Phases:
        """The phases whose walk has had its time, and is known to go on."""
        return frozenset(
            p for p in self._resters if self.walk_s.get(p, -1) >= self.timings[p].walk_s
        )

    @property
    def side(self) -> int:
        """Between which two barriers the rings are, or are going."""
        return self.rings.side_of[min(self.rings.stages[self.stage])]

    def still_to_come(self, ring: tuple[int, ...]) -> list[int]:
        """The phases that a ring can yet start before the barrier, in their order."""
        phases = [phase for phase in ring if self.rings.side_of[phase] == self.side]
        for place, phase in enumerate(phases):
            if phase in self.view.green:
                return phases[place + 1 :]
            if phase in self.view.next:
                return phases[place:]
        return phases

    def owed_s(self, phase: int) -> float:
        """How much longer the controller keeps a green for its minimum and its pedestrians."""
        timing = self.timings[phase]
        owed_s = timing.min_green_s - self.green_s[phase]
        if phase in self.walk_s:
            # However long the walk has been, all of its clearance is still to come.
            owed_s = max(owed_s, max(timing.walk_s - self.walk_s[phase], 0) + timing.ped_clear_s)
        elif phase in self.ped_clear_s:
            owed_s = max(owed_s, timing.ped_clear_s - self.ped_clear_s[phase])
        return max(owed_s, 0.0)
