"""A graph whose processes are started and stopped one by one, and a node that watches it."""

import os
import signal
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

from rclpy.node import Node

from fuzzy_agents.ros.diagnostics import listen
from fuzzy_agents.ros.executor import SPIN_S, make_executor
from fuzzy_agents.ros.network import DomainLease
from fuzzy_agents.ros.topics import subscribe
from fuzzy_agents.runtime.health import Health
from fuzzy_mpc.ros import graph
from fuzzy_mpc.ros.nodes import ros_context
from fuzzy_mpc.run.run import Run

SCRIPTS = Path(__file__).parents[2] / "scripts"
_DEPTH = 1000


class Rig:
    """Processes go by the names `bridge`, `coordinator`, and a subsystem's id for its agent."""

    def __init__(self, run: Run, patience_s: float) -> None:
        self.run, self._patience_s = run, patience_s
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.health: dict[str, Health] = {}
        self.heard: defaultdict[tuple[str, str], list[Any]] = defaultdict(list)
        """ROS messages by subsystem and kind, oldest first."""
        self.node = Node("rig", enable_rosout=False, start_parameter_services=False)
        listen(self.node, lambda health: self.health.update({health.name: health}))
        for name in run.names:
            for kind in ("measurement", "command", "status", "tuning"):
                subscribe(self.node, name, kind, partial(self._keep, name, kind), _DEPTH)
        self._executor = make_executor([self.node])

    def _keep(self, name: str, kind: str, message: Any) -> None:
        self.heard[name, kind].append(message)

    @property
    def step(self) -> int:
        """The plant's newest step, or -1."""
        measurements = self.heard[self.run.names[0], "measurement"]
        return measurements[-1].step if measurements else -1

    def start(self, *names: str, flags: Sequence[str] = ()) -> None:
        """Start node executables, as a user or systemd does."""
        for name in names:
            kind = "agent" if name in self.run.names else name
            choice = [*flags, f"--name={name}"] if kind == "agent" else flags
            command = [sys.executable, f"{SCRIPTS}/{kind}_node", str(self.run.folder), *choice]
            with self.log(name).open("ab") as log:
                self.processes[name] = subprocess.Popen(command, stdout=log, stderr=log)

    def log(self, name: str) -> Path:
        """The file that holds a process's output."""
        return self.run.folder / f"{name}.out"

    def send(self, name: str, number: signal.Signals) -> None:
        """Send a signal to a process, and wait for the end that SIGKILL or SIGTERM bring."""
        self.processes[name].send_signal(number)
        if number in (signal.SIGKILL, signal.SIGTERM):
            self.wait_for_end(name)

    def wait_for_end(self, name: str) -> int:
        """The exit status of a process."""
        self.wait(lambda: self.processes[name].poll() is not None)
        return self.processes[name].returncode

    def wait(self, condition: Callable[[], Any]) -> Any:
        """Listen until `condition` gives something true, and return that."""
        deadline_s = time.monotonic() + self._patience_s
        while not (found := condition()):
            if time.monotonic() > deadline_s:
                logs = {name: self.log(name).read_text()[-2000:] for name in self.processes}
                raise TimeoutError(f"at step {self.step}: {self.health}; {logs}")
            self._executor.spin_once(timeout_sec=SPIN_S)
        return found

    def close(self) -> None:
        """Kill what is left."""
        for process in self.processes.values():
            process.kill()
            process.wait()
        self._executor.shutdown()
        self.node.destroy_node()


@contextmanager
def rig_for(run: Run, patience_s: float = 120.0) -> Iterator[Rig]:
    """A rig on loopback, in a domain of its own. No process outlasts it."""
    with (
        closing(DomainLease()) as lease,
        patch.dict(os.environ, graph.environment(lease.domain_id)),
        ros_context([]),
        closing(Rig(run, patience_s)) as rig,
    ):
        yield rig


def is_on_own_program(measurement: Any) -> bool:
    """Whether a signal's measurement says that its own program runs."""
    return bool(measurement.actuator[0] < 0)


def by_name(rule_bases: Iterable[Any]) -> dict[str, list[list[float]]]:
    """The numbers of rule bases, whether of a message or of a saved state."""
    plain = (SimpleNamespace(**each) if isinstance(each, dict) else each for each in rule_bases)
    return {each.name: [list(each.antecedents), list(each.consequents)] for each in plain}
