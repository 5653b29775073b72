"""Failed, stuck and silent detectors, and the demand that stands in for them."""

from enum import IntEnum

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.service import SATURATION_VEH_PER_S

_STUCK_S, _STUCK_GREEN_S = 240.0, 20.0
_QUIET_S, _SILENT_S = 300.0, 900.0
_IMPROBABLE_S, _IMPROBABLE_VEH = 240.0, 25.0
"""Real traffic comes in bursts, so a silence is a fault only once this many are overdue."""
_FLOW_MEMORY_S, _LEAST_WATCHED_S = 900.0, 180.0
_FAULTY_VEH_PER_S = 0.1
_QUIET_VEH_PER_S = 1.0 / 150.0
_MOST_VEH = 20.0


class Health(IntEnum):
    """What a detector's readings say of it."""

    GOOD = 0
    QUIET = 1
    """No vehicle for a while, as on any little-used lane. Not reported, but served."""
    SILENT = 2
    STUCK = 3
    FAILED = 4


FAULTS = {
    Health.SILENT: "is silent, or its lane is unused",
    Health.STUCK: "is stuck on, or its lane is blocked",
    Health.FAILED: "gives no valid reading",
}


class DetectorHealth:
    """Judges detectors by how long their readings have stayed the same.

    One changed reading restores trust. A push button may be silent for ever.
    """

    def __init__(self, is_button: Array) -> None:
        self._may_be_silent = np.asarray(is_button, dtype=bool)
        self._idle_s, self._idle_green_s, self._counted, self._watched_s = np.zeros(
            (4, len(is_button))
        )
        self.health = np.zeros(len(is_button), dtype=int)
        self.flow_veh_per_s = np.zeros(len(is_button))
        """Each detector's recent flow, when its reading last changed."""

    def update(
        self, span_s: float, occupied: Array, changed: Array, counted: Array, green: Array
    ) -> None:
        """Take the last `span_s` seconds. `counted` is NaN where a reading was not valid."""
        failed = np.isnan(counted)
        self._idle_s = np.where(changed, 0.0, self._idle_s + span_s)
        self._idle_green_s = np.where(changed, 0.0, self._idle_green_s + span_s * green)
        idle_s = self._idle_s
        empty = np.logical_not(occupied) & ~self._may_be_silent
        improbable = (idle_s >= _IMPROBABLE_S) & (idle_s * self.flow_veh_per_s >= _IMPROBABLE_VEH)
        health = np.where(empty & (idle_s >= _QUIET_S), Health.QUIET, Health.GOOD)
        health[empty & (improbable | (idle_s >= _SILENT_S))] = Health.SILENT
        stuck = (idle_s >= _STUCK_S) & (self._idle_green_s >= _STUCK_GREEN_S)
        health[np.logical_and(occupied, stuck)] = Health.STUCK
        health[failed] = Health.FAILED
        self.health = health
        kept = np.where(health >= Health.SILENT, 1.0, np.exp(-span_s / _FLOW_MEMORY_S))
        self._counted = kept * self._counted + np.where(failed, 0.0, counted)
        self._watched_s = kept * self._watched_s + span_s * (health < Health.SILENT)
        flow = self._counted / np.maximum(self._watched_s, _LEAST_WATCHED_S)
        self.flow_veh_per_s = np.where(changed & ~failed, flow, self.flow_veh_per_s)

    @property
    def assumed_veh_per_s(self) -> Array:
        """The flow to assume where a detector is not trusted, and 0 elsewhere."""
        least = np.where(self.health >= Health.STUCK, _FAULTY_VEH_PER_S, _QUIET_VEH_PER_S)
        # A road that has really emptied looks silent too, so its old flow must fade.
        faded = np.where(self.health >= Health.STUCK, 1.0, np.exp(-self._idle_s / _FLOW_MEMORY_S))
        return np.maximum(faded * self.flow_veh_per_s, least) * (self.health != Health.GOOD)


def assumed_queue(queue: Array, flow_veh_per_s: Array, green: Array) -> tuple[Array, Array]:
    """The queue of lanes that nobody sees, a second on, and the vehicles that left them:

        q(t + 1) = q(t) + a - min(q(t) + a, s g).

    a is the assumed flow, s the saturation flow, and g is 1 in green.
    """
    waiting = np.minimum(queue + flow_veh_per_s, _MOST_VEH) * (flow_veh_per_s > 0.0)
    left = np.minimum(waiting, SATURATION_VEH_PER_S * green)
    return waiting - left, left
