"""Streets and grids whose main traffic goes straight through, so that platoons form."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from sim_bridge.sumo_files import error_text, run_tool, write_xml

_Place = tuple[int, int]
"""A column and a row; or, as a heading, a step in each."""


class Network(NamedTuple):
    """A grid of signals, and the traffic that enters each of its roads."""

    columns: int
    rows: int
    spacing_m: int
    east_veh_per_h: int
    west_veh_per_h: int
    side_veh_per_h: int
    main_turns: tuple[float, float] = (0.04, 0.06)
    side_turns: tuple[float, float] = (0.10, 0.15)
    """The shares that turn left and right at each signal. Nobody turns twice."""
    end_s: int = 3600
    options: str = "--grid.attach-length 250 --default.lanenumber 2 --tls.allred.time 2"


NETWORKS = {
    "grid3": Network(3, 3, 150, 800, 600, 500, side_turns=(0.04, 0.06)),
    "street5": Network(5, 1, 200, 1100, 700, 300),
    "street5s": Network(5, 1, 120, 1100, 700, 300),
    "street": Network(4, 1, 200, 700, 400, 250, (0, 0), (0, 0), 1800, "--grid.attach-length 200"),
}
COMPARED = ("grid3", "street5", "street5s")


def write_scenario(name: str, folder: Path) -> Path:
    """Generate one of NETWORKS, and return its .sumocfg."""
    network, net_file = NETWORKS[name], f"{name}.net.xml"
    folder.mkdir(parents=True, exist_ok=True)
    places = [(x, y) for x in range(network.columns) for y in range(network.rows)]
    options = f"--grid --grid.x-number {network.columns} --grid.y-number {network.rows}"
    options += f" --grid.length {network.spacing_m} {network.options} --no-turnarounds"
    options += f" --tls.set {','.join(_node(network, place) for place in places)}"
    result = run_tool("netgenerate", [*options.split(), "-o", net_file], folder)
    if result.returncode:
        raise RuntimeError(f"netgenerate failed: {error_text(result.stderr)}")
    routes, turns = Element("routes"), any(network.main_turns + network.side_turns)
    for index, (way, veh_per_h) in enumerate(_flows(network)):
        nodes = [_node(network, place) for place in way]
        timing = {"begin": "0", "end": str(network.end_s), "period": f"exp({veh_per_h / 3600:.6f})"}
        flow = SubElement(routes, "flow", timing, id=nodes[0], departSpeed="max")
        if turns:
            flow.attrib |= {"id": f"f{index}", "departLane": "best"}
        SubElement(flow, "route", edges=" ".join(start + end for start, end in pairwise(nodes)))
    write_xml(routes, folder / f"{name}.rou.xml")
    config = Element("configuration")
    values = {"net-file": net_file, "route-files": f"{name}.rou.xml", "end": str(network.end_s)}
    for key, value in values.items():
        SubElement(config, key, value=value)
    return write_xml(config, folder / f"{name}.sumocfg")


def _flows(network: Network) -> Iterator[tuple[list[_Place], float]]:
    """Each route with its vehicles an hour."""
    entries = []
    for y in range(network.rows):
        entries.append(((-1, y), (1, 0), network.east_veh_per_h))
        entries.append(((network.columns, y), (-1, 0), network.west_veh_per_h))
    for x in range(network.columns):
        entries.append(((x, network.rows), (0, -1), network.side_veh_per_h))
        entries.append(((x, -1), (0, 1), network.side_veh_per_h))
    for start, (dx, dy), entering_veh_per_h in entries:
        way, veh_per_h = [start, *_straight_on(network, start, (dx, dy))], float(entering_veh_per_h)
        shares = network.main_turns if dx else network.side_turns
        for index, signal in enumerate(way[1:-1], 2):
            for heading, share in zip(((-dy, dx), (dy, -dx)), shares, strict=True):
                if share:
                    yield way[:index] + _straight_on(network, signal, heading), veh_per_h * share
            veh_per_h *= 1.0 - sum(shares)
        yield way, veh_per_h


def _straight_on(network: Network, start: _Place, heading: _Place) -> list[_Place]:
    """The places after `start`, up to the end of the road."""
    x, y = place = start[0] + heading[0], start[1] + heading[1]
    is_signal = 0 <= x < network.columns and 0 <= y < network.rows
    return [place, *_straight_on(network, place, heading)] if is_signal else [place]


def _node(network: Network, place: _Place) -> str:
    """The name that netgenerate gives."""
    x, y = place
    if not 0 <= x < network.columns:
        return f"{'left' if x < 0 else 'right'}{y}"
    if not 0 <= y < network.rows:
        return f"{'bottom' if y < 0 else 'top'}{x}"
    return f"{ascii_uppercase[x]}{y}"
