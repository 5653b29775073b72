"""When the agents of one process do their slow work in real time."""

import math
import time
from collections import deque
from collections.abc import Callable

_REST_PER_WORK = 3.0
"""So the slow work takes a quarter of a core, and leaves the rest to those with a deadline."""


class Reports:
    """The statuses that one process's agents owe. Commands go before them.

    All agents close their period on one tick, which is many times the work of another. A command
    has only that tick, and a status has the whole period.
    """

    def __init__(self, wall_tick_s: float, clock: Callable[[], float] = time.monotonic) -> None:
        """`wall_tick_s` is the time that a step takes on `clock`."""
        # A coordinator may stop waiting for statuses when none has come for two ticks.
        self._longest_rest_s, self._clock = wall_tick_s / 2, clock
        self._owed: deque[Callable[[], None]] = deque()
        self._is_answering = False
        self._rested_at_s = -math.inf

    def note_answer(self, report: Callable[[], None] | None) -> None:
        """An agent has sent a command. It now has to `report` too, if that is given."""
        self._is_answering = True
        if report is not None:
            self._owed.append(report)

    def work(self) -> float | None:
        """Call it after each spin of the executor. Gives the seconds until more is due, if any."""
        was_answering, self._is_answering = self._is_answering, False
        if self._owed and not was_answering and (began_s := self._clock()) >= self._rested_at_s:
            self._owed.popleft()()
            ended_s = self._clock()
            rest_s = min(_REST_PER_WORK * (ended_s - began_s), self._longest_rest_s)
            self._rested_at_s = ended_s + rest_s
        return max(self._rested_at_s - self._clock(), 0.0) if self._owed else None
