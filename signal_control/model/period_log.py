"""From seconds of detection to one control period's state, disturbance and evidence."""

from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.model import Evidence
from signal_control.model.discharge import stack_premises
from signal_control.model.observer import Observer, Sample
from signal_control.model.subsystem import SignalSubsystem


class Period(NamedTuple):
    """The samples of one control period, and the first of the next."""

    samples: list[Sample]
    counted: Array
    """The departures from each sample to the next, per movement."""
    inputs: list[Array]
    """What the signal showed from each sample to the next."""


class Summary(NamedTuple):
    """What was seen of one control period."""

    state: Array
    traffic: Array
    """The disturbance's arrivals, exit room and departures."""
    evidence: Evidence


class PeriodLog:
    """Collects an observer's samples until a period is complete."""

    def __init__(self, observer: Observer, subsystem: SignalSubsystem) -> None:
        self._observer, self._service = observer, subsystem.service
        self._period_s, self._settings = subsystem.period_steps, subsystem.settings.control.model
        # Pedestrians are not counted out, so a crossing gives no evidence.
        self._counted = np.array([not lane.crossing for lane in subsystem.junction.lanes])
        self._full_veh = np.maximum(self._settings.full_share * subsystem.storage, 3.0)
        self._samples: list[Sample] = []
        self._turn_counts = np.zeros(len(subsystem.service.lane_of_move))

    def add(self, sample: Sample) -> Period | None:
        """Take a sample. The first of each period completes the period before."""
        samples = self._samples
        samples.append(sample)
        if sample.step // self._period_s == samples[0].step // self._period_s:
            return None
        self._samples = [sample]
        # A counter that restarts must not count backwards.
        counted = np.maximum(np.diff([each.detection.departed for each in samples], axis=0), 0.0)
        self._turn_counts = self._settings.turn_memory * self._turn_counts + counted.sum(0)
        observer = self._observer
        observer.count_turns(self._turn_counts)
        shown = observer.history.inputs
        inputs = [shown.held(each.step, observer.no_green) for each in samples[:-1]]
        return Period(samples, counted, inputs)

    def summarise(self, period: Period) -> Summary:
        """The slow part of closing a period. It can be done at any later time."""
        samples = period.samples
        present = np.array([each.detection.present for each in samples])
        exit_room = np.array([each.exit_room for each in samples])
        served = period.counted @ self._service.members
        per_period = self._period_s / (samples[-1].step - samples[0].step)
        arrivals = np.maximum(present[-1] - present[0] + served.sum(0), 0.0) * per_period
        arrivals *= 1.0 + self._settings.hidden_share * (present >= self._full_veh).mean(0)
        traffic = np.concatenate([arrivals, exit_room.mean(0), served.sum(0) * per_period])
        return Summary(present[1:].mean(0), traffic, self._evidence(period, exit_room, served))

    def _evidence(self, period: Period, exit_room: Array, served: Array) -> Evidence:
        """Only a second of green with a vehicle ready to use it shows the discharge rate."""
        samples, inputs = period.samples, np.array(period.inputs)
        starts = samples[:-1]
        due = np.array([each.detection.arriving[:2] for each in starts]).sum(1)
        ready = np.array([each.queue for each in starts]) + due >= 1.0
        ready &= (np.diff([each.step for each in samples]) == 1)[:, None] & self._counted
        regressors = inputs[:, 1:].reshape(*served.shape, -1) * ready[..., None]
        # The other seconds add nothing to a fit but its time. One stays, so that none is empty.
        telling = regressors.any((1, 2))
        telling[0] = True
        premises = stack_premises(inputs[:, :1], exit_room[:-1])
        return Evidence(premises[telling], regressors[telling], served[telling])
