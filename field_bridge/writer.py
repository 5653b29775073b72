"""When a controller is written to, and so when its backup timer restarts."""

from math import inf

from field_bridge.line import Line
from field_bridge.link import LinkError
from field_bridge.phases import Requests


class Writer:
    """Only the decision loop calls it. A loop that hangs therefore refreshes nothing."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self.sent: Requests | None = None
        """What the controller was last asked; None after a clearing."""
        self.is_clear = False
        """Whether it has confirmed a clearing, and has been asked nothing since."""
        self.failure: str | None = None
        """Why the last write failed."""
        self._used = False
        self._asked_at_s = -inf
        self.written_at_s = 0.0
        """When it last asked or cleared. A run in control begins with a clearing."""

    @property
    def must_clear(self) -> bool:
        """Whether any mask that was written from here may still be set."""
        return self._used and not self.is_clear

    def collect(self) -> None:
        """Note how the last write ended, if it has."""
        try:
            if self._line.take_write():
                self.failure, self.is_clear = None, self.sent is None
        except LinkError as error:
            self.failure, self.sent = str(error), None

    def ask(self, requests: Requests, time_s: float, backup_s: float, *, refresh: bool) -> None:
        """Write what has changed. With `refresh`, also keep the backup timer from running out."""
        if self.sent is None and not self.is_clear:
            self._clear(time_s)
        elif self._line.write is None:
            is_due = refresh and time_s + 1.0 - self._asked_at_s > backup_s / 3.0
            if is_due or requests != self.sent:
                self.sent, self.is_clear = requests, False
                self._asked_at_s = self.written_at_s = time_s
                self._line.start_write(requests)

    def release(self, time_s: float, backup_s: float, *, reachable: bool) -> None:
        """Give the signal back. Over a dead link, try only until the timer has done so."""
        if self.must_clear and (reachable or time_s - self._asked_at_s < backup_s):
            self._clear(time_s)

    def _clear(self, time_s: float) -> None:
        """Zero every mask, unless a write is still under way."""
        if self._line.write is None:
            self.sent, self._used, self.written_at_s = None, True, time_s
            self._line.start_write(None)
