"""The centralized MPC over all the agents' fuzzy models."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

import casadi
import numpy as np

from fuzzy_agents.arrays import Array
from mpc_coordinator.problem import Plan, Problem, Stage
from mpc_coordinator.settings import CoordinatorSettings
from mpc_coordinator.snapshot import Snapshot, SnapshotReader
from mpc_coordinator.solver import SolveError, Solver

__all__ = ["IntegratedMpc", "Mpc", "Plan", "SolveError"]


class Mpc(ABC):
    """A way to solve the `Problem`, each time from the last solution."""

    def __init__(
        self, readers: Mapping[str, SnapshotReader], settings: CoordinatorSettings
    ) -> None:
        self._problem = Problem(readers, settings.horizon)
        self._plans: dict[str, Plan] = {}

    def solve(
        self, snapshots: Mapping[str, Snapshot], outside: Mapping[str, Array] | None = None
    ) -> dict[str, Plan]:
        """Each given subsystem's plan. Raises SolveError, and then starts afresh the next time.

        `outside` has y(l) - y(now) of other regions' subsystems, a row a period but the last.
        """
        last, self._plans = self._plans, {}
        start, parameters = self._problem.pose(snapshots, outside or {}, last)
        self._plans = self._problem.plans(snapshots, self._optimum(start, parameters), parameters)
        return self._plans

    @abstractmethod
    def _optimum(self, start: Any, parameters: Any) -> Any:
        """The best inputs. Raises SolveError."""


class IntegratedMpc(Mpc):
    """Solves for all inputs at once. States and coupled flows are unknowns too, for sparsity."""

    def __init__(
        self, readers: Mapping[str, SnapshotReader], settings: CoordinatorSettings
    ) -> None:
        super().__init__(readers, settings)
        problem = self._problem
        stages, unknowns, residuals, guesses = self._lift()
        free = np.full(unknowns.numel(), np.inf)
        equalities = casadi.vertcat(residuals, *(stage.equalities for stage in stages))
        self._solver = Solver(
            casadi.vertcat(problem.inputs, unknowns),
            problem.parameters,
            sum(stage.cost for stage in stages),
            (equalities, casadi.vertcat(*(stage.inequalities for stage in stages))),
            (np.append(problem.bounds[0], -free), np.append(problem.bounds[1], free)),
            settings.solver_iterations,
        )
        guess = casadi.vertcat(problem.inputs, guesses)
        self._guess = casadi.Function("guess", [problem.inputs, problem.parameters], [guess])

    def _lift(self) -> tuple[list[Stage], Any, Any, Any]:
        """All stages; the further unknowns, what ties them to the model, and feasible values."""
        problem, lifted = self._problem, []
        stages: dict[str, list[Stage]] = {name: [] for name in problem.parts}
        changes: dict[str, Any] = {}
        for period in range(problem.horizon):
            for name, part in problem.parts.items():
                rolled, flows = problem.stages[name][period], part.flows(period, changes)
                if period:
                    unknown = casadi.SX.sym("w", flows.numel())
                    lifted.append((unknown, flows - unknown, rolled.flows))
                    flows = unknown
                # Nothing follows the last state, so it needs no unknown of its own.
                is_last = period == problem.horizon - 1
                state = None if is_last else casadi.SX.sym("x", rolled.state.numel())
                stage = part.stage(stages[name], flows, state)
                if not is_last:
                    lifted.append((state, stage.predicted - state, rolled.state))
                stages[name].append(stage)
            changes = {name: part.change(stages[name][-1]) for name, part in problem.parts.items()}
        unknowns, residuals, guesses = (casadi.vertcat(*each) for each in zip(*lifted, strict=True))
        return [stage for each in stages.values() for stage in each], unknowns, residuals, guesses

    def _optimum(self, start: Any, parameters: Any) -> Any:
        return self._solver(self._guess(start, parameters), parameters)[: start.numel()]
