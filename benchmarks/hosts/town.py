"""The built-in network on four machines, watched through `/diagnostics` on the plant's."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from benchmarks.hosts.namespaces import Network, network
from benchmarks.script import ROOT
from fuzzy_agents.runtime.health import Health
from fuzzy_mpc.deployment.folder import deploy
from fuzzy_mpc.deployment.machine import RUN_FOLDER, Machine
from fuzzy_mpc.ros.monitor import Board
from fuzzy_mpc.run.run import SUMMARY_FILE
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.files import write_json

SIGNALS = ("L", "R")
NODES = ("coordinator", *(f"{kind}/{name}" for kind in ("agent", "bridge") for name in SIGNALS))
# These addresses are reserved for documentation, and exist only inside the namespaces.
HOSTS: dict[str, dict[str, Any]] = {
    "plant": {"address": "192.0.2.1", "bridge": True},
    "centre": {"address": "192.0.2.2", "regions": [0]},
    "left": {"address": "192.0.2.3", "agents": ["L"]},
    "right": {"address": "192.0.2.4", "agents": ["R"]},
}


class Town:
    """Runs `fuzzy-mpc host` on every machine."""

    def __init__(self, cables: Network, folder: Path, patience_s: float) -> None:
        self.cables, self._folder, self._patience_s = cables, folder, patience_s
        self.health: dict[str, Health] = {}
        """The newest entry of each name."""
        self.heard: list[tuple[float, Health]] = []
        """All entries so far, with the monotonic time at which each came."""
        self.board = Board("")
        """What `monitor` would show."""
        self._news: SimpleQueue[tuple[float, Health]] = SimpleQueue()
        self._hosts = {name: self._start(name) for name in HOSTS}
        listener = cables.start(
            "plant",
            [sys.executable, "-m", "benchmarks.hosts.listener"],
            env={**os.environ, **Machine(folder / "deployment", "plant").environment()},
            cwd=ROOT,
            stdout=subprocess.PIPE,
        )
        threading.Thread(target=self._read, args=(listener.stdout,), daemon=True).start()

    def wait(self, condition: Callable[[], Any]) -> None:
        """Listen until `condition` holds."""
        deadline_s = time.monotonic() + self._patience_s
        while not condition():
            if time.monotonic() > deadline_s or any(h.poll() for h in self._hosts.values()):
                logs = {name: (self._folder / f"{name}.log").read_text() for name in HOSTS}
                raise TimeoutError(f"{self.health}; {logs}")
            try:
                self.heard.append(entry := self._news.get(timeout=0.5))
            except Empty:
                continue
            self.health[entry[1].name] = entry[1]
            self.board.note(entry[1])

    def value(self, name: str, key: str) -> float:
        """A number of the newest entry of a name; 0 before there is one."""
        return float(str(self.health[name].values.get(key) or 0)) if name in self.health else 0.0

    def is_whole(self, since_s: float = 0.0) -> bool:
        """Whether every node has reported since a time, and none is in a fallback."""
        heard = {health.name for at_s, health in self.heard[-200:] if at_s > since_s}
        return heard >= set(NODES) and all(
            self.health[name].values["fallback"] == "none" for name in NODES
        )

    def finish(self) -> dict[str, Any]:
        """Stop the plant, and return its summary."""
        self._hosts["plant"].terminate()
        self._hosts["plant"].wait(self._patience_s)
        return dict(json.loads((self._folder / "plant" / RUN_FOLDER / SUMMARY_FILE).read_text()))

    def _start(self, name: str) -> subprocess.Popen[str]:
        folder = self._folder
        command = ["-m", "fuzzy_mpc", "host", folder / "deployment", name, "--out", folder / name]
        with (folder / f"{name}.log").open("w") as log:
            return self.cables.start(
                name, [sys.executable, *command], cwd=ROOT, stdout=log, stderr=log
            )

    def _read(self, lines: Any) -> None:
        for line in lines:
            if line.startswith("{"):
                self._news.put((time.monotonic(), Health(**json.loads(line))))


@contextmanager
def town(folder: Path, settings: Settings, patience_s: float = 300.0) -> Iterator[Town]:
    """Deploy into `folder`, and start. No process outlasts the context."""
    folder = folder.absolute()
    folder.mkdir(parents=True, exist_ok=True)
    write_json(folder / "hosts.yaml", {"scenario": "arterial", "hosts": HOSTS})
    deploy(folder / "hosts.yaml", settings, folder / "deployment")
    with network({name: host["address"] for name, host in HOSTS.items()}) as cables:
        yield Town(cables, folder, patience_s)
