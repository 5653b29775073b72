"""The ros transport: start the graph's processes, watch them, and leave none behind."""

import os
import signal
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, Popen, TimeoutExpired

from fuzzy_agents.ros.network import DomainLease
from fuzzy_mpc import graph
from fuzzy_mpc.graph import NodeProcess
from fuzzy_mpc.node_process import BRIDGE_GRACE_S, STOP_SIGNALS
from fuzzy_mpc.progress import stop_requests
from fuzzy_mpc.run import Run

_POLL_S = 0.1
_OTHERS_GRACE_S = 3.0
# Unlike `python -m`, this runs our own copy of the package, whatever the working folder holds.
_START = (
    "import sys; sys.path[0] = sys.argv.pop(1); "
    "from fuzzy_mpc.node_process import main; sys.exit(main())"
)

_Children = dict[NodeProcess, "Popen[bytes]"]


def run_ros(run: Run, show_progress: bool) -> bool:
    """Run to the end, or until Ctrl-C. Returns whether the end was reached.

    Raises InputError if ROS is missing, or if a node meets bad input, and ChildProcessError
    if a process dies.
    """
    graph.require_ros()
    lease = DomainLease()
    environment = {**os.environ, **graph.environment(lease.domain_id)}
    children: _Children = {}
    if show_progress and sys.stderr.isatty():
        print(f"Starting the nodes in ROS domain {lease.domain_id}", file=sys.stderr)
    with stop_requests() as asked_to_stop:
        try:
            for process in graph.describe(run, show_progress=show_progress):
                children[process] = _start(process, environment)
            ended = _watch(children, asked_to_stop)
        except KeyboardInterrupt:  # Two signals in quick succession are one request.
            ended = None
        finally:
            _stop(children)
            lease.release()
            refusal = graph.take_refusal(run)
    if refusal is not None:
        raise refusal
    complete = any(each.kind == "bridge" and children[each].returncode == 0 for each in children)
    if ended is not None and not complete:
        raise ChildProcessError(graph.explain_end(ended, children[ended].returncode))
    return complete


def _start(process: NodeProcess, environment: Mapping[str, str]) -> "Popen[bytes]":
    root = str(Path(__file__).resolve().parents[1])
    command = [sys.executable, "-c", _START, root, process.kind, *process.arguments]
    # The child inherits the mask, and lifts it once its handlers are in place. In a session of
    # its own, it and its sumo-gui hear of Ctrl-C from us alone.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        return Popen(command, env=environment, stdin=DEVNULL, start_new_session=True)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _watch(children: _Children, asked_to_stop: Callable[[], bool]) -> NodeProcess | None:
    """Wait for the first process to end, or return None once asked to stop."""
    while not asked_to_stop():
        for process, child in children.items():
            if child.poll() is not None:
                return process
        time.sleep(_POLL_S)
    return None


def _stop(children: _Children) -> None:
    """Ask all processes to end, and kill what is left after their grace or a second Ctrl-C."""
    started = time.monotonic()
    try:
        for child in children.values():
            child.terminate()
        for process, child in children.items():
            grace_s = BRIDGE_GRACE_S if process.kind == "bridge" else _OTHERS_GRACE_S
            with suppress(TimeoutExpired):
                child.wait(max(started + grace_s - time.monotonic(), 0))
    except KeyboardInterrupt:
        pass
    finally:
        for child in children.values():
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
