import csv
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean, geometric_mean

import numpy as np
import pytest

from fuzzy_mpc.loop.direct import run_direct
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.study.roads import read_roads
from fuzzy_mpc.study.time_space import _tracks
from fuzzy_mpc.study.trajectories import read_trajectories
from sim_bridge.sumo.signal_log import read_signal_log

ROOT = Path(__file__).parents[3]


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_a_comparison_is_paired_reused_and_kept(tmp_path, make_scenario, command, read_json):
    scenario, out = make_scenario(tmp_path, name="=1+<i>", end_s=240), tmp_path / "out"
    words = ["compare", scenario, "--controllers", "untuned,fixed", "--jobs", 1, "--out", out]
    status, table, notes = command(*words, "--seeds", 2)
    assert status == 0 and "4 runs to do, 0 reused" in notes

    runs, (ours, fixed) = rows(out / "runs.csv"), rows(out / "comparison.csv")
    assert [run["controller"] + run["seed"] for run in runs] == [
        "untuned1",
        "untuned2",
        "fixed1",
        "fixed2",
    ]
    delays_s = [read_json(out / run["folder"] / "summary.json")["mean_delay_s"] for run in runs]
    assert float(ours["mean_delay_s"]) == pytest.approx(fmean(delays_s[:2]))
    ratio = geometric_mean([delays_s[0] / delays_s[2], delays_s[1] / delays_s[3]])
    assert float(fixed["mean_delay_s_ratio"]) == pytest.approx(ratio)
    assert f"{fmean(delays_s[2:]):.1f} ±" in table
    # A worker's later runs are not marked by its earlier ones, nor by the missing detectors.
    alone = prepare(str(scenario), Settings(controller="fixed", seed=2), tmp_path / "alone")
    assert finish(alone, run_direct(alone, False), report=False).mean_delay_s == delays_s[3]
    assert ours["scenario"] == "'=1+<i>"
    page = (out / "report.html").read_text()
    assert "<i>" not in page and page.count('alt="Time-space diagram') == 2

    # The diagram's vehicles and lights come from different sources: none may cross on red.
    corridor = read_roads(tmp_path / "net.xml", {"L", "R"}).corridors[0]
    assert [line.position_m for line in corridor.stop_lines] == pytest.approx([0, 315], abs=10)
    sightings = read_trajectories(out / runs[2]["folder"] / "trajectories.json")[1]
    logs = read_signal_log(out / runs[2]["folder"] / "signals.xml")
    lights = [
        [state for time_s, state in logs[name] if time_s <= track[before, 0][-1]][-1][link]
        for track in _tracks(corridor, sightings)
        for name, link, position_m in corridor.stop_lines
        if (before := np.less_equal(track[:, 1], position_m + 0.1)).any() and not before.all()
    ]
    assert len(lights) > 5 and "r" not in lights

    first = (out / "runs.csv").read_bytes()
    assert "0 runs to do, 2 reused" in command(*words, "--seeds", 1)[2]
    assert (out / "earlier" / "1" / "runs.csv").read_bytes() == first


def test_bad_input_stops_a_comparison_before_any_run(tmp_path, refused):
    out = tmp_path / "out"
    assert "none.sumocfg" in refused("compare", "cross", tmp_path / "none.sumocfg", "--out", out)
    assert "--seeds" in refused("compare", "cross", "--seeds", 0, "--out", out)
    assert "'best'" in refused("compare", "cross", "--controllers", "fixed,best", "--out", out)
    assert not out.exists()
    (tmp_path / "report.html").write_text("mine")
    assert "report.html" in refused("compare", "cross", "--out", tmp_path)


