"""A machine's Fast DDS 3 profile: one interface, known peers, and no multicast."""

from xml.etree.ElementTree import Element, SubElement

from fuzzy_mpc.deployment.hosts import Hosts

_NAMESPACE = "http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles"
_SPARE_PARTICIPANTS = 6
"""For the bridge, monitors and recorders, beside one for each agent and coordinator."""
_DATAGRAM_BYTES = 1400
"""A larger datagram is lost with any one of its IP fragments; DDS resends its own singly."""
_LEASE_S, _ANNOUNCE_S, _HEARTBEAT_NS = 20, 1, 100_000_000


def profile(hosts: Hosts, name: str) -> Element:
    """The profile of one host's processes."""
    own = hosts.hosts[name]
    root = Element("profiles", xmlns=_NAMESPACE)
    transport = _add(root, "transport_descriptors/transport_descriptor")
    _add(transport, "transport_id", "udp")
    _add(transport, "type", "UDPv4")
    _add(transport, "receiveBufferSize", 4 * 2**20)
    _add(transport, "maxInitialPeersRange", _most_participants(hosts))
    _add(transport, "interfaceWhiteList/address", own.address)

    participant = SubElement(root, "participant", profile_name="host", is_default_profile="true")
    rtps = _add(participant, "rtps")
    _add(rtps, "userTransports/transport_id", "udp")
    _add(rtps, "useBuiltinTransports", "false")
    limit = _add(rtps, "propertiesPolicy/properties/property")
    _add(limit, "name", "fastdds.max_message_size")
    _add(limit, "value", _DATAGRAM_BYTES)
    builtin = _add(rtps, "builtin")
    discovery = _add(builtin, "discovery_config")
    _add(discovery, "leaseDuration/sec", _LEASE_S)
    _add(discovery, "leaseAnnouncement/sec", _ANNOUNCE_S)
    # Naming a unicast locator keeps the default multicast one from being made.
    _add(builtin, "metatrafficUnicastLocatorList/locator/udpv4/address", own.address)
    peers = _add(builtin, "initialPeersList")
    needed = (h for h in hosts.hosts.values() if not (own.is_roadside and h.is_roadside))
    for address in sorted({own.address, *(host.address for host in needed)}):
        _add(peers, "locator/udpv4/address", address)

    # A lost command is resent after the next heartbeat, which by default takes 3 s.
    writer = SubElement(root, "data_writer", profile_name="prompt", is_default_profile="true")
    heartbeat = _add(writer, "times/heartbeat_period")
    _add(heartbeat, "sec", 0)
    _add(heartbeat, "nanosec", _HEARTBEAT_NS)
    return root


def _most_participants(hosts: Hosts) -> int:
    """A machine's participants take ports in turn, and a peer is tried on this many."""
    return _SPARE_PARTICIPANTS + max(
        sum(len(h.agents) + len(h.regions) for h in hosts.hosts.values() if h.address == address)
        for address in {host.address for host in hosts.hosts.values()}
    )


def _add(parent: Element, path: str, text: object = None) -> Element:
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = None if text is None else str(text)
    return parent
