"""What a bridge would have read from a controller each second, rebuilt from its events."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from field_bridge.phases import PhaseView
from field_bridge.sensing import Loops
from fuzzy_mpc.replay.event_files import DETECTOR_FAULTS, Events
from signal_control.events.event_log import Code
from signal_control.rings import Rings

SECOND_MS = 1000
# Logs lose events, so each later event of a service also ends the states before it.
GREEN_ENDS = range(Code.GREEN_END, Code.PHASE_OFF + 1)
_LONGEST_CHANGE_MS = 15_000
# By code: the states that its parameter joins, and those that it leaves.
_EFFECTS: dict[int, tuple[tuple[str, ...], tuple[str, ...]]] = {
    Code.GREEN: (("green", "on"), ("yellow",)),
    Code.GREEN_END: ((), ("green",)),
    Code.YELLOW: (("yellow", "on"), ("green",)),
    Code.YELLOW_END: ((), ("green", "yellow")),
    Code.RED_CLEARANCE: ((), ("green", "yellow")),
    Code.RED_CLEARANCE_END: ((), ("green", "yellow", "on")),
    Code.PHASE_OFF: ((), ("green", "yellow", "on")),
    Code.WALK: (("walk",), ("ped_clear", "ped_calls")),
    Code.PEDESTRIAN_CLEARANCE: (("ped_clear",), ("walk",)),
    Code.DONT_WALK: ((), ("walk", "ped_clear")),
    Code.CALL: (("calls",), ()),
    Code.CALL_END: ((), ("calls",)),
    Code.PEDESTRIAN_CALL: (("ped_calls",), ()),
    Code.DETECTOR_RESTORED: ((), ("failed",)),
    **dict.fromkeys(DETECTOR_FAULTS, (("failed",), ())),
    Code.PREEMPT: (("preempts",), ()),
    Code.PREEMPT_END: ((), ("preempts",)),
}


def green_at_start(rows: list[tuple[int, int, int]]) -> set[int]:
    """The phases whose first event ends a green, which must have begun before the log."""
    first: dict[int, int] = {}
    for _, code, phase in rows:
        if code == Code.GREEN or code in GREEN_ENDS:
            first.setdefault(phase, code)
    return {phase for phase, code in first.items() if code in (Code.GREEN_END, Code.YELLOW)}


class LoggedController:
    """Follows one controller through its log."""

    def __init__(self, events: Events, rings: Rings, channels: set[int]) -> None:
        self._rows, self._rings, self._channels = events.rows(), rings, channels
        self._position = 0
        self.first_ms, self.last_ms = self._rows[0][0], self._rows[-1][0]
        self.actuations: Counter[int] = Counter()
        """By channel, so far."""
        self._states: defaultdict[str, set[int]] = defaultdict(set)
        self._states["green"] = green_at_start(self._rows)
        self._states["on"] = set(self._states["green"])
        self._starts_ms: dict[int, int] = {}
        edges = (Code.DETECTOR_OFF, Code.DETECTOR_ON)
        first = {channel: code for _, code, channel in reversed(self._rows) if code in edges}
        self._on_since_ms = {
            channel: self.first_ms for channel, code in first.items() if code == Code.DETECTOR_OFF
        }

    @property
    def preempted(self) -> bool:
        """Whether a preempt's input is on."""
        return bool(self._states["preempts"])

    @property
    def next_ms(self) -> int | None:
        """The time of the next event."""
        return self._rows[self._position][0] if self._position < len(self._rows) else None

    def read(self, until_ms: int) -> tuple[PhaseView, Loops]:
        """The phases at `until_ms`, and the loops over the second before it."""
        from_ms = until_ms - SECOND_MS
        on_ms: Counter[int] = Counter()
        counts: Counter[int] = Counter()
        for time_ms, code, number in self._take(until_ms):
            if code == Code.DETECTOR_ON:
                # Real logs repeat a state. A second `on` is a vehicle whose `off` was lost.
                counts[number] += 1
                self._on_since_ms.setdefault(number, time_ms)
            elif code == Code.DETECTOR_OFF and number in self._on_since_ms:
                on_ms[number] += time_ms - max(self._on_since_ms.pop(number), from_ms)
            elif code in _EFFECTS:
                self._apply(time_ms, code, number)
        for channel, since_ms in self._on_since_ms.items():
            on_ms[channel] += until_ms - max(since_ms, from_ms)
        self.actuations += counts
        states = self._states
        states["next"] = {phase for phase, at_ms in self._starts_ms.items() if at_ms > until_ms}
        loops = {
            channel: (on_ms[channel] / SECOND_MS, float(counts[channel]))
            for channel in self._channels - states["failed"]
        }
        return PhaseView(*(frozenset(states[name]) for name in PhaseView._fields)), loops

    def _take(self, until_ms: int) -> Iterator[tuple[int, int, int]]:
        while (time_ms := self.next_ms) is not None and time_ms <= until_ms:
            self._position += 1
            yield self._rows[self._position - 1]

    def _apply(self, time_ms: int, code: int, number: int) -> None:
        if code in GREEN_ENDS and number in self._states["green"] & self._rings.ring_of.keys():
            self._find_successors(time_ms, number)
        joined, left = _EFFECTS[code]
        for name in joined:
            self._states[name].add(number)
        for name in left:
            self._states[name].discard(number)

    def _find_successors(self, time_ms: int, ended: int) -> None:
        """A controller commits to the next phases as a green ends, but logs them as they start."""
        until_ms = time_ms + _LONGEST_CHANGE_MS
        for position in range(self._position, len(self._rows)):
            at_ms, code, phase = self._rows[position]
            if at_ms > until_ms:
                return
            known = code == Code.GREEN and phase in self._rings.ring_of
            if known and self._rings.conflict(ended, phase):
                self._starts_ms[phase] = until_ms = at_ms
