"""The wall-clock schedule of a plant that runs free of lockstep."""


class Pace:
    """Ticks begin at even intervals. A plant that falls behind does not hurry to catch up."""

    def __init__(self, wall_tick_s: float) -> None:
        self._wall_tick_s = wall_tick_s
        self.next_s: float | None = None
        """When the next tick is due; None until the first has begun."""
        self.overruns = 0
        """How many ticks began over half a tick late."""

    def begin(self, now_s: float) -> float:
        """Begin a tick, and return the deadline of its commands: at least half a tick away."""
        half_s = self._wall_tick_s / 2
        due_s = now_s if self.next_s is None else self.next_s
        if now_s - due_s > half_s:
            self.overruns += 1
            due_s = now_s - half_s
        self.next_s = due_s + self._wall_tick_s
        return self.next_s
