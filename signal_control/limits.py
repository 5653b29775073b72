"""What stands around a signal's agent: a check of its input, and an operator's limits."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from fuzzy_agents.arrays import is_finite
from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Command, Measurement
from fuzzy_agents.settings import Strict
from signal_control.junction import Junction, SignalStatus
from signal_control.service import Service

_STATUS_FIELDS = len(SignalStatus._fields) - 1
_LONGEST_GREEN_S = 1e9


class GreenLimits(Strict):
    """Limits that can be changed while a signal runs. They only narrow the safety layer's."""

    min_green_s: float = Field(
        0.0, ge=0, le=600, description="Shortest green of a stage, if above the safety layer's."
    )
    max_green_s: float = Field(
        ge=1, le=3600, description="Longest green of a stage while others are waiting."
    )


class SignalGuard:
    """Refuses measurements that are not of this signal, and keeps commands within `limits`."""

    def __init__(self, junction: Junction) -> None:
        self._junction, self._staging = junction, junction.staging
        self.limits = self._widest = GreenLimits.model_construct(
            min_green_s=0.0, max_green_s=junction.staging.max_green_s
        )
        self._queue = np.zeros(len(junction.lanes))
        self._serves = np.empty((0, 0), dtype=bool)

    def set_limits(self, limits: GreenLimits) -> None:
        """Adopt new limits, or raise InputError and change nothing."""
        shortest_s = max(limits.min_green_s, *self._staging.min_green_s)
        if not shortest_s <= limits.max_green_s <= self._widest.max_green_s:
            raise InputError(
                f"limits.max_green_s of signal {self._junction.id!r}: give a value "
                f"between the shortest green ({shortest_s:g} s) and "
                f"the longest that the run began with ({self._widest.max_green_s:g} s)"
            )
        if limits != self._widest and not self._serves.size:
            service = Service(self._junction)
            self._serves = service.going @ service.members > 0.0
        self.limits = self._widest if limits == self._widest else limits

    def check(self, measurement: Measurement) -> None:
        """Raise ValueError unless the actuator part is a state of this signal."""
        stages, actuator = self._staging.stages, measurement.actuator
        if actuator.size != _STATUS_FIELDS + len(stages[0]) or not is_finite(actuator):
            raise ValueError("the signal's state is not finite, or of the wrong size")
        signal = SignalStatus.from_vector(actuator)
        if not (-1 <= signal.stage < len(stages) and 0.0 <= signal.green_s < _LONGEST_GREEN_S):
            raise ValueError("the signal's stage or green time is out of bounds")

    def limit(self, measurement: Measurement, command: Command) -> Command:
        """The command, unless it would end a green too early or hold it too long."""
        if self.limits is self._widest:
            return command
        if measurement.state.shape == self._queue.shape:
            self._queue = measurement.state
        signal = SignalStatus.from_vector(measurement.actuator)
        if signal.stage < 0 or signal.changing or command.input[0] < 0:
            return command
        if signal.green_s < self.limits.min_green_s:
            return _asking_for(signal.stage, command)
        if signal.green_s >= self.limits.max_green_s and command.input[0] == signal.stage:
            # A lane whose detector gives no number counts as waiting.
            waiting = ~(self._queue <= 0.0) & ~self._serves[signal.stage]
            for stage in np.roll(np.arange(len(self._serves)), -signal.stage):
                if (self._serves[stage] & waiting).any():
                    return _asking_for(int(stage), command)
        return command


def _asking_for(stage: int, command: Command) -> Command:
    return replace(command, input=np.array([stage], dtype=float))
