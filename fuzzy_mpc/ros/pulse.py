"""How a supervisor tells that a node's process hangs: its beats stop coming down a pipe.

Beats go by the wall clock and not through ROS, so a process that only waits for another, or
for its next round, is never taken for the one that hangs.
"""

import os
import time
from contextlib import suppress

SILENCE_S = 5.0
"""A process that has not beaten for this long hangs."""
STARTING_S = 60.0
"""The same before its first beat. Loading takes long on a busy host."""
_LAG_S = 1.0
"""How long a main loop may be away and still count as turning."""
_PIPE_BYTES = 2**16


class Pulse:
    """The node's end. Its main loop calls `note_turn`, and another thread `beat`."""

    def __init__(self, descriptor: int | None) -> None:
        self.longest_job_s = 0.0
        """How long the main loop may rightly be away, such as for a coordination round."""
        self._descriptor = descriptor
        self._turned_s: float | None = None

    def note_turn(self) -> None:
        """The main loop has come round."""
        self._turned_s = time.monotonic()

    def beat(self) -> None:
        """Tell the supervisor, if there is one, unless the main loop is stuck or yet to begin."""
        if self._descriptor is None or self._turned_s is None:
            return
        if time.monotonic() - self._turned_s <= self.longest_job_s + _LAG_S:
            with suppress(OSError):  # The supervisor has gone, or does not read.
                os.write(self._descriptor, b".")


class PulseWatch:
    """The supervisor's end."""

    def __init__(self) -> None:
        self._reading, self.descriptor = os.pipe()
        """`descriptor` is for the node's `Pulse`."""
        for end in (self._reading, self.descriptor):
            os.set_blocking(end, False)
        self._looked_s = time.monotonic()
        self._silent_s, self._limit_s = 0.0, STARTING_S

    def look(self, now_s: float) -> str | None:
        """What is news of the process: that it has stopped responding, or responds again."""
        # If we were held up ourselves, the whole machine may have been.
        passed_s, self._looked_s = min(now_s - self._looked_s, _LAG_S), now_s
        was_hung = self._silent_s >= self._limit_s
        try:
            os.read(self._reading, _PIPE_BYTES)
        except BlockingIOError:
            self._silent_s += passed_s
            is_news = self._silent_s >= self._limit_s and not was_hung
            return f"has not responded for {self._limit_s:g} s" if is_news else None
        self._silent_s, self._limit_s = 0.0, SILENCE_S
        return "responds again" if was_hung else None

    def close(self) -> None:
        """Close the pipe."""
        os.close(self._reading)
        os.close(self.descriptor)
