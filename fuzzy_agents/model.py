"""The delayed-state model: a one-step rule base, rolled forward through the history."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase, affine
from fuzzy_agents.history import History


class Evidence(NamedTuple):
    """Observations of a bank of rule bases, along axis 0. Zero regressors observe nothing."""

    premises: Array
    regressors: Array
    targets: Array


class Dynamics:
    """How a model's rule bases sit in the plant's equations; subclass it to add physics.

    By default each state has one rule base. Its premises are all the states x, inputs u and
    disturbances v, its consequents are affine, and it concludes the next state. Methods get
    leading batch axes, and must keep to arithmetic that suits symbols (`fuzzy_agents.arrays`).
    """

    def features(self, state: Array, control: Array, disturbance: Array) -> tuple[Array, Array]:
        """The premises and regressors of the bank."""
        premises = np.concatenate([state, control, disturbance], axis=-1)[..., None, :]
        return premises, affine(premises)

    def advance(self, output: Array, state: Array, control: Array, disturbance: Array) -> Array:
        """The next state, given the bank's output."""
        return output

    def evidence(self, state: Array, control: Array, disturbance: Array, after: Array) -> Evidence:
        """What one measured step, from `state` to `after`, says of the bank."""
        return Evidence(*self.features(state[None], control[None], disturbance[None]), after[None])


@dataclass(frozen=True)
class FuzzyModel:
    """x(k + 1) = advance(rules(features(x(k), u(k), v(k))), x(k), u(k), v(k))."""

    rules: RuleBase
    dynamics: Dynamics

    def step(self, state: Array, control: Array, disturbance: Array) -> Array:
        """The state one step on."""
        output = self.rules(*self.dynamics.features(state, control, disturbance))
        return self.dynamics.advance(output, state, control, disturbance)

    def roll(
        self, history: History, start: int, end: int, control: Array, disturbance: Array
    ) -> Array:
        """x_e(end) from the measurement x_m(start) and the inputs and disturbances between.

        An input that is missing is held from before, or else is `control`. A disturbance that
        is missing is `disturbance`.
        """
        state, known = history.states[start], history.disturbances
        for step in range(start, end):
            applied = history.inputs.held(step, control)
            state = self.step(state, applied, known.get(step, disturbance))
        return state
