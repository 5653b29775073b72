"""Timing short calls against each other."""

from collections.abc import Callable, Sequence
from time import process_time

import numpy as np

_ROUNDS = 9
_SPELL_S = 0.02


def side_by_side(calls: Sequence[Callable[[], object]]) -> list[float]:
    """Each call's median CPU seconds. They take turns, so a busy machine slows all alike."""
    repeats = [_repeats(call) for call in calls]
    rounds = [
        [_spell_s(call, count) / count for call, count in zip(calls, repeats, strict=True)]
        for _ in range(_ROUNDS)
    ]
    return np.median(rounds, axis=0).tolist()


def _repeats(call: Callable[[], object]) -> int:
    count = 1
    while _spell_s(call, count) < _SPELL_S:
        count *= 2
    return count


def _spell_s(call: Callable[[], object], count: int) -> float:
    started_s = process_time()
    for _ in range(count):
        call()
    return process_time() - started_s
