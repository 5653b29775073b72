from dataclasses import replace

import numpy as np
import pytest

from signal_control.service import Service


def load(arrivals):
    return np.array([*arrivals, 8, 8, 0, 0, 1, 1], dtype=float)


def test_a_saturated_lane_gains_arrivals_less_capacity(junction, domain):
    model = domain(junction()).subsystem("j").prior_model("probabilistic")
    after = model.step(np.array([400.0, 400.0]), np.array([20.0, 12.0]), load([30, 30]))
    # 1.5 cycles of 40 s, each with its green at 0.5 veh/s and 3 s of yellow at 0.25.
    assert after == pytest.approx([430 - 1.5 * 10.75, 430 - 1.5 * 6.75], abs=0.1)


def test_a_lane_that_clears_settles_at_websters_delay(junction, domain):
    model = domain(junction()).subsystem("j").prior_model("type1")
    state = np.zeros(2)
    for _ in range(30):
        state = model.step(state, np.array([26.0, 26.0]), load([6, 6]))
    uniform_s = 34**2 / (2 * 60 * (1 - 0.2))
    assert state[0] == pytest.approx(0.1 * (10 + uniform_s) + 6 / (2 * (13.75 - 6)), abs=0.01)


def test_more_green_in_the_same_cycle_never_lengthens_a_queue(junction, domain):
    prior = domain(junction()).subsystem("j").prior_model("probabilistic")
    random = np.random.default_rng(0)
    greens = np.column_stack([np.arange(5.0, 80), np.arange(80.0, 5, -1)])
    for _ in range(50):
        rules = replace(prior.rules, consequents=random.uniform(*prior.rules.bounds))
        after = replace(prior, rules=rules).step(
            random.uniform(0, 30, 2), greens, load(random.uniform(0, 30, 2))
        )
        assert np.diff(after[:, 0]).max() <= 1e-9


def test_the_agent_identifies_a_slow_lanes_discharge_rate(roadside):
    signal = roadside()
    for step in range(601):
        signal.tick([15, 0], green_s=step % 40, departed=[step // 4, 0])
    rules = signal.agent.estimator.model.rules
    served = rules(np.array([20.0, 8.0]), np.array([1.0, 0, 0]))
    assert served[0] == pytest.approx(0.25, abs=0.03)
    assert signal.status.state.tolist() == [15, 0]
    assert signal.status.disturbance[4] == pytest.approx(15)


def test_a_red_movement_blocks_the_lane_that_it_shares(junction):
    plain = junction(stages=("GG", "Gr", "Gg"))
    moves = tuple(lane.movements[0] for lane in plain.lanes)
    shared = plain.model_copy(
        update={"lanes": (plain.lanes[0].model_copy(update={"movements": moves}),)}
    )
    shares = Service(shared).flow_shares(np.array([0.8, 0.2]))[:, 0]
    assert shares == pytest.approx([1, 1 / (0.8 + 0.2 / 0.04), 1 / (0.8 + 0.2 / 0.5)])


@pytest.mark.parametrize("cycle_s", [None, 90.0])
def test_any_greens_are_made_admissible(junction, domain, cycle_s):
    stages = ("Grr", "rGr", "rrG")
    subsystem = domain(junction(stages=stages), timing="split", cycle_s=cycle_s).subsystem("j")
    greens = subsystem.admissible(np.random.default_rng(1).normal(30, 60, (500, 3)))
    assert greens.min() >= 5 - 1e-9 and greens.max() <= 90 + 1e-9
    cycles_s = greens.sum(1) + 12
    assert cycles_s == pytest.approx(90) if cycle_s else cycles_s.max() == pytest.approx(120)
