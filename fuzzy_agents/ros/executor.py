"""The executor that serves a process's nodes."""

from collections.abc import Iterable
from typing import Any

from rclpy.node import Node

try:
    # Its cost per message does not grow with the number of nodes.
    from rclpy.experimental import EventsExecutor as Executor
except ImportError:
    from rclpy.executors import SingleThreadedExecutor as Executor

SPIN_S = 0.05
"""How long one `spin_once` may wait, and so how soon a request to stop is seen."""


def make_executor(nodes: Iterable[Node]) -> Any:
    """The fastest executor that this ROS has. Drive it with `spin_once`, never `spin`."""
    executor = Executor()
    for node in nodes:
        executor.add_node(node)
    return executor
