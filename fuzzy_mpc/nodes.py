"""Put a run's objects into their ROS nodes, and serve them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial

import rclpy
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from fuzzy_agents.domain import Controller
from fuzzy_agents.errors import InputError
from fuzzy_agents.node import AgentNode
from fuzzy_agents.ros.executor import SPIN_S, make_executor
from fuzzy_agents.ros.parameters import declare_settings
from fuzzy_mpc.progress import progress_bar
from fuzzy_mpc.run import Run
from mpc_coordinator.node import CoordinatorNode
from sim_bridge.node import BridgeNode

# The settings that each kind of node reads, and so declares as its parameters.
AGENT_KEYS = ("agent", "traffic")
COORDINATOR_KEYS = ("coordinator", *AGENT_KEYS)
BRIDGE_KEYS = ("seed", "delay_s", "loss", "gui", "simulation")

_MAX_AGENTS_WITH_SERVICES = 32


@contextmanager
def ros_context(arguments: Sequence[str]) -> Iterator[None]:
    """Start and stop rclpy. Its own signal handlers would end it in the middle of a tick."""
    try:
        rclpy.init(args=list(arguments), signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        if not arguments:
            raise
        raise InputError(
            f"{' '.join(arguments)}: ROS cannot read these arguments or their parameter file "
            f"({error}): write it like config/node_parameters.yaml"
        ) from error
    try:
        yield
    finally:
        rclpy.shutdown()


def serve_agents(run: Run, names: Sequence[str], asked_to_stop: Callable[[], bool]) -> None:
    """Run one agent node for each of `names`."""

    def build(name: str, node: Node) -> Controller:
        return _configured(run, node, AGENT_KEYS).make_controllers([name])[name]

    services = len(run.names) <= _MAX_AGENTS_WITH_SERVICES
    make = partial(AgentNode, has_coordinator=run.has_coordinator, services=services)
    _serve([make(name, partial(build, name)) for name in names], asked_to_stop)


def serve_coordinator(run: Run, asked_to_stop: Callable[[], bool]) -> None:
    """Run the coordinator node."""
    node = CoordinatorNode(
        run.names, lambda node: _configured(run, node, COORDINATOR_KEYS).make_coordinator()
    )
    _serve([node], asked_to_stop)


def serve_bridge(run: Run, show_progress: bool, asked_to_stop: Callable[[], bool]) -> bool:
    """Run the bridge node. Returns whether the simulation reached its end."""
    with progress_bar(run.layout.name, show_progress) as update:
        node = BridgeNode(
            run.names,
            lambda node: _configured(run, node, BRIDGE_KEYS).make_bridge(),
            has_coordinator=run.has_coordinator,
        )
        with closing(node.plant) as plant:
            executor = make_executor([node])
            for _ in node.ticks(executor, asked_to_stop):
                update(plant.progress, f"{plant.time_s:.0f} s")
            complete = node.complete
    executor.shutdown()
    return complete


def _configured(run: Run, node: Node, keys: Sequence[str]) -> Run:
    """The run as `node`'s parameters have it."""
    settings = declare_settings(node, run.settings, keys)
    # Unchanged, the run is shared, and so is the domain that it has built.
    return run if settings is run.settings else replace(run, settings=settings)


def _serve(nodes: Sequence[Node], asked_to_stop: Callable[[], bool]) -> None:
    executor = make_executor(nodes)
    while not asked_to_stop():
        executor.spin_once(timeout_sec=SPIN_S)
    executor.shutdown()
