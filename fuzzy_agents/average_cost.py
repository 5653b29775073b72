"""The average step cost with forgetting."""


class AverageCost:
    """kappa(k) = sum_{l <= k} lambda^(k - l) J(l) / (k + 1), kept by its recursion.

    lambda is `forgetting` and J a step cost. With lambda below 1, kappa fades as 1 / k even
    under a steady cost, so compare it across rules at one step rather than across steps.
    """

    def __init__(self, forgetting: float) -> None:
        self._forgetting = forgetting
        self._steps = 0
        self.value = 0.0

    def add(self, step_cost: float) -> None:
        """Take the next step's cost."""
        self.value = (self._steps * self._forgetting * self.value + step_cost) / (self._steps + 1)
        self._steps += 1
