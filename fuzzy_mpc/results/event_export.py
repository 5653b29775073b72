"""A simulated run as an Indiana event log, from SUMO's signal log and its induction loops."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from contextlib import closing
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from fuzzy_mpc.run.run import Run
from fuzzy_mpc.storage.tables import write_csv
from signal_control.events.event_log import Code, ControllerState, DetectorUse, EventWriter
from signal_control.events.phase_groups import phase_groups, phase_of
from signal_control.junction import Junction
from signal_control.safety.program import OPEN, YELLOW, Signal, open_links
from sim_bridge.sensors.loops import LOOP_LOG, LoopEdge, read_loop_log
from sim_bridge.sumo.peers import peer_program
from sim_bridge.sumo.signal_log import CALL_LOG, SIGNAL_LOG, read_signal_log

EVENTS_FOLDER = "events"
LEGEND_FILE = "legend.csv"
MIDNIGHT = datetime(2024, 1, 1)
"""The simulation's time 0. It is a Monday."""

_Loop = tuple[int, bool]


class _Switch(NamedTuple):
    time_s: float
    signal: str
    state: str


def export_events(run: Run) -> None:
    """Write `events/` for a closed SUMO run that had loops. Any other run has no log."""
    folder = run.folder
    # The call log is written last. Without it SUMO was killed, and its own log is cut off.
    if not ((folder / LOOP_LOG).exists() and (folder / CALL_LOG).exists()):
        return
    network, traces = run.traffic.network, _traces(read_loop_log(folder / LOOP_LOG))
    devices = {}
    for number, junction in enumerate(network.junctions, start=1):
        signal = network.signals[junction.id]
        bounds_s = _green_bounds_s(run, signal)
        devices[junction.id] = _Device(number, junction, signal, traces[junction.id], bounds_s)
    switches = sorted(
        _Switch(time_s, name, state)
        for name, entries in read_signal_log(folder / SIGNAL_LOG).items()
        if name in devices
        # Of several states that were set at one time, the last was shown.
        for time_s, state in dict(entries).items()
    )
    uses = dict.fromkeys(use for device in devices.values() for use in device.uses)
    with closing(EventWriter(folder / EVENTS_FOLDER, uses)) as log:
        changes: Iterable[Any] = heapq.merge(
            switches, read_loop_log(folder / LOOP_LOG), key=lambda change: change[0]
        )
        for change in changes:
            device = devices[change.signal]
            (device.switch if isinstance(change, _Switch) else device.detect)(log, change)
    if legend := [row for device in devices.values() for row in device.legend]:
        write_csv(folder / EVENTS_FOLDER / LEGEND_FILE, legend)


def _traces(edges: Iterable[LoopEdge]) -> Mapping[str, dict[_Loop, int]]:
    """A digest of each loop's edges. Lanes that fork after their advance loop share one."""
    traces: defaultdict[str, dict[_Loop, int]] = defaultdict(dict)
    for edge in edges:
        own, loop = traces[edge.signal], (edge.lane, edge.advance)
        own[loop] = hash((own.get(loop, 0), edge.time_s, edge.on))
    return traces


def _green_bounds_s(run: Run, signal: Signal) -> dict[str, tuple[float, float]] | None:
    """How short and how long SUMO's logic may show each state; None under agents."""
    settings = run.settings
    if run.names:
        return None
    if settings.controller == "fixed":
        phases = [phase for program in signal.programs for phase in program.phases]
        return {phase.state: (phase.shortest_s, phase.longest_s) for phase in phases}
    if plan := run.traffic.network.retimed.get(signal.id):
        return {phase.state: (phase.shortest_s, phase.longest_s) for phase in plan.phases}
    logic: Any = settings.controller
    return {
        phase.attrib["state"]: (float(phase.get("minDur", 0)), float(phase.get("maxDur", 0)))
        for phase in peer_program(signal, logic, settings.simulation.peers).iter("phase")
    }


