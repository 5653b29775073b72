"""Whatever an agent wants, the requests stay bounded. The emulated controller is the judge."""

import random
from collections import Counter

import pytest

from field_bridge.driver import Driver
from field_bridge.emulator.controller import EmulatedController
from field_bridge.emulator.detectors import Pulse
from field_bridge.emulator.plan import PhaseTiming, Plan
from field_bridge.emulator.ring_timer import Interval
from field_bridge.phases import NONE, PhaseTimers, PhaseView
from field_bridge.site import Lane
from field_bridge.waits import round_s, time_to_serve_s
from test.field_bridge.plans import changed, eight_phase


def plan_of(*rings):
    numbers = [phase for ring in rings for side in ring for phase in side]
    timings = {n: eight_phase().phases.get(n, PhaseTiming()) for n in numbers}
    main = tuple(ring[0][-1] for ring in rings)
    return Plan(phases=timings, rings=rings, main_phases=main, detectors=tuple(range(1, 9)))


PLANS = {
    "eight": eight_phase(),
    "rest in walk": changed(eight_phase(), (2, 4, 6, 8), rest_in_walk=True),
    "added initial": changed(eight_phase(), (2, 4, 6, 8), added_initial_s=2, max_initial_s=22),
    "lead-lag": plan_of(((2, 1), (3, 4)), ((5, 6), (8, 7))),
    "tee": plan_of(((1, 2), (4,)), ((6,), ())),
    "split side streets": plan_of(((1, 2), (3, 4)), ((5, 6), ())),
    "one ring": plan_of(((2,), (4,))),
}


class Loop:
    def __init__(self, plan, described):
        self.controller, self.timers = EmulatedController(plan), PhaseTimers(described)
        self.driver = Driver(described, self.timers)
        self.stages = self.timers.rings.stages

    def tick(self, stage, occupied=(), buttons=(), demand=NONE):
        controller, rings = self.controller, self.controller.rings
        green, yellow = controller.greens, rings.timing(Interval.YELLOW)
        on = green | yellow | rings.timing(Interval.RED_CLEARANCE)
        following = {ring.next for ring in rings.rings}
        crossing = rings.walks, rings.pedestrian_clearances
        calls = controller.calls, controller.pedestrian_calls
        self.timers.update(PhaseView(green, yellow, *crossing, *calls, on, following))
        asked = self.driver.decide(stage, frozenset(demand), NONE, 0.0)
        masks = controller.commands
        masks.holds, masks.force_offs, masks.omits, masks.calls = map(set, asked)
        controller.step(1.0, dict.fromkeys(occupied, Pulse(1.0, 1)), buttons)
        return asked

    def greens(self, seconds, stage, occupied):
        """The greens in the order in which they start."""
        shown = []
        for _ in range(seconds):
            before = self.controller.greens
            self.tick(self.stages.index(frozenset(stage)), occupied)
            shown += sorted(self.controller.greens - before)
        return shown


@pytest.mark.parametrize("order", ["fixed", "skip"])
@pytest.mark.parametrize("name", PLANS)
@pytest.mark.parametrize("seed", range(3))
def test_no_agent_can_starve_a_call_or_hold_for_ever(describe, name, order, seed):
    plan, chance = PLANS[name], random.Random(seed)
    limit_s = 85 if name == "added initial" else 75  # Its round is 10 s longer.
    loop = Loop(plan, describe(plan, order=order, max_wait_s=limit_s, max_hold_s=40))
    controller, phases = loop.controller, list(plan.phases)
    waits, holds, longest_s = Counter(), Counter(), 0
    stage, occupied, before = 0, set(), None
    for _ in range(700):
        if chance.random() < (0.5, 0.05, 0.005)[seed]:
            stage = chance.randrange(len(loop.stages))
        occupied -= {phase for phase in controller.greens if chance.random() < 0.1}
        occupied |= {phase for phase in phases if chance.random() < 0.02}
        buttons = [phase for phase in phases if chance.random() < 0.01]
        asked = loop.tick(stage, occupied, buttons, occupied)
        assert not asked.hold & (asked.force_off | (before.force_off if before else NONE))
        assert order == "skip" or not asked.omit
        before = asked
        waiting = [("car", p) for p in occupied - controller.greens]
        waiting += [("walker", p) for p in controller.pushed]
        waits = Counter({key: waits[key] + 1 for key in waiting})
        holds = Counter({phase: holds[phase] + 1 for phase in asked.hold})
        longest_s = max(longest_s, *waits.values(), 0)
        assert longest_s <= limit_s
        assert max(holds.values(), default=0) <= 40
    assert longest_s > 20


def test_a_hold_outlasts_the_maximum_green_and_a_force_off_beats_the_passage(describe):
    loop = Loop(eight_phase(), describe())
    assert loop.greens(60, (2, 6), {4}) == []
    assert loop.greens(7, (4, 8), {2, 6, 4}) == [4, 8]


@pytest.mark.parametrize(("order", "shown"), [("fixed", [3, 8, 4]), ("skip", [4, 8])])
def test_a_called_phase_on_the_way_is_skipped_only_with_permission(describe, order, shown):
    assert Loop(eight_phase(), describe(order=order)).greens(40, (4, 8), {3, 4, 8}) == shown


def test_one_ring_moves_on_while_the_other_keeps_its_green(describe):
    loop = Loop(eight_phase(), describe())
    assert loop.greens(20, (1, 5), {1, 5}) == [1, 5]
    assert loop.greens(10, (2, 5), {1, 2, 5, 6}) == [2]
    assert loop.controller.greens == {2, 5}


@pytest.mark.parametrize("order", ["fixed", "skip"])
def test_it_never_backs_up_into_a_yellow_trap(describe, order):
    """The turn of phase 5 yields during 2. Going from 2 straight to 1 would leave 6 green."""
    lanes = [Lane(id="turn", turn="left", phase=5, permissive_phase=2), Lane(id="1", phase=1)]
    assert Loop(eight_phase(), describe(order=order)).greens(15, (1, 6), ()) == [1]
    loop = Loop(eight_phase(), describe(order=order, lanes=lanes))
    assert loop.greens(30, (1, 6), ()) == [4, 8, 1, 6]


def test_stages_and_times_match_a_hand_calculation(describe):
    rings = describe().ring_plan
    pairs = [(1, 5), (1, 6), (2, 5), (2, 6), (3, 7), (3, 8), (4, 7), (4, 8)]
    assert rings.stages == tuple(map(frozenset, pairs))
    # A turn takes 5 + 5 s at least and 15 + 5 s at most; a through phase 17 + 5 s and 30 + 5 s.
    assert round_s(describe(), extended=False) == 2 * (10 + 22) + 5
    assert round_s(describe(), extended=True) == 2 * (20 + 35) + 5
    timers = PhaseTimers(describe())
    timers.update(PhaseView(green=frozenset({2, 6}), calls=frozenset({4})))
    assert [time_to_serve_s(timers, phase) for phase in (3, 4, 1, 2)] == [9, 19, 41, 51]


def test_rings_that_start_at_different_barriers_are_refused(describe):
    assert "same barrier" in describe(rings=[[1, 2, 3, 4], [7, 8, 5, 6]]).ring_plan.problem()
    assert all(describe(plan).ring_plan.problem() is None for plan in PLANS.values())
