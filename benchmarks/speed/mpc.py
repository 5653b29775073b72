"""A warm MPC solve beside do-mpc's, and the decomposed solve beside the centralized one."""

from collections.abc import Callable, Mapping
from contextlib import closing
from functools import partial
from time import perf_counter, process_time

import numpy as np

from benchmarks.speed.do_mpc_peer import DoMpc
from benchmarks.speed.workbench import CITY, Recording, Workbench, table
from fuzzy_agents.arrays import Array
from mpc_coordinator.decomposition import DecomposedMpc
from mpc_coordinator.mpc import IntegratedMpc, Mpc
from mpc_coordinator.snapshot import Snapshot, SnapshotReader
from mpc_coordinator.solver import TOLERANCE
from mpc_coordinator.workers import Workers

_CASES = (("arterial", "adaptive"), ("cross", "split"), (CITY, "adaptive"))
_PASSES = 2

_Snapshots = Mapping[str, Snapshot]


def measure(bench: Workbench) -> str:
    """The table."""
    rows = []
    for name, timing in _CASES:
        recording = bench.recording(name, timing)
        (ours, peer, _, _), (_, _, alone, shared), costs = _solve_in_turns(recording)
        apart, above = np.abs(costs[1] / costs[0] - 1.0).max(), (costs[2] / costs[0] - 1.0).max()
        case = [f"{name}, {timing} timing", len(recording.run.names)]
        beside_peer = [f"{ours:.1f}", f"{peer:.1f}", f"{peer / ours:.1f}", f"{apart:.4%}"]
        rows.append([*case, *beside_peer, f"{alone:.0f}", f"{shared:.0f}", f"{above:.4%}"])
    header = ["Problem", "Signals", "Centralized (ms)", "do-mpc (ms)", "Times faster"]
    header += ["Costs differ by at most", "Decomposed (ms)", "With 2 workers (ms)"]
    return table([*header, "Its extra cost, at most"], rows)


def _solve_in_turns(recording: Recording) -> tuple[Array, Array, Array]:
    """By solver: the median CPU and wall milliseconds of a warm solve, and the cost of each."""
    run, settings = recording.run, recording.run.settings.coordinator
    membership = run.settings.agent.membership
    readers = {name: SnapshotReader(run.domain.subsystem(name), membership) for name in run.names}
    rounds = [
        {status.subsystem: readers[status.subsystem].read(status) for status in statuses}
        for statuses in recording.rounds
    ]
    with closing(Workers(2)) as workers:
        solvers: list[Callable[[_Snapshots], float]] = [
            partial(_cost, IntegratedMpc(readers, settings)),
            DoMpc(readers, settings.horizon, TOLERANCE).solve,
            *(partial(_cost, DecomposedMpc(readers, settings, w)) for w in (Workers(1), workers)),
        ]
        results = np.array(
            [[_timed(solve, each) for solve in solvers] for each in rounds * _PASSES]
        )
    cpu_ms, wall_ms, costs = results[1:].T
    return np.median(cpu_ms, axis=1), np.median(wall_ms, axis=1), costs


def _cost(mpc: Mpc, snapshots: _Snapshots) -> float:
    return sum(plan.optimal_cost for plan in mpc.solve(snapshots).values())


def _timed(solve: Callable[[_Snapshots], float], snapshots: _Snapshots) -> tuple[float, ...]:
    cpu_s, wall_s = process_time(), perf_counter()
    cost = solve(snapshots)
    return 1e3 * (process_time() - cpu_s), 1e3 * (perf_counter() - wall_s), cost
