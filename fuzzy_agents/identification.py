"""Fitting a model's antecedents and consequents to recent evidence."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares, lsq_linear

from fuzzy_agents.arrays import Array
from fuzzy_agents.model import Evidence
from fuzzy_agents.rule_base import RuleBase

_REDUCTION_PASSES = 3


def identify(
    rules: RuleBase,
    prior: RuleBase,
    evidence: Sequence[Evidence],
    prior_weight: float,
    antecedent_rate: float,
) -> RuleBase:
    """Move the sets toward the evidence, then refit the consequents with them:

        min_theta  sum_l (z_l - y_l(theta))^2 + rho |theta - theta_0|^2,  within the bounds.

    z are the targets, y the bank's outputs, theta_0 the prior's consequents and rho is
    `prior_weight`. In closed loop the input follows the state, so the data alone cannot show
    the input's effect: the prior and the bounds supply it.
    """
    data = Evidence(*(np.concatenate(part) for part in zip(*evidence, strict=True)))
    relevant = np.any(data.regressors != 0.0, axis=-1)
    rules = replace(rules, sets=rules.sets.adapted(data.premises, antecedent_rate, relevant))
    if rules.function is not None:
        return replace(rules, consequents=_fit_function(rules, prior, data, prior_weight))
    # Type reduction weighs the rules by their own outputs, so its fit has to be repeated.
    for _ in range(_REDUCTION_PASSES if rules.sets.membership == "fuzzy-fuzzy" else 1):
        rules = replace(rules, consequents=_fit_linear(rules, prior, data, prior_weight))
    return rules


def _flat_bounds(rules: RuleBase, *shape: int) -> list[Array]:
    return [np.broadcast_to(side, rules.consequents.shape).reshape(shape) for side in rules.bounds]


def _fit_linear(rules: RuleBase, prior: RuleBase, data: Evidence, prior_weight: float) -> Array:
    shape, count = rules.consequents.shape, len(data.targets)
    size = shape[-2] * shape[-1]
    firing = rules.firing(data.premises, rules.rule_outputs(data.premises, data.regressors))
    design = firing[..., None] * data.regressors[..., None, :]
    design = np.broadcast_to(design, (count, *shape)).reshape(count, -1, size)
    targets = data.targets.reshape(count, -1)
    lows, highs = _flat_bounds(rules, -1, size)
    fitted = prior.consequents.reshape(-1, size).copy()
    for index, (theta, low, high) in enumerate(zip(fitted, lows, highs, strict=True)):
        free, matrix = low < high, design[:, index]
        if not matrix[:, free].any():
            continue
        residual, matrix = targets[:, index] - matrix @ theta, matrix[:, free]
        # The normal equations' square root is a small problem with the same minimiser.
        root = np.linalg.cholesky(matrix.T @ matrix + prior_weight * np.eye(matrix.shape[1]))
        right = np.linalg.solve(root, matrix.T @ residual)
        room = ((low - theta)[free], (high - theta)[free])
        theta[free] += lsq_linear(root.T, right, bounds=room, method="bvls").x
    return np.clip(fitted, lows, highs).reshape(shape)


def _fit_function(rules: RuleBase, prior: RuleBase, data: Evidence, prior_weight: float) -> Array:
    low, high = _flat_bounds(rules, -1)
    free, start = low < high, prior.consequents.ravel()

    def consequents(values: Array) -> Array:
        theta = start.copy()
        theta[free] = values
        return theta.reshape(rules.consequents.shape)

    def residuals(values: Array) -> Array:
        outputs = replace(rules, consequents=consequents(values))(data.premises, data.regressors)
        pull = prior_weight**0.5 * (values - start[free])
        return np.concatenate([outputs - data.targets, pull], axis=None)

    present = rules.consequents.ravel()[free]
    fit = least_squares(residuals, present, bounds=(low[free], high[free]), max_nfev=50)
    return consequents(fit.x)
