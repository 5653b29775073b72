"""Keep one machine's nodes of a deployment running."""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.deployment import policy
from fuzzy_mpc.deployment.machine import ENCLAVE_VARIABLE, RUN_FOLDER, STATE_FOLDER, Machine
from fuzzy_mpc.ros import graph
from fuzzy_mpc.ros.graph import NodeProcess
from fuzzy_mpc.ros.runner import Supervisor
from fuzzy_mpc.run.run import REPORT_FILE, Run, prepare
from fuzzy_mpc.storage.folder import make_folder, reserved
from fuzzy_mpc.terminal.progress import stop_requests
from fuzzy_mpc.terminal.status import INTERRUPTED, complain

_POLL_S = 0.2


def host(machine: Machine, out_dir: Path, *, control: bool, bridge_only: bool) -> int:
    """Run until a stop signal comes, or a simulation ends. Returns the exit status."""
    machine.check()
    os.environ.pop(ENCLAVE_VARIABLE, None)
    os.environ.update(machine.environment())
    helpers = [] if bridge_only else machine.helpers(out_dir)
    if not machine.host.bridge:
        make_folder(out_dir)
        with stop_requests() as asked_to_stop:
            Supervisor(machine.deployment.run, helpers, None).keep_running(asked_to_stop)
        return 0
    with reserved(out_dir / RUN_FOLDER):
        if machine.deployment.hosts.site is None:
            return _simulate(machine, helpers, out_dir / RUN_FOLDER)
        return _bridge_site(machine, helpers, out_dir / RUN_FOLDER, control)


def _require_same_plant(machine: Machine, is_same: bool) -> None:
    if not is_same:
        hosts = machine.deployment.hosts
        raise InputError(
            f"{hosts.site or hosts.scenario}: has changed since {machine.deployment.run.folder} "
            "was written, or this release finds other stages in it: run `fuzzy-mpc deploy` "
            "again, and copy its folder to every machine"
        )


def _wiring(run: Run) -> object:
    """What agents and bridge must agree on. Releases may differ in clearances."""
    return run.names, [(each.id, each.staging.stages, each.lanes) for each in run.layout.junctions]


def _simulate(machine: Machine, helpers: Sequence[NodeProcess], folder: Path) -> int:
    from fuzzy_mpc.results.finish import finish

    deployed = machine.deployment.run
    run = prepare(str(machine.deployment.hosts.scenario), deployed.settings, folder)
    bridge = machine.bridge(run.folder)
    nodes = Supervisor(run, [bridge, *helpers], None)
    try:
        _require_same_plant(machine, _wiring(run) == _wiring(deployed))
        with stop_requests() as asked_to_stop:
            ended = nodes.keep_running(asked_to_stop)
    except InputError:
        run.withdraw()
        raise
    status = nodes.status(bridge) or 0
    run.rescue_agents(folder.parent / STATE_FOLDER)
    finish(run, status == 0)
    print(f"Report: {run.folder / REPORT_FILE}")
    if status and ended is not None:
        raise ChildProcessError(graph.explain_end(bridge, status))
    return INTERRUPTED if status else 0


def _bridge_site(
    machine: Machine, helpers: Sequence[NodeProcess], folder: Path, control: bool
) -> int:
    from fuzzy_mpc.field.start import Options, run_site
    from fuzzy_mpc.plants.site import FieldLayout, read_site

    deployed, path = machine.deployment.run, Path(str(machine.deployment.hosts.site))
    junctions = FieldLayout(site=read_site(path)).junctions
    _require_same_plant(machine, junctions == deployed.layout.junctions)
    options = Options(control, bridge_only=True, tell=lambda line: print(line, file=sys.stderr))
    with _tended(Supervisor(deployed, helpers, None)):
        if machine.deployment.hosts.keystore is not None:
            os.environ[ENCLAVE_VARIABLE] = policy.BRIDGE
        summary = run_site(path, deployed.settings, folder, options)
    print(f"Results: {folder.absolute()}")
    return 0 if summary.complete else INTERRUPTED


@contextmanager
def _tended(nodes: Supervisor) -> Iterator[None]:
    """Restart the nodes from a thread, while this one is the bridge."""
    done = threading.Event()

    def tend() -> None:
        while not done.wait(_POLL_S):
            try:
                nodes.tend()
            except InputError as error:
                complain(error)

    thread = threading.Thread(target=tend, daemon=True)
    with nodes:
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()
