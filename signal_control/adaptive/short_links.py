"""Adaptive timing: protected stages for the turns that could lock a very short link."""

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.control_settings import Duties
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Scene
from signal_control.service import Service


class ShortLinkTurns:
    """A turner who waits for a gap fills such a link, and blocks the junction behind it.

    When that happens both ways at once, each waits for traffic that the other holds up. The
    ring closes within seconds, too soon for a yellow, so the turners are let go beforehand.
    """

    def __init__(self, junction: Junction, service: Service, settings: Duties) -> None:
        self._settings = settings
        self._going, self._lane = service.going, service.lane_of_move
        short = junction.fed & [lane.length_m < settings.locking_link_m for lane in junction.lanes]
        turns = service.protects.any((0, 1)) & short[self._lane]
        self._has_turns = bool(turns.any())
        self._protected = turns & (service.going == 1.0)
        self._yielding = turns & (service.going > 0.0) & (service.going < 1.0)
        # Only on a lane of their own does detection know turners before they are inside.
        self._own_lane = (~turns @ service.members == 0.0)[self._lane]
        self._rare = np.ones_like(turns)

    def set_flows(self, flows_veh_per_h: Array) -> None:
        """Follow each lane's traffic."""
        self._rare = flows_veh_per_h[self._lane] < self._settings.rare_veh_per_h

    def overrule(self, signal: SignalStatus, chosen: int, scene: Scene) -> int:
        """The stage to ask for, when the rules have chosen `chosen`."""
        if not self._has_turns:
            return chosen
        present, has_time = signal.stage, signal.green_s < self._settings.turn_out_s
        # The way out may open only seconds into the protected stage, as oncoming traffic clears.
        if has_time and self._protected[present].dot(scene.inside):
            return present
        near = (scene.queue + scene.arriving[: self._settings.turner_near_s].sum(0))[
            self._lane
        ] >= 0.5
        would_wait = self._yielding[chosen] & ((scene.inside > 0.0) | (near & self._own_lane))
        if chosen == present:
            # Ending a green for each turner of a busy lane would cost more than the locks.
            would_wait &= self._rare
        if not would_wait.any():
            return chosen
        protecting = int(self._going[:, would_wait].sum(1).argmax())
        if protecting != present or (has_time and scene.queue[self._lane].dot(would_wait)):
            return protecting
        return chosen
