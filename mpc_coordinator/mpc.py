"""The centralized MPC over all the agents' fuzzy models."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import casadi
import numpy as np

from fuzzy_agents.arrays import Array
from mpc_coordinator.settings import CoordinatorSettings
from mpc_coordinator.snapshot import Snapshot, SnapshotReader
from mpc_coordinator.symbolic import model_parameters, period_function


class SolveError(RuntimeError):
    """The solver did not reach an optimum."""


@dataclass(frozen=True)
class Plan:
    """One subsystem's part of the optimum, a row for each period of the horizon."""

    inputs: Array
    states: Array
    """The state that each input leads to."""
    disturbances: Array
    """With the neighbours' planned outputs in them."""
    optimal_cost: float
    """phi_s."""
    outputs: Array
    """What neighbours feel: now, then from each period."""


class _Part:
    """The symbols of one subsystem. Its unknowns are u, x and the coupled entries of v."""

    def __init__(self, reader: SnapshotReader, horizon: int) -> None:
        self.subsystem = subsystem = reader.subsystem
        self.period = period_function(subsystem, reader.prior)
        self.coupled = sorted(
            {int(row) for each in subsystem.couplings for row in np.nonzero(each.gain)[0]}
        )
        symbol, sizes = casadi.SX.sym, self.period.size1_in
        self.inputs = symbol("u", sizes(1), horizon)
        self.states = symbol("x", sizes(0), horizon)
        self.changes = symbol("dv", len(self.coupled), horizon - 1)
        self.unknowns = casadi.veccat(self.inputs, self.states, self.changes)
        state, applied, theta = (symbol("p", sizes(index)) for index in (0, 1, 5))
        expected, self.heard = symbol("v", sizes(3), horizon), symbol("heard")
        present_outputs = symbol("y", self.period.size1_out(2))
        self.parameters = casadi.veccat(
            state, applied, expected, theta, present_outputs, self.heard
        )
        self.disturbances = casadi.SX(expected)
        self.stand_in = reader.stand_in()
        if self.coupled:
            self.disturbances[self.coupled, 1:] += self.changes
        predicted, costs, outputs, equalities, self.inequalities = self.period.map(horizon)(
            casadi.horzcat(state, self.states[:, :-1]),
            self.inputs,
            casadi.horzcat(applied, self.inputs[:, :-1]),
            self.disturbances,
            self.states,
            theta,
        )
        self.cost = casadi.sum2(costs)
        self.equalities = casadi.veccat(predicted - self.states, equalities)
        self.outputs = casadi.horzcat(present_outputs, outputs)
        self.output_changes = self.heard * (
            outputs[:, :-1] - casadi.repmat(present_outputs, 1, horizon - 1)
        )
        free = np.full(self.unknowns.numel() - self.inputs.numel(), np.inf)
        low, high = (np.tile(side, horizon) for side in subsystem.input_bounds)
        self.low, self.high = np.concatenate([low, -free]), np.concatenate([high, free])

    def coupling_residuals(self, parts: Mapping[str, "_Part"]) -> Any:
        residuals = self.changes
        for source, gain in self.subsystem.couplings:
            if self.coupled and source in parts:
                sparse_gain = casadi.sparsify(casadi.DM(gain[self.coupled]))
                residuals = residuals - self.heard * (sparse_gain @ parts[source].output_changes)
        return casadi.vec(residuals)

    def numbers(self, snapshot: Snapshot, outside: Mapping[str, Array]) -> Array:
        status = snapshot.status
        expected = np.tile(status.disturbance, (self.inputs.shape[1], 1))
        for source, gain in self.subsystem.couplings:
            if source in outside:
                expected[1:] += outside[source] @ gain.T
        heard = snapshot is not self.stand_in
        outputs = self.subsystem.present_outputs(status.state, status.disturbance)
        theta = model_parameters(snapshot.model)
        return np.concatenate(
            [status.state, status.input, expected, theta, outputs, heard], axis=None
        )

    def guess(self, snapshot: Snapshot, inputs: Array) -> Array:
        """Unknowns that satisfy the model, so that the solver starts near feasibility."""
        states = [snapshot.status.state]
        for control in inputs:
            states.append(snapshot.model.step(states[-1], control, snapshot.status.disturbance))
        return np.concatenate([inputs, states[1:], np.zeros(self.changes.numel())], axis=None)


