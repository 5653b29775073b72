"""Failed, stuck and silent detectors, and the demand that stands in for them."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.service import SATURATION_VEH_PER_S

_STUCK_S, _STUCK_GREEN_S = 240.0, 20.0
_UNSEEN_S = 45.0
"""About a red: so long may a detector take to show its first vehicle, before it is doubted."""
_QUIET_S = 150.0
"""An empty lane that has had no green for this long gets one, in case somebody is unseen."""
_PROOF_GREEN_S = 5.0
"""Anybody who waits unseen has left, and passed the witness, after this much green."""
_OVERDUE_TO_DOUBT_VEH, _OVERDUE_TO_REPORT_VEH, _SILENT_S = 7.0, 25.0, 240.0
"""Traffic comes in bursts, so a silence means little until this many vehicles are overdue."""
_FLOW_MEMORY_S, _LEAST_WATCHED_S = 900.0, 180.0
_MOST_VEH = 20.0


class Health(IntEnum):
    """What a detector's readings say of it."""

    GOOD = 0
    DOUBTED = 1
    """Never seen working, or quieter than it should be. Not reported, but not relied on."""
    SILENT = 2
    STUCK = 3
    FAILED = 4


FAULTS = {
    Health.SILENT: "is silent although its lane has traffic",
    Health.STUCK: "is stuck on, or its lane is blocked",
    Health.FAILED: "gives no valid reading",
}


class Witness(NamedTuple):
    """A second sensor that a lane's vehicles pass, and how many it may count in vain."""

    to_doubt_veh: float
    to_report_veh: float
    lead_s: float = 0.0
    """How long before the detector it may see a vehicle; 0 if it lies downstream."""


EXIT_COUNTS = Witness(to_doubt_veh=1.0, to_report_veh=3.0)
ADVANCE_LOOP = Witness(to_doubt_veh=4.0, to_report_veh=15.0, lead_s=20.0)
"""Drivers change lanes between two loops."""
STOP_BAR = Witness(to_doubt_veh=20.0, to_report_veh=30.0)
"""A whole queue can leave while nobody passes the advance loop."""


class Second(NamedTuple):
    """One second of each detector."""

    occupied: Array
    changed: Array
    counted: Array
    """NaN where the reading was not valid."""
    green: Array
    witnessed: Array
    """Vehicles that the witness puts down to this lane; NaN where it has none that works."""


