"""The ROS node around the coordinator."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from rclpy.node import Node

from fuzzy_agents.messages import Status, Tuning
from fuzzy_agents.ros.conversion import from_ros, to_ros
from fuzzy_agents.ros.topics import advertise, subscribe


class Rounds(Protocol):
    """What the node needs of a coordinator."""

    def round(self, statuses: Sequence[Status]) -> list[Tuning]:
        """One tuning per status."""


class CoordinatorNode(Node):
    """`/coordinator`: runs a round once it has every agent's status of a step."""

    def __init__(self, subsystems: Sequence[str], build: Callable[[Node], Rounds]) -> None:
        """`build` declares the node's parameters, and makes the coordinator from their values."""
        super().__init__("coordinator")
        self._coordinator = build(self)
        self._statuses: defaultdict[int, dict[str, Status]] = defaultdict(dict)
        self._tunings = {name: advertise(self, name, "tuning") for name in subsystems}
        for name in subsystems:
            subscribe(self, name, "status", self._on_status)

    def _on_status(self, message: Any) -> None:
        arrived = self._statuses[message.step]
        arrived[message.subsystem] = from_ros(Status, message)
        if arrived.keys() >= self._tunings.keys():
            del self._statuses[message.step]
            for tuning in self._coordinator.round([arrived[name] for name in self._tunings]):
                self._tunings[tuning.subsystem].publish(to_ros(tuning, message.header.stamp))
