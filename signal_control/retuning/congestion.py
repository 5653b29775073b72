"""When adaptive timing is worth retuning."""

import numpy as np

from mpc_coordinator.snapshot import Snapshot

_CONGESTED_VEH = (10.0, 12.0)


def congestion(snapshot: Snapshot) -> float:
    """From 0 to 1, by the vehicles that a signal's fullest lane has lately held.

    In lighter traffic the greens follow gaps, and a model of mean flows cannot improve on them.
    """
    fullest = np.vstack([snapshot.past_states, snapshot.status.state]).mean(0).max()
    return float(np.interp(fullest, _CONGESTED_VEH, (0.0, 1.0)))
