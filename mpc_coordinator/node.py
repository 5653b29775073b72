"""The ROS node around one region's coordinator."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from rclpy.node import Node

from fuzzy_agents.messages import Boundary, Status
from fuzzy_agents.ros.conversion import to_ros
from fuzzy_agents.ros.names import region_name
from fuzzy_agents.ros.topics import advertise, subscribe
from fuzzy_agents.ros.twins import from_ros
from mpc_coordinator.rounds import Rounds


class CoordinatorNode(Node):
    """`/coordinator`, or `/region_<n>/coordinator` where there are several."""

    def __init__(self, region: int, regions: int, build: Callable[[Node], Rounds]) -> None:
        """`build` declares the node's parameters, and makes the rounds from their values."""
        super().__init__("coordinator", namespace=f"/{region_name(region)}" if regions > 1 else "/")
        self.rounds = rounds = build(self)
        self._stamps: dict[str, Any] = {}
        self._tunings = {name: advertise(self, name, "tuning") for name in rounds.subsystems}
        self._boundary = advertise(self, region_name(region), "boundary") if regions > 1 else None
        # In real time, what has queued up behind a long round is of no use.
        depth = None if rounds.wall_tick_s is None else 1
        for name in rounds.subsystems:
            subscribe(self, name, "status", partial(self._on_status, name), depth)
        for other in rounds.neighbours:
            subscribe(self, region_name(other), "boundary", partial(self._on_boundary, other))

    def work(self) -> bool:
        """Run the rounds that are due. Returns whether there were any."""
        has_worked = False
        while (result := self.rounds.run_if_due()) is not None:
            (tunings, boundary), has_worked = result, True
            for tuning in tunings:
                stamp = self._stamps[tuning.subsystem]
                self._tunings[tuning.subsystem].publish(to_ros(tuning, stamp))
            if self._boundary is not None:
                self._boundary.publish(to_ros(boundary, stamp))
        return has_worked

    def _on_status(self, name: str, message: Any) -> None:
        # Only the topic says who may have sent a message, so the two must agree.
        if message.subsystem == name:
            self._stamps[name] = message.header.stamp
            answer = self.rounds.put_status(from_ros(Status, message))
            if answer is not None:
                self._tunings[name].publish(to_ros(answer, message.header.stamp))

    def _on_boundary(self, region: int, message: Any) -> None:
        if message.region == region:
            self.rounds.put_boundary(from_ros(Boundary, message))


def work_in_turn(nodes: Sequence[CoordinatorNode]) -> None:
    """Run the due rounds of one process's regions. Call it after each spin of the executor."""
    for node in nodes:
        started_s = time.monotonic()
        if node.work():
            busy_s = time.monotonic() - started_s
            for other in nodes:
                if other is not node:
                    other.rounds.excuse(busy_s)
