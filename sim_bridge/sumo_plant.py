"""SUMO as a plant, in this process. One can run at a time."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Literal

import libsumo

from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Command, Measurement
from signal_control.program import milliseconds
from signal_control.stage_plan import TICK
from sim_bridge.detectors import Detectors, Reading
from sim_bridge.driven_signal import DrivenSignal
from sim_bridge.network import Network, read_net
from sim_bridge.scenario import Scenario
from sim_bridge.settings import SimulationSettings
from sim_bridge.signal_log import CALL_LOG, CallLog
from sim_bridge.sumo_files import error_text
from sim_bridge.sumo_launch import Launch

Logic = Literal["agents", "fixed", "actuated", "delay-based"]

_SUMO_ERRORS = (libsumo.TraCIException, libsumo.FatalTraCIError)
_GRIDLOCK_CHECK_TICKS = 10


class SumoPlant:
    """A scenario whose controlled signals follow `logic`. A tick is one simulated second.

    With `sense=False` SUMO's own logics run faster, and `measure` gives nothing.
    """

    def __init__(
        self,
        scenario: Scenario,
        network: Network,
        simulation: SimulationSettings,
        *,
        logic: Logic,
        seed: int,
        out_dir: Path,
        gui: bool = False,
        sense: bool = True,
    ) -> None:
        if logic == "agents" and not sense:
            raise ValueError("agents need sense=True: the safety layer must know who is waiting")
        if gui and sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise InputError("--gui needs a display, but DISPLAY is not set; set it or drop --gui")
        if libsumo.simulation.isLoaded():
            raise RuntimeError("another SumoPlant is open in this process; close it first")
        self._scenario, self._simulation, self._out_dir = scenario, simulation, out_dir
        self._driven = logic == "agents"
        self._stop_s = scenario.stop_s(simulation)
        self._step = 0
        self._signals: list[DrivenSignal] = []
        self._detectors: Detectors | None = None
        self._readings: list[Reading] | None = None
        self._time_s = self._begin_s = self._moved_s = scenario.begin_s
        self._emptied = False
        self._launch: Launch | None = Launch(scenario, out_dir)
        try:
            self._start(self._launch.arguments(network, simulation, logic, seed), gui)
            self._time_s = self._begin_s = self._moved_s = libsumo.simulation.getTime()
            if self._driven:
                self._select_programs(network, self._launch.unscheduled)
            if sense:
                net, lights = read_net(scenario.net_file), libsumo.trafficlight
                self._detectors = Detectors(libsumo, net, network.junctions, simulation.reach_m)
                self._signals = [
                    DrivenSignal(
                        lights, network.signals[j.id], network.timetables[j.id], self._time_s
                    )
                    for j in network.junctions
                ]
        except BaseException:
            self.close()
            raise

    @property
    def time_s(self) -> float:
        """The simulation's own clock."""
        return self._time_s

    @property
    def progress(self) -> float | None:
        """The share of the run that is done, or None where it runs until the last trip ends."""
        if self._stop_s is None:
            return None
        return min((self._time_s - self._begin_s) / (self._stop_s - self._begin_s), 1.0)

    @property
    def finished(self) -> bool:
        """Whether the end has come; without one, whether all have arrived or are stuck."""
        if self._stop_s is not None:
            return milliseconds(self._time_s) >= milliseconds(self._stop_s)
        return self._emptied or self._time_s - self._moved_s >= self._simulation.gridlock_s

    def measure(self) -> list[Measurement]:
        """What each controlled signal's detectors see, and what it shows."""
        return [
            Measurement(
                subsystem=signal.id,
                step=self._step,
                sampled_step=self._step,
                state=reading.state,
                disturbance=reading.disturbance,
                actuator=signal.layer.status(self._time_s).to_vector(),
            )
            for signal, reading in zip(self._signals, self.readings(), strict=True)
        ]

    def readings(self) -> list[Reading]:
        """This tick's detector readings, in the junctions' order."""
        if self._readings is None:
            self._readings = self._detectors.read() if self._detectors else []
        return self._readings

    def advance(self, commands: Mapping[str, Command]) -> None:
        """Pass the commands to the safety layers, and simulate one second."""
        readings = self.readings()
        if self._driven:
            for signal, reading in zip(self._signals, readings, strict=True):
                command = commands.get(signal.id)
                request = None if command is None else command.input
                signal.command(self._time_s, request, reading.waiting_links)
        self._step += 1
        self._readings = None
        until = milliseconds(self._begin_s) + self._step * TICK
        if self._stop_s is not None and not self.finished:
            until = min(until, milliseconds(self._stop_s))
        while milliseconds(self._time_s) < until:
            self._simulate_step()
        if self._stop_s is None:
            self._watch_for_end()

    def close(self) -> None:
        """Stop SUMO and finish the output files. It may be called twice."""
        launch, self._launch = self._launch, None
        if launch is None:
            return
        try:
            if libsumo.simulation.isLoaded():
                libsumo.close()
            log = CallLog(calls={signal.id: signal.calls(self._time_s) for signal in self._signals})
            (self._out_dir / CALL_LOG).write_text(log.model_dump_json(), encoding="utf-8")
        finally:
            launch.finish()

    def _start(self, arguments: list[str], gui: bool) -> None:
        if gui:
            arguments = [*arguments, "--start", "true", "--quit-on-end", "true"]
        # A window that cannot open ends the process, and its message must not be lost.
        with _captured_stderr(enabled=not gui) as printed:
            try:
                libsumo.start(["sumo-gui" if gui else "sumo", *arguments])
            except _SUMO_ERRORS as error:
                printed.seek(0)
                text = error_text(printed.read().decode(errors="replace"))
                raise self._rejection(text or str(error)) from error

    def _rejection(self, reason: str) -> InputError:
        reason = " ".join(reason.split())
        return InputError(f"{self._scenario.config}: SUMO stopped: {reason} Mend the scenario.")

    def _select_programs(self, network: Network, unscheduled: set[str]) -> None:
        """Start each timetable, which the launch has taken from SUMO, at its first program."""
        for name, timetable in network.timetables.items():
            running, expected = libsumo.trafficlight.getProgram(name), timetable[0][1]
            if name in unscheduled:
                libsumo.trafficlight.setProgram(name, expected)
            elif running != expected:
                raise InputError(
                    f"{self._scenario.config}: signal {name!r} runs program {running!r}, but the "
                    f"files say {expected!r}; leave it out with signals.overrides"
                )

    def _simulate_step(self) -> None:
        started_s = self._time_s
        for signal in self._signals:
            signal.before_step(started_s)
        try:
            libsumo.simulationStep()
        except _SUMO_ERRORS as error:
            # Routes are read as the run goes, so their faults show only now.
            raise self._rejection(str(error)) from error
        self._time_s = libsumo.simulation.getTime()
        for signal in self._signals:
            signal.after_step(started_s)

    def _watch_for_end(self) -> None:
        self._emptied = libsumo.simulation.getMinExpectedNumber() == 0
        if self._step % _GRIDLOCK_CHECK_TICKS:
            return
        cars, people = libsumo.vehicle, libsumo.person
        # Somebody who is parked or between trips is not stuck, and neither is an empty road.
        waits_s = [cars.getWaitingTime(name) for name in cars.getIDList()]
        waits_s += [
            people.getWaitingTime(p) for p in people.getIDList() if not people.getVehicle(p)
        ]
        if min(waits_s, default=0.0) < _GRIDLOCK_CHECK_TICKS:
            self._moved_s = self._time_s


@contextmanager
def _captured_stderr(enabled: bool) -> Iterator[IO[bytes]]:
    """Catch what SUMO's C++ code prints, so that bad input gets one message."""
    sys.stderr.flush()
    terminal = os.dup(2)
    with TemporaryFile() as file:
        if enabled:
            os.dup2(file.fileno(), 2)
        try:
            yield file
        finally:
            os.dup2(terminal, 2)
            os.close(terminal)
