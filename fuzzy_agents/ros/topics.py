"""Each kind of message's topic, type and quality of service, in one place."""

from collections.abc import Callable
from typing import Any

from fuzzy_mpc_msgs import msg
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from fuzzy_agents.ros.names import ros_name

# Only the newest measurement and command count. Statuses and tunings may queue for as many
# control periods as fit into the longest tuning latency.
_TOPICS = {
    "measurement": (msg.Measurement, 1),
    "command": (msg.Command, 1),
    "status": (msg.Status, 32),
    "tuning": (msg.Tuning, 32),
}

CLOCK_QOS = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)


def advertise(node: Node, subsystem: str, kind: str) -> Any:
    """A publisher on `/<subsystem>/<kind>`."""
    message_type, topic, qos = _describe(subsystem, kind)
    return node.create_publisher(message_type, topic, qos)


def subscribe(node: Node, subsystem: str, kind: str, callback: Callable[[Any], None]) -> None:
    """Call `callback` with each ROS message on `/<subsystem>/<kind>`."""
    message_type, topic, qos = _describe(subsystem, kind)
    node.create_subscription(message_type, topic, callback, qos)


def _describe(subsystem: str, kind: str) -> tuple[Any, str, QoSProfile]:
    message_type, depth = _TOPICS[kind]
    # Reliable, since lockstep stalls on one lost message. Transient local, so that what is
    # sent before its reader is discovered still arrives, and nodes may start in any order.
    qos = QoSProfile(
        depth=depth,
        reliability=ReliabilityPolicy.RELIABLE,
        durability=DurabilityPolicy.TRANSIENT_LOCAL,
    )
    return message_type, f"/{ros_name(subsystem)}/{kind}", qos
