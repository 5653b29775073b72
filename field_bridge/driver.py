"""From the stage that an agent wants to holds, force-offs, omits and calls.

The controller times every change. This only asks, and bounds what it asks.
"""

from math import inf

from field_bridge.phases import NONE, Phases, PhaseTimers, Requests
from field_bridge.site import SiteController
from field_bridge.waits import round_s, time_to_serve_s

_MARGIN_S = 3.0
"""A call is seen up to a tick late, and a force-off acts a tick later."""


class Driver:
    """Decides one controller's requests, once a second."""

    def __init__(self, controller: SiteController, timers: PhaseTimers) -> None:
        self._controller, self._timers, self._rings = controller, timers, timers.rings
        self._yielding = frozenset(
            lane.permissive_phase
            for lane in controller.lanes
            if lane.turn == "left" and lane.permissive_phase is not None
        )
        self._round_s = round_s(controller, extended=False)
        self._last = Requests()

    def decide(self, stage: int, demand: Phases, blind: Phases, reserve_s: float) -> Requests:
        """The requests that lead to `stage`, unless a call cannot wait for that.

        Phases with `demand` are called if the stage has them, and `blind` ones always. Waits
        keep `reserve_s` in hand, for which a hold would outlive the bridge.
        """
        timers, view = self._timers, self._timers.view
        coming = frozenset(p for ring in self._rings.rings for p in timers.still_to_come(ring))
        ready = frozenset(phase for phase in view.green if timers.owed_s(phase) == 0.0)
        slack_s = self._slack_s(reserve_s)
        omit = NONE
        if goals := frozenset(phase for phase, left_s in slack_s.items() if left_s <= 0.0):
            call = self._without_trap(goals, coming) - goals
            if not goals <= coming and (timers.changing or ready != view.green):
                # A ring that idles at the barrier could be called back at the last moment.
                call |= coming
        else:
            goals = call = self._without_trap(self._starting(stage, demand), coming)
            if self._controller.order == "skip" and not self._yielding:
                patient = {p for p in timers.timings if slack_s.get(p, inf) > self._round_s}
                omit = self._on_the_way(goals, coming) & patient
        called = (view.calls | view.ped_calls | call) - omit
        force_off = self._ending(goals, coming, called, ready)
        longest_s = self._controller.max_hold_s
        hold = frozenset(p for p in view.green - force_off if timers.green_s[p] < longest_s)
        # Makes differ on a phase that is both held and forced off, and a SET may not be atomic.
        hold -= self._last.force_off
        # A hold may keep a walk resting, so that its clearance would never begin.
        hold -= timers.resting_in_walk
        self._last = Requests(hold, force_off, omit, (call | blind) - view.green - omit)
        return self._last

    def _slack_s(self, reserve_s: float) -> dict[int, float]:
        """By called phase: how much longer the greens before it may last than they must."""
        timers, limit_s = self._timers, self._controller.max_wait_s - reserve_s - _MARGIN_S
        return {
            phase: limit_s
            - max(timers.call_s.get(phase, 0), timers.ped_call_s.get(phase, 0))
            - time_to_serve_s(timers, phase)
            for phase in (*timers.call_s, *timers.ped_call_s)
        }

    def _starting(self, stage: int, demand: Phases) -> Phases:
        """The phases of a stage that are to be called: those with demand, if any has."""
        timers, wanted = self._timers, self._rings.stages[stage]
        starting = wanted - timers.view.green - timers.view.next
        return starting & demand or (NONE if stage == timers.stage else starting)

    def _without_trap(self, call: Phases, coming: Phases) -> Phases:
        """`call`, unless backing up to it could end a yielding turn's green before the oncoming.

        Then the far side of the barrier is called, so that both rings end together.
        """
        rings, side = self._rings, self._timers.side
        behind = (call & rings.sides[side]) - coming
        if not behind or not self._yielding & self._timers.view.green:
            return call
        far_side = rings.sides[(side + 1) % len(rings.sides)]
        return (call - behind) | [stage for stage in rings.stages if stage <= far_side][-1]

    def _on_the_way(self, goals: Phases, coming: Phases) -> Phases:
        """The phases that the rings would pass before `goals`. Omitting them repeats none."""
        rings, view = self._rings, self._timers.view
        passed = {p for p in rings.ring_of if any(rings.is_ahead(goal, p) for goal in goals)}
        if not goals <= coming:
            passed |= coming
        return frozenset(passed) - goals - view.green - view.next

    def _ending(self, goals: Phases, coming: Phases, called: Phases, ready: Phases) -> Phases:
        """The greens to force off now, on the way to `goals`."""
        rings, green = self._rings, self._timers.view.green
        backs_up = called <= rings.sides[self._timers.side] and not self._yielding & green
        if goals <= coming or (backs_up and not goals & green):
            return frozenset(p for goal in goals for p in rings.blockers(goal, ready))
        # Toward a barrier, a ring moves on to a called phase at once. Its last green runs until
        # the other rings can cross too, since ending it sooner would serve nobody.
        moving_on = frozenset(p for p in green if (called & coming).intersection(rings.ring_of[p]))
        if moving_on or ready != green or self._timers.changing:
            return moving_on & ready
        return green
