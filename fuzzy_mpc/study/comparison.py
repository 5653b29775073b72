"""Several controllers on one scenario or plant, as figures with intervals."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple

from fuzzy_mpc.plants.ode import PlantLayout
from fuzzy_mpc.plants.traffic import Layout
from fuzzy_mpc.results.ode import PlantSummary, limit
from fuzzy_mpc.results.summary import RunFigures
from fuzzy_mpc.results.traffic import Summary, handed_back
from fuzzy_mpc.storage.tables import number
from fuzzy_mpc.study.intervals import Interval, difference_interval, mean_interval, ratio_interval
from fuzzy_mpc.study.locks import is_locked, unlocked_seeds
from fuzzy_mpc.study.options import moot_constraints, unequal_constraints
from fuzzy_mpc.study.plan import BaseJob, LayoutT, SummaryT
from fuzzy_mpc.study.pool import summaries
from fuzzy_mpc.study.roads import Roads


class Metric(NamedTuple):
    """A figure of a run's summary."""

    key: str
    title: str
    digits: int
    more_is_better: bool = False


DELAY = Metric("mean_delay_s", "Delay (s)", 1)
PERSON_DELAY = Metric("mean_person_delay_s", "Person delay (s)", 1)
TRAVEL_TIME = Metric("total_travel_time_min", "Travel time (min)", 0)
LOCKED = "locked_seeds"
LIMIT = "centralized MPC on the true equations"
# By name, as one that is None in one run must not become a column.
_NOT_PLAIN = (
    "classes",
    "person_hours",
    "decision_ms",
    "coordination_s",
    "signals_left_alone",
    "detector_faults",
    "own_program_s",
    "forecast_errors",
    "out_of_range",
)


class Cell(NamedTuple):
    """A figure for people to read, and whether it stands out as "best" or "bad"."""

    text: str
    mark: str = ""


def total(runs: Sequence[Summary], key: str) -> int | None:
    """A count summed over seeds. It is unknown if that of any seed is."""
    counts = [is_locked(run) if key == LOCKED else getattr(run, key) for run in runs]
    return None if None in counts else sum(counts)


def _locked(runs: Sequence[Summary]) -> str:
    count = total(runs, LOCKED)
    return f"traffic locked in {count} of {len(runs)} runs, which swells its delay" if count else ""


def values(runs: Sequence[RunFigures], metric: Metric) -> list[float | None]:
    """One figure, seed by seed."""
    return [getattr(run, metric.key) for run in runs]


