"""When a ring controller's greens usually come, learned from those that it has shown."""

from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.control_settings import Platoons
from signal_control.junction import Junction, SignalStatus, Staging
from signal_control.model.observer import Sample
from signal_control.service import Service

_LEAST_LEFT_S = 3.0
"""What is expected of a side that has already outlasted its usual time."""


def sides(staging: Staging) -> Array:
    """By stage: how many barriers lie before it. No green is kept across a barrier."""
    stages = range(len(staging.stages) - 1)
    crosses = [
        not any(staging.kept_links[k][then] for then in staging.successors[k]) for k in stages
    ]
    return np.cumsum([0, *crosses])


class Timetable(NamedTuple):
    """What a junction expects of its next round. It is the outlook of a ring controller."""

    cycle_s: float
    left_s: float
    """Until its rings next cross a barrier."""
    side: int
    middle_s: Array
    """By lane: from that crossing to the middle of its green. Negative on the present side."""
    flow_veh_per_s: Array

    def to_vector(self) -> Array:
        """The flat form that messages carry."""
        return np.concatenate([self[:3], self.middle_s, self.flow_veh_per_s], dtype=float)

    @classmethod
    def from_vector(cls, vector: Array, lanes: int) -> "Timetable | None":
        """The inverse of `to_vector`; None for one that is empty or unusable."""
        if vector.shape != (3 + 2 * lanes,) or not np.isfinite(vector).all() or vector[0] <= 0.0:
            return None
        return cls(vector[0], vector[1], int(vector[2]), *vector[3:].reshape(2, lanes))


class Rhythm:
    """Running means of the time on each side of the barriers, and of each lane's green in it."""

    def __init__(self, junction: Junction, service: Service, settings: Platoons) -> None:
        self._service, self._settings = service, settings
        self._side_of_stage, self._longest_s = sides(junction.staging), junction.staging.max_wait_s
        self._side_of_lane = self._side_of_stage[(service.going @ service.members).argmax(0)]
        self._usual_s = np.full(self._side_of_stage[-1] + 1, np.nan)
        self._before_end_s = np.full(len(junction.lanes), np.nan)
        self._flow, self._green_s, self._moment = np.zeros((3, len(junction.lanes)))
        self._side, self._began, self._step, self._is_whole = -1, 0, 0, False
        self._counted: Sample | None = None
        self._counted_s = 0.0

    def watch(self, step: int, signal: SignalStatus, sample: Sample) -> None:
        """Take a tick, and the newest sample."""
        side = int(self._side_of_stage[signal.stage]) if signal.stage >= 0 else -1
        if side != self._side or step < self._step:
            crosses = min(side, self._side) >= 0 and step >= self._step
            if crosses and self._is_whole:
                self._learn(step - self._began, side)
            self._side, self._began, self._is_whole = side, step, crosses
            self._green_s[:] = self._moment[:] = 0.0
        green = signal.green[self._service.link_of_move] @ self._service.members > 0.0
        self._green_s += green
        self._moment += green * (step + 0.5 - self._began)
        self._step = step
        self._count(sample)

    def timetable(self) -> Timetable | None:
        """None until a whole round has been seen, and while the controller is outranked."""
        usual_s, side = self._usual_s, self._side
        if side < 0 or not usual_s.sum() > 0.0:
            return None
        ends_s = usual_s.cumsum() - usual_s[: side + 1].sum()
        ends_s[:side] += usual_s.sum()
        middle_s = ends_s[self._side_of_lane] - np.nan_to_num(self._before_end_s)
        left_s = max(usual_s[side] - (self._step - self._began), _LEAST_LEFT_S)
        return Timetable(usual_s.sum(), left_s, side, middle_s, self._flow)

    def _learn(self, lasted_s: float, following: int) -> None:
        """A side has ended. Those between it and the `following` one were passed over."""
        count = len(self._usual_s)
        seen_s = np.where(
            (np.arange(count) - self._side) % count < (following - self._side) % count, 0.0, np.nan
        )
        # A green in which an idle signal has rested says little of the next round.
        seen_s[self._side] = min(lasted_s, self._longest_s)
        self._usual_s = self._blended(self._usual_s, seen_s)
        was_green = (self._green_s > 0.0) & (self._side_of_lane == self._side)
        before_end_s = lasted_s - self._moment / np.where(was_green, self._green_s, np.nan)
        self._before_end_s = self._blended(
            self._before_end_s, np.minimum(before_end_s, self._longest_s)
        )

    def _blended(self, usual: Array, seen: Array) -> Array:
        """NaN in either stands for no knowledge."""
        mean = seen + self._settings.round_memory * (usual - seen)
        return np.where(np.isnan(mean), np.fmax(usual, seen), mean)

    def _count(self, sample: Sample) -> None:
        last, self._counted = self._counted, sample
        if last is None or not 0 <= last.step < sample.step:
            return
        span_s = sample.step - last.step
        # A counter that restarts must not count backwards.
        passed = np.maximum(sample.detection.departed - last.detection.departed, 0.0)
        self._counted_s = min(self._counted_s + span_s, max(self._settings.flow_memory_s, span_s))
        change = passed @ self._service.members - span_s * self._flow
        self._flow = self._flow + change / self._counted_s
