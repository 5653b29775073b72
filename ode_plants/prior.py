"""A unit's first fuzzy model, fitted to the plant's equations at their nominal parameters."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets
from fuzzy_agents.identification import identify
from fuzzy_agents.model import Dynamics, Evidence, FuzzyModel
from fuzzy_agents.settings import Membership
from ode_plants.view import SAMPLES, View

_MOST_PREMISES = 3
_LEAST_GAIN = 0.1
FIT_WEIGHT = 0.03
"""Settles what the samples leave open, when rules are fitted to a function."""


@dataclass(frozen=True)
class _Increments(Dynamics):
    """Each state's rules conclude its change over one period."""

    view: View
    premises: list[int]

    def features(self, state: Array, control: Array, disturbance: Array) -> tuple[Array, Array]:
        others = disturbance[..., : len(self.view.others)]
        row = np.concatenate([state, control, others], axis=-1)[..., None, :]
        return row[..., self.premises], self.view.regressors(row)

    def advance(self, output: Array, state: Array, control: Array, disturbance: Array) -> Array:
        return state + output

    def evidence(self, state: Array, control: Array, disturbance: Array, after: Array) -> Evidence:
        return super().evidence(state, control, disturbance, after - state)


class Prior:
    """Integrates one period from points all over the ranges, and fits rules to the changes.

    The premises are the up to three variables that explain most of what a linear fit leaves.
    """

    def __init__(self, view: View) -> None:
        self._view, equations = view, view.equations
        points, period_s = equations.samples(SAMPLES), equations.plant.period_s
        after = np.array([equations.flow(point, view.states, period_s) for point in points])
        self._rows, self._changes = points[:, view.row], after - points[:, view.states]
        self._regressors = view.regressors(self._rows)
        count = len(view.states)
        # Within a period, a state also feels all that its unit's other states feel.
        felt = equations.dependence[np.ix_(view.states, view.row)]
        for _ in range(count):
            felt = felt | (felt[:, :count] @ felt)
        self._free = np.column_stack([np.ones(count, dtype=bool), felt])
        self.linear = np.zeros(self._free.shape)
        """The best affine map from the regressors to the changes."""
        for fit, free, changes in zip(self.linear, self._free, self._changes.T, strict=True):
            fit[free] = np.linalg.lstsq(self._regressors[:, free], changes, rcond=None)[0]

    def model(self, membership: Membership) -> FuzzyModel:
        """The rules. Identification keeps their zeros, and the sign of each input's effect."""
        view, premises, count = self._view, self._premises, len(self._view.states)
        reach = np.where(self._free, np.inf, 0.0)[:, None]
        rules = RuleBase(
            FuzzySets.over(view.premises(premises), membership, (count,)),
            np.repeat(self.linear[:, None], 2 ** len(premises), axis=1),
            output="its change",
            regressor_names=view.regressor_names(list(range(len(view.row)))),
            labels=tuple(view.names[:count]),
            bounds=(-reach, reach),
        )
        samples = self._rows[:, None, premises], self._regressors[:, None], self._changes
        rules = identify(rules, rules, [Evidence(*samples)], FIT_WEIGHT, 0.0)
        negligible = np.abs(rules.consequents) < 1e-9 * view.scale[:count, None, None]
        rules = replace(rules, consequents=np.where(negligible, 0.0, rules.consequents))
        # Closed-loop data cannot show an input's effect, and must not turn it round.
        low, high = -reach, reach.copy()
        inputs = slice(1 + count, 1 + count + len(view.inputs))
        effects = rules.consequents[..., inputs]
        low[..., inputs][(effects > 0).all(axis=1, keepdims=True)] = 0.0
        high[..., inputs][(effects < 0).all(axis=1, keepdims=True)] = 0.0
        return FuzzyModel(replace(rules, bounds=(low, high)), _Increments(view, premises))

    @cached_property
    def _premises(self) -> list[int]:
        chosen: list[int] = []
        design, targets = self._regressors, self._changes / self._view.scale[: len(self.linear)]
        error = _misfit(design, targets)
        candidates = np.flatnonzero(self._free[:, 1:].any(axis=0)).tolist()
        while candidates and len(chosen) < _MOST_PREMISES and error > 1e-5:
            # Blending along a premise is much like multiplying each regressor by it.
            designs = {
                each: np.hstack([design, design * self._regressors[:, 1 + each, None]])
                for each in candidates
            }
            errors = {each: _misfit(designs[each], targets) for each in candidates}
            best = min(errors, key=errors.__getitem__)
            if errors[best] > (1 - _LEAST_GAIN) * error:
                break
            chosen.append(best)
            candidates.remove(best)
            design, error = designs[best], errors[best]
        return sorted(chosen) or [0]


def _misfit(design: Array, targets: Array) -> float:
    """The residuals' deviation, allowing for the number of parameters."""
    fit, _, rank, _ = np.linalg.lstsq(design, targets, rcond=1e-9)
    return float(np.sqrt(((design @ fit - targets) ** 2).sum() / (len(design) - rank)))
