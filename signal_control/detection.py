"""What roadside detection reports each second, and its layout in a measurement."""

from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array

PREVIEW_S = 16
"""How many seconds ahead approaching vehicles are reported."""

FREE_EXIT_VEH = 8.0
"""The room reported for an exit with no standing traffic near."""


class Detection(NamedTuple):
    """The `disturbance` part of a traffic measurement.

    The `state` part is the queue: per lane, the vehicles in an unbroken line from the stop
    line back to the last slow one, or the pedestrians who have called.
    """

    present: Array
    """Per lane: vehicles on the approach."""
    stalled: Array
    """Per lane: 1 if the first vehicle stands at the stop line."""
    arriving: Array
    """By second ahead, then lane: vehicles outside the queue that could reach the stop line."""
    departed: Array
    """Per movement: vehicles counted out so far. A running total survives lost samples."""
    exit_room: Array
    """Per movement: vehicles that fit before the first one standing on the exit."""
    exit_present: Array
    """Per movement: vehicles on the exit."""
    inside: Array
    """Per movement: vehicles that stand inside the junction, past the stop line."""

    def to_vector(self) -> Array:
        """The flat form that messages carry."""
        return np.concatenate(self, axis=None, dtype=float)

    @staticmethod
    def size(lanes: int, movements: int) -> int:
        """The length of the flat form."""
        return (2 + PREVIEW_S) * lanes + 4 * movements

    @classmethod
    def from_vector(cls, vector: Array, lanes: int) -> "Detection":
        """The inverse of `to_vector`; the parts are views."""
        split = (2 + PREVIEW_S) * lanes
        moves = (len(vector) - split) // 4
        return cls(
            vector[:lanes],
            vector[lanes : 2 * lanes],
            vector[2 * lanes : split].reshape(PREVIEW_S, lanes),
            vector[split : split + moves],
            vector[split + moves : split + 2 * moves],
            vector[split + 2 * moves : split + 3 * moves],
            vector[split + 3 * moves :],
        )
