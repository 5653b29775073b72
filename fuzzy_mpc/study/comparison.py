"""Several controllers on one scenario, as figures with intervals."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from fuzzy_mpc.results.finish import Summary, handed_back
from fuzzy_mpc.storage.tables import number, text_table
from fuzzy_mpc.study.intervals import Interval, mean_interval, ratio_interval
from fuzzy_mpc.study.plan import Job
from fuzzy_mpc.study.roads import Roads


class Metric(NamedTuple):
    """A figure of `Summary` that controllers are compared on."""

    key: str
    title: str
    digits: int
    more_is_better: bool = False


DELAY = Metric("mean_delay_s", "Delay (s)", 1)
TRAVEL_TIME = Metric("total_travel_time_min", "Travel time (min)", 0)
METRICS = (
    DELAY,
    TRAVEL_TIME,
    Metric("mean_stops", "Stops", 2),
    Metric("longest_wait_s", "Longest wait (s)", 0),
    Metric("throughput_veh_h", "Throughput (/h)", 0, more_is_better=True),
    Metric("mean_pedestrian_wait_s", "Pedestrian wait (s)", 1),
)
# By name, as one that is None in one run must not become a column.
_NOT_PLAIN = (
    "decision_ms",
    "coordination_s",
    "signals_left_alone",
    "detector_faults",
    "own_program_s",
)


class Count(NamedTuple):
    """A figure of `Summary` that is summed over the seeds, and should be 0."""

    key: str
    title: str
    column: str
    """Its name in comparison.csv."""


COUNTS = (
    Count("safety_violations", "Violations", "safety_violations"),
    Count("gridlock", "Gridlocks", "gridlocks"),
    Count("collisions", "Collisions", "collisions"),
    Count("emergency_brakings", "Em. brakings", "emergency_brakings"),
    Count("emergency_stops", "Em. stops", "emergency_stops"),
    Count("teleports", "Teleports", "teleports"),
)


def total(runs: Sequence[Summary], key: str) -> int | None:
    """A count summed over seeds. It is unknown if that of any seed is."""
    counts = [getattr(run, key) for run in runs]
    return None if None in counts else sum(counts)


def values(runs: Sequence[Summary], metric: Metric) -> list[float | None]:
    """One figure, seed by seed."""
    return [getattr(run, metric.key) for run in runs]


@dataclass(frozen=True)
class Comparison:
    """By controller, the runs of one scenario in the order of their seeds."""

    name: str
    roads: Roads
    jobs: dict[str, list[Job]]
    runs: dict[str, list[Summary]]

    @property
    def reference(self) -> str:
        """The controller that is set against each of the others."""
        return next(iter(self.runs))

    @property
    def metrics(self) -> list[Metric]:
        """Those that exist here: a scenario may have no pedestrians."""
        return [
            metric
            for metric in METRICS
            if any(self.mean(controller, metric).value is not None for controller in self.runs)
        ]

    def mean(self, controller: str, metric: Metric) -> Interval:
        """The mean over seeds."""
        return mean_interval(values(self.runs[controller], metric))

    def ratio(self, controller: str, metric: Metric = DELAY) -> Interval:
        """The reference's figure over this controller's, paired by seed."""
        if controller == self.reference:
            return Interval()
        sides = (values(self.runs[name], metric) for name in (self.reference, controller))
        return ratio_interval(*sides)

    def best(self, metric: Metric) -> float | None:
        """The best of the controllers' means."""
        means = [mean for name in self.runs if (mean := self.mean(name, metric).value) is not None]
        return (max if metric.more_is_better else min)(means, default=None)

    def total(self, controller: str, key: str) -> int | None:
        """A count summed over seeds."""
        return total(self.runs[controller], key)

    @property
    def warnings(self) -> list[str]:
        """What a reader must know before crediting a controller with its figures."""
        notes = {controller: handed_back(runs) for controller, runs in self.runs.items()}
        return [f"{controller}: {note}" for controller, note in notes.items() if note]

    def text(self) -> str:
        """The table for a terminal."""
        metrics = self.metrics
        header = [self.name, *(metric.title for metric in metrics)]
        rows = [[*header, "Delay ratio", *(count.title for count in COUNTS)]]
        rows += [
            [
                controller,
                *(self.mean(controller, metric).plus_minus(metric.digits) for metric in metrics),
                self.ratio(controller).with_range(),
                *(number(self.total(controller, count.key), 0) for count in COUNTS),
            ]
            for controller in self.runs
        ]
        return text_table(rows)

    def records(self) -> list[dict[str, Any]]:
        """The rows of comparison.csv: one per controller."""
        records = []
        for controller, runs in self.runs.items():
            record: dict[str, Any] = {"scenario": self.name, "controller": controller}
            record |= {"seeds": len(runs), "reference": self.reference}
            for metric in METRICS:
                mean, ratio = self.mean(controller, metric), self.ratio(controller, metric)
                for key, interval in ((metric.key, mean), (f"{metric.key}_ratio", ratio)):
                    record |= dict(zip((key, f"{key}_low", f"{key}_high"), interval, strict=True))
            record |= {count.column: self.total(controller, count.key) for count in COUNTS}
            records.append(record)
        return records

    def run_records(self) -> list[dict[str, Any]]:
        """The rows of runs.csv: one per run, with each plain figure of its summary."""
        return [
            {"scenario": self.name, "controller": controller, "seed": run.seed}
            | {
                key: value
                for key, value in run.model_dump(exclude={"scenario", "format_version"}).items()
                if key not in _NOT_PLAIN
            }
            | {"folder": "/".join(job.folder.parts[-4:])}
            for controller, runs in self.runs.items()
            for run, job in zip(runs, self.jobs[controller], strict=True)
        ]
