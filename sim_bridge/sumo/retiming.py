"""Fixed plans for a scenario's demand, by SUMO's tlsCycleAdaptation.py and tlsCoordinator.py.

As commands, the tools give every signal one yellow and one lost time, take clearances for
greens, and stop at the first signal that they cannot read. So their functions are called signal
by signal, on the stages alone, and every other phase stays as it is.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import redirect_stdout, suppress
from importlib.util import module_from_spec, spec_from_file_location
from io import StringIO
from itertools import pairwise
from math import ceil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import sumo
import sumolib

from signal_control.safety.program import Phase, Program, Signal
from signal_control.safety.settings import MIN_GREEN_S
from sim_bridge.network.network import Network
from sim_bridge.scenarios.scenario import Scenario
from sim_bridge.settings import PeerSettings, SimulationSettings
from sim_bridge.sumo.demand import HOUR_S, Journey, hourly_journeys
from sim_bridge.sumo.peers import in_one_order, shortest_stages_s
from sim_bridge.sumo_files import write_xml

_PROGRAM_ID = "fuzzy_mpc_retimed"
_LONGEST_CYCLE_S = 120


def retime(
    scenario: Scenario, network: Network, simulation: SimulationSettings
) -> dict[str, Program]:
    """A static program for each controlled signal.

    One that has no traffic, or that the tools cannot read, keeps its own times and offset.
    """
    settings = simulation.peers
    cycles = {name: _Cycle(signal, settings) for name, signal in network.signals.items()}
    with TemporaryDirectory(prefix="fuzzy_mpc_") as scratch, redirect_stdout(StringIO()):
        folder = Path(scratch)
        journeys = hourly_journeys(scenario, scenario.stop_s(simulation), folder)
        net = sumolib.net.readNet(str(scenario.net_file), withPedestrianConnections=True)
        webster = _Webster(net, _write_routes(journeys, folder / "hour.xml"), settings)
        needed_s = {}
        for name, cycle in cycles.items():
            with suppress(LookupError, ZeroDivisionError):
                if greens_s := webster.greens_s(name, cycle, None):
                    needed_s[name] = cycle.length_s(greens_s)
        # Offsets hold only on a common cycle, which the busiest signal sets.
        least_s = [cycles[name].length_s({}) for name in needed_s]
        common_s = ceil(max([min(max(needed_s.values(), default=0), _LONGEST_CYCLE_S), *least_s]))
        plans = {
            name: cycles[name].fitted(webster.greens_s(name, cycles[name], common_s), common_s)
            for name in needed_s
        }
        for name, offset in _offsets(net, plans, journeys, folder).items():
            plans[name] = plans[name].model_copy(update={"offset": offset})
    return {name: plans.get(name) or cycle.unchanged() for name, cycle in cycles.items()}


class _Cycle:
    """A signal's phases in one order. Greens are by the position of their phase."""

    def __init__(self, signal: Signal, settings: PeerSettings) -> None:
        self._own = in_one_order(signal)
        self.phases = self._own.phases
        whole_walks = signal.limits.model_copy(update={"min_walk_s": None})
        shortest_s = shortest_stages_s(
            signal.model_copy(update={"limits": whole_walks}),
            self._own,
            settings.model_copy(update={"min_green_s": max(settings.min_green_s, MIN_GREEN_S)}),
        )
        self._own_s = [
            max(phase.duration_s, phase.shortest_s, shortest_s.get(index, 0.0))
            for index, phase in enumerate(self.phases)
        ]
        self.least_s = {index: ceil(time_s) for index, time_s in shortest_s.items()}
        """The minimum of each stage."""
        self.lost_s = sum(s for k, s in enumerate(self._own_s) if k not in self.least_s)

    def length_s(self, greens_s: Mapping[int, float]) -> float:
        """The cycle with these greens, each raised to its minimum."""
        return self.lost_s + sum(max(greens_s.get(k, 0), s) for k, s in self.least_s.items())

    def fitted(self, wanted_s: Mapping[int, float], cycle_s: int) -> Program:
        """From the minimum greens, each spare second goes to the stage that lacks most."""
        greens_s: dict[int, float] = dict(self.least_s)
        while (spare_s := round(cycle_s - self.length_s(greens_s), 3)) > 0:
            neediest = max(greens_s, key=lambda k: wanted_s[k] / greens_s[k])
            greens_s[neediest] += min(spare_s, 1.0)
        return self._program(greens_s, "0")

    def unchanged(self) -> Program:
        """The own times and offset."""
        return self._program({}, self._own.offset)

    def _program(self, greens_s: Mapping[int, float], offset: str) -> Program:
        times_s = [greens_s.get(index, own_s) for index, own_s in enumerate(self._own_s)]
        phases = tuple(
            Phase(
                state=phase.state,
                duration_s=time_s,
                shortest_s=time_s,
                longest_s=time_s,
                successors=phase.successors,
            )
            for phase, time_s in zip(self.phases, times_s, strict=True)
        )
        return Program(id=_PROGRAM_ID, offset=offset, phases=phases)


