"""Whether the bridge is a controller's only writer, and whether it is obeyed.

All writers share one backup timer, so any other could keep a dead bridge's hold alive.
"""

from math import inf

from field_bridge.line import Reading
from field_bridge.link import Remote
from field_bridge.phases import Requests
from field_bridge.writer import Writer

_MARGIN_S = 2.0
_UNHEEDED_POLLS = 2
"""After a stall of the bridge, one poll may find that the backup timer has run out."""
_IGNORED = (
    "its masks do not show what was written: it ignores SETs, or another system overwrites them"
)


def rival(remote: Remote, ours: Requests, *, is_silent: bool) -> str | None:
    """What shows another writer. `is_silent`: the bridge has not written for a backup time."""
    if remote.is_locked:
        return "it ignores SETs, as remote commands are disabled: clear bit 1 of unitControl"
    if remote.other_control:
        sign = f"it has set {remote.other_control}"
    elif any(found - sent for found, sent in zip(remote.requests, ours, strict=True)):
        sign = "it has set holds, force-offs, omits or calls"
    elif is_silent and remote.is_commanded:
        sign = "the control status is system control or standby"
    else:
        return None
    return f"another system is writing to it ({sign}), which defeats the backup timer: stop that"


class Rivals:
    """Compares each poll with what was written."""

    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self.trouble: str | None = None
        """Why the bridge must yield. It lasts a backup time, within which a writer would repeat."""
        self._until_s = -inf
        self._unheeded = 0

    def take(self, reading: Reading, backup_s: float) -> None:
        """Judge one poll."""
        writer, snapshot = self._writer, reading.snapshot
        silent_s = reading.time_s - writer.written_at_s
        if silent_s <= 0.0 or (writer.sent is None and writer.must_clear):
            return  # What the masks should show is not known.
        ours, shown = writer.sent or Requests(), snapshot.remote.requests
        # The controller itself clears force-offs.
        is_lost = ours.hold - shown.hold or ours.omit - shown.omit or ours.call - shown.call
        is_excused = snapshot.restarted or snapshot.outranked_by or silent_s >= backup_s
        self._unheeded = self._unheeded + 1 if is_lost and not is_excused else 0
        found = rival(snapshot.remote, ours, is_silent=0 < backup_s < silent_s - _MARGIN_S)
        if self._unheeded >= _UNHEEDED_POLLS:
            found = found or _IGNORED
        if found:
            self.trouble, self._until_s = self.trouble or found, reading.time_s + backup_s
        elif reading.time_s > self._until_s + _MARGIN_S:
            self.trouble = None
