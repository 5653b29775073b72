"""What the MPC says that a vehicle costs if a short roll-out leaves it in its queue."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fuzzy_agents.messages import Tuning
from mpc_coordinator.mpc import Plan
from mpc_coordinator.snapshot import SnapshotOf
from signal_control.model.subsystem import SignalSubsystem


class MarginalCosts:
    """lambda_l = d phi_s / d x_l, in vehicle-seconds for one more vehicle on lane l.

    At the optimum the inputs need not move for a first derivative. A lane that clears in every
    cycle gets next to nothing, and one that cannot clear gets the MPC's whole horizon.
    """

    def __init__(self, horizon: int) -> None:
        self._horizon = horizon

    def advise(
        self,
        snapshots: Mapping[str, SnapshotOf[SignalSubsystem]],
        plans: Mapping[str, Plan] | None,
        tunings: Mapping[str, Tuning],
    ) -> Mapping[str, Tuning]:
        """The tunings, with the lanes' costs as their context. With no plan, the greens stay."""
        advised = {}
        for name, snapshot in snapshots.items():
            status = snapshot.status
            inputs, coming = (
                np.tile(each, (self._horizon, 1)) for each in (status.input, status.disturbance)
            )
            if plans:
                inputs, coming = plans[name].inputs, plans[name].disturbances
            probes = status.state + np.eye(status.state.size + 1, status.state.size)
            minutes = replace(snapshot, status=replace(status, state=probes)).cost_of(
                inputs, coming
            )
            advised[name] = replace(
                tunings[name], context=60.0 * np.maximum(minutes[:-1] - minutes[-1], 0.0)
            )
        return advised
