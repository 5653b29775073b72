import time

import numpy as np
import pytest

from fuzzy_agents.keeper import AgentKeeper
from fuzzy_agents.messages import Measurement, Outcome, Tuning
from fuzzy_agents.settings import AgentSettings

pytest.importorskip("fuzzy_mpc_msgs")

from fuzzy_agents.agent import Agent
from fuzzy_agents.node import AgentNode
from fuzzy_agents.ros.conversion import to_ros
from fuzzy_agents.ros.executor import make_executor
from fuzzy_agents.ros.topics import advertise, subscribe

NAME = "7#Köln"


class Watched(AgentKeeper):
    newest_asked = None

    def awaits_tuning(self, step):
        self.newest_asked = step
        return super().awaits_tuning(step)


@pytest.mark.parametrize(
    ("has_coordinator", "realtime", "waits"),
    [(True, None, True), (False, None, False), (True, 1.0, False)],
)
def test_only_lockstep_with_a_coordinator_waits_for_a_due_tuning(
    ros, bucket, has_coordinator, realtime, waits
):
    keeper = Watched(NAME, lambda: Agent(bucket(NAME), AgentSettings()), realtime=realtime)
    peer, commands = ros.create_node("peer"), []
    measurements = advertise(peer, NAME, "measurement")
    agent = AgentNode(NAME, lambda _: keeper, has_coordinator=has_coordinator)
    subscribe(peer, NAME, "command", commands.append)
    executor = make_executor([peer, agent])

    def spin_until(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            executor.spin_once(timeout_sec=0.05)

    for step in (0, 1):
        spin_until(lambda: len(commands) == step)  # noqa: B023
        measurements.publish(to_ros(Measurement(NAME, step, step, np.zeros(1), np.zeros(1))))
    if waits:
        spin_until(lambda: keeper.newest_asked == 1)
        advertise(peer, NAME, "tuning").publish(to_ros(Tuning(NAME, 0, Outcome.KEPT)))
    spin_until(lambda: len(commands) == 2)
    executor.shutdown()
    peer.destroy_node()
    agent.destroy_node()
    assert [(each.subsystem, each.step, each.tuning_step) for each in commands] == [
        (NAME, 0, -1),
        (NAME, 1, 0 if waits else -1),
    ]
