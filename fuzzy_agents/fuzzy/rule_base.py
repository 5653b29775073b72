"""Takagi-Sugeno-Kang rule bases."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from fuzzy_agents.arrays import Array, is_symbolic
from fuzzy_agents.fuzzy.blend import Blend, ReducedBlend
from fuzzy_agents.fuzzy.firing import TNorm, combinations, expected_firing, reduced_firing
from fuzzy_agents.fuzzy.sets import FuzzySets
from fuzzy_agents.messages import RuleParameters

_FLOAT = np.dtype(float)
_FEW_SAMPLES = 12


@dataclass(frozen=True)
class RuleBase:
    """One rule for each combination of terms: y = sum_r w_r(p) f(theta_r, phi).

    p are the premises, w_r a rule's normalised firing, theta_r its row of `consequents` and
    phi the regressors. By default phi = (1, p) and f is the dot product, so the consequents
    are affine. Inputs may have any leading axes, and may hold floats or CasADi symbols.
    """

    sets: FuzzySets
    consequents: Array
    """Shape (..., rules, parameters); the last premise's term varies fastest over the rules."""
    output: str = "the output"
    regressor_names: tuple[str, ...] = ()
    """What each parameter multiplies, for sentences; "" for a constant."""
    labels: tuple[str, ...] = ()
    """What each rule base of a bank is for, for sentences."""
    bounds: tuple[Any, Any] = (-np.inf, np.inf)
    """The range of the consequents, which identification and tuning keep to."""
    t_norm: TNorm = "product"
    function: Callable[[Array, Array], Array] | None = None
    """A user's own f, from theta (..., rules, parameters) and phi (..., 1, n) to (..., rules)."""

    def __post_init__(self) -> None:
        rules = self.sets.term_count ** len(self.sets.variables)
        if self.consequents.shape[-2:-1] != (rules,):
            raise ValueError(f"the consequents need one row for each of the {rules} rules")

    def __call__(self, premises: Array, regressors: Array | None = None) -> Array:
        """The output for premises of shape (..., variables)."""
        blend = self._blend
        if blend is not None and premises.dtype == _FLOAT:
            if regressors is None and premises.ndim == 1:
                values = premises.tolist()
                return np.float64(blend.one(values, self.consequents.dot([1.0, *values]).tolist()))  # type: ignore[return-value]
            if regressors is None or (
                regressors.dtype == _FLOAT and regressors.shape[:-1] == premises.shape[:-1]
            ):
                return self._blended(blend, premises, regressors)
        if self.function is None and is_symbolic(self.consequents):
            # Blending the consequents first lets the MPC do so once where premises are constant.
            regressors = affine(premises) if regressors is None else regressors
            firing = self.firing(premises, self.consequents)
            return ((firing[..., None, :] @ self.consequents)[..., 0, :] * regressors).sum(-1)
        outputs = self.rule_outputs(premises, regressors)
        return (self.firing(premises, outputs) * outputs).sum(-1)

    @cached_property
    def _blend(self) -> Blend | ReducedBlend | None:
        alone = self.consequents.ndim == 2 and self.consequents.dtype == _FLOAT
        suited = self.t_norm == "product" or self.sets.membership == "fuzzy-fuzzy"
        return self.sets.blend if alone and suited and self.function is None else None

    def _blended(
        self, blend: Blend | ReducedBlend, premises: Array, regressors: Array | None
    ) -> Array:
        batch, rows = premises.shape[:-1], premises.reshape(-1, premises.shape[-1])
        theta = self.consequents
        if regressors is None:
            outputs = theta[:, 1:].dot(rows.T) + theta[:, :1]
        else:
            outputs = theta.dot(regressors.reshape(-1, regressors.shape[-1]).T)
        if len(rows) > _FEW_SAMPLES:
            return blend.many(rows.T, outputs).reshape(batch)
        return np.array(list(map(blend.one, rows.tolist(), outputs.T.tolist()))).reshape(batch)[()]

    def rule_outputs(self, premises: Array, regressors: Array | None = None) -> Array:
        """What each rule concludes, shape (..., rules)."""
        if regressors is None:
            regressors = affine(premises)
        if self.function is not None:
            return self.function(self.consequents, regressors[..., None, :])
        return (self.consequents @ regressors[..., None])[..., 0]

    def firing(self, premises: Array, outputs: Array) -> Array:
        """Each rule's weight. Only fuzzy-fuzzy type reduction looks at the rules' `outputs`."""
        if self.sets.membership == "fuzzy-fuzzy":
            return reduced_firing(self.sets, premises, outputs)
        return expected_firing(self.sets, premises, self.t_norm)

    def member(self, index: int) -> "RuleBase":
        """One rule base of a bank whose premises have the same range throughout."""
        sets = self.sets
        sets = replace(sets, crossovers=sets.crossovers[index], weights=sets.weights[index])
        labels = self.labels[index : index + 1]
        return replace(self, sets=sets, consequents=self.consequents[index], labels=labels)

    def parameters(self, name: str) -> RuleParameters:
        """The adjustable numbers, as messages carry them."""
        return RuleParameters(name, self.sets.to_vector(), self.consequents.flatten())

    def with_parameters(self, parameters: RuleParameters) -> "RuleBase":
        """The same rule base with other numbers. Raises ValueError for numbers that misfit."""
        antecedents = np.array(parameters.antecedents, dtype=float)
        consequents = np.array(parameters.consequents, dtype=float)
        expected = (self.sets.to_vector().shape, (self.consequents.size,))
        if (antecedents.shape, consequents.shape) != expected:
            raise ValueError(
                f"rule base {parameters.name!r} needs {expected[0][0]} antecedents and "
                f"{expected[1][0]} consequents, not {antecedents.size} and {consequents.size}"
            )
        consequents = consequents.reshape(self.consequents.shape)
        low, high = self.bounds
        if not np.all(np.isfinite(consequents) & (consequents >= low) & (consequents <= high)):
            raise ValueError(f"rule base {parameters.name!r} has consequents out of bounds")
        sets = self.sets.with_vector(antecedents)
        sets.check()
        return replace(self, sets=sets, consequents=consequents)

    def sentences(self) -> list[str]:
        """Every rule as an if-then sentence."""
        variables = self.sets.variables
        names = self.regressor_names or ("", *(variable.name for variable in variables))
        conditions = [
            " and ".join(
                f"{each.name} is {each.terms[term]}"
                for each, term in zip(variables, row, strict=True)
            )
            for row in combinations(self.sets.term_count, len(variables))
        ]
        lines = []
        for index, rows in enumerate(self.consequents.reshape(-1, *self.consequents.shape[-2:])):
            opening = f"For {self.labels[index]}: if" if self.labels else "If"
            for condition, row in zip(conditions, rows, strict=True):
                conclusion = _call(row) if self.function else _sum(row, names)
                lines.append(f"{opening} {condition}, then {self.output} = {conclusion}.")
        return lines


def affine(premises: Array) -> Array:
    """The regressors (1, p) of an affine consequent."""
    return np.concatenate([np.ones((*premises.shape[:-1], 1)), premises], axis=-1)


def _sum(row: Array, names: Sequence[str]) -> str:
    terms = [
        f"{value:.3g} * {name}" if name else f"{value:.3g}"
        for value, name in zip(row, names, strict=True)
        if value != 0.0
    ]
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _call(row: Array) -> str:
    return f"f({', '.join(f'{value:.3g}' for value in row)})"
