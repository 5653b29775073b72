"""When a tuning takes effect."""

from fuzzy_agents.messages import Tuning


class TuningInbox:
    """Holds the answer to the newest status until a fixed number of ticks after that status.

    The fixed lag makes a run independent of how fast the coordinator and the transport are.
    An answer that comes later takes effect at once; one to an older status is dropped.
    """

    def __init__(self, latency_steps: int) -> None:
        self._latency_steps = latency_steps
        self._asked_step: int | None = None
        self._answer: Tuning | None = None

    def expect(self, step: int) -> None:
        """A status went out at this step."""
        self._asked_step, self._answer = step, None

    def put(self, tuning: Tuning) -> None:
        """A tuning came in."""
        if tuning.step == self._asked_step:
            self._answer = tuning

    def awaits(self, step: int) -> bool:
        """Whether the answer is due, and missing."""
        return self._due(step) and self._answer is None

    def take(self, step: int) -> Tuning | None:
        """The answer, once, if it is due."""
        if self._answer is None or not self._due(step):
            return None
        answer, self._answer, self._asked_step = self._answer, None, None
        return answer

    def _due(self, step: int) -> bool:
        return self._asked_step is not None and step >= self._asked_step + self._latency_steps
