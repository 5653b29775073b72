"""Adaptive timing's retuning: how patient the switching rules are with a green."""

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.messages import Tuning
from fuzzy_agents.settings import Membership
from mpc_coordinator.mpc import Plan
from mpc_coordinator.snapshot import Snapshot, parameters_of
from signal_control.adaptive.sequence_choice import SWITCHING
from signal_control.adaptive.stage_choice import switching_rules
from signal_control.model.subsystem import SignalSubsystem
from signal_control.retuning.congestion import congestion

_LONG_QUEUE_PATIENCE = (slice(None), slice(2, None), slice(2, None))
"""Of the consequents: the weights of the flow stopped, in the rules for a long rival queue."""
_MEMORY = 0.8
_RANGE = (0.2, 2.0)
_LEAST_CHANGE = 0.01
_SCALES = 1.15 ** np.arange(-5.0, 6.0)


class Patience:
    """Steers the greens that the switching rules produce toward the optimal ones:

        log m <- 0.8 log m + c log(g* / g).

    m multiplies the initial patience of the rules for long queues, g is the mean green lately
    shown and g* the optimal one. c is the signal's `congestion`.
    """

    def __init__(self, membership: Membership, horizon: int) -> None:
        self._membership, self._horizon = membership, horizon
        self._initial: dict[str, RuleBase] = {}

    def advise(
        self,
        snapshots: Mapping[str, Snapshot],
        plans: Mapping[str, Plan] | None,
        tunings: Mapping[str, Tuning],
    ) -> Mapping[str, Tuning]:
        """The tunings, with new switching rules for each signal whose patience should change."""
        advised = dict(tunings)
        for name, snapshot in snapshots.items():
            wanted_s = plans[name].inputs.mean(0) if plans else self._best_alone(snapshot)
            rules = self._retuned(name, snapshot, wanted_s)
            if rules is not None:
                advised[name] = tunings[name].adding(rules.parameters(SWITCHING))
        return advised

    def _retuned(self, name: str, snapshot: Snapshot, wanted_s: Array) -> RuleBase | None:
        subsystem = cast(SignalSubsystem, snapshot.subsystem)
        if name not in self._initial:
            self._initial[name] = switching_rules(subsystem.junction, self._membership)
        status, initial, part = snapshot.status, self._initial[name], _LONG_QUEUE_PATIENCE
        rules = initial.with_parameters(parameters_of(status, SWITCHING))
        visits = subsystem.dynamics.load(status.disturbance).visits
        error = np.log((visits @ wanted_s) / (visits @ status.input))
        present = np.clip(rules.consequents[part].sum() / initial.consequents[part].sum(), *_RANGE)
        factor = np.clip(present**_MEMORY * np.exp(congestion(snapshot) * error), *_RANGE) / present
        if abs(factor - 1.0) < _LEAST_CHANGE:
            return None
        consequents = rules.consequents.copy()
        consequents[part] *= factor
        return replace(rules, consequents=np.clip(consequents, *rules.bounds))

    def _best_alone(self, snapshot: Snapshot) -> Array:
        """The multiple of its present greens that suits a signal's own model best."""
        subsystem, status = snapshot.subsystem, snapshot.status
        greens_s = subsystem.admissible(_SCALES[:, None] * status.input)
        coming = np.tile(status.disturbance, (self._horizon, 1))
        return greens_s[snapshot.cost_of([greens_s] * self._horizon, coming).argmin()]
