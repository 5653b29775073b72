"""SUMO's signal log as colours."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap

SignalLog = Sequence[tuple[float, str]]

_COLOURS = ListedColormap(["#e8837c", "#f5c542", "#9bd4a4", "#1e8e4a", "#cbd2d9"])
LEGEND = "Dark green has priority, light green yields, and grey is off."
_CODES = {"r": 0, "u": 1, "y": 1, "Y": 1, "g": 2, "s": 2, "G": 3}
_OFF = 4


def draw_lights(
    axes: Any, log: SignalLog, links: Sequence[int], extent: tuple[float, float, float, float]
) -> None:
    """Paint one band per link into `extent`: from and until in seconds, then bottom and top."""
    times_s = np.arange(extent[0], extent[1]) + 0.5
    shown = np.searchsorted([time_s for time_s, _ in log], times_s, side="right") - 1
    states = [log[max(index, 0)][1] for index in shown]
    # A slice, since a signal's programs may differ in their numbers of links.
    lights = [[_CODES.get(state[link : link + 1], _OFF) for state in states] for link in links]
    axes.imshow(
        lights, _COLOURS, aspect="auto", interpolation="none", extent=extent, vmin=0, vmax=_OFF
    )
