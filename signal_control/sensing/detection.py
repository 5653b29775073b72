"""What roadside detection reports each second, and its layout in a measurement."""

from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, pairwise, starmap
from operator import itemgetter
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
        parts = [*_splitter(len(vector), lanes)(vector)]
        parts[2] = parts[2].reshape(PREVIEW_S, lanes)
        return cls._make(parts)


@lru_cache(maxsize=1024)
def _splitter(size: int, lanes: int) -> Callable[[Array], tuple[Array, ...]]:
    moves = (size - Detection.size(lanes, 0)) // 4
    starts = accumulate((lanes, lanes, PREVIEW_S * lanes, moves, moves, moves), initial=0)
    return itemgetter(*starmap(slice, pairwise([*starts, size])))