@dataclass(frozen=True)
class Comparison(ABC, Generic[LayoutT, SummaryT]):
    """By controller or variant, the jobs of one scenario in the order of their seeds."""

    METRICS: ClassVar[tuple[Metric, ...]]
    """What controllers are compared on. The tables for people give the first one's ratio."""
    RATIO_TITLE: ClassVar[str]
    COUNTS: ClassVar[dict[str, str]]
    """The titles of the summary's counts, by key."""

    name: str
    jobs: dict[str, list[BaseJob[LayoutT, SummaryT]]]

    @cached_property
    def runs(self) -> dict[str, list[SummaryT]]:
        """The results, once all jobs have been run."""
        return {name: summaries(jobs) for name, jobs in self.jobs.items()}

    @cached_property
    def figures(self) -> dict[str, dict[str, list[float | None]]]:
        """By row of the table and by metric's key, the value on each seed."""
        return {
            name: {metric.key: values(runs, metric) for metric in self.METRICS}
            for name, runs in self.runs.items()
        }

    @property
    def reference(self) -> str:
        """The controller that is set against each of the others."""
        return next(iter(self.jobs))

    @property
    def first_job(self) -> BaseJob[LayoutT, SummaryT]:
        """The reference on the first seed."""
        return self.jobs[self.reference][0]

    @property
    def heading(self) -> str:
        """What people read for the whole."""
        return self.name

    @property
    def metrics(self) -> list[Metric]:
        """Those that exist here: a scenario may have no pedestrians."""
        return [
            metric
            for metric in self.METRICS
            if any(self.mean(name, metric).value is not None for name in self.runs)
        ]

    @property
    def warnings(self) -> list[str]:
        """What a reader must know before crediting a controller with its figures."""
        return []

    def mean(self, name: str, metric: Metric) -> Interval:
        """The mean over seeds."""
        return mean_interval(self.figures[name][metric.key])

    def ratio(self, name: str, metric: Metric) -> Interval:
        """The reference's figure over this row's, paired by seed."""
        if name == self.reference:
            return Interval()
        sides = (self.figures[each][metric.key] for each in (self.reference, name))
        seeds = self._paired_seeds(name)
        return ratio_interval(*([side[index] for index in seeds] for side in sides))

    def title(self, name: str) -> str:
        """What people read for a row."""
        return name

    def titles(self) -> list[str]:
        """The headings of the `cells`."""
        return [*(metric.title for metric in self.metrics), self.RATIO_TITLE, *self.COUNTS.values()]

    def cells(self, name: str) -> list[Cell]:
        """One row of the table for people."""
        return [
            *(self._mean_cell(name, metric) for metric in self.metrics),
            Cell(self.ratio(name, self.METRICS[0]).with_range()),
            *(self._count_cell(name, key) for key in self.COUNTS),
        ]

    def rows(self) -> list[list[str]]:
        """The table for people as text, with its header."""
        body = [
            [self.title(name), *(cell.text for cell in self.cells(name))] for name in self.figures
        ]
        return [[self.heading, *self.titles()], *body]

    def record(self, name: str) -> dict[str, Any]:
        """One row of comparison.csv."""
        record: dict[str, Any] = {"scenario": self.name, "controller": name}
        record |= {"seeds": len(self.jobs[self.reference]), "reference": self.reference}
        record["variant_of"] = self._variant_of(name)
        for metric in self.METRICS:
            mean, ratio = self.mean(name, metric), self.ratio(name, metric)
            for key, interval in ((metric.key, mean), (f"{metric.key}_ratio", ratio)):
                record |= dict(zip((key, f"{key}_low", f"{key}_high"), interval, strict=True))
        return record

    def run_records(self) -> list[dict[str, Any]]:
        """The rows of runs.csv: one per run, with each plain figure of its summary."""
        left_out = {"scenario", "controller", "format_version", "rules", *_NOT_PLAIN}
        return [
            {"scenario": self.name, "controller": name, "seed": run.seed}
            | run.model_dump(exclude=left_out)
            | {"folder": "/".join(job.folder.parts[-4:]), "variant_of": self._variant_of(name)}
            for name, runs in self.runs.items()
            for run, job in zip(runs, self.jobs[name], strict=True)
        ]

    def _variant_of(self, name: str) -> str:
        """The controller that a variant runs, or "" for a plain controller."""
        controller = self.jobs[name][0].settings.controller if name in self.jobs else name
        return "" if controller == name else controller

    def _paired_seeds(self, name: str) -> Sequence[int]:
        """The positions of the seeds that a row's ratios are taken over."""
        return range(len(self.jobs[self.reference]))

    def _is_best(self, name: str, metric: Metric) -> bool:
        """Whether a controller is ahead of each other one by more than the seeds' noise."""
        sign = 1 if metric.more_is_better else -1
        leads = [
            difference_interval(self.figures[name][metric.key], self.figures[other][metric.key])
            for other in self.runs
            if other != name
        ]
        bounds = [bound for lead in leads for bound in (lead.low, lead.high)]
        return bool(bounds) and all(bound is not None and sign * bound > 0 for bound in bounds)

    def _mean_cell(self, name: str, metric: Metric) -> Cell:
        mean = self.mean(name, metric)
        # A row without runs is the same on every seed, and so has no interval.
        shown = mean if name in self.runs else Interval(mean.value)
        is_best = name in self.runs and self._is_best(name, metric)
        return Cell(shown.plus_minus(metric.digits), "best" if is_best else "")

    @abstractmethod
    def _count_cell(self, name: str, key: str) -> Cell:
        """One count, taken over the seeds."""


