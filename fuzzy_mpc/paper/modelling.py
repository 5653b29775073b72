"""The modelling half of the study: each class of model, for vehicles and queues."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_mpc.identify.fitting import MODELS, Steps, fit_models, relative_error_percent
from fuzzy_mpc.paper.case import LANES
from fuzzy_mpc.study.intervals import Interval, mean_interval, ratio_interval


class Case(NamedTuple):
    """One state variable of one subnetwork."""

    subnetwork: int
    junction: str
    symbol: str
    quantity: str

    @property
    def title(self) -> str:
        """As in `Queue, subnetwork 1`."""
        return f"{self.quantity.capitalize()}, subnetwork {self.subnetwork}"


CASES = tuple(
    Case(subnetwork, junction, symbol, quantity)
    for subnetwork, junction in enumerate(LANES, start=1)
    for symbol, quantity in (("n", "vehicles"), ("q", "queue"))
)


class Fit(NamedTuple):
    """One seed's result for one case, by model."""

    error_percent: dict[str, float | None]
    fit_s: dict[str, float]


def fit_case(columns: Mapping[str, Array], case: Case) -> Fit:
    """For each entrance lane, eight rules of the paper's form:

        if x(k - 1) is X and u(k - 1) is U and v(k - 1) is N,
        then x(k) = a0 + a1 x(k - 1) + a2 u(k - 1) + a3 v(k - 1).

    x is the lane's vehicles or queue, u the north-south green and v the lane's inflow. The error
    is taken over the four lanes together.
    """
    validations = []
    for lane in LANES[case.junction]:
        names = (f"{case.symbol}_{lane}", f"green_{case.junction}", f"inflow_{lane}")
        rows = np.column_stack([columns[name] for name in names]).astype(float)
        steps = Steps(names[:1], names[1:2], names[2:], rows[:-1], rows[1:, :1])
        validations.append(fit_models(steps)[0])
    measured = np.hstack([each.measured for each in validations])
    predicted = {
        model: np.hstack([each.predicted[model] for each in validations]) for model in MODELS
    }
    return Fit(
        {model: relative_error_percent(predicted[model], measured) for model in MODELS},
        {model: sum(each.fit_s[model] for each in validations) for model in MODELS},
    )


@dataclass(frozen=True)
class Modelling:
    """By case, the fits in the order of their seeds."""

    cycles: int
    fits: Mapping[Case, Sequence[Fit]]

    def errors_percent(self, case: Case, model: str) -> list[float | None]:
        """The relative validation error, seed by seed."""
        return [fit.error_percent[model] for fit in self.fits[case]]

    def error(self, case: Case, model: str) -> Interval:
        """Its mean over the seeds."""
        return mean_interval(self.errors_percent(case, model))

    def error_ratio(self, case: Case, model: str, other: str) -> Interval:
        """One model's error over another's, paired by seed."""
        return ratio_interval(self.errors_percent(case, model), self.errors_percent(case, other))

    def times_ms(self, model: str) -> list[float]:
        """Seed by seed, the processor time to identify all cases."""
        by_seed = zip(*self.fits.values(), strict=True)
        return [1000 * sum(fit.fit_s[model] for fit in fits) for fits in by_seed]

    def time_ratio(self, model: str, other: str) -> Interval:
        """One model's identification time over another's, paired by seed."""
        return ratio_interval(self.times_ms(model), self.times_ms(other))
