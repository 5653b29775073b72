"""One subsystem's fuzzy model, cost and constraints as CasADi functions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import casadi
import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.model import FuzzyModel
from fuzzy_agents.subsystem import Subsystem


def _entries(matrix: Any) -> Array:
    entries = np.empty(matrix.numel(), dtype=object)
    for index, entry in enumerate(matrix.elements()):
        entries[index] = entry
    return entries


def symbols(name: str, size: int) -> tuple[Any, Array]:
    """A CasADi column, and its entries as a batch of one NumPy row."""
    column = casadi.SX.sym(name, size)
    return column, _entries(column)[None]


def as_column(values: Any) -> Any:
    """An array of symbols and numbers as a CasADi column."""
    return casadi.SX(casadi.vertcat(*np.ravel(values)))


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
    columns, rows = zip(*(symbols(name, size) for name, size in sizes_by_name), strict=True)
    state, control, previous, disturbance, after = rows
    theta = casadi.SX.sym("theta", model_parameters(prior).size)
    output = _bank_output(prior.rules, theta, *prior.dynamics.features(state, control, disturbance))
    results = (
        prior.dynamics.advance(output, state, control, disturbance),
        subsystem.step_cost(after, control, previous, disturbance),
        subsystem.outputs(state, control, disturbance, after),
        subsystem.equalities(control),
        subsystem.inequalities(control),
    )
    return casadi.Function("period", [*columns, theta], [as_column(each) for each in results])


def _bank_output(rules: RuleBase, theta: Any, premises: Array, regressors: Array) -> Array:
    """A bank's output on symbols. Tracing in Python is slow, so one member stands for all.

    Each evaluation's arguments are picked by position from one pool of symbols and constants.
    """
    sets, bank = rules.sets, rules.consequents.shape[:-2]
    batch = np.broadcast_shapes(bank, premises.shape[:-1], regressors.shape[:-1])
    ranges = [np.broadcast_to(side, bank) for v in sets.variables for side in (v.low, v.high)]
    # A consequent that its bounds pin is a constant; the zeros among them prune the graph.
    pinned = np.broadcast_to(np.equal(*rules.bounds), rules.consequents.shape)
    constants = np.concatenate([rules.consequents, np.stack(ranges, -1)], axis=None)
    pool = casadi.vertcat(theta, casadi.DM(constants), as_column(premises), as_column(regressors))
    shapes = [sets.crossovers.shape, sets.weights.shape, pinned.shape, pinned.shape]
    shapes += [(*bank, len(ranges)), premises.shape, regressors.shape]
    ends = np.cumsum([np.prod(shape, dtype=int) for shape in shapes])
    crossovers, weights, free, fixed, *given = (
        part.reshape(shape)
        for part, shape in zip(np.split(np.arange(ends[-1]), ends[:-1]), shapes, strict=True)
    )
    matrices: tuple[Array, ...] = (crossovers, weights, np.where(pinned, fixed, free))
    vectors: list[Array] = [*(each.reshape(*each.shape[:-2], -1) for each in matrices), *given]
    picks = np.concatenate([np.broadcast_to(v, (*batch, v.shape[-1])) for v in vectors], -1)
    arguments = casadi.reshape(pool[picks.ravel().tolist()], picks.shape[-1], -1)
    member = _member_function(rules, [each.shape[-1] for each in vectors])
    return _entries(member.map(arguments.shape[1])(arguments)).reshape(batch)


def _member_function(rules: RuleBase, sizes: Sequence[int]) -> Any:
    """One rule base's output from its sets, consequents, ranges, premises and regressors."""
    column, row = symbols("member", sum(sizes))
    crossovers, weights, consequents, ranges, premises, regressors = np.split(
        row, np.cumsum(sizes)[:-1], axis=-1
    )
    variables = tuple(
        Variable(each.name, ranges[:, 2 * index], ranges[:, 2 * index + 1], each.terms)
        for index, each in enumerate(rules.sets.variables)
    )
    shape = (1, len(variables), -1)
    sets = FuzzySets(
        variables, rules.sets.membership, crossovers.reshape(shape), weights.reshape(shape)
    )
    consequents = consequents.reshape(1, *rules.consequents.shape[-2:])
    output = replace(rules, sets=sets, consequents=consequents)(premises, regressors)
    return casadi.Function("member", [column], [as_column(output)])


@dataclass(frozen=True)
class Period:
    """`period_function`, split so that a solver repeats only what depends on its unknowns."""

    coupled: list[int]
    """The entries of v that neighbours change."""
    prepare: Any
    """(v, theta) -> c, the coefficients that hold over a whole solve."""
    predict: Any
    """(x, u, u_before, w, c) -> x_predicted, where w are the coupled entries of v."""
    judge: Any
    """(x, u, u_before, w, x_after, c) -> (J, y, equalities, inequalities)."""

    @classmethod
    def of(cls, subsystem: Subsystem, prior: FuzzyModel) -> "Period":
        """Trace a subsystem."""
        whole = period_function(subsystem, prior)
        coupled = sorted({int(row) for _, gain in subsystem.couplings for row in gain.nonzero()[0]})
        state, control, previous, expected, after, theta = whole.sx_in()
        changing, disturbance = casadi.SX.sym("w", len(coupled)), casadi.SX(expected)
        if coupled:
            disturbance[coupled] = changing
        results = whole(state, control, previous, disturbance, after, theta)
        joined, names, values = casadi.extract_parametric(
            casadi.cse(casadi.vertcat(*results)),
            casadi.vertcat(expected, theta),
            {"extract_trivial": True},
        )
        ends = np.cumsum([0, *(each.numel() for each in results)]).tolist()
        predicted, *judged = casadi.vertsplit(joined, ends)
        given = [state, control, previous, changing]
        coefficients = casadi.SX(casadi.vertcat(*names))
        return cls(
            coupled,
            casadi.Function("prepare", [expected, theta], [casadi.SX(casadi.vertcat(*values))]),
            casadi.Function("predict", [*given, coefficients], [predicted]),
            casadi.Function("judge", [*given, after, coefficients], judged),
        )
