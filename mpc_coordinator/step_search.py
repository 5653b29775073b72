"""How far the decomposed MPC moves toward its subproblems' answers."""

from collections.abc import Sequence

import casadi
import numpy as np

from fuzzy_agents.arrays import Array
from mpc_coordinator.problem import Problem

_FEASIBLE = 1e-5
_SHARES = 0.5 ** np.arange(10)[:, None]
_PROBE = 1e-4


class StepSearch:
    """Judges inputs by the true joint cost, rolling all the models out together."""

    def __init__(self, problem: Problem) -> None:
        self._low, self._high = problem.bounds
        stages = [stage for each in problem.stages.values() for stage in each]
        breaches = [casadi.vertcat(s.equalities, -s.equalities, -s.inequalities) for s in stages]
        cost, given = sum(stage.cost for stage in stages), [problem.inputs, problem.parameters]
        breach = casadi.mmax(casadi.vertcat(0.0, *breaches))
        self._merit = casadi.Function("merit", given, [cost, breach])
        self._slope = casadi.Function("slope", given, [casadi.gradient(cost, problem.inputs)])

    def cost(self, inputs: Array, parameters: casadi.DM) -> float:
        """The joint cost, or infinity for inputs that break a constraint."""
        cost, breach = (float(each) for each in self._merit(inputs, parameters))
        return cost if breach <= _FEASIBLE else np.inf

    def best(
        self, inputs: Array, proposal: Array, moves: Sequence[Array], parameters: casadi.DM
    ) -> Array:
        """The cheapest feasible point toward the proposal, or toward a blend with past moves.

        Subsystems that answer apart zigzag where couplings are strong. The blend cures that,
        as in the method of conjugate gradients.
        """
        free = np.minimum(proposal - self._low, self._high - proposal) > _FEASIBLE
        step = proposal - inputs
        blend = self._newton(inputs, np.array([step, *(free * each for each in moves)]), parameters)
        trials = np.vstack([inputs, inputs + _SHARES * step, inputs + _SHARES * blend])
        trials = np.clip(trials, self._low, self._high)
        costs, breaches = (each.full()[0] for each in self._merit(trials.T, parameters))
        return trials[np.where((breaches <= _FEASIBLE) & (costs < np.inf), costs, np.inf).argmin()]

    def _newton(self, inputs: Array, directions: Array, parameters: casadi.DM) -> Array:
        """The Newton step of the joint cost within the span of the directions."""
        _, lengths, basis = np.linalg.svd(directions, full_matrices=False)
        basis = basis[lengths >= 1e-8 * lengths[0]]
        probes = np.vstack([inputs, inputs + _PROBE * basis])
        slopes = basis @ np.nan_to_num(self._slope(probes.T, parameters).full())
        curvature = (slopes[:, 1:] - slopes[:, :1]) / _PROBE
        return -np.linalg.lstsq(curvature, slopes[:, 0], rcond=None)[0] @ basis
