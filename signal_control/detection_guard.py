"""Puts assumed demand in place of the lanes that tracking detection gets wrong."""

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.detection import FREE_EXIT_VEH, Detection
from signal_control.detector_health import FAULTS, DetectorHealth, Health, assumed_queue
from signal_control.network_index import NetworkIndex

_CHECK_EVERY_S = 10
"""Faults take minutes to show, unless a reading is invalid."""


class DetectionGuard:
    """Judges each lane of a network. It leaves trusted lanes exactly as they were read."""

    def __init__(self, index: NetworkIndex) -> None:
        self._index, self._lanes = index, len(index.lanes)
        self._health = DetectorHealth(np.array([lane.crossing for _, lane in index.lanes], bool))
        self._last = np.zeros((2, self._lanes))
        self._assumed, self._flow = np.zeros((2, self._lanes))
        self._departed = np.zeros(len(index.lane_of_move))
        self._unchecked_s, self._doubted = 0, False
        self.faults: dict[int, str] = {}
        """A sentence by lane position."""

    def mend(self, queue: Array, disturbance: Array, green: Array) -> tuple[Array, Array]:
        """Take one second's state and disturbance. `green` is 1 for each link that may go."""
        self._unchecked_s += 1
        valid = bool(np.isfinite(queue.sum() + disturbance.sum()))
        if valid and not self._doubted and self._unchecked_s < _CHECK_EVERY_S:
            return queue, disturbance
        index, seen = self._index, Detection.from_vector(disturbance, self._lanes)
        lane_green = index.by_lane(green[index.link_of_move]) > 0.0
        woken = self._doubted and (seen.present != self._last[0])[self._flow > 0.0].any()
        if woken or not valid or self._unchecked_s >= _CHECK_EVERY_S:
            self._check(queue, seen, lane_green)
        if not self._doubted:
            return queue, disturbance
        self._assumed, _ = assumed_queue(self._assumed, self._flow, lane_green)
        # What looks stuck may be a real jam, so the assumed queue never hides a longer one.
        queue, disturbance = np.fmax(queue, np.floor(self._assumed)), disturbance.copy()
        mended = Detection.from_vector(disturbance, self._lanes)
        np.fmax(mended.present, queue, out=mended.present, where=self._flow > 0.0)
        if not valid:
            np.copyto(mended.departed, self._departed, where=~np.isfinite(mended.departed))
            np.copyto(mended.exit_room, FREE_EXIT_VEH, where=~np.isfinite(mended.exit_room))
            disturbance[~np.isfinite(disturbance)] = 0.0
            queue = np.where(np.isfinite(queue), queue, np.floor(self._assumed))
        return queue, disturbance

    def _check(self, queue: Array, seen: Detection, green: Array) -> None:
        known = np.isfinite(seen.departed)
        self._departed[known] = seen.departed[known]
        now = np.array([seen.present, self._index.by_lane(self._departed)])
        valid = np.isfinite(queue + seen.present + seen.stalled + seen.arriving.sum(0))
        counted = np.where(valid, np.maximum(now[1] - self._last[1], 0.0), np.nan)
        changed = (now != self._last).any(0)
        self._health.update(self._unchecked_s, seen.present > 0.0, changed, counted, green)
        self._last, self._unchecked_s = now, 0
        self._flow = self._health.assumed_veh_per_s
        self._doubted = bool(self._flow.any())
        self._assumed *= self._flow > 0.0
        self.faults = {
            int(lane): f"its detector {FAULTS[self._health.health[lane]]}"
            for lane in np.flatnonzero(self._health.health >= Health.SILENT)
        }
