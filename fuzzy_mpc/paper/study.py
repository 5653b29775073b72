"""The whole study: as results.json, and as the tables that every report shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fuzzy_mpc.identify.fitting import MODELS
from fuzzy_mpc.paper.case import CONTESTS, DURATIONS_S, VARIANTS
from fuzzy_mpc.paper.claims import Claim, judge
from fuzzy_mpc.paper.control import Control
from fuzzy_mpc.paper.modelling import CASES, Modelling
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.tables import markdown_table, number
from fuzzy_mpc.study.intervals import mean_interval

FORMAT_VERSION = 1
Rows = list[list[str]]
_FUZZY_VARIANTS = [name for name in VARIANTS if name != "fixed"]
_EFFORTS = {
    "decision_median_ms": ("Decision, median (ms)", 3),
    "decision_p99_ms": ("Decision, 99 % (ms)", 2),
    "round_median_s": ("Retuning round, median (s)", 3),
    "round_max_s": ("Longest round (s)", 2),
    "retunes_per_run": ("Retunings per run", 1),
    "retunes_per_short_run": (f"Retunings per run of {DURATIONS_S[0]} s", 1),
}


@dataclass(frozen=True)
class Study:
    """All that was measured."""

    settings: Settings
    seeds: Sequence[int]
    modelling: Modelling
    control: Control

    @cached_property
    def claims(self) -> list[Claim]:
        """The paper's claims, judged."""
        return judge(self.modelling, self.control)

    def verdict(self) -> str:
        """The outcome in a sentence or two."""
        held, seeds = sum(claim.held for claim in self.claims), self.seeds
        if len(seeds) > 1:
            basis = f"seeds {seeds[0]} to {seeds[-1]}"
        else:
            basis = f"seed {seeds[0]} alone, which gives no intervals, so chance may have decided"
        faults = ", ".join(
            f"{n} {key.replace('_', ' ')}" for key, n in self.control.faults().items()
        )
        return f"{held} of {len(self.claims)} claims held, on {basis}. The runs had {faults}."

    def claim_rows(self) -> Rows:
        """The claims beside our results. The first row of each table is its header."""
        rows = [[c.claim, c.paper, c.ours, "Held" if c.held else "Not held"] for c in self.claims]
        return [["Claim", "The paper", "Ours", "Verdict"], *rows]

    def modelling_rows(self) -> Rows:
        """The validation errors and identification times."""
        modelling = self.modelling
        errors = [
            [case.title, *(modelling.error(case, model).plus_minus(1) for model in MODELS)]
            for case in CASES
        ]
        times = [mean_interval(modelling.times_ms(model)).plus_minus(1) for model in MODELS]
        header = ["Relative validation error (%)", *MODELS.values()]
        return [header, *errors, ["Identification time, all cases (ms)", *times]]

    def travel_time_rows(self) -> Rows:
        """Each control system's total travel time."""
        rows = [
            [f"{demand}, {duration_s:,} s"]
            + [
                self.control.travel_time(duration_s, demand, name).plus_minus(0)
                for name in VARIANTS
            ]
            for duration_s in DURATIONS_S
            for demand in self.control.demands
        ]
        return [["Total travel time (min)", *(each.title for each in VARIANTS.values())], *rows]

    def gain_rows(self) -> Rows:
        """Both contests, as a reduction and in the paper's measure."""
        header = ["Gain (%)"]
        for contest in CONTESTS.values():
            header += [f"{contest.title}: reduction", "In the paper's measure"]
        rows = [
            [f"{demand}, {duration_s:,} s"]
            + [
                interval.with_range(1)
                for contest in CONTESTS.values()
                for interval in self.control.gain(duration_s, demand, contest)
            ]
            for duration_s in DURATIONS_S
            for demand in self.control.demands
        ]
        return [header, *rows]

    def effort_rows(self) -> Rows:
        """The computation times of control."""
        efforts = [self.control.effort(name) for name in _FUZZY_VARIANTS]
        rows = [
            [title, *(number(effort[key], digits) for effort in efforts)]
            for key, (title, digits) in _EFFORTS.items()
        ]
        titles = (VARIANTS[name].title for name in _FUZZY_VARIANTS)
        return [[f"Computation, {DURATIONS_S[-1]:,} s runs", *titles], *rows]

    def markdown(self) -> str:
        """The verdict and every table."""
        tables = (
            self.claim_rows(),
            self.modelling_rows(),
            self.travel_time_rows(),
            self.gain_rows(),
            self.effort_rows(),
        )
        return "\n\n".join([self.verdict(), *map(markdown_table, tables)])

    def record(self) -> dict[str, Any]:
        """The content of results.json."""
        return {
            "format_version": FORMAT_VERSION,
            "seeds": list(self.seeds),
            "claims": [claim._asdict() for claim in self.claims],
            "modelling": self._modelling_record(),
            "control": self._control_record(),
            "settings": self.settings.model_dump(mode="json"),
        }

    def _modelling_record(self) -> dict[str, Any]:
        modelling = self.modelling
        errors = [
            {"subnetwork": case.subnetwork, "quantity": case.quantity, "model": model}
            | _over_seeds(modelling.errors_percent(case, model))
            for case in CASES
            for model in MODELS
        ]
        return {
            "cycles": modelling.cycles,
            "validation_error_percent": errors,
            "identification_ms": {
                model: _over_seeds(modelling.times_ms(model)) for model in MODELS
            },
        }

    def _control_record(self) -> dict[str, Any]:
        control = self.control
        gains = [
            {"contest": key, "duration_s": duration_s, "demand": demand}
            | {
                measure: interval._asdict()
                for measure, interval in control.gain(duration_s, demand, contest)._asdict().items()
            }
            for key, contest in CONTESTS.items()
            for duration_s in DURATIONS_S
            for demand in control.demands
        ]
        return {
            "total_travel_time_min": [
                cell._asdict() | _over_seeds(control.travel_times_min(cell))
                for cell in control.runs
            ],
            "gain_percent": gains,
            "computation": {name: control.effort(name) for name in _FUZZY_VARIANTS},
            **control.faults(),
        }


def _over_seeds(values: Sequence[float | None]) -> dict[str, Any]:
    return {**mean_interval(values)._asdict(), "by_seed": list(values)}
