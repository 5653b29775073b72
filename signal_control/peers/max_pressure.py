"""Max-pressure (Varaiya, 2013), a peer that runs on the same detection and safety layer."""

from collections.abc import Mapping, Sequence
from time import perf_counter

import numpy as np

from fuzzy_agents.messages import Command, Measurement, Tuning
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Observer
from signal_control.safety.layer import OWN_PROGRAM
from signal_control.sensing.sight import Sight
from signal_control.service import Service
from signal_control.settings import TrafficSettings

_EXIT_WEIGHT = 0.4
"""The vehicles on an exit spread over the next junction's movements, so each counts in part."""


class MaxPressure:
    """At regular times, show the stage whose green movements have most upstream less downstream."""

    def __init__(self, junction: Junction, settings: TrafficSettings) -> None:
        self._junction, self._interval_s = junction, settings.max_pressure_interval_s
        self._sight = Sight(settings.max_data_age_s)
        self._service = Service(junction)
        self._observer = Observer(junction, self._service, settings.control, roll_forward=False)

    def step(self, measurement: Measurement) -> tuple[Command, None]:
        """Decide on one tick, taking the newest sample as current."""
        started_s, service = perf_counter(), self._service
        signal = SignalStatus.from_vector(measurement.actuator)
        self._observer.observe(measurement, signal)
        self._sight.update(measurement.step, self._observer.newest.step)
        stage = max(signal.stage, 0)
        if signal.may_end and round(signal.green_s) % self._interval_s == 0:
            detection = self._observer.newest.detection
            upstream = detection.present[service.lane_of_move]
            excess = upstream - _EXIT_WEIGHT * detection.exit_present
            pressure = service.going @ (service.usual_turns * excess)
            if pressure.max() > pressure[stage]:
                stage = int(pressure.argmax())
        command = np.array([OWN_PROGRAM if self._sight.is_blind else stage], dtype=float)
        return Command(
            self._junction.id, measurement.step, command, perf_counter() - started_s
        ), None

    def receive(self, tuning: Tuning) -> None:
        """It has nothing to tune."""

    def awaits_tuning(self, step: int) -> bool:
        """Never."""
        return False

    def sentences(self) -> Mapping[str, Sequence[str]]:
        """It has no rule bases."""
        return {}
