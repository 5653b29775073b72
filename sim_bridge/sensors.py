"""What the controlled signals sense: tracking or loops, with any faults that are asked for."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from signal_control.detection import Detection
from signal_control.detection_guard import DetectionGuard
from signal_control.junction import Junction
from signal_control.loops import LoopEstimator, LoopReading
from sim_bridge.detectors import Detectors, Reading
from sim_bridge.fault_log import FAULT_LOG, FaultEntry, FaultLog
from sim_bridge.loop_detectors import LOOP_LOG, LoopLog, Loops, read_stop_offsets
from sim_bridge.network import read_net
from sim_bridge.settings import DetectorFault, SimulationSettings

_FAULTY_VALUES = {"stuck": 1.0, "silent": 0.0, "nan": np.nan}


class Sensed(NamedTuple):
    """One junction at one tick."""

    state: Array
    disturbance: Array
    waiting_links: Array


class Sensors:
    """Agents and safety layers get the same readings, so a fault reaches both."""

    def __init__(
        self,
        net_file: Path,
        junctions: Sequence[Junction],
        settings: SimulationSettings,
        out_dir: Path,
    ) -> None:
        self._net, self._junctions, self._settings = read_net(net_file), junctions, settings
        self._out_dir = out_dir
        self._broken = _broken_lanes(junctions, settings)
        self._loops: Loops | None = None
        self._log: LoopLog | None = None
        self._estimators: list[LoopEstimator] = []
        self._guards: list[DetectionGuard] = []
        if settings.sensors == "loops" or settings.event_log:
            advance_m = min(settings.advance_m, settings.reach_m)
            self._loops = Loops(self._net, junctions, advance_m, read_stop_offsets(net_file))
        if self._loops and settings.sensors == "loops":
            self._estimators = list(map(LoopEstimator, junctions, self._loops.advance_m))
        else:
            self._guards = list(map(DetectionGuard, junctions))
        self.faults: dict[str, list[str]] = {}
        """The present faults as sentences, by signal."""
        self._found: dict[tuple[str, str, str], float] = {}

    @property
    def elements(self) -> list[Element]:
        """The detectors that SUMO must load."""
        return self._loops.elements if self._loops else []

    def start(self, sumo: Any) -> None:
        """Begin to sense, once SUMO has loaded."""
        self._sumo = sumo
        self._tracking = Detectors(sumo, self._net, self._junctions, self._settings.reach_m)
        if self._loops:
            self._log = LoopLog(self._out_dir / LOOP_LOG)

    def after_step(self, from_s: float, until_s: float) -> None:
        """Loops see what passes between two ticks."""
        if self._loops:
            self._loops.poll(self._sumo, from_s, until_s)

    def read(self, time_s: float, greens: Sequence[Array]) -> list[Sensed]:
        """Sense every junction, once a tick. `greens` has each one's open links."""
        self.faults = {}
        loop_readings = self._read_loops(time_s)
        if self._estimators:
            return [
                self._estimated(number, reading, greens[number], time_s)
                for number, reading in enumerate(loop_readings)
            ]
        return [
            self._guarded(number, reading, greens[number], time_s)
            for number, reading in enumerate(self._tracking.read())
        ]

    def close(self) -> None:
        """Finish the logs."""
        if self._log:
            self._log.close()
        if self._found:
            entries = [
                FaultEntry(signal=signal, lane=lane, fault=fault, from_s=from_s)
                for (signal, lane, fault), from_s in self._found.items()
            ]
            text = FaultLog(faults=entries).model_dump_json()
            (self._out_dir / FAULT_LOG).write_text(text, encoding="utf-8")

    def _read_loops(self, time_s: float) -> list[Array]:
        if not (self._loops and self._log):
            return []
        for number, called in enumerate(self._tracking.buttons()):
            self._loops.press(time_s, number, called)
        readings, edges = self._loops.take()
        self._log.write(edges)
        return readings

    def _estimated(self, number: int, reading: Array, green: Array, time_s: float) -> Sensed:
        for lane, value in self._faulty(number, time_s):
            reading[:2, lane] = value, 0.0 * value
        estimate = self._estimators[number].update(LoopReading(*reading), green)
        self._report(number, estimate.faults, time_s)
        return Sensed(estimate.state, estimate.disturbance, estimate.waiting_links)

    def _guarded(self, number: int, reading: Reading, green: Array, time_s: float) -> Sensed:
        guard, queue, disturbance = self._guards[number], reading.state, reading.disturbance
        faulty = self._faulty(number, time_s)
        for lane, value in faulty:
            seen = Detection.from_vector(disturbance, len(queue))
            queue[lane] = seen.present[lane] = value
            seen.stalled[lane] = seen.arriving[:, lane] = 0.0 * value
            seen.departed[guard.service.lane_of_move == lane] = 0.0 * value
        mended, disturbance = guard.mend(queue, disturbance, green)
        if mended is queue and not faulty:
            return Sensed(queue, disturbance, reading.waiting_links)
        self._report(number, guard.faults, time_s)
        return Sensed(mended, disturbance, guard.service.waiting_links(mended))

    def _faulty(self, number: int, time_s: float) -> list[tuple[int, float]]:
        """The junction's lanes that are made to fail now, and what each then reads."""
        return [
            (lane, _FAULTY_VALUES[fault.kind])
            for lane, fault in self._broken.get(number, ())
            if fault.from_s <= time_s and (fault.until_s is None or time_s < fault.until_s)
        ]

    def _report(self, number: int, faults: dict[int, str], time_s: float) -> None:
        junction = self._junctions[number]
        for index, fault in faults.items():
            lane = junction.lanes[index].id
            self.faults.setdefault(junction.id, []).append(f"lane {lane}: {fault}")
            self._found.setdefault((junction.id, lane, fault), time_s)


def _broken_lanes(
    junctions: Sequence[Junction], settings: SimulationSettings
) -> dict[int, list[tuple[int, DetectorFault]]]:
    places = {
        lane.id: (number, index)
        for number, junction in enumerate(junctions)
        for index, lane in enumerate(junction.lanes)
    }
    broken: dict[int, list[tuple[int, DetectorFault]]] = {}
    for lane, fault in settings.detector_faults.items():
        if lane not in places:
            raise InputError(
                f"simulation.detector_faults.{lane}: no controlled signal has this lane at its "
                "stop line: `fuzzy-mpc inspect` lists those that do"
            )
        broken.setdefault(places[lane][0], []).append((places[lane][1], fault))
    return broken
