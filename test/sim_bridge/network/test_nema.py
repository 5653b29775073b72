"""NEMA programs: their rings, their stages, and agents and SUMO's logics on them."""

from xml.etree.ElementTree import fromstring

import pytest

from fuzzy_mpc.loop.direct import run_direct
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings
from signal_control.safety.program import Link, Signal, UncontrollableError
from signal_control.safety.stage_plan import StagePlan
from sim_bridge.network.nema import read_nema
from sim_bridge.network.nema_stages import as_ring, as_stages


def logic(numbers, **changes):
    """Each phase has one link. Odd ones have 3 s of yellow and 1 s of red, even ones 4 and 2."""
    params = {
        "ring1": "1,2,3,4",
        "ring2": "5,6,7,8",
        "barrierPhases": "4,8",
        "barrier2Phases": "2,6",
    }
    text = "".join(f'<param key="{k}" value="{v}"/>' for k, v in (params | changes).items())
    for number in numbers:
        state = "".join("G" if other == number else "r" for other in numbers)
        yellow, red = (3, 1) if number in "1357" else (4, 2)
        times = f'minDur="5" maxDur="30" vehext="2" yellow="{yellow}" red="{red}"'
        text += f'<phase name="{number}" state="{state}" {times}/>'
    return fromstring(f'<tlLogic type="NEMA">{text}</tlLogic>')


@pytest.mark.parametrize(
    ("numbers", "changes", "rings"),
    [
        ("12345678", {}, (((1, 2), (3, 4)), ((5, 6), (7, 8)))),
        (
            "12345678",
            {"ring1": "3,4,2,1", "barrierPhases": "1,6", "barrier2Phases": "4,8"},
            (((2, 1), (3, 4)), ((5, 6), (7, 8))),
        ),
        (
            "1246",
            {"ring1": "1,2,0,4", "ring2": "0,6,0,4", "barrierPhases": "4,4"},
            (((1, 2), (4,)), ((6,), ())),
        ),
        (
            "24",
            {"ring1": "2,4", "ring2": "2,4", "barrierPhases": "4,4", "barrier2Phases": "2,2"},
            (((2,), (4,)),),
        ),
    ],
)
def test_the_rings_start_on_the_main_street(numbers, changes, rings):
    assert read_nema(logic(numbers, **changes)).rings == rings


@pytest.mark.parametrize(
    ("numbers", "changes", "reason"),
    [
        ("1234567", {}, "phase 8 is in only one"),
        ("1234567x", {}, "named 'x' needs a number"),
        ("12345678", {"barrierPhases": "4"}, "do not each name two phases"),
        ("12345678", {"barrierPhases": "4,4"}, "does not have a phase at each barrier"),
        ("12345678", {"ring2": "5,6,3,7,8"}, "comes twice"),
        ("12345678", {"minRecall": "all"}, "minRecall is not a list"),
        ("12345678", {"detector-length": "nan"}, "detector-length is 'nan'"),
    ],
)
def test_a_program_that_is_no_dual_ring_says_why(numbers, changes, reason):
    with pytest.raises(UncontrollableError, match=reason):
        read_nema(logic(numbers, **changes))


def test_stages_are_pairs_of_phases_and_changes_keep_each_phases_own_clearance():
    program = as_stages("0", read_nema(logic("12345678")))
    staging = StagePlan(Signal(id="J", programs=(program,), links=(Link(),) * 8)).staging()
    names = ["".join(str(k + 1) for k in range(8) if stage[k] == "G") for stage in staging.stages]
    assert sorted(names) == ["15", "16", "25", "26", "37", "38", "47", "48"]
    for before, row in zip(names, staging.change_s, strict=True):
        for after, seconds in zip(names, row, strict=True):
            ending = set(before) - set(after)
            assert seconds == max((4 if phase in "1357" else 6 for phase in ending), default=0)


def test_a_ring_made_of_stages_clears_for_at_least_as_long_as_their_program():
    program = as_stages("0", read_nema(logic("12345678")))
    times = {
        phase.state: (phase.yellow_s, phase.red_s) for phase in as_ring(program).phases.values()
    }
    assert len(times) == 8
    assert (times["GrrrGrrr"], times["GrrrrGrr"]) == ((3, 1), (4, 2))


@pytest.mark.parametrize("controller", ["untuned", "fixed"])
def test_the_corridor_runs_safely_under_agents_and_under_sumos_nema_logic(controller, tmp_path):
    changes = {"controller": controller, "transport": "direct", "simulation.duration_s": 200}
    run = prepare("nema-corridor", Settings().changed(changes), tmp_path)
    summary = finish(run, run_direct(run, show_progress=False), report=False)
    assert (summary.signals_controlled, summary.safety_violations) == (3, 0)
    assert summary.trips_finished > 30
    assert ('programID="online"' in (tmp_path / "signals.xml").read_text()) == (
        controller != "fixed"
    )
