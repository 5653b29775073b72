"""What can be told of the first vehicle of each lane, from the green that it leaves unused."""

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.control_settings import FirstVehicle
from signal_control.sensing.detection import Detection
from signal_control.service import Service


class Heads:
    """Detection knows no routes, but a driver who stands at a green is not bound that way."""

    def __init__(self, service: Service, settings: FirstVehicle) -> None:
        self._settings = settings
        moves, lanes = service.members.shape
        self._service, self._best_going = service, service.going.max(0)
        self._ruled_out, self._departed = np.zeros(moves, dtype=bool), np.zeros(moves)
        self._idle_s, self._dwell_left_s = np.zeros((2, lanes))
        self._at_line = np.zeros(lanes, dtype=bool)
        self.stuck = np.zeros(lanes)
        """Per lane: 1 where more of this green would move nobody."""
        self.dwelling = np.zeros(lanes, dtype=bool)
        """Per lane: whether its first vehicle has stopped short of the line, as at a bus stop."""
        self.blocking = np.zeros(moves)
        """Per movement: the chance that it is that of a driver who is known to block the lane."""

    def update(
        self, span_s: int, queue: Array, seen: Detection, going: Array, turns: Array
    ) -> None:
        """Take a sample. `going` is by movement, and 0 while a green is still starting up."""
        lane, members = self._service.lane_of_move, self._service.members
        at_line, has_green = seen.stalled > 0.0, going @ members > 0.0
        stays = (queue > 0.0) & ((seen.departed != self._departed) @ members == 0.0)
        stays &= at_line == self._at_line
        self._departed, self._at_line = seen.departed, at_line
        self._idle_s = (self._idle_s + span_s) * (stays & has_green)
        is_idle = self._idle_s >= self._settings.longest_pause_s
        left_s = np.where(is_idle, self._settings.dwell_s, self._dwell_left_s - span_s)
        self._dwell_left_s = left_s * (stays & ~at_line)
        self.dwelling = self._dwell_left_s > 0.0

        could_go = (going == 1.0) & (seen.exit_room >= 1.0)
        self._ruled_out = (self._ruled_out | could_go) & at_line[lane]
        chance = turns * ~self._ruled_out * (self._ruled_out @ members > 0.0)[lane]
        self.blocking = chance / np.maximum(chance @ members, 1e-9)[lane]

        # Where most drivers give way, and no stage spares them that, pauses are part of the flow.
        gives_way = (going > 0.0) & (going < 1.0) & (going >= self._best_going)
        may_pause = (gives_way * turns) @ members >= 0.5
        self.stuck = (is_idle | (at_line & has_green & ~may_pause)).astype(float)
