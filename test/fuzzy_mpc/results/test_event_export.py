"""Simulated runs' event logs through the real `atspm`, against SUMO's own outputs."""

import csv
from collections import Counter
from contextlib import closing
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from fuzzy_mpc.replay.event_files import read_events
from fuzzy_mpc.results.event_export import export_events
from fuzzy_mpc.run.run import Run
from sim_bridge.sensors.loops import LoopEdge, LoopLog
from test.networks.build import Town, logic

ADVANCE_M = 60
LOOPS = {
    "record": False,
    "traffic.timing": "adaptive",
    "simulation.event_log": True,
    "simulation.advance_m": ADVANCE_M,
}
PROGRAM = "20 GGgrrrGGgrrr, 4 yyyrrryyyrrr, 2 {0}, 14 rrrGGgrrrGGg, 3 rrryyyrrryyy, 1 {0}"
SPLIT_FAILURES = {
    "red_time": 5,
    "red_occupancy_threshold": 0.8,
    "green_occupancy_threshold": 0.8,
    "by_approach": True,
}


def table(path):
    with path.open() as file:
        return [
            {key: cell.lstrip("'") for key, cell in row.items()} for row in csv.DictReader(file)
        ]


def exported(record, folder, town, controller):
    run = record(folder / "run", {**LOOPS, "controller": controller}, town.write(folder))
    export_events(run)
    return run.folder / "events"


def measures(events, **parameters):
    atspm = pytest.importorskip("atspm")
    atspm.SignalDataProcessor(
        raw_data=str(events / "events.csv"),
        detector_config=str(events / "detectors.csv"),
        bin_size=15,
        output_dir=str(events / "atspm"),
        output_format="csv",
        output_to_separate_folders=False,
        remove_incomplete=False,
        verbose=0,
        aggregations=[{"name": name, "params": params} for name, params in parameters.items()],
    ).run()
    return {name: table(events / "atspm" / f"{name}.csv") for name in parameters}


def test_atspms_measures_agree_with_what_sumo_says_of_the_run(record, tmp_path):
    # Loops of the scenario's own, where the advance loops lie, count each vehicle independently.
    own_loops = "".join(
        f'<instantInductionLoop id="{lane}" lane="{lane}" pos="-{ADVANCE_M}" file="own.xml"/>'
        for lane in ("n0_0", "s0_0", "main0_0", "-main1_0")
    )
    town = Town(program=logic(PROGRAM.format("r" * 12), "0"), additional=own_loops)
    events = exported(record, tmp_path, town, "untuned")
    found = measures(
        events,
        actuations={},
        terminations={},
        arrival_on_green={"latency_offset_seconds": 0},
        split_failures=SPLIT_FAILURES,
    )
    passes = ElementTree.parse(tmp_path / "town" / "own.xml").getroot()
    shown = list(ElementTree.parse(events.parent / "signals.xml").getroot())
    trips = ElementTree.parse(events.parent / "tripinfo.xml").getroot()
    departed = Counter(trip.get("departLane") for trip in trips)
    counted = {row["Detector"]: int(row["Total"]) for row in found["actuations"]}
    legend = table(events / "legend.csv")
    assert len(legend) == 4
    for lane in legend:
        link, phase = int(lane["Links"].split()[0]), lane["Phase"]
        greens = [(float(each.get("time")), each.get("state")[link] == "G") for each in shown]
        arrivals_s = [
            float(each.get("time"))
            for each in passes
            if (each.get("id"), each.get("state")) == (lane["Lane"], "enter")
        ]
        on_green = sum([green for at_s, green in greens if at_s <= t][-1] for t in arrivals_s)
        rows = {name: [r for r in rows if r.get("Phase") == phase] for name, rows in found.items()}
        assert counted[lane["Advance"]] == len(arrivals_s) == departed[lane["Lane"]] > 0
        assert 0 < counted[lane["Presence"]] <= len(arrivals_s)
        share = sum(float(row["Percent_AOG"]) for row in rows["arrival_on_green"])
        assert share * len(arrivals_s) == pytest.approx(on_green, abs=1e-3)
        ends = sum(before and not after for (_, before), (_, after) in pairwise(greens))
        assert [(r["PerformanceMeasure"], int(r["Total"])) for r in rows["terminations"]] == [
            ("ForceOff", ends)
        ]
        assert rows["split_failures"]


def test_a_fixed_plan_gives_its_own_intervals(record, tmp_path):
    town = Town(program=logic(PROGRAM.format("r" * 12), "0"), begin_s=7200, options={"begin": 7200})
    rows = read_events(exported(record, tmp_path, town, "fixed") / "events.csv")["1"].rows()
    # The plan's cycle of 44 s has reached second 28 when the run begins.
    for phase, times_s in {1: [16, 36, 40, 42], 2: [0, 12, 15, 16]}.items():
        own = [at_ms for at_ms, code, number in rows if number == phase and code in (1, 8, 10, 11)]
        assert [at_ms / 1000 % 86400 - 7200 for at_ms in own[:4]] == times_s


def test_crossings_and_gap_outs_are_logged_and_the_log_can_be_replayed(record, replay, tmp_path):
    walkers = (
        '<personFlow id="p" begin="0" end="60" period="20" departPos="100">'
        '<walk from="main0" to="main1" arrivalPos="10"/></personFlow>'
    )
    town = Town(netconvert=("--sidewalks.guess", "--crossings.guess"), traffic=walkers)
    events = exported(record, tmp_path, town, "actuated")
    codes = Counter(read_events(events / "events.csv")["1"].codes.tolist())
    assert codes[21] and codes[90] == codes[45] > 0
    assert codes[4] > 0
    assert replay(events / "events.csv", "--controller", "untuned")["commands_compared"] > 150


def test_a_loop_is_one_channel_however_many_lanes_and_vehicles_share_it(record, tmp_path):
    events = exported(record, tmp_path, Town(options={"end": 10}), "fixed")
    edges = (1.0, True), (2.0, True), (3.0, False), (4.0, False)
    with closing(LoopLog(events.parent / "loops.csv")) as log:
        log.write([LoopEdge(at_s, "J0", lane, True, on) for at_s, on in edges for lane in (0, 1)])
    export_events(Run.load(events.parent))
    rows = read_events(events / "events.csv")["1"].rows()
    assert [(ms % 60_000, *rest) for ms, *rest in rows if rest[0] > 80] == [
        (1000, 82, 2),
        (4000, 81, 2),
    ]
    advance = [row for row in table(events / "detectors.csv") if row["Function"] == "Advance"]
    assert [row["Parameter"] for row in advance] == ["2", "2"]
