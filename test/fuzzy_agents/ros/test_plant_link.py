import time

import numpy as np
import pytest

from fuzzy_agents.messages import Command, Measurement
from fuzzy_agents.runtime.health import Level

pytest.importorskip("fuzzy_mpc_msgs")

from fuzzy_agents.ros.conversion import to_ros
from fuzzy_agents.ros.executor import make_executor
from fuzzy_agents.ros.plant_link import PlantLink
from fuzzy_agents.ros.topics import advertise


@pytest.fixture
def tick(ros):
    """Runs one tick in which an agent sends these commands. Gives the link and what it takes."""
    node = ros.create_node("plant", enable_rosout=False, start_parameter_services=False)
    link = PlantLink(node, ["a"], has_coordinator=False, accepts=lambda each: each.input.size == 1)
    agent, executor = advertise(node, "a", "command"), make_executor([node])

    def run(step, *commands):
        link.publish([Measurement("a", step)], float(step))
        for command in commands:
            before = link.health("a").values["rejected"], link._peers["a"].command
            agent.publish(to_ros(command))
            deadline = time.monotonic() + 30
            while link.health("a").values["rejected"] == before[0] and (
                link._peers["a"].command is before[1]
            ):
                assert time.monotonic() < deadline
                executor.spin_once(timeout_sec=0.05)
        return link, [each.step for each in link.take_commands().values()]

    yield run
    executor.shutdown()
    node.destroy_node()


def command(step, values=(1.0,), name="a", decision_s=0.0):
    return Command(name, step, np.array(values), decision_s)


def test_a_late_command_counts_once_and_each_unanswered_tick_is_a_missed_deadline(tick):
    assert tick(10, command(10))[1] == [10]
    assert tick(11)[1] == []
    assert tick(12, command(11))[1] == [11]
    assert tick(13, command(12), command(13))[1] == [13]
    link, taken = tick(20)
    assert (taken, link.missed_deadlines, link.health("a").level) == ([], 3, Level.ERROR)
    assert tick(0, command(0))[1] == [0]


@pytest.mark.parametrize(
    "bad",
    [
        command(8),
        command(11),
        command(10, [np.nan]),
        command(10, [np.inf]),
        command(10, [1.0, 1.0]),
        command(10, name="b"),
        command(10, decision_s=np.nan),
    ],
)
def test_a_bad_command_is_counted_and_never_reaches_the_plant(tick, bad):
    link, taken = tick(10, bad)
    assert (taken, link.health("a").values["rejected"], link.missed_deadlines) == ([], 1, 1)
