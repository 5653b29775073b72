"""400 agent nodes and their coordinators over ROS, in real time."""

import json
import time
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.speed.grids import CITY_SIGNALS
from benchmarks.speed.workbench import Workbench, table
from fuzzy_mpc.run.history import read_history
from fuzzy_mpc.run.run import SUMMARY_FILE, TRACE_FILE

_SIDE = 20
_DURATION_S = 370
"""Long enough for the hardest ticks: rounds with a retuning, and two identifications."""
_RETUNINGS = 2
"""The rounds with a retuning that have time to end."""
_KINDS = {"bridge": "Bridge, with SUMO", "agent": "Agents", "coordinator": "Coordinators"}
_SAMPLE_S = 2.0
_USABLE_SHARE = 0.5


class _Sample(NamedTuple):
    time_s: float
    has_begun: bool
    total_mb: float
    use: dict[str, tuple[int, float, float]]
    """By kind: processes, megabytes and CPU seconds so far."""


def measure(bench: Workbench) -> str:
    """The table, and what a city would need by its figures."""
    config = {"transport": "ros", "realtime": 1, "simulation": {"duration_s": _DURATION_S}}
    process, folder = bench.start(bench.grid(_SIDE), config)
    started_s, samples = time.monotonic(), list[_Sample]()
    while process.poll() is None:
        with suppress(psutil.Error):
            has_begun = (samples and samples[-1].has_begun) or _has_begun(folder)
            samples.append(_sample(process, has_begun))
        time.sleep(_SAMPLE_S)
    if process.returncode:
        raise RuntimeError("the run in real time failed")
    # The last two may have seen the run being wound up.
    running = [each for each in samples if each.has_begun and len(each.use) == len(_KINDS)][:-2]
    first, last, signals = running[0], running[-1], _SIDE * _SIDE
    rows, factor = [], CITY_SIGNALS / signals
    for kind, label in _KINDS.items():
        count, megabytes, cpu_s = last.use[kind]
        cores = (cpu_s - first.use[kind][2]) / (last.time_s - first.time_s)
        city = f"{factor * megabytes / 1e3:.0f}", ceil(factor * cores / _USABLE_SHARE)
        rows.append([label, count, f"{megabytes:,.0f}", f"{cores:.2f}", *city])
    header = [f"{signals} signals", "Processes", "Memory (MB)", "Cores in use"]
    header += [f"GB for {CITY_SIGNALS:,}", f"Cores for {CITY_SIGNALS:,}, half loaded"]
    summary = json.loads((folder / SUMMARY_FILE).read_text(encoding="utf-8"))
    history, peak_gb = read_history(folder / TRACE_FILE), max(s.total_mb for s in samples) / 1e3
    planned = sum(len([*agent.costs()]) >= _RETUNINGS for agent in history.agents.values())
    return (
        f"{table(header, rows)}\n\nOver {_DURATION_S} s, {summary['missed_deadlines']:,} of "
        f"{signals * _DURATION_S:,} commands missed their tick, {summary['overruns']} ticks began "
        f"late, and {planned} agents got the MPC's answer at least {_RETUNINGS} times. "
        f"All processes together peaked at {peak_gb:.2f} GB. "
        f"The first ten ticks were done {first.time_s - started_s:.0f} s after the command."
    )


def _has_begun(folder: Path) -> bool:
    trace = folder / TRACE_FILE
    return trace.exists() and b'"queues"' in trace.read_bytes()


def _sample(root: psutil.Process, has_begun: bool) -> _Sample:
    """Memory is the proportional set size, which counts shared pages once."""
    use: dict[str, tuple[int, float, float]] = {}
    total_mb = 0.0
    for each in [root, *root.children(recursive=True)]:
        megabytes = each.memory_full_info().pss / 1e6
        total_mb += megabytes
        for kind in _KINDS.keys() & each.cmdline():
            count, memory_mb, cpu_s = use.get(kind, (0, 0.0, 0.0))
            use[kind] = count + 1, memory_mb + megabytes, cpu_s + sum(each.cpu_times()[:2])
    return _Sample(time.monotonic(), has_begun, total_mb, use)
