"""Several controllers on one plant that equations describe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from fuzzy_mpc.plants.ode import PlantLayout
from fuzzy_mpc.results.ode import PlantSummary, limit
from fuzzy_mpc.run.run import SUMMARY_FILE, Run, check_saved_agents, read_saved_agents
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.tables import number, text_table
from fuzzy_mpc.study.fingerprint import plant_run_digest
from fuzzy_mpc.study.intervals import Interval, mean_interval, ratio_interval
from fuzzy_mpc.study.plan import RUNS_FOLDER, UNWATCHED, folder_name
from ode_plants.loading import code_digest

LIMIT = "centralized MPC on the true equations"
_COUNTS = {
    "identifications": "Identifications",
    "triggered_identifications": "Of those, triggered",
    "retunes": "Retunes",
    "failed_solves": "Failed solves",
}


@dataclass(frozen=True)
class PlantJob:
    """One run of a study, as `study.pool` takes it."""

    layout: PlantLayout
    settings: Settings
    folder: Path
    scenario: str = ""
    watched_edges: None = None

    def result(self) -> PlantSummary | None:
        """The run's summary, if it has been run to its end."""
        try:
            summary = PlantSummary.model_validate_json((self.folder / SUMMARY_FILE).read_bytes())
        except (OSError, ValueError):
            return None
        return summary if summary.complete else None


def plant_jobs(
    layout: PlantLayout, settings: Settings, seeds: Sequence[int], folder: Path
) -> list[PlantJob]:
    """One job per seed, below a study's `folder`."""
    settings = layout.adapt(settings.changed(UNWATCHED))
    home = folder.absolute() / RUNS_FOLDER / folder_name(layout.name)
    check_saved_agents(Run(home, settings, layout, read_saved_agents(settings)))
    home /= f"{settings.controller}-{plant_run_digest(code_digest(layout.source), settings)}"
    return [
        PlantJob(layout, settings.changed({"seed": seed}), home / f"seed-{seed}") for seed in seeds
    ]


@dataclass(frozen=True)
class PlantComparison:
    """By variant, the jobs of one plant in the order of their seeds. The first is the reference."""

    name: str
    layout: PlantLayout
    jobs: dict[str, list[PlantJob]]

    @cached_property
    def runs(self) -> dict[str, list[PlantSummary]]:
        """The results, once all jobs have been run."""
        return {
            name: [result for job in jobs if (result := job.result())]
            for name, jobs in self.jobs.items()
        }

    @cached_property
    def costs(self) -> dict[str, list[float]]:
        """The total costs by variant, and the limit's if there is one; no seed changes that."""
        costs = {
            name: [run.total_cost for run in runs if run.total_cost is not None]
            for name, runs in self.runs.items()
        }
        jobs = next(iter(self.jobs.values()))
        least = limit(self.layout, jobs[0].settings.simulation.duration_s)
        return costs if least is None else costs | {LIMIT: [least] * len(jobs)}

    def ratio(self, name: str) -> Interval:
        """The reference's total cost over this variant's, paired by seed."""
        reference = next(iter(self.costs))
        if name == reference or min(*self.costs[reference], *self.costs[name]) <= 0:
            return Interval()
        return ratio_interval(self.costs[reference], self.costs[name])

    def rows(self) -> list[list[str]]:
        """The table for people, with its header."""
        smallest = min(abs(mean_interval(each).value or 1.0) for each in self.costs.values())
        digits = max(2 - math.floor(math.log10(smallest)), 0)
        rows = [[self.name, "Total cost", "Cost ratio", *_COUNTS.values()]]
        for name, costs in self.costs.items():
            runs = self.runs.get(name, [])
            counts = (mean_interval([getattr(run, key) for run in runs]).value for key in _COUNTS)
            cost = mean_interval(costs if runs else costs[:1]).plus_minus(digits)
            rows.append([name, cost, self.ratio(name).with_range(), *map(number, counts)])
        return rows

    def text(self) -> str:
        """The table for a terminal."""
        return text_table(self.rows())

    def records(self) -> list[dict[str, Any]]:
        """The rows of comparison.csv: one per controller."""
        records = []
        for name, costs in self.costs.items():
            record: dict[str, Any] = {"scenario": self.name, "controller": name}
            record |= {"seeds": len(costs), "reference": next(iter(self.costs))}
            figures = {"total_cost": mean_interval(costs), "total_cost_ratio": self.ratio(name)}
            for key, interval in figures.items():
                record |= dict(zip((key, f"{key}_low", f"{key}_high"), interval, strict=True))
            records.append(record)
        return records

    def run_records(self) -> list[dict[str, Any]]:
        """The rows of runs.csv: one per run, with each plain figure of its summary."""
        return [
            {"scenario": self.name}
            | {
                key: value
                for key, value in run.model_dump(exclude={"scenario", "format_version"}).items()
                if not isinstance(value, dict | tuple)
            }
            | {"folder": "/".join(job.folder.parts[-4:])}
            for name, runs in self.runs.items()
            for run, job in zip(runs, self.jobs[name], strict=True)
        ]
