"""From fuzzy sets to the weight of each rule, for each kind of set."""

from functools import cache, reduce
from itertools import product
from typing import Literal

import numpy as np

from fuzzy_agents.arrays import Array, is_symbolic, maximum, minimum
from fuzzy_agents.fuzzy.sets import FuzzySets

TNorm = Literal["product", "minimum"]


@cache
def combinations(choices: int, variables: int) -> Array:
    """Every way to pick one of `choices` for each variable; the last varies fastest."""
    return np.array(list(product(range(choices), repeat=variables)))


@cache
def _flat_index(terms: int, variables: int) -> Array:
    return combinations(terms, variables) + terms * np.arange(variables)


def _by_rule(grades: Array) -> Array:
    """From (..., variables, terms) to (..., rules, variables)."""
    *batch, variables, terms = grades.shape
    return grades.reshape(*batch, variables * terms)[..., _flat_index(terms, variables)]


def _least(grades: Array) -> Array:
    return reduce(minimum, np.moveaxis(grades, -1, 0))


def expected_firing(sets: FuzzySets, premises: Array, t_norm: TNorm) -> Array:
    """w_r = sum_c p(c) T_v mu_{v, r, c_v}, normalised over the rules r.

    c picks one interpretation for each variable v, independently, and T is the t-norm. Under
    the product the sum factorises into a type-1 firing of the mean sets, which sums to 1.
    """
    if t_norm == "product":
        return _by_rule(sets.mean_grades(premises)).prod(-1)
    variables, interpretations = sets.weights.shape[-2:]
    picks, each = combinations(interpretations, variables), np.arange(variables)
    strength = _least(_by_rule(sets.grades(premises)[..., each, picks, :]))
    firing = (sets.weights[..., each, picks].prod(-1)[..., None] * strength).sum(-2)
    return firing / firing.sum(-1, keepdims=True)


def reduced_firing(sets: FuzzySets, premises: Array, outputs: Array) -> Array:
    """Rule weights of a fuzzy-fuzzy system, whose rules conclude `outputs`.

    A combination of interpretations fires with the least primary and the least secondary
    grade. Those whose secondary grade reaches a level alpha span a firing interval, which is
    type-reduced exactly; the midpoints are averaged with weights alpha. Symbols cannot be
    sorted, so for them each interval is replaced by its mean (the Nie-Tan closed form).
    """
    grades = np.moveaxis(sets.grades(premises), -2, 0)
    levels = np.moveaxis(sets.weights[..., :1, :], -1, 0)
    least = most = grades[0]
    total = 0.0
    for rank, (level, grade) in enumerate(zip(levels, grades, strict=True)):
        if rank:
            least, most = minimum(least, grade), maximum(most, grade)
        lower, upper = _least(_by_rule(least)), _least(_by_rule(most))
        if rank == 0 or is_symbolic(lower, outputs):
            weights = (lower + upper) / (lower + upper).sum(-1, keepdims=True)
        else:
            left = extreme_weights(outputs, lower, upper)
            weights = 0.5 * (left + extreme_weights(-outputs, lower, upper))
        total = total + level * weights
    return total / levels.sum(0)


def extreme_weights(outputs: Array, lower: Array, upper: Array) -> Array:
    """The normalised w in [lower, upper] that minimises sum(w y) / sum(w), y being `outputs`.

    This is EIASC's sweep: with y sorted, rules switch from their lower to their upper firing
    one at a time. All switch points are kept and the best is taken, so batches need no loop.
    """
    outputs, lower, upper = np.broadcast_arrays(outputs, lower, upper)
    order = np.argsort(outputs, axis=-1)
    gain = np.take_along_axis(upper - lower, order, -1)
    ordered = np.take_along_axis(outputs, order, -1)
    moment = (lower * outputs).sum(-1, keepdims=True) + np.cumsum(gain * ordered, -1)
    mass = lower.sum(-1, keepdims=True) + np.cumsum(gain, -1)
    centroid = np.divide(moment, mass, out=np.full(mass.shape, np.inf), where=mass > 1e-12)
    weights = np.where(np.argsort(order, axis=-1) <= centroid.argmin(-1)[..., None], upper, lower)
    return weights / weights.sum(-1, keepdims=True)