class DetectorHealth:
    """Judges detectors by what has happened while their readings stayed the same.

    One changed reading restores trust. So does a green that the witness confirms to be unused,
    which tells an empty lane from a dead detector. A push button may be silent for ever.
    """

    def __init__(self, is_button: Array, witness: Witness) -> None:
        self._is_button, self._witness = np.asarray(is_button, dtype=bool), witness
        size = len(is_button)
        self._idle_s, self._idle_green_s, self._missed_veh = np.zeros((3, size))
        self._counted_veh, self._watched_s, self._red_s = np.zeros((3, size))
        self.has_worked = np.zeros(size, dtype=bool)
        self.health = np.zeros(size, dtype=int)
        self.is_quiet = np.zeros(size, dtype=bool)
        """Where a trusted, empty lane is due a green all the same."""
        self.flow_veh_per_s = np.zeros(size)
        """Each detector's recent flow, when it was last known to work."""
        self.is_idle = np.zeros(size, dtype=bool)
        """Where the last second gave no sign that the detector works."""

    @property
    def has_had_green(self) -> Array:
        """Where a lane has had enough green, since its last sign of life, to show who waits."""
        return self._idle_green_s >= _PROOF_GREEN_S

    @property
    def is_contradicted(self) -> Array:
        """Where a detector is faulty, or its witness has seen traffic that it has not."""
        return (self.health >= Health.SILENT) | (self._missed_veh >= self._witness.to_doubt_veh)

    def update(self, second: Second) -> None:
        """Take one second."""
        occupied, green, witness = second.occupied, second.green, self._witness
        failed, has_witness = np.isnan(second.counted), ~np.isnan(second.witnessed)
        missed_veh = self._missed_veh + np.nan_to_num(second.witnessed)
        is_unused = has_witness & ~occupied & (missed_veh == 0.0)
        works = (second.changed | (is_unused & self.has_had_green)) & ~failed
        self.has_worked |= works
        self.is_idle = idle = ~works
        self._idle_s = idle_s = (self._idle_s + 1.0) * idle
        self._idle_green_s = (self._idle_green_s + green) * idle
        self._missed_veh = missed_veh * idle
        self._red_s = (self._red_s + 1.0) * (idle & ~green)

        # A road that has really emptied looks silent too, so its old flow must fade.
        overdue_veh = idle_s * self.flow_veh_per_s * np.exp(-idle_s / _FLOW_MEMORY_S)
        is_unseen = ~self.has_worked & (idle_s >= _UNSEEN_S)
        misses = (self._missed_veh >= witness.to_doubt_veh) & (idle_s >= witness.lead_s)
        # Vehicles that arrive behind a standing one say nothing against it; those that leave do.
        misses &= ~occupied | (witness.lead_s == 0.0)
        doubted = misses | (~occupied & (is_unseen | (overdue_veh >= _OVERDUE_TO_DOUBT_VEH)))
        proved = misses & (self._missed_veh >= witness.to_report_veh)
        is_overdue = ~has_witness & (idle_s >= _SILENT_S) & (overdue_veh >= _OVERDUE_TO_REPORT_VEH)
        is_frozen = (idle_s >= _STUCK_S) & (self._idle_green_s >= _STUCK_GREEN_S)
        health = np.where(doubted & ~self._is_button, Health.DOUBTED, Health.GOOD)
        health[(proved | is_overdue) & ~occupied & ~self._is_button] = Health.SILENT
        health[(proved | is_frozen) & occupied] = Health.STUCK
        health[failed] = Health.FAILED
        self.health = health
        self.is_quiet = (self._red_s >= _QUIET_S) & ~occupied & ~self._is_button

        is_watched = health < Health.SILENT
        kept = np.where(is_watched, np.exp(-1.0 / _FLOW_MEMORY_S), 1.0)
        self._counted_veh = kept * self._counted_veh + np.nan_to_num(second.counted)
        self._watched_s = kept * self._watched_s + is_watched
        flow = self._counted_veh / np.maximum(self._watched_s, _LEAST_WATCHED_S)
        self.flow_veh_per_s = np.where(works, flow, self.flow_veh_per_s)


class AssumedTraffic:
    """The traffic that would just use up each lane's green under the signal's own plan:

        q(t + 1) = q(t) + a - min(q(t) + a, s g),   a = x s f.

    s is the saturation flow, f the share of that plan's cycle for which the lane has green, and
    g is 1 in green. At a load x of 1, an agent that serves this queue gives the lane that share.
    Where nothing but silence speaks against a detector, x is the highest load that its
    junction's working detectors measure: a plan's shares are those of its design traffic.
    """

    def __init__(self, own_green_shares: Array, junction_of_lane: Array) -> None:
        self._capacity_veh_per_s = SATURATION_VEH_PER_S * own_green_shares
        self._junction = junction_of_lane
        self._queue = np.zeros(len(own_green_shares))

    def step(self, health: DetectorHealth, green: Array) -> tuple[Array, Array]:
        """The queue to assume on each lane, and the vehicles that have just left it.

        It builds up from a detector's last sign of life, and shows once that is doubted.
        """
        load = np.where(health.is_contradicted, 1.0, self._junction_load(health))
        waiting = np.minimum(self._queue + load * self._capacity_veh_per_s, load * _MOST_VEH)
        waiting *= health.is_idle
        left = np.minimum(waiting, SATURATION_VEH_PER_S * green)
        self._queue = waiting - left
        distrusted = health.health != Health.GOOD
        # A doubt that one green may still clear up must not add to the counts.
        left *= distrusted & health.has_had_green
        return np.maximum(np.round(self._queue) * distrusted, health.is_quiet), left

    def _junction_load(self, health: DetectorHealth) -> Array:
        """By lane: its junction's highest flow over capacity; 1 until some detector has worked."""
        load = health.flow_veh_per_s / np.maximum(self._capacity_veh_per_s, 1e-3)
        highest = np.full(len(load), -1.0)
        np.maximum.at(highest, self._junction[health.has_worked], load[health.has_worked])
        return np.where(highest < 0.0, 1.0, np.minimum(highest, 1.0))[self._junction]
