"""`python -m benchmarks.field`: the field path against the controllers' own actuated operation."""

import argparse
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from benchmarks.script import publish, run_script
from fuzzy_mpc.commands import count
from fuzzy_mpc.commands.field import EMULATED

if TYPE_CHECKING:
    from fuzzy_mpc.emulation.summary import EmulationSummary

_SEEDS = 5
_CORRIDOR = ("corridor, balanced", "corridor, peaked", "corridor, shifting")
_NAMES = dict(zip(EMULATED, (*_CORRIDOR, "avenue"), strict=True))
_HEADER = (
    *("Road and demand", "Actuated (s)", "Bridge (s)", "Ratio (95 % interval)"),
    *("Buses, actuated (s)", "Buses, bridge (s)", "Buses' ratio"),
    *("Longest call, actuated; bridge (s)", "Safety violations"),
)

Pair = tuple["EmulationSummary", "EmulationSummary"]


def run_pair(
    scenario: str, seed: int, duration_s: int | None = None, polls_per_s: int | None = None
) -> Pair:
    """The emulator's figures for one seed: left alone, and driven through SNMP."""
    from fuzzy_mpc.emulation import Emulation, EmulatorSettings
    from fuzzy_mpc.field.start import Options, run_site
    from fuzzy_mpc.plants.site import read_site, write_site
    from fuzzy_mpc.settings import Settings
    from sim_bridge.scenarios.corridor import ARRIVALS_S

    duration_s = duration_s or ARRIVALS_S
    emulator = EmulatorSettings(seed=seed, duration_s=duration_s)
    settings, options = Settings(seed=seed, transport="direct"), Options(True, duration_s)
    with TemporaryDirectory() as folder:
        with Emulation(scenario, Path(folder, "alone"), emulator) as alone:
            alone.advance(duration_s)
        with Emulation(scenario, Path(folder, "driven"), emulator) as driven:
            file = driven.site_file
            if polls_per_s is not None:
                write_site(file, read_site(file).model_copy(update={"polls_per_s": polls_per_s}))
            run_site(file, settings, Path(folder, "bridge"), options, driven.advance)
            driven.advance()
    return alone.summary, driven.summary


def _bus_delay_s(run: "EmulationSummary") -> float | None:
    buses = (run.classes or {}).get("bus")
    return buses.mean_delay_s if buses else None


def table(pairs: dict[str, list[Pair]]) -> str:
    """One row for each list of runs."""
    from fuzzy_mpc.storage.tables import markdown_table, number
    from fuzzy_mpc.study.intervals import mean_interval, ratio_interval

    rows = [_HEADER]
    for name, runs in pairs.items():
        sides, cells = list(zip(*runs, strict=True)), [name]
        for delay_s in (attrgetter("mean_delay_s"), _bus_delay_s):
            alone, driven = (list(map(delay_s, side)) for side in sides)
            cells += [number(mean_interval(delays).value) for delays in (alone, driven)]
            cells.append(ratio_interval(driven, alone).with_range(3))
        waits_s = (number(max(run.longest_call_wait_s for run in side), 0) for side in sides)
        violations = sum(run.safety_violations for run in sides[1])
        rows.append((*cells, "; ".join(waits_s), str(violations)))
    return markdown_table(rows)


def main() -> int:
    """Print the table. With the default seeds and polls it also goes into the docs."""

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=count, default=_SEEDS, help="how many")
    parser.add_argument("--first-seed", type=count, default=1)
    parser.add_argument("--polls", type=count, help="a second, instead of the site's default")
    parser.add_argument("--jobs", type=count, default=os.cpu_count() or 1)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    pairs: dict[str, list[Pair]] = {name: [] for name in _NAMES.values()}
    with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("spawn")) as pool:
        jobs = {
            (scenario, seed): pool.submit(run_pair, scenario, seed, None, options.polls)
            for seed in seeds
            for scenario in _NAMES
        }
        for (scenario, seed), job in jobs.items():
            pairs[_NAMES[scenario]].append(job.result())
            delays = " and ".join(f"{each.mean_delay_s:.1f} s" for each in job.result())
            print(f"{scenario}, seed {seed}: {delays}", file=sys.stderr, flush=True)
    pairs["corridor, all"] = [run for name in _CORRIDOR for run in pairs[name]]
    pairs["avenue"] = pairs.pop("avenue")
    print(text := table(pairs))
    if seeds == range(1, 1 + _SEEDS) and options.polls is None:
        publish("field.md", "field", text)
    return 0


if __name__ == "__main__":
    run_script(main)
