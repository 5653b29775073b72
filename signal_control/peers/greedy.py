"""Max-pressure and MaxWave: peers that show the stage whose green movements weigh most."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from time import perf_counter

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Command, Measurement, Tuning
from signal_control.adaptive.short_links import ShortLinkTurns
from signal_control.adaptive.urgency import Urgency
from signal_control.junction import VEHICLE_SPACING_M, SignalStatus
from signal_control.model.observer import Observer, Sample, Scene
from signal_control.model.period_log import Period, PeriodLog
from signal_control.model.subsystem import SignalSubsystem
from signal_control.safety.layer import OWN_PROGRAM
from signal_control.sensing.detection import PREVIEW_S
from signal_control.sensing.sight import Sight

_EXIT_WEIGHT = 0.4
"""The vehicles on an exit spread over the next junction's movements, so each counts in part."""
_HOLD_SHARE = 0.3
"""In a fixed order a green is kept while it serves this share of what a rival would."""


class GreedyPeer(ABC):
    """It has the agents' detection, learned turning shares and duties, but no rules or model."""

    def __init__(self, subsystem: SignalSubsystem, interval_s: int) -> None:
        junction, control = subsystem.junction, subsystem.settings.control
        self._junction, self._service, self._interval_s = junction, subsystem.service, interval_s
        self._sight = Sight(subsystem.settings.max_data_age_s)
        self._observer = Observer(junction, self._service, control, roll_forward=False)
        self._log = PeriodLog(self._observer, subsystem)
        self._short_links = ShortLinkTurns(junction, self._service, control.duties)
        self._urgency = Urgency(junction, self._service, control.duties)
        self._memory = control.model.forecast_memory
        self._counted_veh, self._counted_s = np.zeros(len(junction.lanes)), 0.0

    @abstractmethod
    def weights(self, sample: Sample) -> Array:
        """Per movement: what its green is worth if all of its lane's traffic takes it."""

    def step(self, measurement: Measurement) -> tuple[Command, None]:
        """Decide on one tick, taking the newest sample as current."""
        started_s = perf_counter()
        signal = SignalStatus.from_vector(measurement.actuator)
        fresh = self._observer.observe(measurement, signal)
        if fresh and (period := self._log.add(fresh)):
            self._learn(period)
        sample, stage = self._observer.newest, max(signal.stage, 0)
        self._sight.update(measurement.step, sample.step)
        self._urgency.count(stage, sample)
        if self._sight.is_blind:
            stage = OWN_PROGRAM
        elif signal.may_end:
            seen = sample.detection
            nobody = np.zeros_like(seen.inside)
            scene = Scene(
                sample.queue, seen.arriving, sample.stuck, nobody, seen.exit_room, seen.inside
            )
            stage = self._short_links.overrule(signal, self._choose(signal, sample), scene)
            stage = self._urgency.overrule(signal, stage, scene)
        command = np.array([stage], dtype=float)
        return Command(
            self._junction.id, measurement.step, command, perf_counter() - started_s
        ), None

    def _choose(self, signal: SignalStatus, sample: Sample) -> int:
        going, present = self._service.going, signal.stage
        weights = self._observer.turns * self.weights(sample)
        # A lane whose first vehicle cannot move gains nothing from more of this green.
        moving = 1.0 - sample.stuck
        if self._junction.staging.order == "fixed":
            # A green that ends is gone for a whole cycle, so it need not be the best to stay.
            following, weights = (present + 1) % len(going), np.maximum(weights, 0.0)
            served = going[present] * moving[self._service.lane_of_move]
            stopped = np.maximum(served - going[following], 0.0) @ weights
            freed = np.maximum(going - going[present], 0.0) @ weights
            return following if stopped < _HOLD_SHARE * freed.max() else present
        if round(signal.green_s) % self._interval_s:
            return present
        # By lane, not by movement: a green for only part of a shared lane moves few vehicles.
        flows = self._service.flow_shares(self._observer.turns)
        flows[present] *= moving
        scores = flows @ (weights @ self._service.members)
        return int(scores.argmax()) if scores.max() > scores[present] else present

    def _learn(self, period: Period) -> None:
        """Give the duties the turning shares and flows that have been counted."""
        self._urgency.set_turns(self._observer.turns)
        span_s = period.samples[-1].step - period.samples[0].step
        departed = period.counted.sum(0) @ self._service.members
        self._counted_veh = self._memory * self._counted_veh + departed
        self._counted_s = self._memory * self._counted_s + span_s
        self._short_links.set_flows(3600.0 * self._counted_veh / self._counted_s)

    def receive(self, tuning: Tuning) -> None:  # noqa: B027
        """It has nothing to tune."""

    def awaits_tuning(self, step: int) -> bool:
        """Never."""
        return False

    def sentences(self) -> Mapping[str, Sequence[str]]:
        """It has no rule bases."""
        return {}


class MaxPressure(GreedyPeer):
    """Varaiya's controller (2013)."""

    def __init__(self, subsystem: SignalSubsystem) -> None:
        super().__init__(subsystem, subsystem.settings.max_pressure_interval_s)

    def weights(self, sample: Sample) -> Array:
        """The vehicles upstream less those downstream."""
        seen = sample.detection
        return seen.present[self._service.lane_of_move] - _EXIT_WEIGHT * seen.exit_present


class MaxWave(GreedyPeer):
    """The controller of that name in the RESCO benchmark."""

    def __init__(self, subsystem: SignalSubsystem) -> None:
        settings = subsystem.settings
        super().__init__(subsystem, settings.max_wave_interval_s)
        speeds_mps = np.array([lane.speed_mps for lane in subsystem.junction.lanes])
        self._is_near = np.arange(PREVIEW_S)[:, None] * speeds_mps < settings.max_wave_reach_m
        self._most_veh = settings.max_wave_reach_m / VEHICLE_SPACING_M

    def weights(self, sample: Sample) -> Array:
        """The queued and approaching vehicles within reach of the stop line."""
        wave = sample.queue + (sample.detection.arriving * self._is_near).sum(0)
        return np.minimum(wave, self._most_veh)[self._service.lane_of_move]
