"""`python -m benchmarks.field`: the field path against the controllers' own actuated operation."""

import argparse
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from benchmarks.script import publish, run_script
from fuzzy_mpc.commands import count
from fuzzy_mpc.commands.field import EMULATED

if TYPE_CHECKING:
    from fuzzy_mpc.emulation.summary import EmulationSummary

_DEMANDS = dict(zip(EMULATED, ("balanced", "peaked", "shifting"), strict=True))
_HEADER = (
    *("Demand", "Actuated (s)", "Field bridge (s)", "Ratio (95 % interval)"),
    *("Longest call, actuated (s)", "Longest call, bridge (s)", "Safety violations"),
)

Pair = tuple["EmulationSummary", "EmulationSummary"]


def run_pair(scenario: str, seed: int, duration_s: int | None = None) -> Pair:
    """The emulator's figures for one seed: left alone, and driven through SNMP."""
    from fuzzy_mpc.emulation import Emulation, EmulatorSettings
    from fuzzy_mpc.field.start import Options, run_emulated
    from fuzzy_mpc.settings import Settings

    with TemporaryDirectory() as folder:
        settings = Settings(seed=seed, transport="direct")
        options = Options(control=True, duration_s=duration_s)
        _, driven = run_emulated(scenario, settings, Path(folder, "driven"), options)
        same = EmulatorSettings(seed=seed, duration_s=driven.simulated_s)
        with Emulation(scenario, Path(folder, "alone"), same) as alone:
            alone.advance(driven.simulated_s)
    return alone.summary, driven


def table(pairs: dict[str, list[Pair]]) -> str:
    """One row for each demand, and one for all runs."""
    from fuzzy_mpc.storage.tables import markdown_table, number
    from fuzzy_mpc.study.intervals import mean_interval, ratio_interval

    rows = [_HEADER]
    for name, runs in {**pairs, "all": [run for each in pairs.values() for run in each]}.items():
        sides = list(zip(*runs, strict=True))
        alone, driven = ([run.mean_delay_s for run in side] for side in sides)
        rows.append(
            (
                name,
                *(number(mean_interval(delays).value) for delays in (alone, driven)),
                ratio_interval(driven, alone).with_range(3),
                *(number(max(run.longest_call_wait_s for run in side), 0) for side in sides),
                str(sum(run.safety_violations for run in sides[1])),
            )
        )
    return markdown_table(rows)


def main() -> int:
    """Print the table. With the default seeds it also goes into the docs."""

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=count, default=5, help="how many")
    parser.add_argument("--first-seed", type=count, default=1)
    parser.add_argument("--jobs", type=count, default=os.cpu_count() or 1)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    pairs: dict[str, list[Pair]] = {name: [] for name in _DEMANDS.values()}
    with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("spawn")) as pool:
        jobs = {(s, seed): pool.submit(run_pair, s, seed) for seed in seeds for s in _DEMANDS}
        for (scenario, seed), job in jobs.items():
            pairs[_DEMANDS[scenario]].append(job.result())
            delays = " and ".join(f"{each.mean_delay_s:.1f} s" for each in job.result())
            print(f"{scenario}, seed {seed}: {delays}", file=sys.stderr, flush=True)
    print(text := table(pairs))
    if seeds == range(1, 6):
        publish("field.md", "field", text)
    return 0


if __name__ == "__main__":
    run_script(main)
