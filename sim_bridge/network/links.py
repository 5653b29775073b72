"""The right of way among a signal's links, from the network's geometry."""

from collections import defaultdict
from itertools import permutations
from math import atan2, cos, radians
from typing import Any

from signal_control.safety.program import Link
from sim_bridge.network.conflict_points import clearing_s, trace_path
from sim_bridge.network.head_on import head_on_links

_OPPOSITE = cos(radians(135))
"""Approaches are opposite when their headings differ by more than this angle."""


def read_links(net: Any, connections: list[Any], count: int, left_hand: bool) -> tuple[Link, ...]:
    """Describe `count` links. One that several connections share has the foes of them all."""
    foes, oncoming = defaultdict(set), defaultdict(set)
    crossing_m: dict[int, float] = {}
    across = "rRtT" if left_hand else "lLtT"
    clearing: dict[int, dict[int, float]] = defaultdict(dict)
    members, paths = [], {}
    for connection in connections:
        crossing = _crossing(connection)
        request = _request(connection, crossing)
        paths[connection] = trace_path(net, connection, crossing)
        links = {connection.getTLLinkIndex()}
        if crossing is not None:
            links |= {connection.getTLLinkIndex2()} - {-1}
            crossing_m |= {k: max(crossing.getLength(), crossing_m.get(k, 0)) for k in links}
        members += [(link, connection, request, crossing is None) for link in links if request >= 0]
    for (link, one, request, drives), (foe, other, foe_request, foe_drives) in permutations(
        members, 2
    ):
        node = one.getJunction()
        if link == foe or node is not other.getJunction() or not node.hasFoes():
            continue
        if node.areFoes(request, foe_request):
            foes[link].add(foe)
            foes[foe].add(link)
            if drives and (red_s := clearing_s(paths[one], paths[other])) > 0:
                clearing[link][foe] = max(red_s, clearing[link].get(foe, 0.0))
            turns_across = one.getDirection() in across and other.getDirection() not in across
            opposite = cos(_heading(one) - _heading(other)) < _OPPOSITE
            if drives and foe_drives and turns_across and opposite:
                oncoming[link].add(foe)
    head_on = head_on_links([one for one in connections if _crossing(one) is None])
    return tuple(
        Link(
            foes=tuple(sorted(foes[link])),
            oncoming=tuple(sorted(oncoming[link])),
            crossing_m=crossing_m.get(link),
            clearing_s=tuple(sorted(clearing[link].items())),
            head_on=tuple(sorted(head_on.get(link, ()))),
        )
        for link in range(max(count, *(c.getTLLinkIndex() + 1 for c in connections)))
    )


def _crossing(connection: Any) -> Any:
    """The lane of the pedestrian crossing that a connection enters, from either end."""
    lanes = connection.getToLane(), connection.getFromLane()
    return next((lane for lane in lanes if lane.getEdge().getFunction() == "crossing"), None)


def _request(connection: Any, crossing: Any) -> int:
    """The connection's row in its junction's table of foes, or -1."""
    node = connection.getJunction()
    if crossing is not None and crossing.getID() in node.getInternal():
        return int(node.getInternal().index(crossing.getID()))
    return int(node.getLinkIndex(connection))


def _heading(connection: Any) -> float:
    (x0, y0), (x1, y1) = connection.getFromLane().getShape()[-2:]
    return atan2(y1 - y0, x1 - x0)
