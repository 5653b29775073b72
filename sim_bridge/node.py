"""The ROS node around a simulated plant. It keeps the whole graph in lockstep."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Protocol

from rclpy.node import Node
from rosgraph_msgs.msg import Clock

from fuzzy_agents.messages import Command, Status, Tuning
from fuzzy_agents.ros.conversion import from_ros, to_ros, to_stamp
from fuzzy_agents.ros.executor import SPIN_S
from fuzzy_agents.ros.topics import CLOCK_QOS, advertise, subscribe
from sim_bridge.plant import Plant

_REMINDER_S = 60.0


class PlantSide(Plant, Protocol):
    """A plant behind its channel, whose samples may be late or lost, and its recorder."""

    def note_status(self, status: Status) -> None:
        """Record a status."""

    def note_tuning(self, tuning: Tuning) -> None:
        """Record a tuning."""


class _Stopped(Exception):
    """A stop was asked for while the node was waiting."""


class BridgeNode(Node):
    """`/bridge`: `/clock` and measurements out; commands, statuses and tunings in."""

    def __init__(
        self,
        subsystems: Sequence[str],
        build: Callable[[Node], PlantSide],
        *,
        has_coordinator: bool,
    ) -> None:
        """`build` declares the node's parameters, and starts the plant from their values."""
        super().__init__("bridge")
        self._has_coordinator = has_coordinator
        self._inbox: dict[tuple[str, str, int], Any] = {}
        self._untuned: list[Status] = []
        self._clock_topic = self.create_publisher(Clock, "/clock", CLOCK_QOS)
        self._measurements = {name: advertise(self, name, "measurement") for name in subsystems}
        for name in subsystems:
            for kind in ("command", "status", *(["tuning"] if has_coordinator else [])):
                subscribe(self, name, kind, partial(self._keep, kind))
        # Last, so that discovery goes on while the plant loads.
        self.plant = build(self)

    def ticks(self, executor: Any, asked_to_stop: Callable[[], bool]) -> Iterator[None]:
        """Simulate until the end or until asked to stop, yielding after each tick."""
        take = partial(self._take, executor, asked_to_stop)
        try:
            while not (self.plant.finished or asked_to_stop()):
                self._tick(take)
                if not self._measurements:
                    executor.spin_once(timeout_sec=0)  # Answers queries for parameters.
                yield
            self._note_tunings(take)
        except _Stopped:
            # The last round is recorded if it has ended: asked to stop, `take` does not wait.
            with suppress(_Stopped):
                self._note_tunings(take)

    @property
    def complete(self) -> bool:
        """Whether the plant has reached its end, and the last round is on record."""
        return self.plant.finished and not self._untuned

    def _tick(self, take: Callable[[str, str, int], Any]) -> None:
        stamp = to_stamp(self.plant.time_s)
        self._clock_topic.publish(Clock(clock=stamp))
        measurements = self.plant.measure()
        for measurement in measurements:
            self._measurements[measurement.subsystem].publish(to_ros(measurement, stamp))
        # Replies are taken in the measurements' order, so the order of arrival leaves no trace.
        commands, statuses = {}, []
        for measurement in measurements:
            name, step = measurement.subsystem, measurement.step
            reply = take("command", name, step)
            commands[name] = from_ros(Command, reply)
            if reply.with_status:
                statuses.append(from_ros(Status, take("status", name, step)))
        # A round runs beside the simulation, but has to end before the next is recorded.
        if statuses:
            self._note_tunings(take)
        for status in statuses:
            self.plant.note_status(status)
        if self._has_coordinator:
            self._untuned += statuses
        self.plant.advance(commands)

    def _note_tunings(self, take: Callable[[str, str, int], Any]) -> None:
        messages = [take("tuning", status.subsystem, status.step) for status in self._untuned]
        self._untuned = []
        for message in messages:
            self.plant.note_tuning(from_ros(Tuning, message))

    def _keep(self, kind: str, message: Any) -> None:
        self._inbox[kind, message.subsystem, message.step] = message

    def _take(
        self, executor: Any, asked_to_stop: Callable[[], bool], kind: str, name: str, step: int
    ) -> Any:
        remind_at = time.monotonic() + _REMINDER_S
        while (kind, name, step) not in self._inbox:
            if asked_to_stop():
                raise _Stopped
            if time.monotonic() > remind_at:
                self.get_logger().warning(f"Still waiting for the {kind} of {name} at step {step}")
                remind_at += _REMINDER_S
            executor.spin_once(timeout_sec=SPIN_S)
        return self._inbox.pop((kind, name, step))
