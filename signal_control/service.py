"""How well each stage serves each lane."""

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.junction import Junction, turn_weight

SATURATION_VEH_PER_S = 0.5
YIELDING = 0.5
SERVED_SHARE = 0.3
"""A lane with less of the saturation flow than this is as good as red."""
_GOING = {"G": 1.0, "g": YIELDING, "s": 0.35, "O": 1.0, "o": YIELDING}
"""The share of the saturation flow that each signal state lets through."""
_BEHIND_RED = 0.04


class Service:
    """A junction's stages, lanes and movements as arrays."""

    def __init__(self, junction: Junction) -> None:
        moves = junction.movements
        self.lane_of_move = np.array([lane for lane, _ in moves])
        self.link_of_move = np.array([move.link for _, move in moves])
        self._links = len(junction.staging.stages[0])
        self.members = np.eye(len(junction.lanes))[self.lane_of_move]
        """By movement and lane: 1 where the movement leaves that lane."""
        self.going = np.array(
            [
                [_GOING.get(stage[link], 0.0) for link in self.link_of_move]
                for stage in junction.staging.stages
            ]
        )
        """By stage and movement."""
        yields = (self.going > 0.0) & (self.going < 1.0)
        self.protects = (yields[:, None] & (self.going == 1.0)).astype(float)
        """By stage, other stage and movement: 1 where it yields in one and not in the other."""
        self.usual_turns = self.turn_shares(np.array([turn_weight(m.direction) for _, m in moves]))

    def waiting_links(self, queue: Array) -> Array:
        """Per link: whether it leaves a lane that has a queue."""
        return np.bincount(self.link_of_move, queue[self.lane_of_move], self._links) > 0.0

    def turn_shares(self, counts: Array) -> Array:
        """Each movement's share of its lane's traffic."""
        return counts / (counts @ self.members)[self.lane_of_move]

    def flow_shares(self, turns: Array) -> Array:
        """By stage and lane: the share of the saturation flow that a standing queue gets.

        Vehicles leave in order, so their headways add, and one that faces red blocks the rest.
        """
        headways = (turns / np.maximum(self.going, _BEHIND_RED)) @ self.members
        return np.where(self.going @ self.members > 0.0, 1.0 / headways, 0.0)