class _Webster:
    """tlsCycleAdaptation.py: C = (1.5 L + 5) / (1 - Y), and greens in proportion to the y.

    L is the time lost in a cycle, y a stage's critical flow over its saturation flow, and Y
    their sum.
    """

    def __init__(self, net: Any, routes: Path, settings: PeerSettings) -> None:
        self._net, self._tool = net, _tool("tlsCycleAdaptation")
        # The changes' real length is given as the all-red, and the minimum greens come later.
        arguments = [
            "-n",
            "-",
            "-r",
            "-",
            "--yellow-time",
            "0",
            "--lost-time",
            "0",
            "--min-green",
            "0",
        ]
        self._tool.options = self._options = self._tool.get_options(arguments)
        self._options.satheadway = settings.saturation_headway_s
        self._shortest_cycle_s = min(settings.min_cycle_s, _LONGEST_CYCLE_S)
        self._flows = self._tool.getFlows(net, str(routes), net.getTrafficLights(), 0, 1.0, False)

    def greens_s(self, name: str, cycle: _Cycle, cycle_s: int | None) -> dict[int, float]:
        """The greens for a cycle, or for the best one. Empty for a signal without traffic."""
        tool, options, light = self._tool, self._options, self._net.getTLS(name)
        options.allred = cycle.lost_s
        options.mincycle = cycle_s or self._shortest_cycle_s
        options.maxcycle = cycle_s or _LONGEST_CYCLE_S
        # Told of the yielding, the tool would leave all turners to their protected stage.
        states = [cycle.phases[index].state.replace("g", "G") for index in cycle.least_s]
        stages = [sumolib.net.Phase(1, state) for state in states]
        groups = tool.getLaneGroupFlows(light, self._flows, stages, 0, defaultdict(list), False)
        timed = tool.optimizeGreenTime(light, *groups[:4], options)
        return {index: timed[k][0] for k, index in enumerate(cycle.least_s)} if timed else {}


def _offsets(
    net: Any, plans: Mapping[str, Program], journeys: Sequence[Journey], folder: Path
) -> dict[str, str]:
    """tlsCoordinator.py: green waves between pairs of signals, the busiest pair first."""
    for name, plan in plans.items():
        program = net.addTLSProgram(name, plan.id, 0, plan.kind, removeOthers=True)
        for phase in plan.phases:
            program.addPhase(phase.state, phase.duration_s)
    parts = [
        journey._replace(edges=edges)
        for journey in journeys
        for edges in _timed_parts(net, plans, journey.edges)
    ]
    tool = _tool("tlsCoordinator")
    speed_factor = tool.get_options(["-n", "-", "-r", "-"]).speed_factor
    pairs = tool.getTLPairs(
        net, str(_write_routes(parts, folder / "parts.xml")), speed_factor, False
    )
    ranked = sorted(pairs.values(), key=lambda p: (-p.prio, -p.numVehicles / p.travelTime))
    offsets_s = tool.finalizeOffsets(tool.computePairOffsets(ranked, False))
    return {name: str(round(offset_s)) for name, offset_s in offsets_s.items()}


def _timed_parts(
    net: Any, plans: Mapping[str, Program], edges: tuple[str, ...]
) -> Iterator[tuple[str, ...]]:
    """A route, cut wherever it passes a signal that no plan gives it a green at."""
    start = 0
    for index, (edge, following) in enumerate(pairwise(map(net.getEdge, edges)), 1):
        light, connections = edge.getTLS(), edge.getOutgoing().get(following)
        is_timed = bool(connections)
        if connections and light:
            plan, link = plans.get(light.getID()), connections[0].getTLLinkIndex()
            is_timed = bool(plan and link >= 0 and any(p.state[link] in "Gg" for p in plan.phases))
        if not is_timed:
            yield edges[start:index]
            start = index
    yield edges[start:]


def _write_routes(journeys: Sequence[Journey], path: Path) -> Path:
    """The tool weighs a vehicle by the name of its type, so that is its class."""
    routes = Element("routes")
    for index, journey in enumerate(journeys):
        depart = str(index * HOUR_S // len(journeys))
        kind = journey.vehicle_class or "passenger"
        vehicle = SubElement(routes, "vehicle", id=str(index), type=kind, depart=depart)
        SubElement(vehicle, "route", edges=" ".join(journey.edges))
    return write_xml(routes, path)


def _tool(name: str) -> Any:
    """A script of the eclipse-sumo wheel, as a module."""
    spec = spec_from_file_location(name, Path(sumo.SUMO_HOME, "tools", f"{name}.py"))
    assert spec is not None and spec.loader is not None
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
