"""Whole runs of ingolstadt21, by the wall clock: plain SUMO, `direct` and `ros`."""

import json
from time import perf_counter

from benchmarks.speed.workbench import CITY, Workbench, table, verdict
from fuzzy_mpc.run import SUMMARY_FILE
from sim_bridge.sumo_files import error_text, run_tool


def measure(bench: Workbench) -> str:
    """The table. Each time is that of the whole command, from its start to its report."""
    scenario, options = bench.scenario(CITY), ["--seed", "1", "--time-to-teleport", "-1"]
    started_s = perf_counter()
    result = run_tool("sumo", ["-c", scenario, "--no-step-log", "-W", *options], bench.folder())
    if result.returncode:
        raise RuntimeError(f"SUMO failed: {error_text(result.stderr)}")
    before, before_s = "plain SUMO", perf_counter() - started_s
    rows = [[before, f"{before_s:.1f}", "", "", ""]]
    for transport, target in (("direct", 4), ("ros", 2)):
        started_s = perf_counter()
        process, folder = bench.start(scenario, {"transport": transport})
        if process.wait():
            raise RuntimeError(f"the {transport} run failed")
        time_s = perf_counter() - started_s
        summary = json.loads((folder / SUMMARY_FILE).read_text(encoding="utf-8"))
        met = verdict(time_s <= target * before_s)
        ratio = f"{time_s / before_s:.2f} times {before} (target {target}), {met}"
        figures = f"{summary['decision_ms']['median']:.2f}", f"{summary['mean_delay_s']:.3f}"
        before, before_s = f"`{transport}`", time_s
        rows.append([before, f"{time_s:.1f}", ratio, *figures])
    header = [f"The hour of {CITY}", "Time (s)", "Ratio", "Median decision (ms)"]
    return table([*header, "Mean delay (s)"], rows)
