"""Where each movement's traffic queues next, fitted to the flows that the agents measure."""

from collections.abc import Sequence

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.junction import Junction
from signal_control.look_ahead.records import Layout, Present

MOST_ROUTES = 12
LONGEST_TRAVEL_S = 70
_PACE = 1.08
"""A drive takes this much longer than at the speed limit."""
_NEAR_S = 45
_LEAST_SHARE = _LEAST_VEH_PER_S = 0.01


class Routes:
    """The network gives each link a prior share p of a movement's flow f. It is then scaled:

    by a lane's part of its road's arrivals, since drivers change lanes on the way;
    so that no lane gets more than it measures: sum p f <= a;
    and so that no movement sends more than it has: sum p <= 1.
    """

    def __init__(self, junctions: Sequence[Junction], integrated: bool) -> None:
        """Without `integrated` there are none: all arrivals come from nowhere."""
        places = {junction.id: place for place, junction in enumerate(junctions) if integrated}
        rows, roads = [], dict[tuple[int, str], int]()
        self._road_of_lane = np.zeros((len(junctions), max(len(j.lanes) for j in junctions)), int)
        for place, junction in enumerate(junctions):
            for index, lane in enumerate(junction.lanes):
                self._road_of_lane[place, index] = roads.setdefault(
                    (place, lane.edge), len(roads) + 1
                )
                for feed in (feed for feed in lane.feeds if feed.signal in places):
                    source = places[feed.signal]
                    before = junctions[source].lanes[: feed.lane]
                    movement = sum(len(each.movements) for each in before) + feed.movement
                    travel_s = min(max(round(_PACE * feed.travel_s), 1), LONGEST_TRAVEL_S)
                    rows.append((source, movement, place, index, travel_s, feed.share))
        columns = np.array(rows).reshape(-1, 6).T
        source, movement, place, index, self._travel_s = columns[:5].astype(int)
        self._from, self._to, self._prior = (source, movement), (place, index), columns[5]

    def fit(self, layout: Layout, present: Present) -> Array:
        """Write the routes into `layout`. Returns the flow between each two near junctions."""
        arrivals = present.lanes["arrivals_veh_per_s"] * ~layout.roads["is_crossing"]
        by_lane = np.take_along_axis(arrivals, layout.lane_of_movement, 1)
        flows = (by_lane * present.movements["share"])[self._from]
        roads = self._road_of_lane
        road_mean = (
            np.bincount(roads.ravel(), arrivals.ravel())[roads] / np.bincount(roads.ravel())[roads]
        )
        shares = self._prior * (arrivals / np.maximum(road_mean, 1e-9))[self._to]
        inflow = _totals(arrivals.shape, self._to, shares * flows)
        shares *= np.minimum(arrivals / np.maximum(inflow, 1e-9), 1.0)[self._to]
        shares /= np.maximum(_totals(by_lane.shape, self._from, shares), 1.0)[self._from]
        shares *= shares >= _LEAST_SHARE

        layout.roads["others_veh_per_s"] = np.maximum(
            arrivals - _totals(arrivals.shape, self._to, shares * flows), 0.0
        )
        np.minimum.at(layout.roads["link_s"], self._to, self._travel_s + 1)
        layout.routes["share"] = 0.0
        counts = np.zeros(by_lane.shape, int)
        for row in np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]:
            origin = self._from[0][row], self._from[1][row]
            if counts[origin] < MOST_ROUTES:
                route = self._to[0][row], self._to[1][row], self._travel_s[row], shares[row]
                layout.routes[origin][counts[origin]] = route
                counts[origin] += 1
        pairs, near = (self._from[0], self._to[0]), self._travel_s < _NEAR_S
        between = _totals((len(arrivals),) * 2, pairs, shares * flows * near)
        between = (between + between.T) * (1.0 - np.eye(len(between)))
        return between * (between >= _LEAST_VEH_PER_S)


def _totals(shape: tuple[int, ...], places: tuple[Array, Array], values: Array) -> Array:
    totals = np.zeros(shape)
    np.add.at(totals, places, values)
    return totals
