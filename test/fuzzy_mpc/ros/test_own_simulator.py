"""Agents and coordinator under a simulator that shares no code with ours."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from fuzzy_agents.ros.network import DomainLease, loopback_environment
from fuzzy_agents.wire import Entry, pick

ROOT = Path(__file__).parents[3]
PLANT, SIMULATOR = ROOT / "examples/rooms.py", ROOT / "examples/rooms_simulator.py"
ROS2 = [sys.executable, "-c", "import sys, ros2cli.cli; sys.exit(ros2cli.cli.main())"]


@pytest.fixture
def simulate(command, tmp_path):
    """Prepares the rooms in `tmp_path / "own"`, and runs a simulator beside the given nodes."""
    pytest.importorskip("fuzzy_mpc_msgs.msg._named_measurement")
    assert command("prepare", PLANT, "--out", tmp_path / "own")[0] == 0

    def run(nodes, *arguments):
        with ExitStack() as held:
            lease = held.enter_context(closing(DomainLease()))
            environment = {**os.environ, **loopback_environment(lease.domain_id)}
            for words in nodes:
                node = subprocess.Popen(words, env=environment, start_new_session=True)
                held.enter_context(node)
                held.callback(os.killpg, node.pid, signal.SIGINT)
            words = [sys.executable, *arguments]
            return subprocess.run(
                words, env=environment, capture_output=True, text=True, timeout=120
            )

    return run


def by_hand(folder):
    return [
        [sys.executable, ROOT / "scripts/agent_node", folder, "--named"],
        [sys.executable, ROOT / "scripts/coordinator_node", folder],
    ]


def by_launch(folder):
    pytest.importorskip("ros2launch", reason="ros2 launch is not on PyPI")
    return [[*ROS2, "launch", ROOT / "launch/external.launch.py", f"run:={folder}"]]


@pytest.mark.parametrize("nodes", [by_hand, by_launch])
def test_the_example_gets_the_built_in_bridges_cost(simulate, command, read_json, tmp_path, nodes):
    result = simulate(nodes(tmp_path / "own"), SIMULATOR)
    assert result.returncode == 0, result.stderr
    noiseless = tmp_path / "noiseless.py"
    noiseless.write_text(
        PLANT.read_text("utf-8").replace("noise=0.02", "noise=0"), encoding="utf-8"
    )
    assert command("run", noiseless, "--transport", "direct", "--out", tmp_path / "ours")[0] == 0
    ours = read_json(tmp_path / "ours/summary.json")["total_cost"]
    assert float(result.stdout.split()[-1]) == pytest.approx(ours, rel=0.01)


def test_a_misspelt_name_ends_the_example_and_is_logged(simulate, tmp_path, capfd):
    misspelt = tmp_path / "misspelt.py"
    misspelt.write_text(SIMULATOR.read_text().replace('"wanted":', '"wantde":'))
    result = simulate(by_hand(tmp_path / "own")[:1], misspelt)
    assert result.returncode == 1 and "office dropped the measurement" in result.stderr
    assert "agent 'office' rejected a measurement: it lacks wanted" in capfd.readouterr().err


def test_values_are_picked_by_name_and_must_pair_up():
    entries = [Entry("a"), Entry("b")]
    assert pick(entries, ["b", "other", "a"], [1, 2, 3]).tolist() == [3, 1]
    for names, values in ((["a", "b"], [1]), (["a", "b", "a"], [1, 2, 3])):
        with pytest.raises(ValueError, match="each name once"):
            pick(entries, names, values)


def test_prepare_refuses_what_needs_our_bridge(refused, tmp_path):
    out, config = tmp_path / "out", tmp_path / "lossy.yaml"
    config.write_text("loss: 0.1")
    assert "is no plant" in refused("prepare", "arterial", "--out", out)
    assert "lossy.yaml: loss" in refused("prepare", "tanks", "--config", config, "--out", out)
    assert not out.exists()
