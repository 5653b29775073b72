"""The ROS node around one subsystem's agent."""

from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from rclpy.parameter import Parameter

from fuzzy_agents.domain import Controller
from fuzzy_agents.messages import Measurement, Tuning
from fuzzy_agents.ros.conversion import from_ros, to_ros
from fuzzy_agents.ros.names import ros_name
from fuzzy_agents.ros.topics import advertise, subscribe


class AgentNode(Node):
    """`/<subsystem>/agent`: measurements and tunings in, commands and statuses out."""

    def __init__(
        self,
        subsystem: str,
        build: Callable[[Node], Controller],
        *,
        has_coordinator: bool,
        services: bool = True,
    ) -> None:
        """`build` declares the node's parameters, and makes the agent from their values.

        Without `services` the parameters cannot be queried, but hundreds of nodes start in
        seconds: discovery is what takes the time.
        """
        super().__init__(
            "agent",
            namespace=f"/{ros_name(subsystem)}",
            enable_rosout=False,
            start_parameter_services=services,
            parameter_overrides=[Parameter("start_type_description_service", value=services)],
        )
        self._controller = build(self)
        self._has_coordinator = has_coordinator
        self._undecided: Any = None
        self._commands = advertise(self, subsystem, "command")
        self._statuses = advertise(self, subsystem, "status")
        subscribe(self, subsystem, "measurement", self._on_measurement)
        if has_coordinator:
            subscribe(self, subsystem, "tuning", self._on_tuning)

    def _on_measurement(self, message: Any) -> None:
        self._undecided = message
        self._decide()

    def _on_tuning(self, message: Any) -> None:
        self._controller.receive(from_ros(Tuning, message))
        self._decide()

    def _decide(self) -> None:
        message = self._undecided
        if message is None:
            return
        # Lockstep: a tuning takes effect at a fixed step, however long its round took.
        if self._has_coordinator and self._controller.awaits_tuning(message.step):
            return
        self._undecided = None
        command, status = self._controller.step(from_ros(Measurement, message))
        reply = to_ros(command, message.header.stamp)
        if status is not None:
            self._statuses.publish(to_ros(status, message.header.stamp))
            reply.with_status = True
        self._commands.publish(reply)
