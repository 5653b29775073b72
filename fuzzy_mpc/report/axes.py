"""Axes that read as a traffic engineer expects: clock times, and names that keep apart."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import MultipleLocator

from fuzzy_agents.arrays import Array
from fuzzy_mpc.report.page import GREY

_CLOCK_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)
_DAY_S = 86400


def clock_axis(axes: Any, most_ticks: int = 10) -> None:
    """Show an x axis in simulation seconds as a time of day, once its limits are final."""
    span_s = np.ptp(axes.get_xlim())
    whole_days_s = _DAY_S * np.ceil(span_s / most_ticks / _DAY_S)
    step_s = next((each for each in _CLOCK_STEPS_S if span_s <= most_ticks * each), whole_days_s)

    def clock(time_s: float, _position: int) -> str:
        minutes, seconds = divmod(round(time_s), 60)
        text = f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if step_s < 60 else "")
        return text if time_s >= 0 else ""

    axes.xaxis.set_major_locator(MultipleLocator(step_s))
    axes.xaxis.set_major_formatter(clock)
    axes.set_xlabel(f"Simulation time ({'h:mm:ss' if step_s < 60 else 'h:mm'})")


def name_heights(axes: Any, heights: Sequence[float], names: Sequence[str], gap: float) -> None:
    """Name rising `heights` right of the axes, with lines to names that are `gap` apart or more."""
    places = _spread(np.array(heights), gap, axes.get_ylim()[1])
    across = axes.get_yaxis_transform()
    for height, place, name in zip(heights, places, names, strict=True):
        line = {"arrowstyle": "-", "color": GREY, "shrinkB": 0, "relpos": (0, 0.5)}
        axes.annotate(name, (1, height), (1.02, place), across, va="center", arrowprops=line)


def _spread(heights: Array, gap: float, top: float) -> Array:
    """Push each height up to `gap` above the one before, and all down to below `top`."""
    stacked = gap * np.arange(len(heights))
    return np.minimum(np.maximum.accumulate(heights - stacked) + stacked, top - stacked[::-1])
