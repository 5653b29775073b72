"""The SROS2 policy of a graph: one enclave for each process, and nothing allowed by default."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement

from fuzzy_agents.ros.names import region_name, ros_name, topic_name

BRIDGE, MONITOR = "/bridge", "/monitor"
"""Their enclaves."""
_SERVICES = (
    "describe_parameters",
    "get_parameter_types",
    "get_parameters",
    "get_type_description",
    "list_parameters",
    "set_parameters",
    "set_parameters_atomically",
)
_EVERY_NODE = ("/parameter_events", "/rosout")
_DIAGNOSTICS = "/diagnostics"


def agent_enclave(name: str) -> str:
    """The enclave of a subsystem's agent."""
    return f"/agents/{ros_name(name)}"


def coordinator_enclave(region: int) -> str:
    """The enclave of a region's coordinator."""
    return f"/coordinators/{region_name(region)}"


def policy(names: Sequence[str], regions: Sequence[Sequence[str]]) -> Element:
    """Only a subsystem's agent may command it, and only its region's coordinator may retune or
    advise it.

    Nodes may answer their parameter services, but nobody may call those: that would retune too.
    """
    root = Element("policy", version="0.2.0")
    enclaves = SubElement(root, "enclaves")

    def enclave(path: str) -> Element:
        return SubElement(SubElement(enclaves, "enclave", path=path), "profiles")

    region_names = [region_name(region) for region in range(len(regions))]
    boundaries = _topics(region_names, "boundary") if len(regions) > 1 else []
    bridge = enclave(BRIDGE)
    measurements = [_DIAGNOSTICS, "/clock", *_topics(names, "measurement")]
    answers = _topics(names, "command", "status", "tuning")
    _allow(bridge, "/", "bridge", measurements, answers)
    between = _topics(names, "outlook", "advice")
    _allow(bridge, "/", "recorder", ["/run"], [*measurements, *answers, *between, *boundaries])
    for name in names:
        publishes = [_DIAGNOSTICS, *_topics([name], "command", "status", "outlook", "layout")]
        hears = _topics([name], "measurement", "tuning", "advice")
        _allow(enclave(agent_enclave(name)), f"/{ros_name(name)}", "agent", publishes, hears)
    for region, members in enumerate(regions):
        namespace = f"/{region_name(region)}" if boundaries else "/"
        own = [*_topics(members, "tuning", "advice"), *boundaries[region : region + 1]]
        publishes = [_DIAGNOSTICS, *own]
        hears = [*_topics(members, "status", "outlook"), *boundaries]
        _allow(enclave(coordinator_enclave(region)), namespace, "coordinator", publishes, hears)
    _allow(enclave(MONITOR), "/", "monitor", [], [_DIAGNOSTICS])
    return root


def _topics(names: Iterable[str], *kinds: str) -> list[str]:
    return [topic_name(name, kind) for name in names for kind in kinds]


def _allow(
    profiles: Element, namespace: str, node: str, publishes: list[str], hears: list[str]
) -> None:
    profile = SubElement(profiles, "profile", ns=namespace, node=node)
    for tag, right, names in (
        ("topic", "publish", [*publishes, *_EVERY_NODE]),
        ("topic", "subscribe", hears),
        ("service", "reply", [f"~/{service}" for service in _SERVICES]),
    ):
        rule = SubElement(profile, f"{tag}s", {right: "ALLOW"})
        for name in names:
            SubElement(rule, tag).text = name