@dataclass(frozen=True)
class TrafficComparison(Comparison[Layout, Summary]):
    """A SUMO scenario. Its counts are summed over the seeds, and should be 0."""

    METRICS = (
        DELAY,
        PERSON_DELAY,
        TRAVEL_TIME,
        Metric("mean_stops", "Stops", 2),
        Metric("longest_wait_s", "Longest wait (s)", 0),
        Metric("throughput_veh_h", "Throughput (/h)", 0, more_is_better=True),
        Metric("mean_pedestrian_wait_s", "Pedestrian wait (s)", 1),
    )
    RATIO_TITLE = "Delay ratio"
    COUNTS: ClassVar = {
        "safety_violations": "Violations",
        "gridlock": "Gridlocks",
        "collisions": "Collisions",
        "emergency_brakings": "Em. brakings",
        "emergency_stops": "Em. stops",
        "teleports": "Teleports",
        LOCKED: "Locked",
    }

    roads: Roads

    @property
    def scale(self) -> float:
        """What the demand is multiplied by."""
        return self.first_job.settings.simulation.demand_scale

    @property
    def heading(self) -> str:
        return self.name if self.scale == 1 else f"{self.name} at {100 * self.scale:g} % demand"

    @property
    def warnings(self) -> list[str]:
        return [
            f"{name}: {note}"
            for name, runs in self.runs.items()
            for note in (handed_back(runs), _locked(runs))
            if note
        ]

    @property
    def unequal_constraints(self) -> str:
        """What binds the rows differently, or ""."""
        firsts = {name: jobs[0] for name, jobs in self.jobs.items()}
        moot = moot_constraints([each for job in firsts.values() for each in job.layout.junctions])
        return unequal_constraints({name: job.settings for name, job in firsts.items()}, moot)

    def title(self, name: str) -> str:
        return self.first_job.layout.controller_title(name)

    def record(self, name: str) -> dict[str, Any]:
        columns = {key: key for key in self.COUNTS} | {"gridlock": "gridlocks"}
        totals = {column: total(self.runs[name], key) for key, column in columns.items()}
        added = {"ratio_seeds": len(self._paired_seeds(name)), "rules": self.runs[name][0].rules}
        added["scale"] = self.scale
        return super().record(name) | totals | added

    def run_records(self) -> list[dict[str, Any]]:
        runs = [run for each in self.runs.values() for run in each]
        return [
            record | {"rules": run.rules, "locked": is_locked(run), "scale": self.scale}
            for record, run in zip(super().run_records(), runs, strict=True)
        ]

    def _paired_seeds(self, name: str) -> Sequence[int]:
        return unlocked_seeds(self.runs[self.reference], self.runs[name])

    def _count_cell(self, name: str, key: str) -> Cell:
        count = total(self.runs[name], key)
        return Cell(number(count, 0), "bad" if count else "")


class PlantComparison(Comparison[PlantLayout, PlantSummary]):
    """A plant that equations describe. Its counts are means over the seeds."""

    METRICS = (Metric("total_cost", "Total cost", 0),)
    RATIO_TITLE = "Cost ratio"
    COUNTS: ClassVar = {
        "identifications": "Identifications",
        "triggered_identifications": "Of those, triggered",
        "retunes": "Retunes",
        "failed_solves": "Failed solves",
    }

    @cached_property
    def figures(self) -> dict[str, dict[str, list[float | None]]]:
        """With a row for the limit, if the plant has one."""
        figures, job = super().figures, self.first_job
        least = limit(job.layout, job.settings.simulation.duration_s)
        if least is not None:
            figures[LIMIT] = {"total_cost": [least] * len(self.jobs[self.reference])}
        return figures

    @property
    def metrics(self) -> list[Metric]:
        """A cost has no usual size, so the smallest gets three digits."""
        (cost,) = self.METRICS
        smallest = min(abs(self.mean(name, cost).value or 1.0) for name in self.figures)
        return [cost._replace(digits=max(2 - math.floor(math.log10(smallest)), 0))]

    def _count_cell(self, name: str, key: str) -> Cell:
        counts = [getattr(run, key) for run in self.runs.get(name, [])]
        return Cell(number(mean_interval(counts).value))
