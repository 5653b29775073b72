"""Fits the three classes of fuzzy model, and two plain ones, to the steps of a time series."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from time import process_time
from typing import TypeVar

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase, affine
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.identification import identify
from fuzzy_agents.model import Evidence
from fuzzy_agents.settings import Membership
from fuzzy_mpc.storage.saved_model import (
    FORMAT_VERSION,
    MEMBERSHIPS,
    MOST_PREMISES,
    SavedModel,
    SavedPremise,
    SavedRules,
    SavedState,
)

NO_CHANGE, LINEAR = "no-change", "linear"
MODELS = {
    NO_CHANGE: "No change",
    LINEAR: "Linear",
    "type1": "Type-1",
    "probabilistic": "Probabilistic-fuzzy",
    "fuzzy-fuzzy": "Fuzzy-fuzzy",
}
"""What is compared, with its title."""
_TRAINING_SHARE = 0.8
_PULLS = (1e-6, 1e-3, 0.1, 1.0, 10.0, 1000.0)
_FOLDS = 4
_MOST_TRIAL_STEPS = 4000
"""Premises and pulls are chosen on a sample, so that a long table is fitted only once."""
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Steps:
    """Pairs of successive samples, oldest first."""

    states: tuple[str, ...]
    inputs: tuple[str, ...]
    disturbances: tuple[str, ...]
    before: Array
    """Shape (steps, columns): the states, inputs and disturbances at the start of each step."""
    after: Array
    """Shape (steps, states)."""
    step_s: float | None = None

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns of `before`."""
        return (*self.states, *self.inputs, *self.disturbances)

    @property
    def training(self) -> int:
        """How many steps are fitted to. The rest, at the end, are kept for validation."""
        return int(_TRAINING_SHARE * len(self.before))


@dataclass(frozen=True)
class Validation:
    """How each model predicts the steps that it was not fitted to."""

    steps: Steps
    predicted: dict[str, Array]
    """By model, shape (validation steps, states)."""
    fit_s: dict[str, float]
    """By model, the processor time of its fit."""

    @property
    def measured(self) -> Array:
        """What was to be predicted."""
        return self.steps.after[self.steps.training :]

    def rms_errors(self, model: str) -> Array:
        """The root mean square of each state's one-step error."""
        return np.sqrt(np.mean((self.predicted[model] - self.measured) ** 2, axis=0))


def relative_error_percent(predicted: Array, measured: Array) -> float | None:
    """100 |x_e - x_m| / |x_m|, in the 2-norm over all entries; None if nothing was there."""
    size = np.linalg.norm(measured)
    return float(100.0 * np.linalg.norm(predicted - measured) / size) if size else None


def plain_models(steps: Steps) -> Validation:
    """No change, x(k + 1) = x(k), and the linear model."""
    regressors, _ = _standardised(steps)
    cut, states = steps.training, range(len(steps.states))
    fits = [_linear(regressors[:cut], steps.before[:cut, i], steps.after[:cut, i]) for i in states]
    present = steps.before[cut:, : len(states)]
    linear = present + regressors[cut:] @ np.transpose([change for change, _ in fits])
    times_s = {NO_CHANGE: 0.0, LINEAR: sum(fit_s for _, fit_s in fits)}
    return Validation(steps, {NO_CHANGE: present, LINEAR: linear}, times_s)


def fit_models(steps: Steps) -> tuple[Validation, SavedModel]:
    """Fit every model to the first steps, and validate it on the rest, as it is saved."""
    plain = plain_models(steps)
    fits = [_fit_state(steps, state) for state in range(len(steps.states))]
    training = steps.before[: steps.training]
    saved = SavedModel(
        format_version=FORMAT_VERSION,
        step_s=steps.step_s,
        states=steps.states,
        inputs=steps.inputs,
        disturbances=steps.disturbances,
        means=training.mean(0).tolist(),
        deviations=np.where(np.ptp(training, axis=0) > 0.0, training.std(0), 1.0).tolist(),
        rule_bases=tuple(rules for rules, _ in fits),
    )
    edges = np.cumsum([len(steps.states), len(steps.inputs)])
    kept_back = np.split(steps.before[steps.training :], edges, axis=1)
    predicted, fit_s = dict(plain.predicted), dict(plain.fit_s)
    for membership in MEMBERSHIPS:
        model = saved.model(membership, steps.states, steps.inputs, steps.disturbances)
        predicted[membership] = model.step(*kept_back)
        fit_s[membership] = sum(times_s[membership] for _, times_s in fits)
    return Validation(steps, predicted, fit_s), saved


