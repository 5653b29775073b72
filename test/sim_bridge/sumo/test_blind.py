"""Blind agents and dead detectors in SUMO, against the signals' own plans."""

from pathlib import Path

import pytest

from fuzzy_mpc import simulate
from sim_bridge.sumo.signal_log import SIGNAL_LOG, read_signal_log

SHARED_LANE = Path(__file__).parents[2] / "networks/cases/shared-lane-protected-left/x.sumocfg"


def run(controller, out=None, duration_s=300, transport="direct", **settings):
    settings = {key.replace("__", "."): value for key, value in settings.items()}
    settings["simulation.duration_s"] = duration_s
    return simulate("balanced", out, controller=controller, transport=transport, settings=settings)


@pytest.mark.parametrize("blindness", [{"loss": 1}, {"delay_s": 120}])
def test_blind_agents_give_exactly_the_own_plans_delay_and_say_so(blindness):
    blind = run("coordinated", **blindness)
    assert blind["mean_delay_s"] == run("fixed")["mean_delay_s"]
    assert blind["own_program_s"] == {"L": 300, "R": 300}


def test_the_bridge_node_takes_a_hand_back_as_a_valid_command():
    blind = run("untuned", duration_s=20, transport="ros", loss=1)
    assert blind["own_program_s"] == {"L": 20, "R": 20}


@pytest.mark.parametrize("order", ["free", "fixed"])
def test_a_signal_returns_to_its_plans_offset_and_is_taken_over_again(tmp_path, order):
    fault = {"kind": "nan", "from_s": 70, "until_s": 330}
    faults = {"2L_0": fault, "3L_0": fault}
    summary = run(
        "untuned", tmp_path, 480, simulation__detector_faults=faults, signals__order=order
    )
    switches_s = [time_s for time_s, _ in read_signal_log(tmp_path / SIGNAL_LOG)["L"]]
    # The plan has greens of 42 s and yellows of 3 s from time 0.
    planned_s = [start + into for start in range(135, 360, 45) for into in (0, 42)]
    assert [time_s for time_s in switches_s if 134 < time_s < 360] == planned_s
    assert any(time_s % 45 not in (0, 42) for time_s in switches_s if time_s > 390)
    # The last sample, of 69 s, is too old from 90 s. The trial ends 60 s after 329 s.
    assert summary["own_program_s"] == {"L": 300}
    assert summary["safety_violations"] == 0


@pytest.mark.parametrize("sensors", ["tracking", "loops"])
def test_detectors_that_are_dead_from_the_start_are_found_and_do_no_harm(sensors):
    faults = {lane: {"kind": "silent"} for lane in ("2L_0", "3L_0")}
    dead = run(
        "untuned", None, 900, simulation__sensors=sensors, simulation__detector_faults=faults
    )
    assert dead["mean_delay_s"] < run("fixed", None, 900)["mean_delay_s"]
    assert {each["lane"] for each in dead["detector_faults"]} == set(faults)
    assert all(each["from_s"] < 300 for each in dead["detector_faults"])


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_protected_turns_from_a_shared_lane_beat_the_own_plan(seed):
    ours, own = (simulate(SHARED_LANE, controller=each, seed=seed) for each in ("untuned", "fixed"))
    assert ours["mean_delay_s"] < own["mean_delay_s"]
