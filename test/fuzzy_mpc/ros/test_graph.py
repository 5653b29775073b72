import sys

import pytest

from fuzzy_agents.errors import InputError
from fuzzy_mpc.ros import graph
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings


@pytest.mark.parametrize("cores", [1, 2, 7, 64])
def test_every_agent_is_in_exactly_one_of_a_few_even_processes(cores):
    for agents in range(1, 420):
        shares = graph.share_agents(agents, cores)
        assert [index for share in shares for index in share] == list(range(agents))
        assert len(shares) <= min(cores, 8)
        assert max(map(len, shares)) - min(map(len, shares)) <= 1


@pytest.mark.parametrize(
    ("controller", "kinds"),
    [
        ("coordinated", ["bridge", "coordinator", "agent"]),
        ("untuned", ["bridge", "agent"]),
        ("fixed", ["bridge"]),
    ],
)
def test_the_controller_decides_which_processes_run(tmp_path, controller, kinds):
    run = prepare("arterial", Settings(controller=controller), tmp_path)
    assert [process.kind for process in graph.describe(run)] == kinds


def test_without_ros_the_error_points_to_the_direct_transport(monkeypatch):
    monkeypatch.setitem(sys.modules, "rclpy", None)
    with pytest.raises(InputError, match=r"rclpy.*--transport direct"):
        graph.require_ros()
