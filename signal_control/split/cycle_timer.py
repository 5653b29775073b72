"""Split timing: the stages in order, each for the green that its cycle began with."""

from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.junction import SignalStatus
from signal_control.model.subsystem import SignalSubsystem


class Beat(NamedTuple):
    """The coordinator's cycle and offset: stage 0 should start at `start_step` + n `cycle_s`."""

    cycle_s: float
    start_step: float
    until_step: float
    """Without news from the coordinator, the signal runs free again after this."""


class CycleTimer:
    """Turns greens into a stage request each second."""

    def __init__(self, subsystem: SignalSubsystem) -> None:
        self._subsystem = subsystem
        self.greens_s = subsystem.initial_input
        self.beat: Beat | None = None
        self.start_step = 0.0
        """When stage 0 last began."""
        self._stage = -1

    def begins_cycle(self, signal: SignalStatus) -> bool:
        """Whether the next request fixes a cycle's greens."""
        shown = signal.stage >= 0 and not signal.changing
        return shown and signal.stage != self._stage and (signal.stage == 0 or self._stage < 0)

    def request(self, step: int, signal: SignalStatus, greens_s: Array) -> int:
        """The stage to show, given the greens that the rule base now wants."""
        if signal.stage < 0 or signal.changing:
            return max(signal.stage, 0)
        if self.begins_cycle(signal):
            self.start_step = step - signal.green_s
            self.greens_s = self._on_beat(greens_s)
        self._stage = signal.stage
        # Rounding the ends, not the greens, keeps the cycle's length.
        ends_s = np.round(np.cumsum([0.0, *self.greens_s]))
        if signal.green_s < ends_s[signal.stage + 1] - ends_s[signal.stage]:
            return signal.stage
        return (signal.stage + 1) % len(greens_s)

    def _on_beat(self, greens_s: Array) -> Array:
        """Stretch or shrink this cycle so that the next one starts on the beat."""
        beat = self.beat
        if beat is None or self.start_step > beat.until_step:
            return greens_s
        half_s = beat.cycle_s / 2.0
        early_s = (beat.start_step - self.start_step + half_s) % beat.cycle_s - half_s
        own = self._subsystem.settings.control.offsets
        limits_s = -own.most_shrink * beat.cycle_s, own.most_stretch * beat.cycle_s
        cycle_s = beat.cycle_s + np.clip(early_s, *limits_s)
        return self._subsystem.fitted(greens_s, cycle_s)
