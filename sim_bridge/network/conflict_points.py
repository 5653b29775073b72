"""Where the paths of a signal's links meet, and how long traffic takes to get there."""

from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from fuzzy_agents.arrays import Array


class _Traffic(NamedTuple):
    clearing_mps: float
    length_m: float
    entering_mps: float


_CARS = _Traffic(clearing_mps=10.0, length_m=6.0, entering_mps=11.1)
_TRAMS = _Traffic(clearing_mps=10.0, length_m=15.0, entering_mps=11.1)
_BICYCLES = _Traffic(clearing_mps=4.0, length_m=0.0, entering_mps=5.0)
_TURNING_MPS = 7.0
"""Stands in for the speed limit of a turn that has no internal lane."""
_SPACING_M = 0.25


class Path(NamedTuple):
    """Points along a link's way through its junction, with seconds from the stop line."""

    points_m: Array
    reached_s: Array
    """When the front of starting traffic is at each point."""
    cleared_s: Array
    """When the rear of the last vehicle has passed it."""


def trace_path(net: Any, connection: Any, crossing: Any) -> Path:
    """Follow the internal lanes; without any, the straight line between the two lanes."""
    if crossing is not None:
        # People step off either kerb, so they may be anywhere on the crossing at once.
        points_m, along_m = _points(crossing.getShape())
        return Path(points_m, np.zeros_like(along_m), np.zeros_like(along_m))
    start, lanes, via = connection.getFromLane(), [], connection.getViaLaneID()
    while via:
        lanes.append(net.getLane(via))
        via = next((onward.getViaLaneID() for onward in lanes[-1].getOutgoing()), "")
    inside = [point for lane in lanes for point in lane.getShape()]
    points_m, along_m = _points(
        [start.getShape()[-1], *inside, connection.getToLane().getShape()[0]]
    )
    traffic = _traffic(start)
    limits_mps = [lane.getSpeed() for lane in lanes or [start] if lane.getSpeed() > 0]
    if not lanes and connection.getDirection() != "s":
        limits_mps.append(_TURNING_MPS)
    clearing_mps = min([traffic.clearing_mps, *limits_mps])
    return Path(
        points_m, along_m / traffic.entering_mps, (along_m + traffic.length_m) / clearing_mps
    )


def clearing_s(ending: Path, starting: Path) -> float:
    """The red that a pair needs: (s_c + l) / v_c - s_e / v_e, at its worst conflict point.

    s_c and s_e run from the stop lines of the clearing and the entering traffic to where their
    paths meet, or come closest. v_c and v_e are their speeds, and l is a vehicle's length.
    """
    apart_m = cdist(ending.points_m, starting.points_m)
    ends, starts = np.nonzero(apart_m <= apart_m.min() + _SPACING_M / 2)
    return round(float(np.max(ending.cleared_s[ends] - starting.reached_s[starts])), 1)


def _traffic(lane: Any) -> _Traffic:
    if lane.allows("tram"):
        return _CARS if lane.allows("passenger") else _TRAMS
    only_bicycles = lane.allows("bicycle") and not (lane.allows("passenger") or lane.allows("bus"))
    return _BICYCLES if only_bicycles else _CARS


def _points(shape: list[tuple[float, float]]) -> tuple[Array, Array]:
    """Evenly spaced points on a line, and how far along it each is."""
    corners_m = np.array(shape)
    at_m = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(corners_m, axis=0), axis=1)))
    # A limit on the count keeps a junction of absurd size from filling the memory.
    along_m = np.linspace(0.0, at_m[-1], min(int(at_m[-1] / _SPACING_M) + 2, 1000))
    return np.column_stack([np.interp(along_m, at_m, axis) for axis in corners_m.T]), along_m
