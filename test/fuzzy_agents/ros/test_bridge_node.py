import numpy as np
import pytest

from fuzzy_agents.messages import Command, Measurement

pytest.importorskip("fuzzy_mpc_msgs")

from fuzzy_agents.ros.conversion import to_ros
from fuzzy_agents.ros.executor import make_executor
from fuzzy_agents.ros.topics import advertise, subscribe
from sim_bridge.node import BridgeNode

NAME = "a"


class Still:
    time_s, finished = 0.0, False

    def __init__(self):
        self.measured = []

    def measure(self):
        step = round(self.time_s)
        self.measured.append(step)
        return [Measurement(NAME, step, step, np.zeros(1), np.zeros(1))]

    def advance(self, commands):
        self.time_s += 1.0


def test_in_real_time_the_bridge_senses_before_a_tick_is_due_and_publishes_no_sooner(ros):
    plant, stop = Still(), []
    peer = ros.create_node("peer")
    commands = advertise(peer, NAME, "command")
    subscribe(
        peer,
        NAME,
        "measurement",
        lambda each: commands.publish(to_ros(Command(NAME, each.step, np.zeros(1)))),
    )
    peer.create_timer(0.01, lambda: stop.append(plant.time_s > 0.0))
    bridge = BridgeNode([NAME], lambda _: plant, has_coordinator=False, wall_tick_s=60.0)
    executor = make_executor([peer, bridge])
    ticks = list(bridge.ticks(executor, lambda: any(stop)))
    executor.shutdown()
    peer.destroy_node()
    bridge.destroy_node()
    assert (len(ticks), plant.measured, bridge.link.step) == (1, [0, 1], 0)
