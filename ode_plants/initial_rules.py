"""A unit's first control rules: its inputs' own laws, or else its own LQ regulator."""

from dataclasses import replace

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets
from fuzzy_agents.identification import identify
from fuzzy_agents.model import Evidence
from fuzzy_agents.settings import Membership
from ode_plants.prior import FIT_WEIGHT
from ode_plants.view import SAMPLES, View

_MOST_PREMISES = 2
_REGULATOR_PERIODS = 50
_PROBE = 0.25
# Keeps the gains moderate where the cost does not charge for the inputs at all.
_INPUT_CHARGE = 1e-4


class InitialRules:
    """u = blend of affine laws in the states x and the other variables d that the unit sees."""

    def __init__(self, view: View, linear_model: Array) -> None:
        """`linear_model` maps the regressors of a row (x, u, d) to the change in x."""
        self._view, self._linear_model = view, linear_model
        states, inputs = len(view.states), len(view.inputs)
        self._known = [*range(states), *range(states + inputs, len(view.row))]
        costly = [
            at for at, each in enumerate(self._known) if view.names[each] in view.objective.read
        ]
        self._premises = costly[:_MOST_PREMISES] or [0]
        self._inputs = slice(states, states + inputs)

    def features(self, known: Array) -> tuple[Array, Array]:
        """The premises and regressors at (x, d)."""
        known = known[..., None, :]
        return known[..., self._premises], self._view.regressors(known, self._known)

    def rules(self, membership: Membership) -> RuleBase:
        """One rule base for each input, fitted to its law all over the ranges."""
        view, names = self._view, self._view.names[self._inputs]
        points = view.equations.samples(SAMPLES)[:, view.row][:, self._known]
        premises, regressors = self.features(points)
        regulated = regressors[:, 0] @ self._regulator().T
        targets = np.column_stack(
            [view.rule_samples.get(name, regulated[:, at]) for at, name in enumerate(names)]
        )
        linear = np.linalg.lstsq(regressors[:, 0], targets, rcond=None)[0].T
        variables = view.premises([self._known[each] for each in self._premises])
        rules = RuleBase(
            FuzzySets.over(variables, membership, (len(names),)),
            np.repeat(linear[:, None], 2 ** len(variables), axis=1),
            output="the input",
            regressor_names=view.regressor_names(self._known),
            labels=tuple(names),
        )
        rules = identify(rules, rules, [Evidence(premises, regressors, targets)], FIT_WEIGHT, 0.0)
        span = 2 * view.scale[self._inputs, None, None]
        theta = np.where(np.abs(rules.consequents) < 1e-9 * span, 0.0, rules.consequents)
        reach = np.maximum(span, np.abs(theta))
        reach[..., 0] = np.maximum(span[..., 0], reach[..., 1:].max(-1))
        return replace(rules, consequents=theta, bounds=(theta - reach, theta + reach))

    def _regulator(self) -> Array:
        """u = K (1, x, d), from the Riccati recursion on the linear model with d held."""
        view, size = self._view, 1 + len(self._view.row)
        states = len(view.states)
        transition = np.eye(size)
        transition[1 : 1 + states] += self._linear_model / view.scale[:states, None]
        inputs = np.arange(size)[1:][self._inputs]
        known = np.array([0, *(1 + each for each in self._known)])
        stage, value = self._quadratic_cost(), np.zeros((size, size))
        charge = _INPUT_CHARGE * max(np.abs(stage[1:, 1:]).max(), 1e-12)
        stage[inputs, inputs] += charge
        for _ in range(_REGULATOR_PERIODS):
            total = transition.T @ (stage + value) @ transition
            across = total[np.ix_(inputs, known)]
            gain = -np.linalg.solve(total[np.ix_(inputs, inputs)], across)
            value[np.ix_(known, known)] = total[np.ix_(known, known)] + across.T @ gain
        gain *= view.scale[self._inputs, None]
        gain[:, 0] += view.start[self._inputs]
        return gain

    def _quadratic_cost(self) -> Array:
        """The convex Q for which the cost is near z' Q z, z being a row's regressors."""
        view = self._view
        steps = _PROBE * np.eye(len(view.row))
        # The probes stay within the ranges, where the cost is known to be defined.
        margin = 2 * _PROBE * view.scale
        centre = np.clip(view.start, view.low + margin, view.high - margin)

        def cost(offsets: Array) -> Array:
            columns = np.moveaxis(centre + offsets * view.scale, -1, 0)
            named = dict(zip(view.names, columns, strict=True))
            return view.objective.cost(named, view.start[self._inputs])

        both, apart = steps[:, None] + steps, steps[:, None] - steps
        curvature = (cost(both) + cost(-both) - cost(apart) - cost(-apart)) / (4 * _PROBE**2)
        sizes, directions = np.linalg.eigh(curvature)
        curvature = (directions * np.maximum(sizes, 0.0)) @ directions.T
        slope = (cost(steps) - cost(-steps)) / (2 * _PROBE)
        slope += curvature @ ((view.start - centre) / view.scale)
        return np.block([[0.0, slope], [slope[:, None], curvature]]) / 2
