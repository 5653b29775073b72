"""Whether a controller's detection is fresh enough to beat the signal's own plan."""

_TRIAL_AGES = 3
"""A blind controller takes over again after this many times the age limit without an old sample."""


class Sight:
    """Blind once the newest sample is too old, and until samples have stayed fresh for a while.

    Without that trial, a link that delivers now and then would have the signal change hands
    over and over, which is worse than either.
    """

    def __init__(self, max_age_s: float) -> None:
        self._max_age_s = max_age_s
        self._first_step: int | None = None
        self._too_old_step: int | None = None
        self.is_blind = True

    def update(self, step: int, sampled_step: int) -> None:
        """Take a tick, and when the newest reliable sample was sensed: -1 before the first."""
        if self._first_step is None:
            self._first_step = step
        age_s = step - (sampled_step if sampled_step >= 0 else self._first_step)
        if age_s > self._max_age_s:
            self._too_old_step = step
        trial_s = _TRIAL_AGES * self._max_age_s
        on_trial = self._too_old_step is not None and step - self._too_old_step <= trial_s
        self.is_blind = sampled_step < 0 or on_trial
