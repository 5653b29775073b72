"""Vary the corridor's actuated timings, and regenerate the table in docs/emulator.md."""

import sys
from pathlib import Path
from statistics import fmean, geometric_mean
from tempfile import TemporaryDirectory

from benchmarks.script import publish
from fuzzy_mpc.emulation import Emulation, EmulatorSettings
from fuzzy_mpc.emulation.summary import EmulationSummary
from sim_bridge.scenarios.builtin import write_scenario
from sim_bridge.scenarios.corridor import ARRIVALS_S, DEMANDS, Timing

SEEDS = (11, 12)
"""None of those on which controllers are compared."""
_CHANGES = {
    "None": {},
    "Passage 0 s on the arterial": {"passage_s": (0, 0)},
    "Passage 2 s on the arterial": {"passage_s": (2, 0)},
    "Passage 1 s on the side streets": {"passage_s": (1, 1)},
    "Zones of 12 m, and passage 1 s throughout": {
        "zone_m": 12,
        "passage_s": (1, 1),
        "turn_passage_s": 1,
    },
    "Minimum green 18 s on the arterial": {"min_green_s": (18, 5)},
    "Minimum green 5 s, and no recall": {"min_green_s": (5, 5), "recalls": ""},
    "Maximum greens 35, 25 and 15 s": {"max_green_s": (35, 25)},
    "Maximum greens 55, 28 and 12 s": {"max_green_s": (55, 28), "turn_max_green_s": (12, 12)},
    "Maximum greens 60, 40 and 20 s": {"max_green_s": (60, 40), "turn_max_green_s": (20, 20)},
}
_COORDINATED = (
    {"max_green_s": (30, 24), "turn_max_green_s": (8, 8), "offsets_s": (0, 45, 0)},
    {"max_green_s": (38, 22), "turn_max_green_s": (10, 8), "offsets_s": (0, 30, 65)},
    {"max_green_s": (34, 28), "turn_max_green_s": (9, 9), "offsets_s": (0, 50, 0)},
)
"""For each demand."""
_HEADER = "| Change | Mean delay (s) | Longest wait of a call (s) |\n| --- | --- | --- |"


def emulate(demand: str, timing: Timing, seed: int) -> EmulationSummary:
    """One run of the controllers on their own."""
    with TemporaryDirectory() as folder:
        config = write_scenario(demand, Path(folder, "scenario"), timing)
        with Emulation(str(config), Path(folder, "out"), EmulatorSettings(seed=seed)) as emulation:
            emulation.advance(ARRIVALS_S)
    return emulation.summary


def _row(label: str, changes: tuple[dict, ...]) -> str:
    runs = [
        [emulate(demand, Timing(**change), seed) for seed in SEEDS]
        for demand, change in zip(DEMANDS, changes, strict=True)
    ]
    delays_s = [fmean(run.mean_delay_s for run in each) for each in runs]
    wait_s = max(run.longest_call_wait_s for each in runs for run in each)
    print(row := f"| {label} | {geometric_mean(delays_s):.1f} | {wait_s:.0f} |", flush=True)
    return row


def main() -> int:
    """Print the table as it grows, and then put it into the docs."""
    print(_HEADER)
    rows = [_row(label, (change,) * len(DEMANDS)) for label, change in _CHANGES.items()]
    rows.append(_row("Coordinated, on cycles of 90, 98 and 100 s", _COORDINATED))
    table = "\n".join([_HEADER, *rows])
    publish("emulator.md", "corridor_timing", table)
    return 0


if __name__ == "__main__":
    sys.exit(main())
