"""The agent of a unit, and the part of the top layer that tells it its neighbours' plans.

A neighbour's state can move far while a measurement is under way. An agent that took it as
constant would estimate its own state wrongly, and the MPC's loop would oscillate.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from fuzzy_agents.agent import Agent
from fuzzy_agents.arrays import Array
from fuzzy_agents.estimator import Estimator
from fuzzy_agents.history import Series
from fuzzy_agents.messages import Status, Tuning
from fuzzy_agents.settings import AgentSettings
from ode_plants.subsystem import UnitSubsystem

if TYPE_CHECKING:
    from mpc_coordinator.mpc import Plan
    from mpc_coordinator.snapshot import Snapshot

_FORECAST_PERIODS = 2
_KEPT_PERIODS = 64


class _ForecastingEstimator(Estimator):
    """Takes a neighbour's mean over a period once both ends are measured, and its plan before."""

    def __init__(self, subsystem: UnitSubsystem, settings: AgentSettings) -> None:
        super().__init__(subsystem, settings)
        free = np.full(subsystem.initial_disturbance.size, np.inf)
        self.planned = Series(-free, free, _KEPT_PERIODS)
        self._end_shares = subsystem.end_shares

    def disturbance(self, period: int) -> Array:
        expected, known = super().disturbance(period), self.history.disturbances
        if period in known and period + 1 in known:
            return expected + self._end_shares * (known[period + 1] - expected)
        if period not in self.planned:
            return expected
        return np.where(np.isnan(self.planned[period]), expected, self.planned[period])

    def _roll(self, start: int, end: int) -> Array:
        state, subsystem = self.history.states[start], self._subsystem
        for period in range(start, end):
            applied = self.history.inputs.held(period, subsystem.initial_input)
            after = self.model.step(state, applied, self.disturbance(period))
            state = np.clip(after, *subsystem.state_bounds)
        return state


class UnitAgent(Agent):
    """Reports the state at its next decision, as that is the first that a tuning can change."""

    estimator: _ForecastingEstimator

    def __init__(self, subsystem: UnitSubsystem, settings: AgentSettings) -> None:
        super().__init__(subsystem, settings)
        self.estimator = _ForecastingEstimator(subsystem, settings)

    def _decide(self, step: int) -> Status:
        status = super()._decide(step)
        state = self.estimator.model.step(status.state, self.input, status.disturbance)
        kept = self.settings.tuning_window
        return replace(
            status,
            state=np.clip(state, *self.subsystem.state_bounds),
            input=self.input,
            disturbance=self.estimator.disturbance(self._period + 1),
            past_states=_moved_on(status.past_states, status.state, kept),
            past_inputs=_moved_on(status.past_inputs, self.input, kept),
            past_disturbances=_moved_on(status.past_disturbances, status.disturbance, kept),
        )

    def retune(self, tuning: Tuning) -> None:
        """Adopt a tuning whole, or raise ValueError and change nothing."""
        shape = (_FORECAST_PERIODS, self.subsystem.initial_disturbance.size)
        if tuning.context.size not in (0, shape[0] * shape[1]) or np.isinf(tuning.context).any():
            raise ValueError("its forecast of the neighbours is infinite or of the wrong size")
        super().retune(tuning)
        if tuning.context.size:
            first = tuning.step // self.subsystem.period_steps + 2
            for period, planned in enumerate(tuning.context.reshape(shape), first):
                self.estimator.planned.store(period, planned)


def _moved_on(window: Array, newest: Array, periods: int) -> Array:
    return np.concatenate([window, newest])[-periods * newest.size :]


class Forecaster:
    """Adds to each tuning the planned values of the agent's disturbance; NaN where none is."""

    def __init__(self, subsystems: Mapping[str, UnitSubsystem], variables: int) -> None:
        self._subsystems, self._variables = subsystems, variables

    def advise(
        self,
        snapshots: Mapping[str, "Snapshot"],
        plans: Mapping[str, "Plan"] | None,
        tunings: Mapping[str, Tuning],
    ) -> Mapping[str, Tuning]:
        """The round's tunings with the forecasts, which need plans."""
        if plans is None:
            return tunings
        points = np.full((_FORECAST_PERIODS, self._variables), np.nan)
        for name, plan in plans.items():
            points[:, self._subsystems[name].sent] = plan.outputs[1 : 1 + _FORECAST_PERIODS]
        return {
            name: replace(tuning, context=points[:, self._subsystems[name].disturbances].ravel())
            for name, tuning in tunings.items()
        }
