"""The four tanks in closed loop. The benchmark has the other controllers and more seeds."""

import numpy as np
import pytest

from fuzzy_mpc import simulate
from fuzzy_mpc.plants.ode import PLANT_DEFAULTS
from fuzzy_mpc.results.ode import triggered_steps
from fuzzy_mpc.run.history import read_history
from ode_plants.tanks import VALVE_CHANGE_S

TICK_S, PERIOD_S = 2, 20
THRESHOLD = PLANT_DEFAULTS["agent.error_threshold"]


@pytest.fixture(scope="module")
def coordinated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tanks")
    return folder, simulate("tanks", folder)


def test_coordination_beats_the_best_agents_alone_but_not_the_limit(coordinated):
    _, summary = coordinated
    # On this plant, `untuned` is a harder baseline than `decentralized`.
    alone = simulate("tanks", controller="untuned")["total_cost"]
    assert summary["centralized_cost"] < summary["total_cost"] <= 0.7 * alone
    assert summary["failed_solves"] == 0 and not summary["out_of_range"]


def test_the_valve_triggers_identification_and_model_and_levels_recover(coordinated):
    folder, _ = coordinated
    agent = read_history(folder / "trace.jsonl").agents["pump1"]
    periods = (agent.statuses["step"] * TICK_S - VALVE_CHANGE_S) / PERIOD_S
    errors = agent.statuses["model_error"]
    assert errors[(periods > -20) & (periods < 2)].mean() < THRESHOLD / 2
    # The first period under the new valve has to end, and its measurement to arrive.
    assert errors[periods == 2] > 3 * THRESHOLD
    assert (VALVE_CHANGE_S + 2 * PERIOD_S) / TICK_S in triggered_steps(agent, THRESHOLD)
    assert errors[(periods > 6) & (periods < 40)].mean() < THRESHOLD
    table = np.genfromtxt(folder / "plant.csv", delimiter=",", names=True)
    missed = np.hypot(table["h1"] - table["r1"], table["h2"] - table["r2"])
    since_s = table["time_s"] - VALVE_CHANGE_S
    assert missed[(since_s > 0) & (since_s < 200)].max() > 1.5
    assert missed[(since_s > 700) & (since_s < 800)].max() < 0.6


@pytest.mark.parametrize("membership", ["type1", "fuzzy-fuzzy"])
def test_the_other_sets_follow_a_step_on_later_and_lossy_measurements(membership):
    settings = {"agent.membership": membership, "delay_s": 15, "loss": 0.2}
    summary = simulate("tanks", settings=settings | {"simulation.duration_s": 800})
    ignoring_the_step = 30 * 1.5**2
    assert summary["total_cost"] < 0.5 * ignoring_the_step
    assert summary["retunes"] > 0 == summary["failed_solves"]
