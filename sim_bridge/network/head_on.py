"""The links of one signal that enter a road from its two ends, as at a shuttle section."""

from collections import defaultdict
from itertools import permutations
from typing import Any

_LONGEST_SECTION_M = 2000.0


def head_on_links(connections: list[Any]) -> dict[int, set[int]]:
    """For each link, those at another junction that lead onto the same road the other way."""
    head_on = defaultdict(set)
    if len({connection.getJunction() for connection in connections}) > 1:
        roads = {edge: _road_ahead(edge) for edge in {one.getTo() for one in connections}}
        for one, other in permutations(connections, 2):
            if one.getJunction() is not other.getJunction() and any(
                (end, start) in roads[other.getTo()] for start, end in roads[one.getTo()]
            ):
                head_on[one.getTLLinkIndex()].add(other.getTLLinkIndex())
    return dict(head_on)


def _road_ahead(edge: Any) -> set[tuple[Any, Any]]:
    """The nodes at the ends of each edge, straight on up to the next signal."""
    road, length_m = set(), 0.0
    while length_m < _LONGEST_SECTION_M and (edge.getFromNode(), edge.getToNode()) not in road:
        road.add((edge.getFromNode(), edge.getToNode()))
        length_m += edge.getLength()
        onward = [
            connection
            for lane in edge.getLanes()
            for connection in lane.getOutgoing()
            if connection.getDirection() not in "tT" and not connection.getTo().getFunction()
        ]
        if not onward or any(connection.getTLSID() for connection in onward):
            break
        edge = max(onward, key=lambda connection: connection.getDirection() == "s").getTo()
    return road
