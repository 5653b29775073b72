"""The ROS node around one subsystem's agent."""

import logging
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from rclpy.node import Node
from rclpy.parameter import Parameter
from std_msgs.msg import String

from fuzzy_agents.messages import Advice, Command, Measurement, Outlook, Status, Tuning
from fuzzy_agents.ros.conversion import from_named, to_named, to_ros
from fuzzy_agents.ros.managed import ManagedNode
from fuzzy_agents.ros.mismatches import with_mismatches
from fuzzy_agents.ros.names import ros_name
from fuzzy_agents.ros.topics import advertise, outlook_depth, subscribe
from fuzzy_agents.ros.twins import from_ros
from fuzzy_agents.runtime.health import Health
from fuzzy_agents.runtime.keeper import AgentKeeper
from fuzzy_agents.runtime.orders import Refusal
from fuzzy_agents.runtime.status_queue import Reports
from fuzzy_agents.wire import WireLayout

# A bag that is played back does not wait for an agent that waits for its tuning.
_BACKLOG = 1000

_log = logging.getLogger(__name__)


class AgentNode(ManagedNode):
    """`<subsystem>/agent`: measurements, tunings and advice in; the agent's answers out."""

    def __init__(
        self,
        subsystem: str,
        build: Callable[[Node], AgentKeeper],
        *,
        has_coordinator: bool,
        site: str = "",
        services: bool = True,
        managed: bool = True,
        reports: Reports | None = None,
        announces: bool = True,
        named: bool = False,
    ) -> None:
        """`build` declares the node's parameters, and makes the agent from their values.

        Without `services` the parameters cannot be queried, but hundreds of nodes start in
        seconds: discovery is what takes the time. Without them, or unless `managed`, there is
        no lifecycle either. Without `reports`, a status goes out before its command, as lockstep
        needs. `announces` publishes the layout, and `named` adds the topics whose values go by
        name.
        """
        super().__init__(
            "agent",
            site,
            ros_name(subsystem),
            enable_rosout=False,
            start_parameter_services=services,
            parameter_overrides=[Parameter("start_type_description_service", value=services)],
        )
        self._keeper = keeper = build(self)
        self._has_coordinator, self._reports = has_coordinator, reports
        self._status_stamp: Any = None
        self._undecided: deque[tuple[Measurement, Any]] = deque(maxlen=_BACKLOG)
        self._commands = advertise(self, subsystem, "command")
        self._statuses = advertise(self, subsystem, "status")
        subscribe(self, subsystem, "measurement", self._on_measurement)
        if has_coordinator:
            subscribe(self, subsystem, "tuning", self._on_tuning)
        self._outlooks: Any = None
        if keeper.looks_ahead:
            depth = outlook_depth(keeper.period_steps, keeper.in_lockstep)
            self._outlooks = advertise(self, subsystem, "outlook", depth)
            subscribe(self, subsystem, "advice", self._on_advice)
        if announces and keeper.layout is not None:
            self._announce(keeper.layout)
        self._named_commands: Any = None
        if named and keeper.layout is not None:
            self._named_commands = advertise(self, subsystem, "named_command")
            take = partial(self._on_named_measurement, keeper.layout)
            subscribe(self, subsystem, "named_measurement", take)
        actions = {
            "retune": self._retune,
            "reset_tuning": keeper.reset_tuning,
            "save_state": keeper.save_state,
        }
        self.start(actions, services=services and managed)

    def set_active(self, is_active: bool) -> None:
        """An inactive agent goes on listening, and leaves the plant to itself."""
        self._keeper.obey(self._keeper.orders.changed(active=is_active))

    def _retune(self) -> str:
        if not self._has_coordinator:
            raise Refusal("this run's controller has no coordinator")
        return self._keeper.ask_for_retuning()

    def health(self) -> Health:
        """The node's entry of `/diagnostics`."""
        return with_mismatches(self, self._keeper.health(self._has_coordinator))

    def _announce(self, layout: WireLayout) -> None:
        try:
            advertise(self, layout.subsystem, "layout").publish(String(data=layout.to_json()))
        except RuntimeError:
            # A keystore's permissions may lack this topic, and control does not need it.
            _log.warning("agent %r may not publish its layout", layout.subsystem)

    def _on_measurement(self, message: Any) -> None:
        self._take(from_ros(Measurement, message), message.header.stamp)

    def _on_named_measurement(self, layout: WireLayout, message: Any) -> None:
        try:
            measurement = from_named(layout, message)
        except ValueError as error:
            self._keeper.drop(error)
            self._decline(layout.subsystem, message.step, message.header.stamp)
        else:
            self._take(measurement, message.header.stamp)

    def _take(self, measurement: Measurement, stamp: Any) -> None:
        if self._keeper.admits(measurement):
            if self._undecided and measurement.step < self._undecided[-1][0].step:
                self._undecided.clear()
            self._undecided.append((measurement, stamp))
            self._decide()
        else:
            self._decline(measurement.subsystem, measurement.step, stamp)

    def _decline(self, subsystem: str, step: int, stamp: Any) -> None:
        if self._keeper.in_lockstep:
            # The bridge rejects this, but does not wait for ever.
            self._command(to_ros(Command(subsystem, step, np.empty(0)), stamp))
            # Nor does the coordinator. Behind a backlog, the next outlook tells it to go on.
            if self._outlooks is not None and not self._undecided:
                blank = Outlook(subsystem, step, np.empty(0), False)
                self._outlooks.publish(to_ros(blank, stamp))

    def _command(self, message: Any) -> None:
        self._commands.publish(message)
        if self._named_commands is not None and self._keeper.layout is not None:
            self._named_commands.publish(to_named(self._keeper.layout, message))

    def _on_advice(self, message: Any) -> None:
        self._keeper.receive_advice(from_ros(Advice, message))
        self._decide()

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
            # Lockstep: tunings and advice take effect at a fixed step, however long they took.
            keeper, step = self._keeper, self._undecided[0][0].step
            if self._has_coordinator and (keeper.awaits_tuning(step) or keeper.awaits_advice(step)):
                return
            self._answer(*self._undecided.popleft())

    def _answer(self, measurement: Measurement, stamp: Any) -> None:
        keeper = self._keeper
        if keeper.must_report_before(measurement.step):
            self._report()
        owed_before = keeper.owes_status
        command, status = keeper.step(measurement, in_a_hurry=self._reports is not None)
        newly_owed = keeper.owes_status and not owed_before
        if with_status := newly_owed or status is not None:
            self._status_stamp = stamp
        self._send(status)
        if command is not None:
            reply = to_ros(command, stamp)
            reply.with_status = with_status
            self._command(reply)
            # Only lockstep waits for an empty one.
            if (outlook := keeper.outlook) and (keeper.in_lockstep or _tells(outlook)):
                self._outlooks.publish(to_ros(outlook, stamp))
        if self._reports is not None:
            self._reports.note_answer(self._report if newly_owed else None)

    def _report(self) -> None:
        if self._keeper.owes_status:
            self._send(self._keeper.report())

    def _send(self, status: Status | None) -> None:
        if status is not None:
            self._statuses.publish(to_ros(status, self._status_stamp))


def _tells(outlook: Outlook) -> bool:
    return outlook.wants_advice or outlook.values.size > 0
