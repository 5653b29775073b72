"""Vehicle positions on a few roads for a few minutes, for the time-space diagram."""

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from fuzzy_mpc.storage.files import write_json

FORMAT_VERSION = 1
WINDOW_S = 300
# The window opens when the network has filled, at the same time under every controller.
_OPENING_SHARE = 0.4
_OPENING_WITHOUT_END_S = 120

Sightings = dict[str, list[tuple[float, str, float]]]
"""By edge: the time, the vehicle, and its distance along the edge."""


class TrajectoryProbe:
    """Watches the SUMO that runs in this process. No controller sees what it records."""

    def __init__(self, edges: Sequence[str]) -> None:
        self._edges = edges
        self._first_s: float | None = None
        self._window_s: list[float] = []
        self._sightings: Sightings = defaultdict(list)

    def look(self, time_s: float, progress: float | None) -> None:
        """Call after each tick."""
        if self._first_s is None:
            self._first_s = time_s
        if not self._window_s:
            waited = time_s - self._first_s >= _OPENING_WITHOUT_END_S
            if not (waited if progress is None else progress >= _OPENING_SHARE):
                return
            self._window_s = [time_s, time_s]
        if time_s - self._window_s[0] > WINDOW_S:
            return
        from sim_bridge.sumo.session import libsumo

        self._window_s[1] = time_s
        for edge in self._edges:
            for vehicle in libsumo.edge.getLastStepVehicleIDs(edge):
                position_m = round(libsumo.vehicle.getLanePosition(vehicle), 1)
                self._sightings[edge].append((time_s, vehicle, position_m))

    def save(self, path: Path) -> None:
        """Write what was seen."""
        content = {"window_s": self._window_s, "sightings": self._sightings}
        write_json(path, {"format_version": FORMAT_VERSION, **content}, indent=None)


def read_trajectories(path: Path) -> tuple[list[float], Sightings]:
    """The window's first and last second, if it ever opened, and the sightings in it."""
    content = json.loads(path.read_text(encoding="utf-8"))
    return content["window_s"], content["sightings"]
