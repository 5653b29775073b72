"""The lanes, movements and links of many junctions, numbered across them."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.junction import Junction
from signal_control.sensing.detection import PARTS, DetectionLayout


def _spans(sizes: Sequence[int]) -> list[slice]:
    return [slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))]


class NetworkIndex:
    """Lets one NumPy call serve all junctions, as a call costs more than a junction's numbers."""

    def __init__(self, junctions: Sequence[Junction]) -> None:
        self.lanes = [(junction, lane) for junction in junctions for lane in junction.lanes]
        self._lanes = _spans([len(junction.lanes) for junction in junctions])
        self._links = _spans([len(junction.staging.stages[0]) for junction in junctions])
        moves = [
            (lanes.start + lane, links.start + move.link)
            for junction, lanes, links in zip(junctions, self._lanes, self._links, strict=True)
            for lane, move in junction.movements
        ]
        self.lane_of_move, self.link_of_move = np.array(moves, int).reshape(-1, 2).T
        exits = [move.exit_lane for _, lane in self.lanes for move in lane.movements]
        names, self.exit_of_move = np.unique(np.array(exits, str), return_inverse=True)
        self.exit_count = len(names)
        sizes = [len(junction.lanes) for junction in junctions]
        self.junction_of_lane = np.repeat(np.arange(len(junctions)), sizes)
        self.own_green_shares = np.concatenate([(), *(j.own_green_shares for j in junctions)])
        self._link_count = sum(span.stop - span.start for span in self._links)
        self.layout = DetectionLayout(len(self.lanes), len(moves))
        places = np.arange(self.layout.size)
        whole, own_moves = self.layout.parts(places), _spans([len(j.movements) for j in junctions])
        picks = [
            np.concatenate([whole[part.name][..., own[part.axes[-1]]] for part in PARTS], None)
            for own in (
                {"lane": a, "movement": b} for a, b in zip(self._lanes, own_moves, strict=True)
            )
        ]
        self._order = np.concatenate([places[:0], *picks])
        self._parts = _spans([len(each) for each in picks])

    def by_lane(self, by_move: Array) -> Array:
        """Sum over each lane's movements."""
        return np.bincount(self.lane_of_move, by_move, len(self.lanes))

    def by_exit(self, by_move: Array) -> Array:
        """Sum over the movements into each exit lane."""
        return np.bincount(self.exit_of_move, by_move, self.exit_count)

    def by_junction(self, by_lane: Array) -> list[Array]:
        """Each junction's own lanes."""
        return [by_lane[lanes] for lanes in self._lanes]

    def split(self, queue: Array, disturbance: Array) -> list[tuple[Array, Array, Array]]:
        """Each junction's queue, its detection, and per link whether it leaves a queue."""
        waiting = np.bincount(self.link_of_move, queue[self.lane_of_move], self._link_count) > 0.0
        ordered = disturbance[self._order]
        return [
            (queue[lanes], ordered[part], waiting[links])
            for lanes, part, links in zip(self._lanes, self._parts, self._links, strict=True)
        ]
