"""When advice is in force."""

from collections import deque

import numpy as np

from fuzzy_agents.arrays import is_finite
from fuzzy_agents.messages import Advice

_MOST_UNANSWERED = 256


class AdviceInbox:
    """Holds the answers to an agent's outlooks. With a latency of L ticks, one is valid while

        advice.step + L <= step <= advice.until_step + L - 1,

    and the newest valid one is in force. The fixed lag makes a run independent of how fast
    the coordinator and the transport are.
    """

    def __init__(self, latency_steps: int) -> None:
        self._latency_steps = latency_steps
        self._unanswered: deque[int] = deque(maxlen=_MOST_UNANSWERED)
        self._held: dict[int, Advice] = {}
        self._step = -1
        self.newest: Advice | None = None
        """The newest that has been in force, even if it has lapsed."""

    def expect(self, step: int) -> None:
        """An outlook that wants advice went out at this step."""
        self._unanswered.append(step)

    def put(self, advice: Advice) -> None:
        """Advice came in. ValueError says why it is dropped; it is not awaited any longer."""
        if advice.step not in self._unanswered:
            raise ValueError("it answers no open outlook")
        self._unanswered.remove(advice.step)
        if not is_finite(advice.offsets) or np.isinf([advice.trust, *advice.forecast_errors]).any():
            raise ValueError("it is not finite")
        if self._step >= max(self._last_step(advice), advice.step + self._latency_steps):
            raise ValueError("it came too late")
        self._held[advice.step] = advice

    def awaits(self, step: int) -> bool:
        """Whether an answer is due, and missing."""
        return bool(self._unanswered) and self._unanswered[0] + self._latency_steps <= step

    def in_force(self, step: int) -> Advice | None:
        """The advice for this step. Steps must not go back."""
        self._step = step
        held = [each for each in self._held.values() if step <= self._last_step(each)]
        due = (each for each in held if each.step + self._latency_steps <= step)
        advice = max(due, key=lambda each: each.step, default=None)
        if advice is not None:
            # What is older and ends no later will never be in force again.
            held = [
                each
                for each in held
                if each.step >= advice.step or each.until_step > advice.until_step
            ]
            if self.newest is None or advice.step > self.newest.step:
                self.newest = advice
        self._held = {each.step: each for each in held}
        return advice

    def _last_step(self, advice: Advice) -> int:
        return advice.until_step + self._latency_steps - 1
