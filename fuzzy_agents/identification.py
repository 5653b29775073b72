"""Fitting a model's antecedents and consequents to recent evidence."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares, lsq_linear

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.model import Evidence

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
    # By member of the bank, then consequent, then sample.
    design = np.broadcast_to(design, (count, *shape)).reshape(count, -1, size).transpose(1, 2, 0)
    lows, highs = _flat_bounds(rules, -1, size)
    start, free = prior.consequents.reshape(-1, size), lows < highs
    residuals = data.targets.reshape(count, -1).T[:, None] - start[:, None] @ design
    design = design * free[..., None]
    normal = design @ design.swapaxes(1, 2) + prior_weight * np.eye(size)
    slopes = design @ residuals.swapaxes(1, 2)
    fitted = start + np.linalg.solve(normal, slopes)[..., 0]
    for index in np.flatnonzero((free & ((fitted < lows) | (fitted > highs))).any(1)):
        own, theta = free[index], start[index]
        # The normal equations' square root is a small problem with the same minimiser.
        root = np.linalg.cholesky(normal[index][np.ix_(own, own)])
        right = np.linalg.solve(root, slopes[index, own, 0])
        room = ((lows[index] - theta)[own], (highs[index] - theta)[own])
        fitted[index, own] = theta[own] + lsq_linear(root.T, right, room, method="bvls").x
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
