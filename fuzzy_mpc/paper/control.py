"""The control half of the study: each control system on each demand, on paired seeds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from fuzzy_mpc.paper.case import DURATIONS_S, TIMING, VARIANTS, Contest
from fuzzy_mpc.results.traffic import Summary
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.study.intervals import Interval, mean_interval, ratio_interval
from fuzzy_mpc.study.plan import Job, Planner


class Cell(NamedTuple):
    """What is repeated for each seed."""

    duration_s: int
    demand: str
    variant: str


def plan_jobs(
    folder: Path, settings: Settings, demands: Sequence[str], seeds: Sequence[int]
) -> dict[Cell, list[Job]]:
    """Every run of the study."""
    planner = Planner(folder)
    return {
        Cell(duration_s, demand, name): planner.jobs(
            demand,
            settings.changed({**TIMING, **variant.changes, "simulation.duration_s": duration_s}),
            seeds,
        )
        for duration_s in DURATIONS_S
        for demand in demands
        for name, variant in VARIANTS.items()
    }


class Gain(NamedTuple):
    """How much less travel time w the winner of a contest has than the loser's l, in percent."""

    reduction: Interval
    """(l - w) / l."""
    paper_measure: Interval
    """(l - w) / w, which the paper prints."""


@dataclass(frozen=True)
class Control:
    """By cell, the runs in the order of their seeds."""

    runs: Mapping[Cell, Sequence[Summary]]

    @property
    def demands(self) -> list[str]:
        """Those that were run."""
        return list(dict.fromkeys(cell.demand for cell in self.runs))

    def travel_times_min(self, cell: Cell) -> list[float]:
        """The total travel time, seed by seed."""
        times_min = (run.total_travel_time_min for run in self.runs[cell])
        return [each for each in times_min if each is not None]

    def travel_time(self, duration_s: int, demand: str, variant: str) -> Interval:
        """Its mean over the seeds, in minutes."""
        return mean_interval(self.travel_times_min(Cell(duration_s, demand, variant)))

    def gain(self, duration_s: int, demand: str, contest: Contest) -> Gain:
        """From the ratio of the two travel times, paired by seed."""
        winner, loser = (
            self.travel_times_min(Cell(duration_s, demand, variant))
            for variant in (contest.winner, contest.loser)
        )
        ratio = ratio_interval(loser, winner)
        return Gain(
            ratio.mapped(lambda r: 100 * (1 - 1 / r)), ratio.mapped(lambda r: 100 * (r - 1))
        )

    def all_runs(self, variant: str, duration_s: int = DURATIONS_S[-1]) -> list[Summary]:
        """A control system's runs; by default the long ones, in which the top layer has work."""
        cells = (Cell(duration_s, demand, variant) for demand in self.demands)
        return [run for cell in cells for run in self.runs[cell]]

    def decisions_ms(self, variant: str) -> list[float]:
        """Run by run, the median time of an agent's decision."""
        return [run.decision_ms.median for run in self.all_runs(variant) if run.decision_ms]

    def effort(self, variant: str) -> dict[str, float | None]:
        """What a control system computed in its long runs, and how long that took."""
        runs, short_s = self.all_runs(variant), DURATIONS_S[0]
        rounds_s = [run.coordination_s.median for run in runs if run.coordination_s.max > 0]
        return {
            "decision_median_ms": mean_interval(self.decisions_ms(variant)).value,
            "decision_p99_ms": max(run.decision_ms.p99 for run in runs if run.decision_ms),
            "round_median_s": mean_interval(rounds_s).value,
            "round_max_s": max(run.coordination_s.max for run in runs),
            "retunes_per_run": fmean(run.retunes for run in runs),
            "retunes_per_short_run": fmean(run.retunes for run in self.all_runs(variant, short_s)),
        }

    def faults(self) -> dict[str, int]:
        """Counts over all runs of what would make their figures suspect."""
        runs = [run for row in self.runs.values() for run in row]
        return {
            "safety_violations": sum(run.safety_violations or 0 for run in runs),
            "gridlocks": sum(bool(run.gridlock) for run in runs),
            "failed_solves": sum(run.failed_solves for run in runs),
        }
