"""The unchanged traffic agent on a site's junction, fed with loop readings worked out by hand."""

import numpy as np
import pytest

from field_bridge.junctions import junctions
from field_bridge.phases import PhaseView
from field_bridge.sensing import Sensing
from field_bridge.site import Lane, Site
from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Measurement, Outcome, RuleParameters, Tuning
from fuzzy_agents.settings import AgentSettings
from signal_control.domain import TrafficDomain
from signal_control.junction import SignalStatus
from signal_control.sensing.detection import PREVIEW_S, Detection

CROSSINGS = 4


@pytest.fixture
def wanted(describe):
    """The stage that a fresh agent wants, given the queues and arrivals of each phase."""

    def ask(green, queues, due_s=None, waited_s=0, second_lane_of=None):
        phases = [*range(1, 9), *filter(None, [second_lane_of])]
        lanes = [Lane(id=str(k), phase=n, stop_detector=k) for k, n in enumerate(phases, 1)]
        controller, count = describe(lanes=lanes), len(lanes) + CROSSINGS
        (junction,) = junctions(Site(controllers=[controller]))
        stages = Sensing(controller, junction).timers.rings.stages
        agent = TrafficDomain({"junctions": [junction]}).controller("J", AgentSettings())
        queue, arriving = np.zeros(count), np.zeros((PREVIEW_S, count))
        for phase, vehicles in queues.items():
            queue[phase - 1] = vehicles
        for phase, second in (due_s or {}).items():
            arriving[second, phase - 1] = 1.0
        nothing = np.zeros(count)
        detection = Detection(queue, nothing, arriving, nothing, nothing + 8, nothing, nothing)
        links = np.isin(phases + CROSSINGS * [0], green).astype(float)
        signal = SignalStatus(stages.index(frozenset(green)), False, 20.0, True, links)
        for step in range(waited_s + 1):
            seen = Measurement("J", step, step, queue, detection.to_vector(), signal.to_vector())
            command, _ = agent.step(seen)
        return stages[int(command.input[0])]

    return ask


def test_each_ring_moves_on_when_its_own_queue_has_gone(wanted):
    behind = {2: 8, 6: 8, 4: 9}
    assert wanted((1, 5), {1: 3, 5: 3, **behind}) == {1, 5}
    assert wanted((1, 5), {5: 3, **behind}) == {2, 5}
    assert wanted((1, 5), {1: 3, **behind}) == {1, 6}
    assert wanted((1, 5), behind) == {2, 6}


def test_it_rests_without_demand_and_passes_over_stages_that_nobody_needs(wanted):
    assert wanted((2, 6), {}) == {2, 6}
    assert wanted((2, 6), {4: 1}) >= {4}
    assert wanted((2, 6), {1: 1}) >= {1}


def test_it_holds_for_a_vehicle_unless_too_many_wait(wanted):
    """The round loses 25 s, so one vehicle in 5 + 1 s outweighs at least 54 / 6 who wait."""
    assert wanted((2, 6), {4: 4, 8: 4}, due_s={2: 4}) == {2, 6}
    assert wanted((2, 6), {4: 7, 8: 7}, due_s={2: 4}) == {4, 8}


def test_a_long_wait_cuts_no_vehicle_off(wanted):
    assert wanted((2, 6), {4: 4, 8: 4}, due_s={2: 4}, waited_s=45) == {2, 6}


def test_a_vehicle_on_one_of_two_lanes_holds_the_green_against_half_as_many(wanted):
    assert wanted((2, 6), {4: 2, 8: 2}, due_s={2: 4}, second_lane_of=2) == {2, 6}
    assert wanted((2, 6), {4: 4, 8: 4}, due_s={2: 4}, second_lane_of=2) == {4, 8}


def test_a_ring_that_is_done_moves_on_though_the_other_has_more_waiting(wanted):
    assert wanted((1, 5), {1: 4, 2: 12, 6: 1}) == {1, 6}


