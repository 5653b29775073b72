"""Deployments at work: on loopback, and on network namespaces whose links fail."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path
from unittest.mock import patch
from xml.etree import ElementTree

import pytest

pytest.importorskip("rclpy")

from rclpy.node import Node

from benchmarks.hosts.namespaces import obstacle
from benchmarks.hosts.town import town
from field_bridge.emulator.controller import Commands
from fuzzy_agents.ros.network import DomainLease
from fuzzy_mpc.cli import main
from fuzzy_mpc.deployment.machine import Machine
from fuzzy_mpc.emulation import Emulation, EmulatorSettings
from fuzzy_mpc.ros.nodes import ros_context
from fuzzy_mpc.settings import Settings

ROOT = Path(__file__).parents[3]
PATIENCE_S = 300


def wait_until(condition, step=lambda: time.sleep(0.1)):
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline_s
        step()


def test_loss_jitter_and_a_partition_are_reported_and_survived(tmp_path):
    if reason := obstacle():
        pytest.skip(reason)
    settings = Settings().changed({"realtime": 3, "simulation.duration_s": 10_000})
    with town(tmp_path, settings) as running:
        running.wait(running.is_whole)
        missed = running.value("bridge/R", "missed_deadlines")
        running.cables.spoil("right", loss=0.2, jitter_ms=200)
        running.cables.spoil("left", loss=1.0)
        running.wait(lambda: "no commands from the agent" in running.health["bridge/L"].message)
        running.wait(lambda: running.health["bridge/L"].values["fallback"] == "own program")
        running.wait(lambda: running.value("bridge/R", "missed_deadlines") > missed)
        step = running.value("agent/R", "step")
        running.wait(lambda: running.value("agent/R", "step") > step)
        for host in ("left", "right"):
            running.cables.spoil(host)
        mended_s = time.monotonic()
        running.wait(lambda: running.is_whole(mended_s))
        summary = running.finish()
    assert summary["safety_violations"] == 0 and summary["missed_deadlines"] > 3


def allowed(policy):
    """(namespace, node, right, name) for all that a policy allows."""
    return {
        (profile.get("ns"), profile.get("node"), right, item.text)
        for profile in ElementTree.parse(policy).iter("profile")
        for rule in profile
        for right in rule.attrib
        for item in rule
    }


def used(node):
    """The same for every endpoint of the other nodes in the graph."""
    queries = {
        "publish": node.get_publisher_names_and_types_by_node,
        "subscribe": node.get_subscriber_names_and_types_by_node,
        "reply": node.get_service_names_and_types_by_node,
        "request": node.get_client_names_and_types_by_node,
    }
    return {
        (space, name, right, each.replace(f"{space.rstrip('/')}/{name}/", "~/"))
        for name, space in node.get_node_names_and_namespaces()
        if name != node.get_name()
        for right, query in queries.items()
        for each, _ in query(name, space)
    }


@pytest.mark.parametrize("starter", ["host", "launch"])
def test_a_site_is_driven_by_two_regions_within_the_policy(starter, tmp_path):
    if starter == "launch":
        pytest.importorskip("ros2launch", reason="ros2 launch is not on PyPI")
    with ExitStack() as stack:
        domain_id = stack.enter_context(closing(DomainLease())).domain_id
        pace = EmulatorSettings(realtime=1)
        emulation = stack.enter_context(Emulation("nema-corridor", tmp_path / "street", pace))
        hosts = {
            "centre": {"address": "127.0.0.1", "bridge": True, "regions": [0], "agents": ["J1"]},
            "east": {"address": "127.0.0.1", "regions": [1], "agents": ["J2", "J3"]},
        }
        content = {"site": "street/site.yaml", "domain_id": domain_id, "hosts": hosts}
        (tmp_path / "hosts.yaml").write_text(json.dumps(content))
        (tmp_path / "two.yaml").write_text("coordinator: {region_size: 2}")
        folder = tmp_path / "deployment"
        flags = ["--record", f"--config={tmp_path}/two.yaml", f"--out={folder}"]
        assert main(["deploy", str(tmp_path / "hosts.yaml"), *flags]) == 0
        processes = [start(stack, starter, folder, name) for name in hosts]

        stack.enter_context(patch.dict(os.environ, Machine(folder, "east").environment()))
        stack.enter_context(ros_context([]))
        node = Node("test")
        stack.callback(node.destroy_node)

        driven = set()

        def is_driven():
            assert all(process.poll() is None for process in processes)
            heard = {(right, name) for *_, right, name in used(node)}
            driven.update(commanded(emulation))
            return (
                len(driven) == 3 and {("publish", f"/region_{n}/boundary") for n in (0, 1)} <= heard
            )

        wait_until(is_driven, emulation.advance)
        assert used(node) <= allowed(folder / "policy.xml")
        for process in processes:
            process.send_signal(signal.SIGINT)
            process.wait(PATIENCE_S)
        assert not commanded(emulation)
    assert (tmp_path / "centre" / "run" / "summary.json").exists()
    assert emulation.summary.safety_violations == 0


def commanded(emulation):
    return {name for name, each in emulation.controllers.items() if each.commands != Commands()}


def start(stack, starter, folder, name):
    out, control = folder.with_name(name), name == "centre"
    command = ["-m", "fuzzy_mpc", "host", folder, name, f"--out={out}", *["--control"] * control]
    if starter == "launch":
        command = ["-c", "import sys, ros2cli.cli; sys.exit(ros2cli.cli.main())", "launch", "-n"]
        command += [ROOT / "launch" / "host.launch.py", f"deployment:={folder}", f"host:={name}"]
        command += [f"out:={out}", f"control:={str(control).lower()}"]
    process = stack.enter_context(subprocess.Popen([sys.executable, *command]))
    stack.callback(process.terminate)
    return process
