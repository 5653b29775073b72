import time

import numpy as np
import pytest

from fuzzy_agents.messages import Command, Measurement, Outcome, Tuning

pytest.importorskip("fuzzy_mpc_msgs")

from fuzzy_agents.node import AgentNode
from fuzzy_agents.ros.conversion import to_ros
from fuzzy_agents.ros.executor import make_executor
from fuzzy_agents.ros.topics import advertise, subscribe

NAME = "7#Köln"


class Expectant:
    """A controller whose tuning is always due. Its command tells whether that had come."""

    asked = tuned = False

    def awaits_tuning(self, step):
        self.asked = True
        return not self.tuned

    def receive(self, tuning):
        self.tuned = True

    def step(self, measurement):
        return Command(NAME, measurement.step, np.array([float(self.tuned)])), None


@pytest.mark.parametrize("has_coordinator", [True, False])
def test_a_decision_waits_for_a_due_tuning_only_if_one_can_come(ros, has_coordinator):
    controller, commands = Expectant(), []
    peer = ros.create_node("peer")
    advertise(peer, NAME, "measurement").publish(to_ros(Measurement(NAME, 5)))
    agent = AgentNode(NAME, lambda _: controller, has_coordinator=has_coordinator)
    subscribe(peer, NAME, "command", commands.append)
    executor = make_executor([peer, agent])

    def spin_until(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            executor.spin_once(timeout_sec=0.05)

    spin_until(lambda: controller.asked or commands)
    if has_coordinator:
        advertise(peer, NAME, "tuning").publish(to_ros(Tuning(NAME, 0, Outcome.KEPT)))
    spin_until(lambda: commands)
    executor.shutdown()
    peer.destroy_node()
    agent.destroy_node()
    assert [(each.subsystem, each.step, list(each.input)) for each in commands] == [
        (NAME, 5, [float(has_coordinator)])
    ]
