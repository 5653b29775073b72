"""Ring-and-barrier timing, as NEMA TS 2 describes it. Times are whole milliseconds."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from field_bridge.emulator.plan import PhaseTiming, Plan
from signal_control.rings import Sides
from signal_control.safety.program import milliseconds

Reason = Literal["gap out", "max out", "force off"]


class Interval(Enum):
    """What a ring is timing."""

    GREEN = "green"
    YELLOW = "yellow"
    RED_CLEARANCE = "red clearance"
    RED_REST = "red rest"


@dataclass
class Controls:
    """The six controls of phases, as sets of their numbers."""

    omits: set[int] = field(default_factory=set)
    pedestrian_omits: set[int] = field(default_factory=set)
    holds: set[int] = field(default_factory=set)
    force_offs: set[int] = field(default_factory=set)
    calls: set[int] = field(default_factory=set)
    pedestrian_calls: set[int] = field(default_factory=set)


@dataclass
class Inputs(Controls):
    """All that acts on the phases at one instant."""

    unlimited: set[int] = field(default_factory=set)
    """The phases whose maximum green does not apply."""
    gaps_s: Mapping[int, float] = field(default_factory=dict)
    """How long ago a phase was last extended."""
    actuations: Mapping[int, int] = field(default_factory=dict)
    """By phase: the vehicles detected since its last green."""


@dataclass
class RingState:
    """One ring."""

    sides: Sides
    interval: Interval = Interval.RED_REST
    phase: int = 0
    """The phase being timed, or the last one since the barrier; 0 before the first."""
    next: int = 0
    """The phase to follow, which is fixed as a green ends."""
    since: int = 0
    called_since: int | None = None
    """When the maximum green began to count."""
    reason: Reason | None = None
    """Why the green may end, or has ended."""
    initial_s: float = 0.0
    """What added initial has come to for this green."""
    walk_ends: int = 0
    pedestrians_clear: int = 0


class RingTimer:
    """Serves calls in each ring's order. Rings cross the barrier together."""

    def __init__(self, plan: Plan, all_red_s: float = 0.0) -> None:
        self.now = 0
        self.rings = [RingState(sides) for sides in plan.rings]
        self._plan = plan
        self._side = plan.ring_plan.side_of[plan.main_phases[0]]
        self._crossing = True
        """Whether the rings are clearing in order to enter `_side` together."""
        self._starts = milliseconds(all_red_s)
        for ring in self.rings:
            ring.next = _first(ring.sides[self._side], set(plan.main_phases))
        self.step(0.0, Inputs())

    def timing(self, interval: Interval) -> set[int]:
        """The phases that are in an interval."""
        return {ring.phase for ring in self.rings if ring.interval is interval and ring.phase}

    @property
    def walks(self) -> set[int]:
        """The phases that show walk."""
        return {ring.phase for ring in self.rings if self.now < ring.walk_ends}

    @property
    def pedestrian_clearances(self) -> set[int]:
        """The phases that show flashing don't walk."""
        return {r.phase for r in self.rings if r.walk_ends <= self.now < r.pedestrians_clear}

    def step(self, seconds: float, inputs: Inputs) -> None:
        """Let time pass, and switch. An interval is rounded up to whole steps."""
        walks = self.walks
        self.now += milliseconds(seconds)
        walkers = inputs.pedestrian_calls - inputs.pedestrian_omits
        waiting = (inputs.calls | walkers) - inputs.omits - self.timing(Interval.GREEN)
        for ring in self.rings:
            if ring.interval is Interval.GREEN:
                self._time_green(ring, inputs, waiting, walkers, ring.phase in walks)
        self._end_greens(inputs, waiting)
        for ring in self.rings:
            self._time_clearance(ring)
        self._start_greens(inputs, waiting, walkers)

    def _ahead(self, ring: RingState) -> Sequence[int]:
        """The ring's phases that are still to come before the barrier."""
        phases = ring.sides[self._side]
        return phases[phases.index(ring.phase) + 1 :] if ring.phase in phases else phases

    def _must_cross(self, waiting: Set[int]) -> bool:
        """Whether some call can be reached only over the barrier."""
        reachable: set[int] = set()
        for ring in self.rings:
            reachable.update(ring.sides[self._side] if self._plan.backs_up else self._ahead(ring))
            reachable.add(ring.next)
        return not waiting <= reachable

    def _following(self, ring: RingState, waiting: Set[int]) -> int:
        """The ring's next phase on this side of the barrier, or 0."""
        phases = self._ahead(ring)
        if self._plan.backs_up and not self._must_cross(waiting):
            phases = [*phases, *ring.sides[self._side]]
        return _first(phases, waiting)

    def _is_opposed(self, ring: RingState, waiting: Set[int]) -> bool:
        """Whether the ring's green has a serviceable conflicting call."""
        return bool(self._following(ring, waiting)) or self._must_cross(waiting)

    def _time_green(
        self,
        ring: RingState,
        inputs: Inputs,
        waiting: Set[int],
        walkers: Set[int],
        was_walking: bool,
    ) -> None:
        timing = self._plan.phases[ring.phase]
        is_opposed = self._is_opposed(ring, waiting)
        if timing.rest_in_walk and was_walking and self.now >= ring.walk_ends:
            rests = not is_opposed or ring.phase in inputs.holds
            ring.walk_ends = self.now + 1 if rests else self.now
            ring.pedestrians_clear = self.now + milliseconds(timing.pedestrian_clearance_s)
        if not is_opposed:
            ring.called_since = ring.reason = None
            if ring.phase in walkers and self.now > ring.pedestrians_clear:
                self._start_walk(ring, timing)
            return
        if ring.called_since is None:
            ring.called_since = self.now
        shortest = milliseconds(max(timing.min_green_s, ring.initial_s))
        if self.now < max(ring.since + shortest, ring.pedestrians_clear):
            return
        gap_s = inputs.gaps_s.get(ring.phase, float("inf"))
        maxed = self.now - ring.called_since >= milliseconds(timing.max_green_s)
        if ring.phase in inputs.force_offs:
            ring.reason = "force off"
        elif ring.reason == "gap out" or (gap_s > 0 and gap_s >= timing.passage_s):
            # A phase that waits at the barrier is not extended again, unless it is held.
            ring.reason = None if ring.phase in inputs.holds else "gap out"
        else:
            ring.reason = "max out" if maxed and ring.phase not in inputs.unlimited else None

    def _end_greens(self, inputs: Inputs, waiting: Set[int]) -> None:
        greens = [ring for ring in self.rings if ring.interval is Interval.GREEN]
        done = [ring for ring in greens if ring.reason and ring.phase not in inputs.holds]
        for ring in done:
            if following := self._following(ring, waiting):
                ring.next = following
                self._enter(ring, Interval.YELLOW)
        if self._crossing or len(done) < len(greens) or not self._must_cross(waiting):
            return
        if any(ring.next or self._following(ring, waiting) for ring in self.rings):
            return
        if any(_first(ring.sides[1 - self._side], waiting) for ring in self.rings):
            self._side = 1 - self._side
        self._crossing = True
        for ring in self.rings:
            ring.next = _first(ring.sides[self._side], waiting)
        for ring in greens:
            self._enter(ring, Interval.YELLOW)

    def _time_clearance(self, ring: RingState) -> None:
        if ring.interval is Interval.YELLOW:
            yellow = milliseconds(self._plan.phases[ring.phase].yellow_s)
            if self.now - ring.since >= yellow:
                self._enter(ring, Interval.RED_CLEARANCE)
        if ring.interval is Interval.RED_CLEARANCE:
            red = milliseconds(self._plan.phases[ring.phase].red_clearance_s)
            if self.now - ring.since >= red:
                self._enter(ring, Interval.RED_REST)

    def _start_greens(self, inputs: Inputs, waiting: Set[int], walkers: Set[int]) -> None:
        resting = [ring for ring in self.rings if ring.interval is Interval.RED_REST]
        if self._crossing:
            if len(resting) < len(self.rings) or self.now < self._starts:
                return
            self._crossing = False
            for ring in resting:
                phases = ring.sides[self._side]
                entries = {phase for phase in phases if self._plan.phases[phase].dual_entry}
                ring.phase = 0
                ring.next = (
                    ring.next or _first(phases, waiting) or _first(phases, entries - inputs.omits)
                )
        for ring in resting:
            if phase := ring.next or self._following(ring, waiting):
                ring.phase, ring.next, ring.reason, ring.called_since = phase, 0, None, None
                self._enter(ring, Interval.GREEN)
                timing = self._plan.phases[phase]
                added_s = timing.added_initial_s * inputs.actuations.get(phase, 0)
                ring.initial_s = min(added_s, timing.max_initial_s)
                if phase in walkers:
                    self._start_walk(ring, timing)
        waiting = waiting - self.timing(Interval.GREEN)
        for ring in resting:
            if ring.interval is Interval.GREEN and self._is_opposed(ring, waiting):
                ring.called_since = self.now

    def _start_walk(self, ring: RingState, timing: PhaseTiming) -> None:
        ring.walk_ends = self.now + milliseconds(timing.walk_s)
        ring.pedestrians_clear = ring.walk_ends + milliseconds(timing.pedestrian_clearance_s)

    def _enter(self, ring: RingState, interval: Interval) -> None:
        ring.interval, ring.since = interval, self.now


def _first(phases: Sequence[int], wanted: Set[int]) -> int:
    return next((phase for phase in phases if phase in wanted), 0)
