"""How well the look-ahead's model foresaw the queues, from the statuses of a traffic run."""

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.settings import Strict
from fuzzy_mpc.run.history import History

_HORIZONS_S = (10, 30, 60)


class ForecastError(Strict):
    """The root mean square error of a lane's queue, in vehicles; None where never known."""

    model: float | None
    no_change: float | None


def forecast_errors(history: History) -> dict[str, ForecastError] | None:
    """The root mean square over all agents' statuses, by seconds ahead; None without any.

    A status holds the pair (model, no change) for each horizon in turn.
    """
    errors = np.concatenate([[], *(agent.forecast_errors for agent in history.agents.values())])
    if errors.size % (2 * len(_HORIZONS_S)) or not np.isfinite(errors).any():
        return None
    by_horizon = errors.reshape(-1, len(_HORIZONS_S), 2).transpose(1, 2, 0)
    return {
        str(horizon_s): ForecastError(model=_rms(model), no_change=_rms(no_change))
        for horizon_s, (model, no_change) in zip(_HORIZONS_S, by_horizon, strict=True)
    }


def _rms(errors: Array) -> float | None:
    known = errors[np.isfinite(errors)]
    return float(np.sqrt(np.mean(known**2))) if known.size else None
