"""A process that holds nodes: its arguments, its signals, and how it ends.

Nothing slow is imported before the signal handlers are in place.
"""

import argparse
import os
import signal
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from types import FrameType

from fuzzy_agents.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
REFUSAL_PREFIX = ".node-refusal-"
"""A node leaves its InputError in the run's folder, under this name and both process ids."""

BRIDGE_GRACE_S = 15.0
"""How long the bridge may take to close its files, once asked to stop."""
_OTHERS_GRACE_S = 1.0
_WATCH_S = 0.2


class _Lifeline:
    """Tells when to stop: on a signal, or once the parent is gone. Ends a process that lingers."""

    def __init__(self, parent: int | None, grace_s: float, status: int) -> None:
        self._asked = False
        for number in STOP_SIGNALS:
            signal.signal(number, self._on_signal)
        # The runner starts us with these blocked, so that none is lost or raises a traceback.
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        threading.Thread(target=self._watch, args=(parent, grace_s, status), daemon=True).start()

    def asked_to_stop(self) -> bool:
        return self._asked

    def _on_signal(self, _number: int, _frame: FrameType | None) -> None:
        self._asked = True

    def _watch(self, parent: int | None, grace_s: float, status: int) -> None:
        while not self._asked and parent in (None, os.getppid()):
            time.sleep(_WATCH_S)
        self._asked = True
        time.sleep(grace_s)
        os._exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    """Serve the nodes that the arguments name, and return the exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    split = arguments.index("--ros-args") if "--ros-args" in arguments else len(arguments)
    options = _parse(arguments[:split])
    if options.kind == "bridge":
        lifeline = _Lifeline(options.parent, BRIDGE_GRACE_S, INTERRUPTED)
    else:
        lifeline = _Lifeline(options.parent, _OTHERS_GRACE_S, 0)
    try:
        return _serve(options, arguments[split:], lifeline)
    except InputError as error:
        _refuse(options, error)
        return BAD_INPUT


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="fuzzy_mpc", description="Serve nodes of a prepared run.")
    parser.add_argument("kind", choices=["agent", "coordinator", "bridge"])
    parser.add_argument("folder", type=Path, help="the run's folder")
    parser.add_argument("--first", type=int, default=0, help="the first agent to serve, from 0")
    parser.add_argument("--count", type=int, help="how many agents to serve (default: the rest)")
    parser.add_argument("--parent", type=int, help="end when this parent process does")
    parser.add_argument("--progress", action="store_true", help="show the bridge's progress")
    return parser.parse_args(arguments)


def _serve(options: argparse.Namespace, ros_arguments: Sequence[str], lifeline: _Lifeline) -> int:
    from fuzzy_mpc import nodes
    from fuzzy_mpc.run import Run

    run = Run.load(options.folder)
    with nodes.ros_context(ros_arguments):
        if options.kind == "agent":
            names = run.names[options.first :][: options.count]
            nodes.serve_agents(run, names, lifeline.asked_to_stop)
        elif options.kind == "coordinator":
            nodes.serve_coordinator(run, lifeline.asked_to_stop)
        elif not nodes.serve_bridge(run, options.progress, lifeline.asked_to_stop):
            return INTERRUPTED
    return 0


def _refuse(options: argparse.Namespace, error: InputError) -> None:
    """Hand the message to the parent, which shows it once however many nodes have met it."""
    try:
        if options.parent == os.getppid():
            path = options.folder / f"{REFUSAL_PREFIX}{options.parent}-{os.getpid()}"
            path.write_text(str(error), encoding="utf-8", errors="backslashreplace")
            return
    except OSError:
        pass
    print(f"fuzzy-mpc: {error}", file=sys.stderr)
