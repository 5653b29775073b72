"""Regions, decomposition and workers on the real plants."""

import json
import subprocess
import sys
from contextlib import closing
from functools import cache

import pytest

from benchmarks.speed.grid import write_grid
from benchmarks.speed.workbench import record
from fuzzy_mpc.loop.direct import TopLayer
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings
from mpc_coordinator.decomposition import DecomposedMpc
from mpc_coordinator.mpc import IntegratedMpc
from mpc_coordinator.snapshot import SnapshotReader
from mpc_coordinator.workers import Workers

CASES = {
    "cross": {"traffic.timing": "split", "traffic.cycle_s": 90, "coordinator.region_size": 1},
    "arterial": {},
    "tanks": {},
}


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    @cache
    def make(name):
        changes = {"transport": "direct", "simulation.duration_s": 365, **CASES[name]}
        return record(prepare(name, Settings().changed(changes), tmp_path_factory.mktemp(name)))

    return make


def problems(recording):
    run = recording.run
    readers = {n: SnapshotReader(run.domain.subsystem(n), "probabilistic") for n in run.names}
    rounds = recording.rounds[:: 1 + len(recording.rounds) // 6]
    assert len(rounds) >= 3
    return readers, [{s.subsystem: readers[s.subsystem].read(s) for s in each} for each in rounds]


def costs(mpc, rounds):
    return [sum(plan.optimal_cost for plan in mpc.solve(each).values()) for each in rounds]


@pytest.mark.parametrize("name", CASES)
def test_the_decomposed_cost_is_within_two_percent(recorded, name):
    (readers, rounds), settings = problems(recorded(name)), recorded(name).run.settings.coordinator
    decomposed = costs(DecomposedMpc(readers, settings, Workers(1)), rounds)
    assert decomposed == pytest.approx(costs(IntegratedMpc(readers, settings), rounds), rel=0.02)


@pytest.mark.filterwarnings("ignore")
def test_do_mpc_finds_the_same_cost(recorded):
    peer = pytest.importorskip("benchmarks.speed.do_mpc_peer", exc_type=ImportError)
    readers, rounds = problems(recorded("arterial"))
    wanted = list(map(peer.DoMpc(readers, 3, 1e-8).solve, rounds))
    assert costs(IntegratedMpc(readers, Settings().coordinator), rounds) == pytest.approx(
        wanted, rel=1e-5
    )


def test_the_direct_runner_hands_each_boundary_on_for_the_next_round(recorded):
    recording = recorded("cross")
    first, second = recording.rounds[:2]
    with closing(TopLayer(recording.run)) as top_layer:
        joined = [[t.optimal_cost for t in top_layer.round(each)[0]] for each in (first, second)]
    deaf = [recording.run.make_coordinator(region) for region in (0, 1)]
    apart = [
        [one.round([status])[0].optimal_cost for one, status in zip(deaf, each, strict=True)]
        for each in (first, second)
    ]
    assert joined[0] == apart[0]
    assert all(one != other for one, other in zip(joined[1], apart[1], strict=True))


def test_a_grid_in_regions_over_ros_with_workers_equals_direct_without(tmp_path):
    pytest.importorskip("fuzzy_mpc_msgs")
    scenario, results = write_grid(3, tmp_path), []
    for transport, workers in (("direct", 1), ("ros", 2)):
        config, folder = tmp_path / f"{transport}.yaml", tmp_path / transport
        config.write_text(
            f"transport: {transport}\nsimulation: {{duration_s: 130}}\n"
            "traffic: {timing: split, period_s: 30}\n"
            f"coordinator: {{region_size: 3, solver: decomposed, workers: {workers}}}\n"
        )
        command = ["-m", "fuzzy_mpc", "run", scenario, "--config", config, "--out", folder]
        subprocess.run([sys.executable, *command], check=True, timeout=600)
        lines = map(json.loads, (folder / "trace.jsonl").read_text().splitlines())
        kept = [line for line in lines if line["kind"] in ("status", "tuning")]
        kept.sort(key=lambda line: (line["step"], line["kind"], line["signal"]))
        results.append([{**line, "coordination_s": 0.0} for line in kept])
    assert sum(line.get("optimal_cost") is not None for line in results[0]) >= 18
    assert results[1] == results[0]
