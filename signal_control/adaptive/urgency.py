"""Adaptive timing's two overriding duties: keep the junction clear, and serve all in time."""

import numpy as np

from fuzzy_agents.arrays import Array, largest
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Sample, Scene
from signal_control.service import SERVED_SHARE, Service

_HEADWAY_S = 2.2
_LONGEST_TURN_S = 40.0
_MARGIN_S = 5.0
_LONG_WAIT_SHARE = 0.75
"""A queue that has waited this share of the limit may clear, whatever its rivals are worth."""
_CROWD_VEH = 3.0
_LOCKED_S = 30.0


class Urgency:
    """Times the waits, and names a stage when one cannot be left to the switching rules."""

    def __init__(self, junction: Junction, service: Service) -> None:
        self._service, self._max_wait_s = service, junction.staging.max_wait_s
        self._change_s = np.array(junction.staging.change_s)
        self._unprotected = service.protects.any((0, 1)) & (service.going < 1.0)
        self._none_stranded = np.zeros(len(service.lane_of_move))
        self.waited_s = np.zeros(len(junction.lanes))
        """Per lane: how long its queue has not been moving."""
        self._owed_veh, self._departed = np.zeros((2, len(junction.lanes)))
        """Per lane: what is left of a queue that has waited long, and the count so far."""
        self._stranded_s = self._none_stranded
        self.set_turns(service.usual_turns)

    def set_turns(self, turns: Array) -> None:
        """Follow each movement's share of its lane."""
        self._shares = self._service.flow_shares(turns)
        self._unserved = self._shares < np.minimum(SERVED_SHARE, self._shares.max(0))
        # NumPy is several times slower on small arrays of mixed types.
        self._held_back = list(self._unserved.astype(float))

    def count(self, stage: int, sample: Sample) -> None:
        """Let a second pass."""
        waiting = np.sign(np.minimum(sample.queue, self._held_back[stage] + sample.stuck))
        self.waited_s = self.waited_s * waiting + waiting
        departed = sample.detection.departed @ self._service.members
        left_veh = np.maximum(self._owed_veh - (departed - self._departed), 0.0)
        is_long = self.waited_s >= _LONG_WAIT_SHARE * self._max_wait_s
        left_veh = np.minimum(left_veh, sample.detection.present) * (1.0 - waiting)
        self._owed_veh, self._departed = np.where(is_long, sample.queue, left_veh), departed
        if largest(sample.detection.inside):
            stranded = np.logical_and(sample.detection.inside, self._unprotected[stage])
            self._stranded_s = (self._stranded_s + 1.0) * stranded
        else:
            self._stranded_s = self._none_stranded

    def overrule(self, signal: SignalStatus, chosen: int, scene: Scene) -> int:
        """The stage to ask for, when the rules have chosen `chosen`."""
        present = signal.stage
        overdue = self._overdue(present, scene.queue)
        is_clearing = (self._owed_veh >= 0.5) & (self.waited_s == 0.0)
        if overdue is not None:
            chosen = overdue
        elif is_clearing.any() and signal.green_s < _LONGEST_TURN_S:
            chosen = present
        # A turner who waits for oncoming traffic that is itself stuck never gets a gap.
        longest = self._stranded_s.argmax()
        if self._stranded_s[longest] >= _LOCKED_S:
            return int(self._service.going[:, longest].argmax())
        if chosen != present:
            # Cross traffic that drives into turners left inside the junction can lock it.
            freed = self._service.protects[present].dot(scene.inside)
            if largest(freed) >= _CROWD_VEH and freed[chosen] < largest(freed):
                return int(freed.argmax())
        return chosen

    def _overdue(self, present: int, queue: Array) -> int | None:
        """The stage that must start now if each waiting queue is to clear in its turn.

        The safety layer alone would keep the longest wait by cutting those greens short.
        """
        if largest(self.waited_s) < 0.4 * self._max_wait_s:
            return None
        left = (self.waited_s > 0.0) & self._unserved[present]
        tour, spent_s = [present], 0.0
        while left.any():
            lane = (self.waited_s * left).argmax()
            fit = self._shares[:, lane] * (1.0 + 1e-3 * self._shares.dot(queue * left))
            tour.append(int(fit.argmax()))
            spent_s += self._change_s[tour[-2], tour[-1]]
            if self.waited_s[lane] + spent_s >= self._max_wait_s - _MARGIN_S:
                return tour[1]
            served = left & ~self._unserved[tour[-1]]
            spent_s += min(_HEADWAY_S * (queue * served).max(), _LONGEST_TURN_S)
            left &= ~served
            left[lane] = False
        return None