class _Device:
    """One signal as a controller. Lane k, from 0, has the channels 2k + 1 and 2k + 2."""

    def __init__(
        self,
        number: int,
        junction: Junction,
        signal: Signal,
        traces: Mapping[_Loop, int],
        bounds_s: Mapping[str, tuple[float, float]] | None,
    ) -> None:
        self._number, self._junction, self._bounds_s = number, junction, bounds_s
        self._groups = phase_groups(junction, signal)
        self._phases = [phase_of(lane, self._groups) for lane in junction.lanes]
        self._vehicles: Counter[_Loop] = Counter()
        self._shown: _Switch | None = None
        self._lit: set[int] = set()
        self._clearing: set[int] = set()
        self._causes: dict[int, Code] = {}
        self._first_with: dict[int, int] = {}
        for index in sorted(index for index, advance in traces if advance):
            self._first_with.setdefault(traces[index, True], index)
        self.uses: list[DetectorUse] = []
        self.legend: list[dict[str, Any]] = []
        for index, (lane, phase) in enumerate(zip(junction.lanes, self._phases, strict=True)):
            stop = ahead = None
            if not lane.crossing:
                stop = 2 * index + 1
                self.uses.append(DetectorUse(number, phase, stop, "Presence"))
            if (index, True) in traces:
                ahead = 2 * self._first_with[traces[index, True]] + 2
                self.uses.append(DetectorUse(number, phase, ahead, "Advance"))
            self._describe(phase, lane.id, stop, ahead)
        for phase in sorted(self._groups.keys() - set(self._phases)):
            self._describe(phase, "", None, None)

    def _describe(self, phase: int, lane: str, stop: int | None, ahead: int | None) -> None:
        group = self._groups[phase]
        self.legend.append(
            {
                "DeviceId": self._number,
                "Signal": self._junction.id,
                "Phase": phase,
                "Approach": group.approach,
                "Turns": "crossing" if group.crossing else group.turns,
                "Links": " ".join(map(str, group.links)),
                "Lane": lane,
                "Presence": stop,
                "Advance": ahead,
            }
        )

    def switch(self, log: EventWriter, switch: _Switch) -> None:
        """Log the phases' part in a new state of the signal."""
        time, before, state = _time(switch.time_s), self._shown, switch.state
        if before is None:
            log.observe(time, self._number, ControllerState((), (), (), ()))
        elif before.state == state:
            return
        crossings = {phase for phase, group in self._groups.items() if group.crossing}
        going = self._showing(state, OPEN)
        green, yellow = going - crossings, self._showing(state, YELLOW) - going - crossings
        # Red clearance lasts until other traffic may go, or the change is over.
        opened = before is None or not open_links(state) <= open_links(before.state)
        over = opened or state in self._junction.staging.stages
        self._clearing = set() if over else (self._clearing | self._lit) - green - yellow
        if before is not None:
            self._note_cause(before, switch.time_s)
        ended_by = {phase: self._causes.pop(phase) for phase in self._causes.keys() - green}
        log.observe(
            time,
            self._number,
            ControllerState(green, yellow, self._clearing, going & crossings, ended_by=ended_by),
        )
        self._shown, self._lit = switch, green | yellow

    def _showing(self, state: str, letters: str) -> set[int]:
        groups = self._groups.items()
        return {phase for phase, group in groups if any(state[k] in letters for k in group.links)}

    def _note_cause(self, shown: _Switch, until_s: float) -> None:
        """Why the greens of a state that is over would end. A fixed interval keeps the cause."""
        bounds_s = (0.0, 0.0) if self._bounds_s is None else self._bounds_s.get(shown.state)
        if bounds_s is None:
            return
        green = dict.fromkeys(self._showing(shown.state, OPEN), Code.FORCE_OFF)
        self._causes = green | self._causes
        if bounds_s[0] < bounds_s[1]:
            longest = round(until_s - shown.time_s, 3) >= bounds_s[1]
            self._causes = dict.fromkeys(green, Code.MAX_OUT if longest else Code.GAP_OUT)

    def detect(self, log: EventWriter, edge: LoopEdge) -> None:
        """Log a vehicle's edge, unless another on the same loop hides it, as on a real one."""
        loop, time = (edge.lane, edge.advance), _time(edge.time_s)
        if edge.advance and edge.lane not in self._first_with.values():
            return
        was_on = self._vehicles[loop] > 0
        self._vehicles[loop] = max(self._vehicles[loop] + (1 if edge.on else -1), 0)
        if was_on == (self._vehicles[loop] > 0):
            return
        if self._junction.lanes[edge.lane].crossing:
            pressed = (Code.PEDESTRIAN_DETECTOR_ON, Code.PEDESTRIAN_CALL)
            for code in pressed if edge.on else (Code.PEDESTRIAN_DETECTOR_OFF,):
                log.write(time, self._number, code, self._phases[edge.lane])
        else:
            code = Code.DETECTOR_ON if edge.on else Code.DETECTOR_OFF
            log.write(time, self._number, code, 2 * edge.lane + 1 + edge.advance)


def _time(time_s: float) -> datetime:
    return MIDNIGHT + timedelta(seconds=time_s)
