import os
import signal
import subprocess
import sys
from dataclasses import asdict

import numpy as np
import psutil
import pytest

from fuzzy_agents.settings import AgentSettings
from fuzzy_agents.subsystem import Coupling
from mpc_coordinator.coordinator import Coordinator
from mpc_coordinator.decomposition import DecomposedMpc
from mpc_coordinator.mpc import IntegratedMpc
from mpc_coordinator.settings import CoordinatorSettings
from mpc_coordinator.snapshot import SnapshotReader
from mpc_coordinator.workers import Workers


def both_plans(domain, horizon):
    settings = CoordinatorSettings(horizon=horizon)
    readers = {name: SnapshotReader(domain.subsystem(name), "type1") for name in domain.names}
    statuses = domain.run(3, settings=AgentSettings(membership="type1"))[1][-1][1]
    snapshots = {each.subsystem: readers[each.subsystem].read(each) for each in statuses}
    solvers = IntegratedMpc(readers, settings), DecomposedMpc(readers, settings, Workers(1))
    return [solver.solve(snapshots) for solver in solvers]


def total(plans):
    return sum(plan.optimal_cost for plan in plans.values())


@pytest.mark.parametrize("seed", range(6))
def test_random_rings_of_strong_couplings_cost_within_two_percent(bucket, buckets, seed):
    random = np.random.default_rng(seed)
    ring = [bucket(name, target=random.uniform(-6.0, 6.0)) for name in "abcd"]
    for index, each in enumerate(ring):
        each.couplings = [
            Coupling(ring[index - back].name, random.uniform(-3.0, 3.0, (1, 1))) for back in (1, 3)
        ]
    whole, decomposed = both_plans(buckets(*ring), horizon=3 + seed % 3)
    assert total(whole) * 0.999 < total(decomposed) < total(whole) * 1.02


def test_constraints_hold_from_a_start_that_breaks_them(bucket, buckets):
    class Constrained(bucket):
        def equalities(self, control):
            return control[..., :1] - 3.0 * control[..., 1:] - 0.2

        def inequalities(self, control):
            return 1.0 - control.sum(-1, keepdims=True)

    whole, decomposed = both_plans(buckets(Constrained("a", target=9.0), bucket("b", "a")), 4)
    assert decomposed["a"].inputs == pytest.approx(np.tile([0.8, 0.2], (4, 1)), abs=1e-3)
    assert total(decomposed) == pytest.approx(total(whole), rel=0.02)


def test_results_depend_neither_on_the_workers_nor_on_their_death(bucket, buckets):
    row = buckets(bucket("a", target=4.0), bucket("b", "a", -3.0), bucket("c", "b", 1.0))
    log = row.run(7)[1]
    results = {}
    for workers in (1, 2, 3):
        settings = CoordinatorSettings(solver="decomposed", workers=workers, least_gain=1e-4)
        before = set(psutil.Process().children())
        coordinator = Coordinator(row, settings, AgentSettings(), True)
        tunings = coordinator.round(log[2][1])
        started = set(psutil.Process().children()) - before
        assert len(started) == (workers if workers > 1 else 0)
        if workers == 3:
            started.pop().kill()
        tunings += coordinator.round(log[4][1]) + coordinator.round(log[6][1])
        coordinator.close()
        assert set(psutil.Process().children()) <= before
        results[workers] = [{**asdict(each), "coordination_s": 0.0} for each in tunings]
    assert all(each["rule_bases"] for each in results[1])
    np.testing.assert_equal(results[2], results[1])
    np.testing.assert_equal(results[3], results[1])


_BUSY_PARENT = """
import contextlib, time
from mpc_coordinator.workers import Workers
with contextlib.suppress(KeyboardInterrupt), contextlib.closing(Workers(2)) as workers:
    sleep = workers.spread(time.sleep)
    sleep([(0.2,)] * 4)
    print("started", flush=True)
    while True:
        sleep([(0.1,)] * 4)
"""


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_workers_end_quietly_with_their_parent(ending):
    with subprocess.Popen(
        [sys.executable, "-c", _BUSY_PARENT],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        assert parent.stdout.readline() == b"started\n"
        assert len(psutil.Process(parent.pid).children()) == 2
        (os.killpg if ending == signal.SIGINT else os.kill)(parent.pid, ending)
        # The workers hold these pipes too, so the pipes close only when all have ended.
        assert parent.communicate(timeout=120) == (b"", b"")
