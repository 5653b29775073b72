"""The limit of what control can do: one MPC that knows the true equations and the true state."""

from typing import Any

import casadi
import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Command
from mpc_coordinator.symbolic import as_column, symbols
from ode_plants.description import PERIOD_TICKS
from ode_plants.domain import OdeDomain
from ode_plants.simulation import OdePlant
from ode_plants.symbols import rates_function

HORIZON = 40
_RUNGE_KUTTA_STEPS = 4


class CentralizedMpc:
    """Minimises all units' costs over the horizon, with the signals and parameters held.

    It has no noise, delay or model error, but no more sight of the future than the agents.
    """

    def __init__(self, domain: OdeDomain) -> None:
        equations = domain.equations
        self._states, self._inputs = len(equations.states), len(equations.inputs)
        moving = self._states + self._inputs
        point = casadi.SX.sym("point", len(equations.names))
        plan = casadi.SX.sym("plan", moving, HORIZON)
        points = casadi.vertcat(plan, casadi.repmat(point[moving:], 1, HORIZON))
        befores = casadi.horzcat(point, points[:, :-1])
        costs, equalities, inequalities = _period(domain).map(HORIZON)(befores, points)
        problem = {
            "x": casadi.vec(plan),
            "p": point,
            "f": casadi.sum2(costs),
            "g": casadi.veccat(equalities, inequalities),
        }
        ipopt = {"print_level": 0, "sb": "yes", "max_iter": 200, "mu_init": 1e-3}
        options = {"ipopt": ipopt, "print_time": False, "show_eval_warnings": False}
        self._solver = casadi.nlpsol("centralized", "ipopt", problem, options)
        free = np.full(self._states, np.inf)
        self._bounds = {
            "lbx": np.tile(np.r_[-free, equations.low[self._states : moving]], HORIZON),
            "ubx": np.tile(np.r_[free, equations.high[self._states : moving]], HORIZON),
            "lbg": 0.0,
            "ubg": np.repeat([0.0, np.inf], [equalities.numel(), inequalities.numel()]),
        }
        self._plan = np.tile(equations.start[:moving], (HORIZON, 1))

    def decide(self, point: Array) -> Array | None:
        """The point with the optimal inputs in it, or None if the solve failed."""
        guess = np.vstack([self._plan[1:], self._plan[-1]]).ravel()
        solution = self._solver(x0=guess, p=point, **self._bounds)
        if not self._solver.stats()["success"]:
            return None
        self._plan = solution["x"].full().reshape(self._plan.shape)
        decided, inputs = point.copy(), slice(self._states, self._states + self._inputs)
        decided[inputs] = self._plan[0, inputs]
        return decided


def _period(domain: OdeDomain) -> Any:
    """(point before, point after) -> (cost, equalities, inequalities), by Runge-Kutta steps."""
    equations = domain.equations
    size, count = len(equations.names), len(equations.states)
    (before, earlier), (after, later) = symbols("before", size), symbols("after", size)
    state, rest = casadi.SX.sym("x", count), casadi.SX.sym("rest", size - count)
    flow = casadi.simpleRK(
        casadi.Function(
            "f", [state, rest], [rates_function(equations)(casadi.vertcat(state, rest))]
        ),
        _RUNGE_KUTTA_STEPS,
    ).expand()
    reached = flow(before[:count], after[count:], equations.plant.period_s)
    columns = dict(zip(equations.names[: equations.measured_count], later.T, strict=False))
    cost, equalities, inequalities = 0, [reached - after[:count]], []
    for unit in domain.subsystems.values():
        inputs = unit.view.inputs
        cost += as_column(unit.view.objective.total(columns, earlier[:, inputs]))
        equalities.append(as_column(unit.equalities(later[:, inputs])))
        inequalities.append(as_column(unit.inequalities(later[:, inputs])))
    results = [cost, casadi.vertcat(*equalities), casadi.vertcat(*inequalities)]
    return casadi.Function("period", [before, after], results)


def centralized_cost(domain: OdeDomain, duration_s: float | None) -> float | None:
    """The total cost of a run under the centralized MPC, or None if one of its solves failed."""
    mpc, plant = CentralizedMpc(domain), OdePlant(domain, 0, duration_s, None)
    while not plant.finished:
        decided = mpc.decide(plant.point)
        if decided is None:
            return None
        commands = {
            name: Command(name, 0, decided[unit.view.inputs])
            for name, unit in domain.subsystems.items()
        }
        for _ in range(PERIOD_TICKS):
            plant.advance(commands)
    return plant.total_cost
