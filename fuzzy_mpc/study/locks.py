"""Runs that locked. One of them would outweigh every other difference between controllers."""

from collections.abc import Sequence

from fuzzy_mpc.results.traffic import Summary

_STUCK_SHARE = 0.01
_CREEPING_STOPS = 5.0


def is_locked(run: Summary) -> bool:
    """Gridlock, or 1 % of the trips stuck while vehicles stop fewer than five times on average.

    Too much demand also leaves vehicles stuck, but its queues creep, with a stop in each cycle.
    """
    many_stuck = (run.trips_stuck or 0) >= max(_STUCK_SHARE * (run.trips or 0), 1)
    return bool(run.gridlock) or (many_stuck and (run.mean_stops or 0.0) < _CREEPING_STOPS)


def unlocked_seeds(*sides: Sequence[Summary]) -> list[int]:
    """The positions of the seeds on which no side locked."""
    seeds = enumerate(zip(*sides, strict=True))
    return [index for index, runs in seeds if not any(map(is_locked, runs))]
