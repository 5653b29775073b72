from xml.etree import ElementTree

import libsumo
import numpy as np
import pytest

from benchmarks import paper as benchmark
from fuzzy_mpc.paper.excitation import record_cycles

SMALL = ("--seeds", "1", "--demands", "balanced", "--cycles", "40", "--jobs", "1")


def test_the_small_study(command, read_json, tmp_path, capfd):
    out = tmp_path / "out"
    status, printed, _ = command("reproduce", "--out", out, *SMALL)
    assert status == 0
    results, page = read_json(out / "results.json"), (out / "report.html").read_text()

    held = sum(claim["held"] for claim in results["claims"])
    assert f"{held} of 16 claims held, on seed 1 alone" in printed
    assert (page.count(">Held<"), page.count(">Not held<")) == (held, 16 - held)

    # Each travel time is that of SUMO's own record of a run with the paper's settings.
    found = {}
    for folder in out.glob("runs/balanced/*/seed-1"):
        settings = read_json(folder / "run.json")["settings"]
        traffic = settings["traffic"]
        assert (traffic["timing"], traffic["cycle_s"], settings["delay_s"]) == ("split", 90, 90)
        variant = "type1" if settings["agent"]["membership"] == "type1" else settings["controller"]
        # The agents control from their first sample on.
        assert max(read_json(folder / "summary.json")["own_program_s"].values(), default=0) <= 90
        trips = ElementTree.parse(folder / "tripinfo.xml").iter("tripinfo")
        seconds = sum(float(trip.get(key)) for trip in trips for key in ("duration", "departDelay"))
        found[settings["simulation"]["duration_s"], variant] = seconds / 60
    rows = results["control"]["total_travel_time_min"]
    assert len(found) == 8 and found[1800, "coordinated"] != found[1800, "fixed"]
    assert {(row["duration_s"], row["variant"]): row["value"] for row in rows} == pytest.approx(
        found
    )

    data = np.genfromtxt(out / "cycles" / "seed-1.csv", delimiter=",", names=True)
    queues = np.array([data[f"q_{lane}R"] for lane in (1, 2, 3, 7)])
    no_change = np.linalg.norm(queues[:, -8:] - queues[:, -9:-1]) / np.linalg.norm(queues[:, -8:])
    errors = {
        (row["subnetwork"], row["quantity"], row["model"]): row["value"]
        for row in results["modelling"]["validation_error_percent"]
    }
    assert len(errors) == 20
    assert errors[2, "queue", "no-change"] == pytest.approx(100 * no_change)

    # The benchmark goes on from the same runs, and keeps a small study out of the docs.
    docs = tmp_path / "paper.md"
    docs.write_text(empty := "<!-- benchmark:paper -->\n<!-- /benchmark:paper -->\n")
    assert benchmark.main(["--out", str(out), *SMALL], docs) == 0
    printed, progress = capfd.readouterr()
    assert "0 runs to do, 8 reused" in progress
    assert "| Claim | The paper | Ours | Verdict |" in printed
    assert docs.read_text() == empty
    assert read_json(out / "earlier" / "1" / "results.json") == results


def test_the_recorded_greens_are_those_that_sumo_showed(monkeypatch):
    shown, step = [], libsumo.simulationStep

    def watched_step():
        step()
        lanes = libsumo.trafficlight.getControlledLanes("R")
        lights = libsumo.trafficlight.getRedYellowGreenState("R")
        shown.append([lights[lanes.index(lane)] for lane in ("2R_0", "1R_0")])

    monkeypatch.setattr(libsumo, "simulationStep", watched_step)
    columns = record_cycles(6, seed=11)
    assert len(set(columns["green_R"])) > 3
    for green_s, cycle in zip(columns["green_R"], np.reshape(shown, (6, 90, 2)), strict=True):
        north, east = ("".join(lights) for lights in cycle.T)
        assert north == ("G" * green_s + "yyy").ljust(90, "r")
        assert east == ("G" * (84 - green_s) + "yyy").rjust(90, "r")
    # The network starts empty, and a lane cannot gain more vehicles than entered it.
    assert columns["n_2R"][0] == 0 < columns["inflow_2R"].sum()
    assert np.all(np.diff(columns["n_2R"]) <= columns["inflow_2R"][:-1])
    assert np.all(columns["q_2R"] <= columns["n_2R"])


def test_bad_input_leaves_nothing(refused, tmp_path):
    out = tmp_path / "out"
    assert "give 40 or more" in refused("reproduce", "--out", out, "--cycles", 5)
    assert not out.exists()
    (tmp_path / "results.json").write_text("mine")
    assert "'results.json'" in refused("reproduce", "--out", tmp_path)
    assert (tmp_path / "results.json").read_text() == "mine"
