"""One unit's cost and constraints, on batches of numbers and on symbols alike."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from ode_plants.description import Unit
from ode_plants.equations import Equations
from ode_plants.values import Values, call, place, shown

SYMBOL_MEND = (
    "it gets arrays and CasADi symbols, so write it with arithmetic, abs, NumPy's sqrt, exp, "
    "log, sin, cos and tanh, and fuzzy_mpc.minimum and maximum, not with if, min, max or math"
)
_KINDS = ("inequalities", "equalities")
_PROBES = 8
_PROJECTIONS = 100
_SLACK = 1e-7

Columns = Mapping[str, Any]
"""Variables by name, each a number or an array over the batch."""


class Objective:
    """J = cost(v) + w |violations of the soft constraints|^2, w being `violation_weight`.

    A constraint on the unit's own inputs alone is hard: no input breaks it. The others are
    soft, since an agent knows the states only through a model that may be wrong.
    """

    def __init__(self, equations: Equations, unit: Unit) -> None:
        self.unit = unit
        self.read: set[str] = set()
        """The variables that the cost and the constraints look at."""
        self._input_names = [each.name for each in unit.inputs]
        inputs = equations.positions(unit.inputs)
        self._low, self._high = equations.low[inputs], equations.high[inputs]
        self._start_input = equations.start[inputs]
        self._start = dict(zip(equations.names, equations.start.tolist(), strict=True))
        points = equations.samples(_PROBES)
        columns = dict(zip(equations.names, points.T, strict=True))
        check_finite(
            unit.cost, f"{unit.name}: cost", self.cost(columns, points[:, inputs]), columns
        )
        self._hard = {}
        for kind in _KINDS:
            values = self.expressions(kind, columns)
            check_finite(getattr(unit, kind), f"{unit.name}: {kind}", values, columns)
            alone = self.expressions(kind, self._on_inputs(points[:, inputs]))
            self._hard[kind] = (values == alone).all(axis=0)
        self._is_constrained = any(hard.any() for hard in self._hard.values())
        if np.abs(self._excess(self._start_input)).max(initial=0.0) > _SLACK:
            raise InputError(
                f"{place(unit.inequalities or unit.equalities)}: {unit.name}: the inputs' start "
                "values break a constraint: start from values that meet them all"
            )

    def cost(self, columns: Columns, previous: Array) -> Array:
        """The user's own cost. `previous` is the input before."""
        before = Values(self._on_inputs(previous))
        values = Values({**self._start, **columns, "previous": before}, self.read)
        key = f"{self.unit.name}: cost"
        result = call(self.unit.cost, values, key, lambda: SYMBOL_MEND)
        return as_batch(self.unit.cost, key, result, _batch_shape(columns))

    def violations(self, columns: Columns) -> Array:
        """By how much each soft constraint is broken, along a last axis."""
        low, off = (self.expressions(kind, columns)[..., ~self._hard[kind]] for kind in _KINDS)
        return np.concatenate([(abs(low) - low) * 0.5, off], axis=-1)

    def total(self, columns: Columns, previous: Array) -> Array:
        """J."""
        cost = self.cost(columns, previous)
        if all(hard.all() for hard in self._hard.values()):
            return cost
        return cost + self.unit.violation_weight * (self.violations(columns) ** 2).sum(-1)

    def hard(self, kind: str, control: Array) -> Array:
        """The hard `inequalities` or `equalities`, along a last axis."""
        if not self._hard[kind].any():
            return control[..., :0]
        values = self.expressions(kind, self._on_inputs(control))
        return values[..., self._hard[kind]]

    def admissible(self, control: Array) -> Array:
        """A nearby input within the bounds and the hard constraints, or else the start value.

        Each pass steps onto the linearisation of the constraint that is most broken.
        """
        control = np.minimum(np.maximum(control, self._low), self._high)
        if not self._is_constrained:
            return control
        span = self._high - self._low
        probes = 1e-6 * np.diag(span)
        for _ in range(_PROJECTIONS):
            excess = self._excess(control)
            worst = np.abs(excess).argmax(-1)[..., None]
            amount = np.take_along_axis(excess, worst, -1)
            broken = ~(np.abs(amount) <= _SLACK)
            if not broken.any():
                return control
            around = self._signed(control[..., None, :] + probes)
            slope = (np.take_along_axis(around, worst[..., None], -1)[..., 0] - amount) / 1e-6
            # An input that is at its bound cannot help.
            slope[np.where(amount * slope > 0, control <= self._low, control >= self._high)] = 0.0
            step = amount * slope / np.maximum((slope**2).sum(-1, keepdims=True), 1e-300)
            control = np.clip(control - broken * step * span, self._low, self._high)
        return np.where(broken, self._start_input, control)

    def _signed(self, control: Array) -> Array:
        return np.concatenate([self.hard(kind, control) for kind in _KINDS], axis=-1)

    def _excess(self, control: Array) -> Array:
        low, off = (self.hard(kind, control) for kind in _KINDS)
        return np.concatenate([np.minimum(low, 0.0), off], axis=-1)

    def _on_inputs(self, control: Array) -> Columns:
        return {name: control[..., entry] for entry, name in enumerate(self._input_names)}

    def expressions(self, kind: str, columns: Columns) -> Array:
        """All `inequalities` or `equalities`, along a last axis."""
        shape = _batch_shape(columns)
        function, key = getattr(self.unit, kind), f"{self.unit.name}: {kind}"
        if function is None:
            return np.empty((*shape, 0))
        values = Values({**self._start, **columns}, self.read)
        results = call(function, values, key, lambda: SYMBOL_MEND)
        rows = results if isinstance(results, list | tuple) else [results]
        if not rows:
            return np.empty((*shape, 0))
        return np.stack([as_batch(function, key, row, shape) for row in rows], axis=-1)


def _batch_shape(columns: Columns) -> tuple[int, ...]:
    return np.broadcast_shapes(*{np.shape(each) for each in columns.values()})


def as_batch(function: Callable[..., Any], key: str, result: Any, shape: tuple[int, ...]) -> Array:
    """What a user's function returned, as one number or symbol for each point of a batch."""
    array = np.asarray(None if isinstance(result, list | tuple) else result)
    if array.dtype.kind == "b":
        fault = "returns a comparison: return a number, such as b - a for a <= b"
    elif array.dtype.kind not in ("fiuO" if array.ndim else "fiu") or array.shape not in (
        shape,
        (),
    ):
        fault = f"returns a {type(result).__name__}: return one number"
    else:
        return array if array.shape == shape else np.broadcast_to(array, shape)
    raise InputError(f"{place(function)}: {key}: {fault}")


def check_finite(function: Any, key: str, results: Array, columns: Columns) -> None:
    """Raise InputError, with the point, unless a batch of results holds only finite numbers."""
    for row, *_ in np.argwhere(~np.isfinite(results)):
        point = shown({name: values[row] for name, values in columns.items()})
        raise InputError(f"{place(function)}: {key}: is not finite at {point}: make it so")
