"""The ROS node around one subsystem's agent."""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from rclpy.node import Node
from rclpy.parameter import Parameter

from fuzzy_agents.health import Health
from fuzzy_agents.keeper import AgentKeeper
from fuzzy_agents.messages import Command, Measurement, Status, Tuning
from fuzzy_agents.ros.conversion import from_ros, to_ros
from fuzzy_agents.ros.names import ros_name
from fuzzy_agents.ros.topics import advertise, subscribe

# A bag that is played back does not wait for an agent that waits for its tuning.
_BACKLOG = 1000


class Reports:
    """The statuses that one process's agents owe in real time. Commands go before them.

    All agents close their period on one tick, which is many times the work of another. A command
    has only that tick, and a status has the whole period.
    """

    def __init__(self) -> None:
        self._owed: deque[Callable[[], None]] = deque()
        self._is_answering = False

    def note_answer(self, report: Callable[[], None] | None) -> None:
        """An agent has sent a command. It still has to `report`, if that is given."""
        self._is_answering = True
        if report is not None:
            self._owed.append(report)

    def work(self) -> bool:
        """Call it after each spin of the executor. Says whether it has more to do."""
        if self._owed and not self._is_answering:
            self._owed.popleft()()
        self._is_answering = False
        return bool(self._owed)


class AgentNode(Node):
    """`/<subsystem>/agent`: measurements and tunings in, commands and statuses out."""

    def __init__(
        self,
        subsystem: str,
        build: Callable[[Node], AgentKeeper],
        *,
        has_coordinator: bool,
        services: bool = True,
        reports: Reports | None = None,
    ) -> None:
        """`build` declares the node's parameters, and makes the agent from their values.

        Without `services` the parameters cannot be queried, but hundreds of nodes start in
        seconds: discovery is what takes the time. Without `reports`, a status goes out before
        its command, as lockstep needs.
        """
        super().__init__(
            "agent",
            namespace=f"/{ros_name(subsystem)}",
            enable_rosout=False,
            start_parameter_services=services,
            parameter_overrides=[Parameter("start_type_description_service", value=services)],
        )
        self._keeper = build(self)
        self._has_coordinator, self._reports = has_coordinator, reports
        self._stamp: Any = None
        self._undecided: deque[tuple[Measurement, Any]] = deque(maxlen=_BACKLOG)
        self._commands = advertise(self, subsystem, "command")
        self._statuses = advertise(self, subsystem, "status")
        subscribe(self, subsystem, "measurement", self._on_measurement)
        if has_coordinator:
            subscribe(self, subsystem, "tuning", self._on_tuning)

    def health(self) -> Health:
        """The node's entry of `/diagnostics`."""
        return self._keeper.health(self._has_coordinator)

    def _on_measurement(self, message: Any) -> None:
        measurement = from_ros(Measurement, message)
        if self._keeper.admits(measurement):
            if self._undecided and measurement.step < self._undecided[-1][0].step:
                self._undecided.clear()
            self._undecided.append((measurement, message.header.stamp))
            self._decide()
        elif self._keeper.in_lockstep:
            # The bridge rejects this, but does not wait for ever.
            nothing = Command(measurement.subsystem, measurement.step, np.empty(0))
            self._commands.publish(to_ros(nothing, message.header.stamp))

    def _on_tuning(self, message: Any) -> None:
        try:
            tuning = from_ros(Tuning, message)
        except ValueError as error:
            self._keeper.reject("tuning", error)
            return
        self._keeper.receive(tuning)
        self._decide()

    def _decide(self) -> None:
        while self._undecided:
            # Lockstep: a tuning takes effect at a fixed step, however long its round took.
            if self._has_coordinator and self._keeper.awaits_tuning(self._undecided[0][0].step):
                return
            self._report()
            measurement, self._stamp = self._undecided.popleft()
            command, status = self._keeper.step(measurement, in_a_hurry=self._reports is not None)
            self._send(status)
            owes_status = self._keeper.owes_status
            if command is not None:
                reply = to_ros(command, self._stamp)
                reply.with_status = owes_status or status is not None
                self._commands.publish(reply)
            if self._reports is not None:
                self._reports.note_answer(self._report if owes_status else None)

    def _report(self) -> None:
        if self._keeper.owes_status:
            self._send(self._keeper.report())

    def _send(self, status: Status | None) -> None:
        if status is not None:
            self._statuses.publish(to_ros(status, self._stamp))
