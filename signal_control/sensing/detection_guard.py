"""Puts assumed demand in place of the lanes that tracking detection gets wrong."""

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.sensing.detection import FREE_EXIT_VEH
from signal_control.sensing.detector_health import (
    EXIT_COUNTS,
    FAULTS,
    AssumedTraffic,
    DetectorHealth,
    Health,
    Second,
)
from signal_control.sensing.network_index import NetworkIndex

_CLEARING_S = 5.0
"""Vehicles may be counted on an exit this long after the green that let them go."""


class DetectionGuard:
    """Judges each lane of a network, with the counts on the junctions' exits as its witness."""

    def __init__(self, index: NetworkIndex) -> None:
        self._index, lanes, moves = index, len(index.lanes), len(index.lane_of_move)
        is_button = np.array([lane.crossing for _, lane in index.lanes], bool)
        self._health = DetectorHealth(is_button, EXIT_COUNTS)
        self._assumed = AssumedTraffic(index.own_green_shares, index.junction_of_lane)
        self._present, self._exited = np.zeros(lanes), np.zeros(index.exit_count)
        self._read_departed, self._departed, self._closed_s = np.zeros((3, moves))
        self.faults: dict[int, str] = {}
        """A sentence by lane position."""

    def mend(
        self, queue: Array, disturbance: Array, exited: Array, green: Array
    ) -> tuple[Array, Array]:
        """Take one second's state and disturbance.

        `exited` is the running count of each exit, and `green` is 1 for each link that may go.
        """
        index, disturbance = self._index, disturbance.copy()
        seen, going = index.layout.unpack(disturbance), green[index.link_of_move]
        lane_green = index.by_lane(going) > 0.0
        counted = self._count(seen.departed, exited)
        valid = np.isfinite(queue + seen.present + seen.stalled + seen.arriving.sum(0))
        by_lane = np.where(valid, index.by_lane(counted), np.nan)
        changed = (seen.present != self._present) | (by_lane > 0.0)
        witnessed = self._witnessed(counted, exited, going)
        self._present, self._exited = seen.present.copy(), exited
        self._health.update(Second(seen.present > 0.0, changed, by_lane, lane_green, witnessed))
        health = self._health.health
        self.faults = {
            int(lane): f"its detector {FAULTS[health[lane]]}"
            for lane in np.flatnonzero(health >= Health.SILENT)
        }

        seen.exit_room[~np.isfinite(seen.exit_room)] = FREE_EXIT_VEH
        disturbance[~np.isfinite(disturbance)] = 0.0
        assumed, left = self._assumed.step(self._health, lane_green)
        # What looks stuck may be a real jam, so the assumed queue never hides a longer one.
        queue = np.maximum(np.where(np.isfinite(queue), queue, 0.0), assumed)
        seen.present[:] = np.maximum(seen.present, assumed)
        open_moves = np.maximum(index.by_lane(going), 1.0)
        self._departed += counted + going * (left / open_moves)[index.lane_of_move]
        seen.departed[:] = self._departed
        return queue, disturbance

    @property
    def too_faulty(self) -> Array:
        """By junction: whether over a third of the detectors that can be judged are wrong."""
        health, junction = self._health, self._index.junction_of_lane
        wrong = health.is_contradicted
        return 2 * np.bincount(junction, wrong) > np.bincount(junction, health.has_worked & ~wrong)

    def _count(self, departed: Array, exited: Array) -> Array:
        """By movement: vehicles counted out in this second. A counter that jumps counts none."""
        departed = np.where(np.isfinite(departed), departed, self._read_departed)
        counted, self._read_departed = np.maximum(departed - self._read_departed, 0.0), departed
        return np.minimum(counted, (exited - self._exited)[self._index.exit_of_move])

    def _witnessed(self, counted: Array, exited: Array, going: Array) -> Array:
        """By lane: vehicles on its exits that no lane has counted out, and that it may have sent.

        Exits are no witness until the junction's have counted somebody.
        """
        index = self._index
        self._closed_s = (self._closed_s + 1.0) * (going == 0.0)
        uncounted = exited - self._exited - index.by_exit(counted)
        witnessed = index.by_lane(uncounted[index.exit_of_move] * (self._closed_s <= _CLEARING_S))
        counts = np.bincount(index.junction_of_lane, index.by_lane(exited[index.exit_of_move]))
        return np.where(counts[index.junction_of_lane] > 0.0, witnessed, np.nan)
