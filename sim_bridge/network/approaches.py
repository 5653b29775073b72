"""Approaches, exits and couplings, traced along a SUMO network's lanes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from signal_control.junction import VEHICLE_SPACING_M, Feed, Lane, Movement, turn_weight

_LEAST_SHARE = 0.04
_COUPLING_REACH_M = 800.0


class Stretch(NamedTuple):
    """A lane upstream of a stop line."""

    lane: Any
    offset_m: float
    """From the lane's end to the stop line."""
    share: float
    """The part of its traffic that is expected at that stop line."""
    travel_s: float
    gate: Any
    """The signalised connection between the two, if there is one."""


class LaneGraph:
    """The lanes of a sumolib network, internal ones included, linked both ways."""

    def __init__(self, net: Any) -> None:
        self.net = net
        self.signalised: dict[str, list[Any]] = defaultdict(list)
        self._incoming: dict[str, list[tuple[Any, float]]] = defaultdict(list)
        for edge in net.getEdges(withInternal=True):
            for lane in edge.getLanes():
                connections = lane.getOutgoing()
                for connection in filter(is_signalised, connections):
                    self.signalised[connection.getTLSID()].append(connection)
                onward = list(filter(_carries_vehicles, connections))
                total = sum(map(_weight, onward))
                for connection in onward:
                    share = _weight(connection) / total
                    self._incoming[self.next_lane(connection).getID()].append((connection, share))

    def next_lane(self, connection: Any) -> Any:
        """The lane that a connection enters first."""
        via = connection.getViaLaneID()
        return self.net.getLane(via) if via else connection.getToLane()

    def interior(self, connection: Any) -> Iterator[str]:
        """The ids of the lanes on which a connection crosses its junction."""
        while via := connection.getViaLaneID():
            yield via
            connection = self.net.getLane(via).getOutgoing()[0]

    def upstream(self, stop_lane: Any, reach_m: float) -> Iterator[Stretch]:
        """The lanes that end within reach of a stop line, back through at most one signal."""
        pending = [Stretch(stop_lane, 0.0, 1.0, 0.0, None)]
        while pending:
            stretch = pending.pop()
            yield stretch
            offset_m = stretch.offset_m + stretch.lane.getLength()
            if offset_m >= reach_m:
                continue
            travel_s = stretch.travel_s + stretch.lane.getLength() / stretch.lane.getSpeed()
            for connection, turning in self._incoming[stretch.lane.getID()]:
                share, gated = stretch.share * turning, is_signalised(connection)
                if share < _LEAST_SHARE or connection.getDirection() == "t":
                    continue
                if (gated and stretch.gate is not None) or connection.getFromLane() is stop_lane:
                    continue
                gate = connection if gated else stretch.gate
                pending.append(Stretch(connection.getFromLane(), offset_m, share, travel_s, gate))

    def downstream(self, lane: Any, reach_m: float) -> Iterator[tuple[Any, float]]:
        """The likeliest way on from a lane, up to the next signal: lanes and their starts."""
        start_m = 0.0
        while True:
            yield lane, start_m
            start_m += lane.getLength()
            best = max(filter(_carries_vehicles, lane.getOutgoing()), key=_weight, default=None)
            if start_m >= reach_m or best is None:
                return
            if is_signalised(best) or best.getDirection() == "t":
                return
            lane = self.next_lane(best)

    def stop_lines(self, signal: str) -> dict[Any, list[Any]]:
        """A signal's connections, grouped by the lane or crossing that they let traffic off."""
        lines: dict[Any, list[Any]] = defaultdict(list)
        for connection in sorted(self.signalised[signal], key=lambda each: each.getTLLinkIndex()):
            entered = connection.getToLane()
            lines[entered if is_crossing(entered) else connection.getFromLane()].append(connection)
        return lines


def is_signalised(connection: Any) -> bool:
    """Whether a signal head controls the connection."""
    return bool(connection.getTLSID()) and connection.getTLLinkIndex() >= 0


def is_crossing(lane: Any) -> bool:
    """Whether the lane is a pedestrian crossing."""
    return bool(lane.getEdge().getFunction() == "crossing")


def _carries_vehicles(connection: Any) -> bool:
    edges = (connection.getFrom(), connection.getTo())
    return all(edge.getFunction() not in ("crossing", "walkingarea") for edge in edges)


def _weight(connection: Any) -> float:
    # Little of a general lane's traffic leaves it for a bus lane or a cycle track.
    reserved = connection.getFromLane().allows("passenger") and not (
        connection.getToLane().allows("passenger")
    )
    return turn_weight(connection.getDirection()) * (0.1 if reserved else 1.0)


def trace_lanes(
    graph: LaneGraph, signals: Iterable[str], reach_m: float
) -> dict[str, tuple[Lane, ...]]:
    """The detected lanes of each controlled signal, with the neighbours that feed them."""
    lines = {signal: graph.stop_lines(signal) for signal in signals}
    places = {
        connection: (signal, lane_index, move_index)
        for signal, by_lane in lines.items()
        for lane_index, connections in enumerate(by_lane.values())
        for move_index, connection in enumerate(connections)
    }
    return {
        signal: tuple(
            _lane(graph, lane, connections, reach_m, _feeds(graph, lane, by_lane, places))
            for lane, connections in by_lane.items()
        )
        for signal, by_lane in lines.items()
    }


def _lane(
    graph: LaneGraph, lane: Any, connections: list[Any], reach_m: float, feeds: tuple[Feed, ...]
) -> Lane:
    seen = [
        (stretch, min(stretch.lane.getLength(), reach_m - stretch.offset_m))
        for stretch in graph.upstream(lane, reach_m)
        if stretch.gate is None
    ]
    road_m = sum(stretch.share * length_m for stretch, length_m in seen)
    return Lane(
        id=lane.getID(),
        edge=lane.getEdge().getID(),
        crossing=is_crossing(lane),
        movements=tuple(
            Movement(
                link=connection.getTLLinkIndex(),
                direction=connection.getDirection(),
                exit_lane=connection.getToLane().getID(),
            )
            for connection in connections
        ),
        speed_mps=lane.getSpeed(),
        length_m=max(stretch.offset_m + length_m for stretch, length_m in seen),
        storage_veh=max(1.0, road_m / VEHICLE_SPACING_M),
        feeds=feeds,
    )


def _feeds(
    graph: LaneGraph,
    lane: Any,
    stop_lanes: Mapping[Any, Any],
    places: Mapping[Any, tuple[str, int, int]],
) -> tuple[Feed, ...]:
    """Drivers change lanes on the way, so a road's lanes share all its feeds evenly."""
    road = [each for each in lane.getEdge().getLanes() if each in stop_lanes]
    shares: dict[tuple[str, int, int], float] = defaultdict(float)
    travel_s: dict[tuple[str, int, int], float] = {}
    for sibling in road:
        for stretch in graph.upstream(sibling, _COUPLING_REACH_M):
            if stretch.gate in places and stretch.gate.getFromLane() is stretch.lane:
                onward = list(filter(_carries_vehicles, stretch.lane.getOutgoing()))
                turning = _weight(stretch.gate) / sum(map(_weight, onward))
                place = places[stretch.gate]
                shares[place] += stretch.share / turning
                travel_s[place] = min(stretch.travel_s, travel_s.get(place, stretch.travel_s))
    return tuple(
        Feed(
            signal=place[0],
            lane=place[1],
            movement=place[2],
            share=min(1.0, share) / len(road),
            travel_s=travel_s[place],
        )
        for place, share in shares.items()
    )
