import gc
import math
import tracemalloc

import numpy as np
import pytest

from fuzzy_agents.messages import NO_SAMPLE, Command
from fuzzy_mpc import Input, Parameter, State, steps
from ode_plants import tanks
from ode_plants.domain import OdeDomain
from ode_plants.equations import Equations
from ode_plants.simulation import OdePlant


def command(*values):
    return {"lag": Command("lag", 0, np.array(values, dtype=float))}


def test_states_and_cost_follow_the_exact_solution(make_lag, tmp_path):
    plant = OdePlant(OdeDomain(make_lag()), 1, None, tmp_path)
    while not plant.finished:
        plant.advance(command(1))
    plant.close()
    ends = [2 - math.exp(-0.5 * time_s) for time_s in (1, 2, 3, 4)]
    costs = [(x - r) ** 2 + 0.5 for x, r in zip(ends, (0, 0, 3, 3), strict=True)]
    table = np.genfromtxt(tmp_path / "periods.csv", delimiter=",", names=True)
    assert table["cost"] == pytest.approx(costs, rel=1e-4)
    assert table["x"] == pytest.approx([1, *ends[:3]], rel=1e-4)
    assert plant.total_cost == pytest.approx(sum(costs), rel=1e-4)


def test_the_truth_follows_a_parameter_but_no_agent_sees_it(make_lag):
    domain = OdeDomain(make_lag(parameters=[Parameter("a", 0.5, steps({0: 0, 1: 2}))]))
    plant = OdePlant(domain, 1, 2, None)
    while not plant.finished:
        plant.advance({})
    assert plant.point[0] == pytest.approx(math.exp(-2), rel=1e-4)
    unit = domain.subsystem("lag")
    assert unit.variable_names[2] == ("r",)
    after = unit.prior_model("type1").step(np.ones(1), np.zeros(1), np.zeros(1))
    assert after == pytest.approx(math.exp(-0.5), abs=1e-4)


def test_sensors_are_late_noisy_and_saturate(make_lag):
    states = [State("x", 0, 1.05, 1, noise=0.1)]
    lag = make_lag(states=states, rates=lambda v: {"x": 0}, sensor_delay_s=0.25, duration_s=30)
    plant, seen = OdePlant(OdeDomain(lag), 1, None, None), []
    while not plant.finished:
        seen += plant.measure()
        plant.advance({})
    assert [each.sampled_step for each in seen[:5]] == [NO_SAMPLE] * 3 + [0, 1]
    values = np.array([each.state[0] for each in seen[3:]])
    assert values.max() == 1.05
    assert np.quantile(values, 0.16) == pytest.approx(0.9, abs=0.03)


@pytest.mark.parametrize(("sent", "applied"), [([9], 2), ([math.nan], 1), ([0, 0], 1), ([], 1)])
def test_a_bad_command_never_reaches_the_plant(make_lag, sent, applied):
    plant = OdePlant(OdeDomain(make_lag()), 1, None, None)
    plant.advance(command(1))
    plant.advance(command(*sent))
    assert plant.measure()[0].actuator == [applied]


def test_hard_constraints_hold_for_any_input_and_soft_ones_cost(make_lag):
    lag = make_lag(
        inputs=[Input("u", -2, 2, 0), Input("w", -2, 2, 0), Input("z", -1, 1, 0)],
        equalities=lambda v: [v.u + v.w + v.z],
        inequalities=lambda v: [2 - v.u**2 - v.w**2, 4 - v.x],
    )
    unit = OdeDomain(lag).subsystem("lag")
    inputs = unit.admissible(np.random.default_rng(1).uniform(-5, 5, (200, 3)))
    assert np.abs(inputs.sum(axis=1)).max() < 1e-6
    assert (inputs[:, :2] ** 2).sum(axis=1).max() < 2 + 1e-6
    assert np.abs(inputs[:, 2]).max() <= 1
    assert np.abs(inputs).sum(axis=1).min() > 0, "none falls back to the start"
    assert unit.admissible(np.array([0.5, -0.2, -0.3])) == pytest.approx([0.5, -0.2, -0.3])
    costs = unit.step_cost(np.array([[3.0], [6.0]]), *np.zeros((2, 2, 3)), np.zeros((2, 1)))
    assert costs == pytest.approx([9, 36 + 100 * 2**2])


def test_memory_does_not_grow_with_a_run(make_lag, tmp_path):
    plant, sizes = OdePlant(OdeDomain(make_lag()), 1, 1000, tmp_path), []
    tracemalloc.start()
    for _ in range(2):
        for _ in range(300):
            plant.measure()
            plant.advance(command(1))
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    plant.close()
    assert sizes[1] - sizes[0] < 60_000


def test_the_tanks_rest_and_have_the_published_zero_in_the_right_half_plane():
    equations = Equations(tanks.PLANT)
    rest = equations.rates(equations.start)
    assert np.abs(rest).max() < 2e-4
    moved = equations.start + 1e-6 * np.eye(equations.start.size)[:6]
    jacobian = np.array([equations.rates(point) - rest for point in moved]).T / 1e-6
    lower, upper = ([equations.index[f"h{n}"] for n in pair] for pair in ((1, 2), (3, 4)))
    holding = np.linalg.solve(jacobian[lower, 4:], jacobian[np.ix_(lower, upper)])
    zeros = np.linalg.eigvals(jacobian[np.ix_(upper, upper)] - jacobian[upper, 4:] @ holding)
    assert sorted(zeros) == pytest.approx([-0.057, 0.013], abs=1e-3)
