"""Which signals look ahead, in a network that has too many for all to do so at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from signal_control.junction import Junction

_TURN_S = 300
"""Long enough for the first minute, in which the links' traffic is not yet known, to be little."""


class Turn(NamedTuple):
    """A band of m signals travels across the n of a network. It covers the one at place p while

    (floor(m t / T) - p) mod n < m,

    where T is the length of a turn. Every agent knows that from the clock alone.
    """

    place: int
    signals: int
    most_signals: int

    def is_on(self, step: int) -> bool:
        """Always, in a network of at most m signals."""
        front = self.most_signals * step // _TURN_S
        return (front - self.place) % self.signals < self.most_signals


def turns(junctions: Sequence[Junction], most_signals: int) -> dict[str, Turn]:
    """By signal. The band moves along the network's longer side, so neighbours share a turn."""
    positions_m = np.array([each.position_m for each in junctions])
    order = np.argsort(positions_m[:, np.ptp(positions_m, axis=0).argmax()], kind="stable")
    return {
        junctions[index].id: Turn(place, len(junctions), most_signals)
        for place, index in enumerate(order)
    }
