"""The coordinator's MPC problem, stated for do-mpc."""

import warnings
from collections.abc import Mapping
from typing import Any

import casadi
import numpy as np

from mpc_coordinator.snapshot import Snapshot, SnapshotReader
from mpc_coordinator.symbolic import Period, model_parameters, period_function

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # It names each optional part that is not installed.
    import do_mpc


def _period(reader: SnapshotReader) -> Any:
    """Without the repeats that tracing leaves, and that a model written by hand would lack."""
    traced = period_function(reader.subsystem, reader.prior)
    return casadi.Function("period", traced.sx_in(), traced(*traced.sx_in()), {"cse": True})


class DoMpc:
    """The same traced models, costs, constraints and couplings, as one discrete do-mpc model.

    Its state also holds the last input and the neighbours' change to the disturbance, which
    the cost and the couplings need. Like ours, each solve starts from the last solution.
    """

    def __init__(
        self, readers: Mapping[str, SnapshotReader], horizon: int, tolerance: float
    ) -> None:
        self._readers = readers
        self._coupled = [Period.of(each.subsystem, each.prior).coupled for each in readers.values()]
        model = self._model()
        self._mpc = mpc = do_mpc.controller.MPC(model)
        mpc.settings.n_horizon, mpc.settings.t_step = horizon, 1.0
        mpc.settings.store_lagr_multiplier = False
        mpc.settings.supress_ipopt_output()
        mpc.settings.nlpsol_opts["ipopt.tol"] = tolerance
        mpc.set_objective(mterm=casadi.DM(0.0), lterm=model.aux["cost"])
        mpc.set_rterm()
        for index, reader in enumerate(readers.values()):
            for side, bound in zip(("lower", "upper"), reader.subsystem.input_bounds, strict=True):
                mpc.bounds[side, "_u", f"u{index}"] = bound
        mpc.set_nl_cons("limits", model.aux["excess"], ub=0.0)
        self._numbers = mpc.get_p_template(1)
        mpc.set_p_fun(lambda _: self._numbers)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)  # Of its own use of NumPy on CasADi.
            mpc.setup()

    def _model(self) -> Any:
        model = do_mpc.model.Model("discrete", "SX")
        cost, excess, output_changes = 0.0, [], {}
        for index, (name, reader) in enumerate(self._readers.items()):
            period, coupled = _period(reader), self._coupled[index]
            size = period.size1_in
            state, before, control, expected, theta, outputs_now = (
                model.set_variable(kind, f"{letter}{index}", count)
                for kind, letter, count in (
                    ("_x", "x", size(0)),
                    ("_x", "before", size(1)),
                    ("_u", "u", size(1)),
                    ("_p", "v", size(3)),
                    ("_p", "theta", size(5)),
                    ("_p", "y", period.size1_out(2)),
                )
            )
            disturbance = casadi.SX(expected)
            if coupled:
                disturbance[coupled] += model.set_variable("_x", f"dv{index}", len(coupled))
            after = period(state, control, before, disturbance, state, theta)[0]
            _, own_cost, outputs, equalities, inequalities = period(
                state, control, before, disturbance, after, theta
            )
            model.set_rhs(f"x{index}", after)
            model.set_rhs(f"before{index}", control)
            cost, output_changes[name] = cost + own_cost, outputs - outputs_now
            excess += [-inequalities, equalities, -equalities]
        for index, reader in enumerate(self._readers.values()):
            if coupled := self._coupled[index]:
                changes = (
                    casadi.sparsify(casadi.DM(gain[coupled])) @ output_changes[source]
                    for source, gain in reader.subsystem.couplings
                )
                model.set_rhs(f"dv{index}", sum(changes))
        model.set_expression("cost", cost)
        model.set_expression("excess", casadi.vertcat(*excess))
        model.setup()
        return model

    def solve(self, snapshots: Mapping[str, Snapshot]) -> float:
        """The optimal cost, or NaN if the solve fails."""
        mpc, state, numbers = self._mpc, [], []
        for name, coupled in zip(self._readers, self._coupled, strict=True):
            snapshot = snapshots[name]
            status, theta = snapshot.status, model_parameters(snapshot.model)
            outputs = snapshot.subsystem.present_outputs(status.state, status.disturbance)
            state += [status.state, status.input, np.zeros(len(coupled))]
            numbers += [status.disturbance, theta, outputs]
        self._numbers.master = casadi.DM(np.concatenate(numbers))
        start = np.concatenate(state)
        if not mpc.flags["set_initial_guess"]:
            mpc.x0, mpc.u0 = start, np.concatenate(state[1::3])
            mpc.set_initial_guess()
        mpc.make_step(start)
        if not mpc.solver_stats["success"]:
            return np.nan
        return float(mpc.solver_stats["iterations"]["obj"][-1])
