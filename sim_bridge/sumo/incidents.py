"""Collisions, emergency braking and teleports, as SUMO itself counts them."""

from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from fuzzy_agents.settings import Strict
from sim_bridge.sumo_files import write_xml

STATISTICS = "sumo-statistics.xml"
# The elements and attributes of SUMO's statistic-output that each figure sums.
_SOURCES = {
    "collisions": (("safety", "collisions"),),
    "emergency_brakings": (("safety", "emergencyBraking"),),
    "emergency_stops": (("safety", "emergencyStops"),),
    "teleports": (("teleports", "total"), ("personTeleports", "total")),
}


class Incidents(Strict):
    """docs/formats.md defines each count. One that is not known is None."""

    collisions: int | None = None
    emergency_brakings: int | None = None
    emergency_stops: int | None = None
    teleports: int | None = None


def read_incidents(path: Path) -> Incidents:
    """The counts of a statistic-output, which SUMO only fills in as it closes."""
    try:
        attributes = {each.tag: each.attrib for each in ElementTree.parse(path).getroot()}
    except (FileNotFoundError, ElementTree.ParseError):
        return Incidents()
    counts = {}
    for figure, sources in _SOURCES.items():
        with suppress(KeyError):
            counts[figure] = sum(int(attributes[tag][key]) for tag, key in sources)
    return Incidents(**counts)


def write_incidents(simulation: Any, path: Path) -> None:
    """Ask a running SUMO for its counts, and write them in the form of its statistic-output."""
    is_on = {
        option: simulation.getOption(option).lower() == "true"
        for option in ("collision.check-junctions", "ignore-accidents")
    }
    sees_collisions = (
        is_on["collision.check-junctions"]
        and not is_on["ignore-accidents"]
        and simulation.getOption("collision.action") != "none"
    )
    attributes: dict[str, dict[str, str]] = {}
    for figure, sources in _SOURCES.items():
        for tag, key in sources if sees_collisions or figure != "collisions" else ():
            attributes.setdefault(tag, {})[key] = simulation.getParameter("", f"stats.{tag}.{key}")
    root = ElementTree.Element("statistics")
    root.extend(ElementTree.Element(tag, values) for tag, values in attributes.items())
    write_xml(root, path)
