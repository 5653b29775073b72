"""SUMO's signal log as colours."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import ListedColormap

from fuzzy_agents.arrays import Array

SignalLog = Sequence[tuple[float, str]]

COLOURS = ListedColormap(["#e8837c", "#f5c542", "#9bd4a4", "#1e8e4a", "#cbd2d9"])
LEGEND = "Dark green has priority, light green yields, and grey is off."
_CODES = {"r": 0, "u": 1, "y": 1, "Y": 1, "g": 2, "s": 2, "G": 3}
_OFF = 4


def sample_lights(log: SignalLog, times_s: Array) -> Array:
    """An index into COLOURS for each link (rows) at each time (columns)."""
    changes_s = [time_s for time_s, _ in log]
    shown = np.maximum(np.searchsorted(changes_s, times_s, side="right") - 1, 0)
    # A signal's programs may differ in their numbers of links.
    links = max(len(state) for _, state in log)
    states = [log[index][1].ljust(links, "O") for index in shown]
    return np.array([[_CODES.get(light, _OFF) for light in state] for state in states]).T
