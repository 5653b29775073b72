"""One subsystem's fuzzy model, cost and constraints as a CasADi function."""

from dataclasses import replace
from typing import Any

import casadi
import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.model import FuzzyModel
from fuzzy_agents.subsystem import Subsystem


def _symbols(name: str, size: int) -> tuple[Any, Array]:
    """A CasADi column, and its entries as a batch of one NumPy row."""
    column = casadi.SX.sym(name, size)
    row = np.empty((1, size), dtype=object)
    for index, entry in enumerate(column.elements()):
        row[0, index] = entry
    return column, row


def _column(values: Array) -> Any:
    return casadi.SX(casadi.vertcat(*values.ravel()))


def model_parameters(model: FuzzyModel) -> Array:
    """The numbers that identification changes, as `period_function` takes them."""
    return np.concatenate([model.rules.sets.to_vector(), model.rules.consequents], axis=None)


def period_function(subsystem: Subsystem, prior: FuzzyModel) -> Any:
    """(x, u, u_before, v, x_after, theta) -> (x_predicted, J, y, equalities, inequalities).

    The very code that the agent runs on floats is traced here on symbols. The model's numbers
    theta stay symbols, so a re-identified model needs no new solver.
    """
    states, inputs = subsystem.initial_state.size, subsystem.initial_input.size
    sizes = (states, inputs, inputs, subsystem.initial_disturbance.size, states)
    sizes_by_name = zip(("x", "u", "u_before", "v", "x_after"), sizes, strict=True)
    columns, rows = zip(*(_symbols(name, size) for name, size in sizes_by_name), strict=True)
    state, control, previous, disturbance, after = rows
    theta, numbers = _symbols("theta", model_parameters(prior).size)
    rules = prior.rules
    split = rules.sets.to_vector().size
    # A consequent that its bounds pin is a constant; the zeros among them prune the graph.
    consequents = numbers[0, split:].reshape(rules.consequents.shape)
    consequents = np.where(np.equal(*rules.bounds), rules.consequents, consequents)
    rules = replace(rules, sets=rules.sets.with_vector(numbers[0, :split]), consequents=consequents)
    results = (
        replace(prior, rules=rules).step(state, control, disturbance),
        subsystem.step_cost(after, control, previous, disturbance),
        subsystem.outputs(state, control, disturbance, after),
        subsystem.equalities(control),
        subsystem.inequalities(control),
    )
    return casadi.Function("period", [*columns, theta], [_column(each) for each in results])