@pytest.mark.parametrize("as_tuning", [False, True])
def test_rules_of_three_terms_keep_their_tuning(describe, as_tuning):
    (junction,) = junctions(Site(controllers=[describe()]))
    agent = TrafficDomain({"junctions": [junction]}).controller("J", AgentSettings())
    fresh = agent.controllers["switching"]

    def load(*patience_s):
        rows = [(-0.2, 1.5, -each) for each in patience_s]
        old = RuleParameters("switching", fresh.sets.to_vector(), np.ravel(8 * rows))
        if as_tuning:
            agent.retune(Tuning("J", 0, Outcome.RETUNED, rule_bases=(old,)))
        else:
            agent.restore([old])
        return agent.controllers["switching"].consequents

    loaded = load(80, 40, 2 * 130, 70 / 2)
    assert (loaded[..., :2] == (-0.2, 1.5)).all()
    assert loaded[..., 2:] == pytest.approx(fresh.consequents[..., 2:] * np.c_[[1, 1, 2, 0.5]])
    assert np.isfinite(load(500, 500, 500, 500)).all()
    for wrong_s in (501, -1, np.nan):
        with pytest.raises((ValueError, InputError), match="out of bounds"):
            load(80, 40, 130, wrong_s)


class Road:
    """Two lanes of phase 2, with stop-bar loops 1 and 2, and loops 3 and 4 at 100 m."""

    def __init__(self, describe):
        loops = [{"stop_detector": k, "advance_detector": k + 2, "advance_m": 100} for k in (1, 2)]
        lanes = [Lane(id=str(k), approach="west", phase=2, **each) for k, each in enumerate(loops)]
        controller = describe(lanes=lanes)
        self._sensing = Sensing(controller, junctions(Site(controllers=[controller]))[0])
        self._step = 0

    def second(self, green, readings):
        self._step += 1
        loops = dict.fromkeys(range(1, 5), (0.0, 0)) | readings
        view = PhaseView(green=frozenset({2, 6} if green else {4, 8}))
        return self._sensing.measure(self._step, view, loops).state[:2].tolist()

    def queue_up(self, first, second):
        self.second(False, {1: (1.0, 1), 2: (1.0, 1)})
        for k in range(20):
            counts = {3: (0.4, 1)} if k < first - 1 else {}
            counts |= {4: (0.4, 1)} if k < second - 1 else {}
            queues = self.second(False, {1: (1.0, 0), 2: (1.0, 0), **counts})
        assert queues == [first, second]


def test_a_vehicle_that_changes_lanes_leaves_no_phantom(describe):
    road = Road(describe)
    road.queue_up(5, 1)
    # Each stop bar counts two more vehicles, so two came from the other lane.
    for readings in ({}, {1: (0.5, 1), 2: (0.5, 1)}, {1: (0.5, 1), 2: (0.5, 1)}):
        queues = road.second(True, readings)
    assert queues == [0, 0]


def test_a_queue_that_still_covers_the_advance_loop_shrinks_as_its_front_leaves(describe):
    road = Road(describe)
    for _ in range(5):
        full = road.second(False, {1: (1.0, 0), 3: (1.0, 0)})[0]
    for passing in [(0.6, 1), (0.2, 0)] * 4 + [(0.6, 1)]:
        left = road.second(True, {1: passing, 3: (1.0, 0)})[0]
    assert full == pytest.approx(100 / 7.5) and left == pytest.approx(full - 1 - 5)


def test_the_last_of_a_moving_queue_is_not_waited_for(describe):
    road = Road(describe)
    road.queue_up(4, 1)
    seconds = ({}, {1: (0.6, 1)}, {1: (0.2, 0)}, {1: (0.6, 1)}, {1: (0.2, 0)}, {})
    assert [road.second(True, each)[0] for each in seconds] == [3, 2, 2, 1, 0.8, 0]
