"""Adaptive timing's retuning: how patient the switching rules are with a green."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.messages import Tuning
from fuzzy_agents.settings import Membership
from mpc_coordinator.mpc import Plan
from mpc_coordinator.snapshot import SnapshotOf, parameters_of
from signal_control.adaptive.switching_rules import (
    FLOW_TERMS,
    LONG_QUEUE_RULES,
    SWITCHING,
    switching_rules,
)
from signal_control.control_settings import Retuning
from signal_control.model.subsystem import SignalSubsystem
from signal_control.retuning.congestion import congestion

_LEAST_CHANGE = 0.01
_SCALES = 1.15 ** np.arange(-5.0, 6.0)


class Patience:
    """Steers the greens that the switching rules produce toward the optimal ones:

        log m <- r log m + c log(g* / g).

    m multiplies the initial patience of the rules for long queues, g is the mean green lately
    shown and g* the optimal one. c is the signal's `congestion`, and r `patience_memory`.
    """

    def __init__(self, membership: Membership, horizon: int, settings: Retuning) -> None:
        self._membership, self._horizon, self._settings = membership, horizon, settings
        self._initial: dict[str, RuleBase] = {}

    def advise(
        self,
        snapshots: Mapping[str, SnapshotOf[SignalSubsystem]],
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

    def _retuned(
        self, name: str, snapshot: SnapshotOf[SignalSubsystem], wanted_s: Array
    ) -> RuleBase | None:
        subsystem = snapshot.subsystem
        if name not in self._initial:
            self._initial[name] = switching_rules(subsystem.junction, self._membership)
        status, initial, part = (
            snapshot.status,
            self._initial[name],
            np.s_[:, LONG_QUEUE_RULES, FLOW_TERMS],
        )
        rules = initial.with_parameters(parameters_of(status, SWITCHING))
        visits = subsystem.dynamics.load(status.disturbance).visits
        error = np.log((visits @ wanted_s) / (visits @ status.input))
        own = self._settings
        limits = own.least_patience, own.most_patience
        present = np.clip(rules.consequents[part].sum() / initial.consequents[part].sum(), *limits)
        factor = (
            np.clip(
                present**own.patience_memory * np.exp(congestion(snapshot, own) * error), *limits
            )
            / present
        )
        if abs(factor - 1.0) < _LEAST_CHANGE:
            return None
        consequents = rules.consequents.copy()
        consequents[part] *= factor
        return replace(rules, consequents=np.clip(consequents, *rules.bounds))

    def _best_alone(self, snapshot: SnapshotOf[SignalSubsystem]) -> Array:
        """The multiple of its present greens that suits a signal's own model best."""
        subsystem, status = snapshot.subsystem, snapshot.status
        greens_s = subsystem.admissible(_SCALES[:, None] * status.input)
        coming = np.tile(status.disturbance, (self._horizon, 1))
        return greens_s[snapshot.cost_of([greens_s] * self._horizon, coming).argmin()]
