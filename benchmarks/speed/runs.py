"""Whole runs of ingolstadt21, by the wall clock: plain SUMO, `direct` and `ros`."""

import json
from collections import defaultdict
from statistics import fmean
from time import perf_counter

from benchmarks.speed.workbench import CITY, Workbench, table
from fuzzy_mpc.run.run import SUMMARY_FILE
from sim_bridge.sumo_files import error_text, run_tool

_PLAIN = "plain SUMO"
_ORDER = (_PLAIN, "direct", _PLAIN, "ros", _PLAIN, "direct", _PLAIN)
"""The same from either end, so that a machine whose speed drifts favours none."""
_PASSES = 3
"""One pass's ratios scatter widely on a shared host."""


def measure(bench: Workbench) -> str:
    """The table. Each time is that of the whole command, from its start to its report."""
    scenario = bench.scenario(CITY)
    times_s, figures = defaultdict(list), {}
    for kind in _ORDER * _PASSES:
        started_s = perf_counter()
        figures[kind] = _plain(bench, scenario) if kind == _PLAIN else _ours(bench, scenario, kind)
        times_s[kind].append(perf_counter() - started_s)
    ratios = {_PLAIN: ""}
    for kind, before in (("direct", _PLAIN), ("ros", "direct")):
        ratio = fmean(times_s[kind]) / fmean(times_s[before])
        ratios[kind] = f"{ratio:.2f} times {before}"
    rows = [
        [kind, len(times_s[kind]), _spread(times_s[kind]), ratio, *figures[kind]]
        for kind, ratio in ratios.items()
    ]
    header = [f"The hour of {CITY}", "Runs", "Mean time and range (s)", "Ratio of the means"]
    return table([*header, "Median decision (ms)", "Mean delay (s)"], rows)


def _spread(times_s: list[float]) -> str:
    return f"{fmean(times_s):.1f} ({min(times_s):.1f} to {max(times_s):.1f})"


def _plain(bench: Workbench, scenario: str) -> tuple[str, str]:
    options = ["--no-step-log", "-W", "--seed", "1", "--time-to-teleport", "-1"]
    result = run_tool("sumo", ["-c", scenario, *options], bench.folder())
    if result.returncode:
        raise RuntimeError(f"SUMO failed: {error_text(result.stderr)}")
    return "", ""


def _ours(bench: Workbench, scenario: str, transport: str) -> tuple[str, str]:
    """The median decision time and the mean delay."""
    process, folder = bench.start(scenario, {"transport": transport})
    if process.wait():
        raise RuntimeError(f"the {transport} run failed")
    summary = json.loads((folder / SUMMARY_FILE).read_text(encoding="utf-8"))
    return f"{summary['decision_ms']['median']:.2f}", f"{summary['mean_delay_s']:.3f}"