def _standardised(steps: Steps) -> tuple[Array, Array]:
    """Regressors (1, z) in which one pull suits every column, whatever its unit; and the matrix
    that turns their factors into those of the columns as they stand.
    """
    training = steps.before[: steps.training]
    mean = training.mean(0)
    gain = 1.0 / np.where(np.ptp(training, axis=0) > 0.0, training.std(0), np.inf)
    to_units = np.diag(np.append(1.0, gain))
    to_units[1:, 0] = -mean * gain
    return affine((steps.before - mean) * gain), to_units


def _ridge(design: Array, targets: Array, pull: float) -> Array:
    """argmin |targets - design theta|^2 + pull |theta|^2."""
    return np.linalg.solve(design.T @ design + pull * np.eye(design.shape[1]), design.T @ targets)


def _sample(count: int) -> Array:
    if count <= _MOST_TRIAL_STEPS:
        return np.arange(count)
    # Even strides could fall in step with a periodic input.
    return np.sort(np.random.default_rng(0).choice(count, _MOST_TRIAL_STEPS, replace=False))


def _best_pull(design: Array, targets: Array) -> float:
    """The pull under which each block of the steps is best predicted from the others."""
    misses = np.zeros(len(_PULLS))
    moments, right, identity = design.T @ design, design.T @ targets, np.eye(design.shape[1])
    blocks = zip(np.array_split(design, _FOLDS), np.array_split(targets, _FOLDS), strict=True)
    for block, wanted in blocks:
        others, others_right = moments - block.T @ block, right - block.T @ wanted
        for place, pull in enumerate(_PULLS):
            theta = np.linalg.solve(others + pull * identity, others_right)
            misses[place] += np.sum((wanted - block @ theta) ** 2)
    return _PULLS[int(misses.argmin())]


def _linear(regressors: Array, present: Array, after: Array) -> tuple[Array, float]:
    """The factors of a state's change over a step, and the time that their fit took."""
    rows, change = _sample(len(after)), after - present
    pull = _best_pull(regressors[rows], change[rows])
    return timed(_ridge, regressors, change, pull)


def timed(function: Callable[..., _Result], *arguments: object) -> tuple[_Result, float]:
    """What a call returns, and the processor seconds that it took."""
    started_s = process_time()
    return function(*arguments), process_time() - started_s


def _premises(regressors: Array, residuals: Array, state: int) -> list[int]:
    """The columns whose level best explains what the linear model misses."""

    def miss(column: int) -> float:
        level = regressors[:, [1 + column]]
        if not level.any():
            return np.inf
        design = np.hstack([regressors, regressors * level])
        return float(np.sum((residuals - design @ _ridge(design, residuals, 1e-3)) ** 2))

    columns = range(regressors.shape[1] - 1)
    chosen = sorted(columns, key=miss)[:MOST_PREMISES]
    return sorted(chosen, key=lambda column: (column != state, column))


def _prior(variables: Sequence[Variable], membership: Membership, linear: Array) -> RuleBase:
    rows = np.tile(linear, (2 ** len(variables), 1))
    return RuleBase(FuzzySets.over(variables, membership), rows)


def _fit_state(steps: Steps, state: int) -> tuple[SavedState, dict[str, float]]:
    """Every rule is pulled toward the linear model, so one that the data never fire stays sane."""
    regressors, to_units = _standardised(steps)
    cut = steps.training
    regressors, before, after = regressors[:cut], steps.before[:cut], steps.after[:cut, state]
    change, _ = _linear(regressors, before[:, state], after)
    linear = change + _ridge(regressors, before[:, state], 1e-9)
    rows = _sample(cut)
    residuals = after[rows] - regressors[rows] @ linear
    chosen = _premises(regressors[rows], residuals, state)
    premises = before[:, chosen]
    variables = [
        Variable(steps.columns[column], low, high if high > low else low + max(abs(low), 1.0))
        for column, low, high in zip(chosen, premises.min(0), premises.max(0), strict=True)
    ]
    # One pull serves all classes, so that they differ in their sets alone.
    firing = _prior(variables, "type1", linear).firing(premises[rows], np.empty(0))
    design = (firing[:, :, None] * regressors[rows, None, :]).reshape(len(rows), -1)
    pull = _best_pull(design, residuals)
    evidence = [Evidence(premises, regressors, after)]
    # Type reduction ranks the rules by their outputs, so they must not start out equal.
    start = linear + _ridge(design, residuals, pull).reshape(-1, len(linear))
    rules, fit_s = {}, dict[str, float]()
    for membership in MEMBERSHIPS:
        prior = _prior(variables, membership, linear)
        first = replace(prior, consequents=start)
        fitted, fit_s[membership] = timed(identify, first, prior, evidence, pull, 0.0)
        rules[membership] = SavedRules(
            antecedents=tuple(fitted.sets.to_vector()),
            consequents=(fitted.consequents @ to_units).tolist(),
        )
    asked = (SavedPremise(column=each.name, low=each.low, high=each.high) for each in variables)
    return SavedState(premises=tuple(asked), rules=rules), fit_s
