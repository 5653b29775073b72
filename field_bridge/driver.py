"""From the stage that an agent wants to holds, force-offs, omits and calls.

The controller times every change. This only asks, and bounds what it asks.
"""

from collections.abc import Collection

from field_bridge.phases import NONE, Phases, PhaseTimers, Requests
from field_bridge.site import Controller
from field_bridge.waits import time_to_serve_s

_MARGIN_S = 3.0
"""A call is seen up to a tick late, and a force-off acts a tick later."""


class Driver:
    """Decides one controller's requests, once a second."""

    def __init__(self, controller: Controller, timers: PhaseTimers) -> None:
        self._controller, self._timers, self._rings = controller, timers, timers.rings
        self._yielding = frozenset(
            lane.permissive_phase
            for lane in controller.lanes
            if lane.turn == "left" and lane.permissive_phase is not None
        )
        self._last = Requests()
        self.overdue: Phases = NONE
        """The phases whose calls have overruled the agent in the last decision."""

    def decide(self, stage: int, demand: Phases, blind: Phases, reserve_s: float) -> Requests:
        """The requests that lead to `stage`.

        Phases with `demand` are called if the stage has them, and `blind` ones always. Waits
        keep `reserve_s` in hand, for which a hold would outlive the bridge.
        """
        timers, green = self._timers, self._timers.view.green
        self.overdue = self._overdue(reserve_s)
        wanted = self._rings.stages[stage]
        starting = wanted - self._rings.stages[timers.stage]
        if stage == timers.stage and not timers.changing:
            starting = (wanted - green) & demand
        call = self._without_trap(starting & demand or starting)
        goals = self.overdue | call
        force_off = self._ending(goals)
        longest_s = self._controller.max_hold_s
        hold = frozenset(phase for phase in green - force_off if timers.green_s[phase] < longest_s)
        # Makes differ on a phase that is both held and forced off, and a SET may not be atomic.
        hold -= self._last.force_off
        omit = self._skipped(call) if call and not self.overdue else NONE
        self._last = Requests(hold, force_off, omit, (call | blind) - green - omit)
        return self._last

    def _overdue(self, reserve_s: float) -> Phases:
        timers, limit_s = self._timers, self._controller.max_wait_s - reserve_s - _MARGIN_S
        return frozenset(
            phase
            for waits_s in (timers.call_s, timers.ped_call_s)
            for phase, waited_s in waits_s.items()
            if waited_s + time_to_serve_s(timers, phase) >= limit_s
        )

    def _is_ahead(self, phase: int) -> bool:
        """Whether a ring reaches `phase` before the next barrier."""
        stage = self._rings.stages[self._timers.stage]
        if phase in stage:
            return phase in self._timers.view.next
        return any(self._rings.is_ahead(phase, present) for present in stage)

    def _without_trap(self, call: Phases) -> Phases:
        """`call`, unless backing up to it could end a yielding turn's green before the oncoming.

        Then the far side of the barrier is called, so that both rings end together.
        """
        rings, green = self._rings, self._timers.view.green
        side = rings.side_of[min(rings.stages[self._timers.stage])]
        behind = {phase for phase in call & rings.sides[side] if not self._is_ahead(phase)}
        if not behind or not green & self._yielding:
            return call
        far_side = rings.sides[(side + 1) % len(rings.sides)]
        return (call - behind) | [stage for stage in rings.stages if stage <= far_side][-1]

    def _ending(self, goals: Phases) -> Phases:
        """The greens to force off now, on the way to `goals`."""
        timers, rings, green = self._timers, self._rings, self._timers.view.green
        ready = frozenset(phase for phase in green if timers.owed_s(phase) == 0.0)
        if all(self._is_ahead(goal) for goal in goals):
            ending = frozenset[int]().union(*(rings.blockers(goal, green) for goal in goals))
            return ending & ready
        # Toward a barrier, a ring moves on to a called phase at once. Its last green runs until
        # the other rings can cross too, since ending it sooner would serve nobody.
        called = self._served(goals)
        moving_on = frozenset(
            phase for phase in green if any(rings.is_ahead(other, phase) for other in called)
        )
        if moving_on or ready != green or timers.changing:
            return moving_on & ready
        return green

    def _served(self, goals: Phases) -> Phases:
        """The phases that the controller will stop at."""
        view = self._timers.view
        if self._controller.order == "skip" and not self.overdue:
            return (view.calls | view.ped_calls | goals) - self._skipped(goals)
        return view.calls | view.ped_calls | goals

    def _skipped(self, call: Collection[int]) -> Phases:
        """Where skipping is permitted: the phases to pass over on the way to `call`."""
        view, rings = self._timers.view, self._rings
        if self._controller.order != "skip" or self._yielding:
            return NONE
        in_way = (phase for phase in rings.timings if rings.blockers(phase, call))
        return frozenset(in_way) - view.green - view.next
