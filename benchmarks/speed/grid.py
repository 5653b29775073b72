"""Square grids of signals, with the same traffic per signal at every size."""

from itertools import product
from pathlib import Path
from random import Random
from xml.etree.ElementTree import Element, SubElement

from sim_bridge.sumo_files import error_text, run_tool, write_xml

_BLOCK_M = 200
_HEADINGS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_TURN_SHARES = {0: 0.7, 1: 0.1, -1: 0.2}
_SIGNALS_PER_TRIP = 3
_FLOWS_PER_ROAD = 2
_FLOW_VEH_PER_H = 80
_END_S = 3600

_Point = tuple[int, int]


def write_grid(side: int, folder: Path) -> Path:
    """Two-lane roads, 200 m apart. Short trips start on all of them, so it fills at once."""
    signals = set(product(range(side), repeat=2))
    roads = sorted(
        {
            road
            for here, heading in product(signals, range(4))
            for road in ((here, _next(here, heading)), (_next(here, heading), here))
        }
    )
    nodes, edges = Element("nodes"), Element("edges")
    for point in sorted({start for start, _ in roads}):
        kind = "traffic_light" if point in signals else "dead_end"
        x, y = (str(each * _BLOCK_M) for each in point)
        SubElement(nodes, "node", id=_name(point), x=x, y=y, type=kind)
    for start, end in roads:
        ends = {"from": _name(start), "to": _name(end)}
        SubElement(edges, "edge", ends, id=_name(start, end), numLanes="2", speed="13.89")
    arguments = ["--no-turnarounds", "--output-file", "grid.net.xml"]
    for kind, root in {"node": nodes, "edge": edges}.items():
        arguments += [f"--{kind}-files", write_xml(root, folder / f"{kind}.xml").name]
    result = run_tool("netconvert", arguments, folder)
    if result.returncode:
        raise RuntimeError(f"netconvert failed: {error_text(result.stderr)}")
    write_xml(_demand(roads, signals), folder / "grid.rou.xml")
    config = Element("configuration")
    for key, value in {"net-file": "grid.net.xml", "route-files": "grid.rou.xml"}.items():
        SubElement(config, key, value=value)
    SubElement(config, "end", value=str(_END_S))
    return write_xml(config, folder / f"grid{side * side}.sumocfg")


def _demand(roads: list[tuple[_Point, _Point]], signals: set[_Point]) -> Element:
    random, routes = Random(1), Element("routes")
    for (start, end), number in product(roads, range(_FLOWS_PER_ROAD)):
        way, heading = [start, end], _HEADINGS.index((end[0] - start[0], end[1] - start[1]))
        while way[-1] in signals and len(way) < _SIGNALS_PER_TRIP + 2:
            heading += random.choices(list(_TURN_SHARES), list(_TURN_SHARES.values()))[0]
            way.append(_next(way[-1], heading))
        if len(way) > 2:
            flow = SubElement(
                routes,
                "flow",
                id=f"{_name(start, end)}.{number}",
                begin="0",
                end=str(_END_S),
                period=f"exp({_FLOW_VEH_PER_H / 3600:.6f})",
                departLane="best",
                departSpeed="max",
            )
            SubElement(flow, "route", edges=" ".join(map(_name, way, way[1:])))
    return routes


def _next(point: _Point, heading: int) -> _Point:
    east, north = _HEADINGS[heading % 4]
    return point[0] + east, point[1] + north


def _name(*points: _Point) -> str:
    return "_".join(f"x{x + 1}y{y + 1}" for x, y in points)