class IntegratedMpc:
    """min_u sum_s phi_s, where phi_s = sum_{l = k}^{k + N - 1} J_s(x_s(l + 1), u_s(l), u_s(l - 1)),

    subject to each agent's identified model, its constraints on u, and the couplings

        v_s(l + 1) = v_s(k) + sum_t G_st (y_t(l) - y_t(now)).

    N is the horizon, v_s(k) the disturbance that agent s expects, y_t a neighbour's outputs
    and G_st the coupling's gain. Coupling the changes, not the levels, leaves no offset where a
    gain is inexact. A blend of rules is not convex, so the optimum is a local one.
    """

    def __init__(
        self, readers: Mapping[str, SnapshotReader], settings: CoordinatorSettings
    ) -> None:
        self._horizon = settings.horizon
        self._parts = {name: _Part(reader, settings.horizon) for name, reader in readers.items()}
        parts = self._parts.values()
        unknowns = casadi.vertcat(*(part.unknowns for part in parts))
        parameters = casadi.vertcat(*(part.parameters for part in parts))
        equalities = casadi.vertcat(
            *(part.equalities for part in parts),
            *(part.coupling_residuals(self._parts) for part in parts),
        )
        inequalities = casadi.veccat(*(part.inequalities for part in parts))
        problem = {
            "x": unknowns,
            "p": parameters,
            "f": sum(part.cost for part in parts),
            "g": casadi.vertcat(equalities, inequalities),
        }
        # Bounded by iterations, never by the clock, so that runs repeat exactly.
        ipopt = {"print_level": 0, "sb": "yes", "max_iter": settings.solver_iterations, "tol": 1e-3}
        options = {"ipopt": ipopt, "print_time": False, "show_eval_warnings": False}
        self._solver = casadi.nlpsol("mpc", "ipopt", problem, {**options, "calc_lam_p": False})
        self._bounds = {
            "lbx": np.concatenate([part.low for part in parts]),
            "ubx": np.concatenate([part.high for part in parts]),
            "lbg": 0.0,
            "ubg": np.repeat([0.0, np.inf], [equalities.numel(), inequalities.numel()]),
        }
        results = [
            each
            for part in parts
            for each in (part.inputs, part.states, part.disturbances, part.cost, part.outputs)
        ]
        self._unpack = casadi.Function("unpack", [unknowns, parameters], results)
        self._plans: dict[str, Plan] = {}

    def solve(
        self, snapshots: Mapping[str, Snapshot], outside: Mapping[str, Array] | None = None
    ) -> dict[str, Plan]:
        """Every subsystem's plan. Raises SolveError, and then starts afresh the next time."""
        last, self._plans = self._plans, {}
        guesses, numbers = [], []
        for name, part in self._parts.items():
            snapshot = snapshots.get(name, part.stand_in)
            control = part.subsystem.admissible(snapshot.status.input)
            inputs = last[name].inputs if name in last else np.tile(control, (self._horizon, 1))
            guesses.append(part.guess(snapshot, inputs))
            numbers.append(part.numbers(snapshot, outside or {}))
        parameters = np.concatenate(numbers)
        solution = self._solver(x0=np.concatenate(guesses), p=parameters, **self._bounds)
        statistics = self._solver.stats()
        if not statistics["success"]:
            raise SolveError(f"the MPC solve ended with {statistics['return_status']}")
        results = [each.full().T for each in self._unpack(solution["x"], parameters)]
        for index, name in enumerate(self._parts):
            inputs, states, disturbances, cost, outputs = results[5 * index : 5 * index + 5]
            if name in snapshots:
                self._plans[name] = Plan(inputs, states, disturbances, cost.item(), outputs)
        return self._plans
