"""Where a fixed-time program would be now, had it never been left."""

from collections.abc import Iterator, Sequence

from signal_control.safety.program import Program, milliseconds


class PlanClock:
    """Lets a signal go back to its own plan in step with its neighbours, offset and all."""

    def __init__(self, program: Program, phase: int, phase_end_s: float) -> None:
        """The program is in `phase`, which lasts until `phase_end_s`."""
        self._phases, self._phase, self._end = program.phases, phase, milliseconds(phase_end_s)

    def coming(self, time_s: float) -> Iterator[tuple[int, float]]:
        """The phases from the present one on, once round, each with the time at which it ends."""
        while self._end <= milliseconds(time_s):
            self._phase, self._end = self._after(self._phase, self._end)
        phase, end = self._phase, self._end
        for _ in self._phases:
            yield phase, end / 1000
            phase, end = self._after(phase, end)

    def state(self, time_s: float) -> str:
        """What the program would show."""
        return self._phases[next(self.coming(time_s))[0]].state

    def stage(self, time_s: float, stages: Sequence[str]) -> int | None:
        """The stage that the program would show, or be changing to."""
        states = (self._phases[phase].state for phase, _ in self.coming(time_s))
        return next((stages.index(state) for state in states if state in stages), None)

    def _after(self, phase: int, end: int) -> tuple[int, int]:
        phase = self._phases[phase].successors[0]
        return phase, end + max(milliseconds(self._phases[phase].duration_s), 1)