def test_ctrl_c_keeps_finished_runs_and_ends_the_workers(tmp_path, make_scenario, read_json):
    short = make_scenario(tmp_path / "a", "short")
    endless = make_scenario(tmp_path / "b", "endless", end_s=10**7)
    words = [
        sys.executable,
        "-m",
        "fuzzy_mpc",
        "compare",
        short,
        endless,
        "--out",
        tmp_path / "out",
    ]
    words += ["--controllers", "fixed", "--seeds", "1", "--jobs", "1"]
    with subprocess.Popen(
        words, cwd=ROOT, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            while process.poll() is None and not list(tmp_path.glob("out/runs/endless/*/*/trace*")):
                time.sleep(0.05)
            os.killpg(process.pid, signal.SIGINT)
            # The workers share the pipe, so it closes only when they have all ended.
            warnings = process.communicate(timeout=120)[1]
        finally:
            process.kill()
    assert process.returncode == 130 and "Traceback" not in warnings
    (summary,) = tmp_path.rglob("summary.json")
    assert read_json(summary)["scenario"] == "short"


def test_a_study_of_variants_and_scales(tmp_path, make_scenario, command, read_json, in_process):
    scenario, out = make_scenario(tmp_path, end_s=100), tmp_path / "out"
    mixed = "controller: max-pressure\nsimulation: {sensors_by_signal: {L: loops}}"
    mixed += "\nsignals: {min_walk_s: 7}\ntraffic: {people: {occupancy: {tram: 9}}}"
    (tmp_path / "mixed.yaml").write_text(mixed)
    words = ["--variant", f"<b>={tmp_path}/mixed.yaml", "--scale", "0.5,1", "--warm-up", 20]
    words += ["--hours-a-year", 100, "--value-of-time", 10, "--seeds", 2, "--out", out]
    status, printed, warnings = command("compare", scenario, *words)
    assert status == 0 and "town at 50 % demand: With “<b>”" in printed
    # The town's signals have two stages and no crossings.
    assert "town: the controllers keep different limits" in warnings and "tram 9.0" in warnings
    assert "Order of stages" not in warnings and "walk" not in warnings

    runs = rows(out / "runs.csv")
    assert [run["variant_of"] for run in runs[:4]] == ["max-pressure"] * 2 + [""] * 2
    assert int(runs[0]["trips"]) == pytest.approx(int(runs[4]["trips"]) / 2, rel=0.3)
    figures = [read_json(out / run["folder"] / "junctions.json")["signals"] for run in runs[:4]]
    approach = rows(out / "approaches.csv")[0]
    delays_s = [each["L"]["approaches"][approach["approach"]]["delay_s"] for each in figures]
    changes_s = np.subtract(delays_s[:2], delays_s[2:])
    half_s = 12.706 * abs(changes_s[0] - changes_s[1]) / 2
    found = [float(approach[f"delay_s_{key}"]) for key in ("before", "change", "change_high")]
    expected = [fmean(delays_s[2:]), changes_s.mean(), changes_s.mean() + half_s]
    assert found == pytest.approx(expected, abs=0.01)

    net = (tmp_path / "net.xml").read_text()
    left, right, own, *_ = rows(out / "signals.csv")
    kinds = ("tracked_approaches", "stop_bar_loops")
    lanes = len(set(re.findall(r'from="(\w+)".* fromLane="(\d)".* tl="L"', net)))
    assert [[int(row[k]) for k in kinds] for row in (left, right, own)] == [
        [0, lanes],
        [4, 0],
        [0, 0],
    ]
    listing = command("inspect", scenario, "--config", tmp_path / "mixed.yaml")[1]
    assert (listing.count("stop-bar loop,"), listing.count("tracking over")) == (lanes, 4)
    cars, own_cars, *_ = rows(out / "classes.csv")
    assert cars["mean_delay_s_before"] == own_cars["mean_delay_s"]
    assert cars["loses"] == str(float(cars["mean_delay_s"]) > float(own_cars["mean_delay_s"]))

    page = (out / "report.html").read_text()
    anchors = re.findall(r' id="([^"]*)"', page)
    assert set(re.findall(r'href="#([^"]*)"', page)) == set(anchors) and len(anchors) == 8
    assert "“<b>”" not in page and page.index("The result.") < page.index('class="map"')


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("cross --variant v.yaml", "NAME=FILE"),
        ("cross --variant fixed=v.yaml", "is a controller"),
        ("cross --variant a=none.yaml", "none.yaml"),
        ("cross --variant a=bad.yaml", "bad.yaml, line 1: sensors"),
        ("cross --variant a=v.yaml --variant a=v.yaml", "given twice"),
        ("cross --variant a=v.yaml --before b", "choose from a, fixed"),
        ("cross --variant a=v.yaml --variant b=l.yaml", " l.yaml: traffic.people.signals: cross"),
        ("cross --config v.yaml --variant a=f.yaml", " f.yaml on top of v.yaml: simulation."),
        ("cross --scale 1,nan", "'nan' is not allowed"),
        ("cross --warm-up 99999", "leaves nothing"),
        ("cross --value-of-time 9", "add --hours-a-year"),
        ("tanks --scale 2", "for traffic alone"),
    ],
)
def test_a_study_that_makes_no_sense_is_refused(tmp_path, monkeypatch, refused, words, cause):
    monkeypatch.chdir(tmp_path)
    Path("v.yaml").write_text("loss: 0.1")
    Path("bad.yaml").write_text("sensors: loops")
    Path("l.yaml").write_text("traffic: {people: {signals: {l: {weight: {bus: 2}}}}}")
    Path("f.yaml").write_text("simulation: {detector_faults: {2L: {kind: stuck}}}")
    assert cause in refused("compare", *words.split(), "--out", "out")
    assert not Path("out").exists()
