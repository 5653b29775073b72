"""Scenarios built to collide, brake and teleport. The counts are set against SUMO's warnings."""

import csv
import re

import pytest

from fuzzy_mpc.api import carry_out
from fuzzy_mpc.results.traffic import Summary
from fuzzy_mpc.settings import Settings
from sim_bridge.sumo.incidents import Incidents
from sim_bridge.sumo_files import run_tool
from test.networks.build import Town, logic, records

ALL_GREEN = logic("999 GGGGGGGGGGGG")
ONE_RED = logic("999 GGgrrrGGgrrr")
NO_YELLOW = logic("7 GGgrrrGGgrrr, 6 rrrGGgrrrGGg")
RECKLESS = (
    '<vType id="DEFAULT_VEHTYPE" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="99" '
    'jmIgnoreJunctionFoeProb="1"/>'
)
WARNINGS = {
    "collisions": r"collision with",
    "emergency_brakings": r"performs emergency braking",
    "emergency_stops": r"performs emergency stop",
    "teleports": r"Teleporting (vehicle|person)|aborted waiting",
}
TIMER = (
    '<vType id="own" timeToTeleport="20"/>'
    '<trip id="v" type="own" depart="0" from="main0" to="main1"/>'
)
TELEPORTING = {
    "jam": Town(additional=ONE_RED, options={"time-to-teleport": 20}),
    "remove": Town(
        additional=ONE_RED, options={"time-to-teleport": 20, "time-to-teleport.remove": "true"}
    ),
    "bidi": Town(
        additional=ONE_RED,
        road='spreadType="center" bidi="true"',
        options={"time-to-teleport.bidi": 20},
    ),
    "disconnected": Town(
        traffic='<vehicle id="v" depart="0"><route edges="main0 -main0"/></vehicle>',
        options={"time-to-teleport.disconnected": 5, "ignore-route-errors": "true"},
    ),
    "highways": Town(
        traffic='<vehicle id="v" depart="0"><route edges="main0 -main0"/></vehicle>',
        options={
            "time-to-teleport.highways": 5,
            "time-to-teleport.highways.min-speed": 1,
            "ignore-route-errors": "true",
        },
    ),
    "ride": Town(
        traffic='<person id="p" depart="0"><ride from="main0" to="main1" lines="no"/></person>',
        options={"time-to-teleport.ride": 20},
    ),
    "a type among the routes": Town(additional=ONE_RED, traffic=TIMER, gzipped=True),
    "an additional type": Town(
        additional=ONE_RED + '<vType id="DEFAULT_VEHTYPE" timeToTeleport="20"/>'
    ),
}


def run(config, out, **changes):
    settings = Settings(controller="fixed", transport="direct").changed(changes)
    summary = carry_out(str(config), settings, out, report=False).summary
    log = (out / "sumo.log").read_text()
    for key, warning in WARNINGS.items():
        assert getattr(summary, key) == len(re.findall(warning, log)), key
    return summary


@pytest.mark.parametrize("kind", TELEPORTING)
def test_every_kind_of_teleport_is_counted_and_can_be_switched_off(tmp_path, kind):
    config = TELEPORTING[kind].write(tmp_path)
    assert run(config, tmp_path / "own").teleports > 0
    assert run(config, tmp_path / "off", **{"simulation.teleport_s": 0}).teleports == 0


@pytest.mark.parametrize(
    "options",
    [{}, {"collision.action": "remove", "collision.stoptime": 9}, {"ignore-accidents": "true"}],
)
def test_collisions_in_a_junction_are_counted_and_change_no_trip(tmp_path, options):
    config = Town(additional=ALL_GREEN + RECKLESS, options=options).write(tmp_path)
    summary = run(config, tmp_path / "out")
    assert summary.collisions > 0 and summary.teleports == 0
    unchecked = ["-c", config.name, "--seed", "1", "--collision.action", "none"]
    run_tool("sumo", [*unchecked, "--tripinfo-output", "plain.xml"], config.parent)
    assert records(tmp_path / "out/tripinfo.xml") == records(config.parent / "plain.xml") != []


def test_braking_for_a_sudden_red_is_counted_beside_the_scenarios_own_statistics(tmp_path):
    options = {"statistic-output": "own.xml", "output-prefix": "a_"}
    config = Town(additional=NO_YELLOW, options=options).write(tmp_path)
    summary = run(config, tmp_path / "out")
    (safety,) = records(config.parent / "a_own.xml", "safety")
    assert summary.emergency_brakings == int(safety["emergencyBraking"]) > 0
    assert summary.emergency_stops == int(safety["emergencyStops"]) > 0


def test_runs_and_comparisons_show_the_counts(tmp_path, command, read_json):
    config = Town(additional=ALL_GREEN + RECKLESS).write(tmp_path)
    words = ["--controller", "fixed", "--transport", "direct", "--out", tmp_path / "run"]
    printed = command("run", config, *words)[1]
    collisions = read_json(tmp_path / "run/summary.json")["collisions"]
    assert collisions > 0 and f"Collisions: {collisions}," in printed
    assert f'bad">Collisions<b>{collisions}</b>' in (tmp_path / "run/report.html").read_text()

    out = tmp_path / "both"
    words = ["--controllers", "fixed", "--seeds", 2, "--jobs", 1, "--out", out]
    table = command("compare", config, *words)[1]
    runs, (sums,) = (
        list(csv.DictReader((out / name).read_text().splitlines()))
        for name in ("runs.csv", "comparison.csv")
    )
    assert int(runs[0]["collisions"]) == collisions
    totals = [str(sum(int(each[key]) for each in runs)) for key in WARNINGS]
    assert [sums[key] for key in WARNINGS] == totals == table.splitlines()[1].split()[-5:-1]
    assert f'<td class="bad">{totals[0]}</td>' in (out / "report.html").read_text()


def test_a_summary_without_the_counts_opens_with_them_unknown(tmp_path):
    summary = run(Town().write(tmp_path), tmp_path / "out")
    older = Summary.model_validate_json(summary.model_dump_json(exclude=set(WARNINGS)))
    assert older == summary.model_copy(update=Incidents().model_dump()) != summary
