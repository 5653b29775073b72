"""A scenario's demand as one hour of vehicles with routes, which SUMO's timing tools need."""

from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fuzzy_agents.errors import InputError
from sim_bridge.scenarios.scenario import Scenario, option_path
from sim_bridge.sumo_files import error_text, included_elements, run_tool, top_elements, write_xml

HOUR_S = 3600
_SHORTEST_SPAN_S = 300.0
"""A few vehicles that leave together are no flow of thousands an hour."""
_TRAFFIC = ("vehicle", "trip", "flow", "interval")
_DEFINITIONS = (
    *("vType", "vTypeDistribution", "route", "routeDistribution", "taz"),
    *("busStop", "trainStop", "containerStop", "parkingArea", "chargingStation"),
)


class Journey(NamedTuple):
    """One vehicle's way."""

    vehicle_class: str
    edges: tuple[str, ...]


def hourly_journeys(scenario: Scenario, stop_s: float | None, folder: Path) -> list[Journey]:
    """The run's mean demand, thinned or repeated to fill an hour. `folder` is for scratch."""
    classes: dict[str | None, str] = {}
    journeys, last_s = [], scenario.begin_s
    for element in top_elements(_routed(scenario, stop_s, folder)):
        classes |= {each.get("id"): each.get("vClass", "") for each in element.iter("vType")}
        route, depart = element.find("route"), element.get("depart", "")
        # A vehicle that waits for a passenger has a word in place of a time.
        if element.tag == "vehicle" and route is not None and depart[:1].isdigit():
            edges = tuple(route.attrib["edges"].split())
            journeys.append(Journey(classes.get(element.get("type"), ""), edges))
            last_s = max(last_s, float(depart))
    shortest_s = min(_SHORTEST_SPAN_S, (stop_s or float("inf")) - scenario.begin_s)
    span_s = max(last_s - scenario.begin_s, shortest_s)
    count = round(len(journeys) * float(scenario.options.get("scale", 1)) * HOUR_S / span_s)
    # Sorted, so that thinning keeps each route's share.
    journeys.sort()
    return [journeys[index * len(journeys) // count] for index in range(count)]


def _routed(scenario: Scenario, stop_s: float | None, folder: Path) -> Path:
    """Have duarouter unroll the flows and route the trips, wherever the scenario has them."""
    names = scenario.options.get("route-files", "").split(",")
    route_files = [option_path(scenario.config, name) for name in names if name.strip()]
    definitions, traffic = Element("additional"), Element("routes")
    for file in (*scenario.additional_files, *route_files):
        for _, element in included_elements(file):
            if element.tag in _DEFINITIONS:
                definitions.append(element)
            elif element.tag in _TRAFFIC:
                traffic.append(element)
    # SUMO would split the network's own path at a comma.
    network = folder / f"network{''.join(scenario.net_file.suffixes[-1:])}"
    network.symlink_to(scenario.net_file)
    options = {
        "net-file": network.name,
        "additional-files": write_xml(definitions, folder / "definitions.xml").name,
        "route-files": write_xml(traffic, folder / "traffic.xml").name,
        "output-file": "routed.xml",
        "alternatives-output": "NUL",
        "begin": scenario.begin_s,
        "junction-taz": scenario.is_set("junction-taz"),
        "xml-validation": "never",
        **dict.fromkeys(
            ("unsorted-input", "ignore-errors", "skip-new-routes", "no-warnings"), True
        ),
        **({} if stop_s is None else {"end": stop_s}),
    }
    result = run_tool("duarouter", [f"--{key}={value}" for key, value in options.items()], folder)
    if result.returncode:
        raise InputError(
            f"{scenario.config}: retimed: duarouter cannot route the demand: "
            f"{error_text(result.stderr)} Mend the routes, or choose another controller."
        )
    return folder / "routed.xml"
