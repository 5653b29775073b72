"""The late and lossy link from the sensors to the agents."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fuzzy_agents.messages import Measurement

# Keeps the losses apart from any other stream that is drawn from the same seed.
_STREAM = 0x10557


class Channel:
    """Delivers each sample `delay_steps` ticks late, or loses it with probability `loss`.

    Only `state` and `disturbance` travel this way: an agent sits beside its actuator.
    One number is drawn per subsystem and tick, so a seed loses the same samples whatever
    the controller does.
    """

    def __init__(self, delay_steps: int, loss: float, seed: int) -> None:
        self._delay_steps = delay_steps
        self._loss = loss
        self._random = np.random.default_rng([_STREAM, seed])
        self._under_way: deque[list[Measurement | None]] = deque()

    def transmit(self, fresh: Sequence[Measurement]) -> list[Measurement]:
        """What arrives on this tick. Call once a tick, with the subsystems in one order."""
        if not self._delay_steps and not self._loss:
            return list(fresh)
        lost = self._random.random(len(fresh)) < self._loss
        self._under_way.append(
            [None if gone else _copy(sample) for sample, gone in zip(fresh, lost, strict=True)]
        )
        due = len(self._under_way) > self._delay_steps
        arrived = self._under_way.popleft() if due else [None] * len(fresh)
        return [
            Measurement(now.subsystem, now.step, actuator=now.actuator)
            if sample is None
            else replace(sample, step=now.step, actuator=now.actuator)
            for now, sample in zip(fresh, arrived, strict=True)
        ]


def _copy(sample: Measurement) -> Measurement:
    # A plant may reuse its arrays on the next tick.
    return replace(sample, state=sample.state.copy(), disturbance=sample.disturbance.copy())
