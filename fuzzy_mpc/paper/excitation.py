"""Data to identify from: the built-in network under random inflows and greens."""

from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_mpc.paper.case import CYCLE_S, LANES
from sim_bridge.scenarios.builtin import SOURCES, write_scenario
from sim_bridge.sumo.session import libsumo
from sim_bridge.sumo_files import write_xml

_INFLOWS_VEH_H = (100, 300, 600)
"""Low, moderate and high. Any more, and lanes stay full with a backlog that no model sees."""
_INFLOW_CYCLES = 3
_GREENS_S = (20, 64)
_YELLOW_S = 3
_NORTH_SOUTH, _EAST_WEST = 0, 2
"""The green phases of the network's own program."""


def record_cycles(cycles: int, seed: int) -> dict[str, Array]:
    """Simulate, and return columns with one row for each cycle.

    `n_LANE` and `q_LANE` are the vehicles and the halted ones on an entrance lane as the cycle
    starts, `inflow_LANE` those that enter it during the cycle, and `green_JUNCTION` that cycle's
    north-south green in seconds.
    """
    random = np.random.default_rng(seed)
    with TemporaryDirectory() as scratch:
        config = write_scenario("balanced", Path(scratch))
        _replace_flows(config.with_suffix(".rou.xml"), cycles, random)
        options = {"seed": seed, "end": cycles * CYCLE_S, "time-to-teleport": -1}
        flags = [f"--{key}={value}" for key, value in options.items()]
        libsumo.start(["sumo", "-c", str(config), "--no-warnings", "--no-step-log", *flags])
        try:
            rows = [_cycle(random) for _ in range(cycles)]
        finally:
            libsumo.close()
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def _replace_flows(path: Path, cycles: int, random: np.random.Generator) -> None:
    routes = ElementTree.parse(path).getroot()
    flows = {flow.attrib["route"]: flow for flow in routes.findall("flow")}
    for flow in flows.values():
        routes.remove(flow)
    for first in range(0, cycles, _INFLOW_CYCLES):
        for source in SOURCES:
            changes = {
                "id": f"{source}_{first}",
                "begin": str(first * CYCLE_S),
                "end": str((first + _INFLOW_CYCLES) * CYCLE_S),
                "period": f"exp({random.choice(_INFLOWS_VEH_H) / 3600:.8f})",
            }
            ElementTree.SubElement(routes, "flow", flows[source].attrib | changes)
    write_xml(routes, path)


def _cycle(random: np.random.Generator) -> dict[str, int]:
    lights, edges = libsumo.trafficlight, libsumo.edge
    lanes = [lane for each in LANES.values() for lane in each]
    present = {lane: set(edges.getLastStepVehicleIDs(lane)) for lane in lanes}
    greens_s = {junction: int(random.integers(*_GREENS_S, endpoint=True)) for junction in LANES}
    row = {"time_s": round(libsumo.simulation.getTime())}
    row |= {f"green_{junction}": green_s for junction, green_s in greens_s.items()}
    row |= {f"n_{lane}": len(present[lane]) for lane in lanes}
    row |= {f"q_{lane}": edges.getLastStepHaltingNumber(lane) for lane in lanes}
    seen = {lane: set(vehicles) for lane, vehicles in present.items()}
    for second in range(CYCLE_S):
        for junction, green_s in greens_s.items():
            if second == 0:
                lights.setPhase(junction, _NORTH_SOUTH)
                lights.setPhaseDuration(junction, green_s)
            elif second == green_s + _YELLOW_S:
                lights.setPhase(junction, _EAST_WEST)
                lights.setPhaseDuration(junction, CYCLE_S - green_s - 2 * _YELLOW_S)
        libsumo.simulationStep()
        for lane in lanes:
            seen[lane].update(edges.getLastStepVehicleIDs(lane))
    return row | {f"inflow_{lane}": len(seen[lane] - present[lane]) for lane in lanes}
