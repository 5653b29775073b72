"""A long run over ROS: each process's memory, and the size of the agents' parameters."""

import json
import math
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import sumolib

from fuzzy_agents.messages import RuleParameters
from fuzzy_mpc.run.run import SUMMARY_FILE, TRACE_FILE, Run
from fuzzy_mpc.storage.tables import markdown_table

_HOUR_S = 3600
_KINDS = ("bridge", "agent", "coordinator")
_PEAK_VEH_PER_H = 90.0
_SIDES = {"left": "right", "right": "left", "top": "bottom", "bottom": "top"}


@dataclass(frozen=True)
class Sample:
    """The graph at one moment."""

    time_s: float
    memory_mb: dict[str, float]
    largest: dict[str, float]
    """By rule base, the largest size of any agent's consequents."""


def write_grid(folder: Path, hours: int) -> Path:
    """Four signals, with random arrivals that rise and fall twice a day."""
    folder.mkdir(parents=True, exist_ok=True)
    options = "--grid --grid.number 2 --grid.length 250 --grid.attach-length 250 --no-turnarounds"
    command = [sumolib.checkBinary("netgenerate"), *options.split(), "--tls.set", "A0,A1,B0,B1"]
    subprocess.run([*command, "-o", folder / "grid.net.xml"], check=True, capture_output=True)
    # SUMO never frees a route that it has found for a flow's vehicle, so the flows get fixed ones.
    routes = list(_routes(sumolib.net.readNet(str(folder / "grid.net.xml"))))
    elements = [f'<route id="{k}" edges="{edges}"/>' for k, (edges, _) in enumerate(routes)]
    for hour in range(hours):
        rate = _PEAK_VEH_PER_H * (0.6 - 0.4 * math.cos(math.pi * (hour - 2) / 6)) / _HOUR_S
        span = f'begin="{hour * _HOUR_S}" end="{(hour + 1) * _HOUR_S}"'
        elements += [
            f'<flow id="{hour}_{k}" route="{k}" {span} probability="{weight * rate:.5f}"/>'
            for k, (_, weight) in enumerate(routes)
        ]
    (folder / "grid.rou.xml").write_text(f"<routes>{''.join(elements)}</routes>")
    path = folder / "grid.sumocfg"
    path.write_text(
        '<configuration><net-file value="grid.net.xml"/><route-files value="grid.rou.xml"/>'
        f'<end value="{hours * _HOUR_S}"/></configuration>'
    )
    return path


def _routes(net: Any) -> Iterator[tuple[str, float]]:
    """Edges and weight. Of each entry's traffic, a quarter moves over to the parallel road."""
    for (side, opposite), start, end in product(_SIDES.items(), "01", "01"):
        entry, leaving = net.getNode(side + start), net.getNode(opposite + end)
        first, last = entry.getOutgoing()[0], leaving.getIncoming()[0]
        for second in first.getOutgoing():
            if last in second.getOutgoing():
                yield " ".join(edge.getID() for edge in (first, second, last)), 3.0
            elif start != end:
                for third in second.getOutgoing():
                    if last in third.getOutgoing():
                        yield " ".join(edge.getID() for edge in (first, second, third, last)), 0.5


def watch(arguments: list[str], folder: Path, interval_s: float) -> Iterator[Sample]:
    """Run `fuzzy-mpc run` into `folder`, and sample it. A saved state out of bounds raises."""
    command = [sys.executable, "-m", "fuzzy_mpc", "run", *arguments, "--out", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as parent:
        try:
            while parent.poll() is None:
                time.sleep(interval_s)
                time_s, memory_mb = _simulated_s(folder), _memory_mb(parent.pid)
                if time_s and len(memory_mb) == len(_KINDS):
                    yield Sample(time_s, memory_mb, largest_consequents(folder))
        finally:
            parent.terminate()
    if parent.returncode:
        raise ChildProcessError(f"the run ended with status {parent.returncode}")


def _simulated_s(folder: Path) -> float:
    """How far a run has come; 0 before it has begun and once it is closing."""
    with suppress(OSError), (folder / TRACE_FILE).open("rb") as stream:
        stream.seek(max(stream.seek(0, 2) - 8192, 0))
        for line in map(json.loads, stream.read().split(b"\n")[-2:0:-1]):
            if line["kind"] in ("queues", "end"):
                return float(line["time_s"]) if line["kind"] == "queues" else 0.0
    return 0.0


def _memory_mb(parent: int) -> dict[str, float]:
    found: dict[str, float] = {}
    with suppress(psutil.Error):
        for child in psutil.Process(parent).children():
            for kind in set(child.cmdline()).intersection(_KINDS):
                found[kind] = found.get(kind, 0.0) + child.memory_info().rss / 1e6
    return found


def largest_consequents(folder: Path) -> dict[str, float]:
    """From the saved states, each of which a fresh agent must accept as within its bounds."""
    run, largest = Run.load(folder), dict[str, float]()
    for path in (folder / "state").glob("*.json"):
        state = json.loads(path.read_text())
        bases = [
            RuleParameters(
                each["name"], np.array(each["antecedents"]), np.array(each["consequents"])
            )
            for each in state["rule_bases"]
        ]
        run.make_controllers([state["subsystem"]])[state["subsystem"]].restore(bases)
        for each in bases:
            largest[each.name] = max(largest.get(each.name, 0.0), np.abs(each.consequents).max())
    return largest


def soak_table(hours: int, out: Path) -> str:
    """The highest values in the first hour, in the rest of the first half, and in the second."""
    scenario, folder = write_grid(out / "grid", hours), out / "soak"
    samples = list(watch([str(scenario)], folder, interval_s=2.0))
    edges = sorted({0, 1, hours // 2, hours})
    rows = [["Hours", *(f"{kind.title()} (MB)" for kind in _KINDS)]]
    rows[0] += ["Largest model parameter", "Largest switching parameter"]
    for first, last in pairwise(edges):
        part = [each for each in samples if first < each.time_s / _HOUR_S <= last]
        if part:
            memory = (max(each.memory_mb[kind] for each in part) for kind in _KINDS)
            sizes = (
                max(each.largest.get(name, 0.0) for each in part) for name in ("model", "switching")
            )
            rows.append(
                [
                    f"{first} to {last}",
                    *(f"{mb:.1f}" for mb in memory),
                    *(f"{size:.2f}" for size in sizes),
                ]
            )
    summary = json.loads((folder / SUMMARY_FILE).read_text())
    return (
        f"{markdown_table(rows)}\n\n{summary['trips']} trips, mean delay "
        f"{summary['mean_delay_s']:.1f} s, {summary['identifications']} identifications, "
        f"{summary['retunes']} retunings, {summary['failed_solves']} failed solves and "
        f"{summary['safety_violations']} safety violations."
    )
