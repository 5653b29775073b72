"""What an agent remembers: reliable measurements at irregular steps, inputs, disturbances."""

from bisect import bisect_right, insort

import numpy as np

from fuzzy_agents.arrays import Array


class Series:
    """Vectors by step, in any order of arrival. Only the newest `capacity` are kept."""

    def __init__(self, low: Array, high: Array, capacity: int) -> None:
        # Finite bounds let one comparison refuse infinities and NaN too.
        self._low, self._high, self._capacity = np.nan_to_num(low), np.nan_to_num(high), capacity
        self._steps: list[int] = []
        self._values: dict[int, Array] = {}

    def __contains__(self, step: int) -> bool:
        return step in self._values

    def __getitem__(self, step: int) -> Array:
        return self._values[step]

    def accepts(self, value: Array) -> bool:
        """Whether a vector is reliable: of the right shape, finite and within range."""
        is_whole = value.shape == self._low.shape
        return is_whole and bool(((value >= self._low) & (value <= self._high)).all())

    def record(self, step: int, value: Array) -> bool:
        """Store a reliable vector, in place of any other for that step; refuse the rest."""
        if not self.accepts(value):
            return False
        self.store(step, value)
        return True

    def store(self, step: int, value: Array) -> None:
        """Store a vector that is known to be reliable."""
        if step not in self._values:
            insort(self._steps, step)
        self._values[step] = value
        if len(self._steps) > self._capacity:
            del self._values[self._steps.pop(0)]

    def recent_steps(self, step: int, count: int) -> list[int]:
        """pi_0(k), pi_1(k), ...: up to `count` recorded steps not after k, newest first."""
        end = bisect_right(self._steps, step)
        return self._steps[max(end - count, 0) : end][::-1]

    def get(self, step: int, default: Array) -> Array:
        """The vector at a step, else the default."""
        return self._values.get(step, default)

    def held(self, step: int, default: Array) -> Array:
        """The vector at a step, else the last one before it, else the default."""
        before = self.recent_steps(step, 1)
        return self._values[before[0]] if before else default


class History:
    """The three series that the delayed-state model is rolled through."""

    def __init__(
        self, state_bounds: tuple[Array, Array], inputs: int, disturbances: int, capacity: int
    ) -> None:
        self.states = Series(*state_bounds, capacity)
        self.inputs = _unbounded(inputs, capacity)
        self.disturbances = _unbounded(disturbances, capacity)


def _unbounded(size: int, capacity: int) -> Series:
    return Series(np.full(size, -np.inf), np.full(size, np.inf), capacity)
