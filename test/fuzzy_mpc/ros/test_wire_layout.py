"""An agent says what its arrays hold, and reports what does not fit."""

import json
import time
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from fuzzy_agents.messages import Measurement
from fuzzy_agents.runtime.health import Level
from fuzzy_mpc.ros.node_settings import AgentSetup
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings
from signal_control.sensing.detection import DetectionLayout


def start(run, name):
    setup = AgentSetup(run, name)
    return setup.start(setup.defaults)


def first_sample(run):
    with closing(run.make_bridge()) as bridge:
        while (measurement := bridge.measure()[0]).sampled_step < 0:
            bridge.advance({})
    return measurement


@pytest.fixture(scope="module")
def tanks(tmp_path_factory):
    return prepare("tanks", Settings(controller="untuned"), tmp_path_factory.mktemp("tanks"))


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return prepare("arterial", Settings(controller="untuned"), tmp_path_factory.mktemp("town"))


@pytest.mark.parametrize("plant", ["tanks", "town"])
@pytest.mark.parametrize("key", ["state", "disturbance", "actuator"])
@pytest.mark.parametrize("extra", [-1, 1])
def test_a_wrong_size_is_dropped_and_reported(request, caplog, plant, key, extra):
    run = request.getfixturevalue(plant)
    good = first_sample(run)
    keeper, size = start(run, good.subsystem), getattr(good, key).size + extra
    assert keeper.admits(good)
    keeper.step(good)
    is_unreported_actuator = size == 0
    assert keeper.admits(replace(good, **{key: np.zeros(size)})) == is_unreported_actuator
    if not is_unreported_actuator:
        health = keeper.health(False)
        assert (health.level, health.values["rejected"]) == (Level.WARN, 1)
        assert "size" in health.message and health.message in caplog.text


def test_a_plants_layout_and_inspect_follow_the_wire(tanks, command):
    sample, layout = first_sample(tanks), tanks.domain.wire_layout("pump1")
    at_rest = {"h1": 12.44, "h3": 4.73, "h4": 4.99, "r1": 12.44, "v1": 3.15}
    rows = command("inspect", "tanks")[1].partition("Messages of pump1")[2].splitlines()
    printed = dict(row.split()[:2] for row in rows[2:9])
    for key in ("state", "disturbance", "actuator"):
        names = [each.name for each in layout.arrays[key]]
        assert getattr(sample, key) == pytest.approx([at_rest[each] for each in names], abs=0.1)
        assert [printed[f"{key}[{place}]"] for place in range(len(names))] == names


def test_a_signals_layout_follows_the_wire(town):
    junction = town.layout.junctions[0]
    names = [each.name for each in town.domain.wire_layout(junction.id).disturbance]
    detection = DetectionLayout(len(junction.lanes), len(junction.movements))
    places = detection.unpack(np.arange(detection.size))
    lane, move = junction.movements[3]
    assert len(set(names)) == detection.size
    assert names[places.arriving[5, 2]] == f"arriving/5/{junction.lanes[2].id}"
    assert names[places.exit_room[3]] == f"exit_room/{junction.lanes[lane].id}/{move.link}"


def test_over_dds_the_layout_is_latched_and_a_peer_of_other_qos_is_reported(
    tanks, monkeypatch, caplog
):
    msg = pytest.importorskip("fuzzy_mpc_msgs.msg")
    import rclpy

    from fuzzy_agents.node import AgentNode
    from fuzzy_agents.ros.conversion import to_ros
    from fuzzy_agents.ros.executor import make_executor
    from fuzzy_agents.ros.network import DomainLease, loopback_environment
    from fuzzy_agents.ros.topics import advertise, subscribe
    from fuzzy_mpc.ros.nodes import ros_context

    def spin_until(condition):
        deadline_s = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline_s
            executor.spin_once(timeout_sec=0.05)

    with closing(DomainLease()) as lease:
        for name, value in loopback_environment(lease.domain_id).items():
            monkeypatch.setenv(name, value)
        with ros_context([]):
            agent = AgentNode("pump1", lambda _: start(tanks, "pump1"), has_coordinator=False)
            peer, layouts = rclpy.create_node("peer"), []
            subscribe(peer, "pump1", "layout", layouts.append)
            advertise(peer, "pump1", "measurement").publish(to_ros(Measurement("pump1", 0)))
            executor = make_executor([peer, agent])
            spin_until(lambda: layouts and agent.health().level == Level.OK)
            volatile = rclpy.create_node("volatile")
            volatile.create_publisher(msg.Measurement, "/pump1/measurement", 10)
            spin_until(lambda: "/pump1/measurement has incompatible QoS" in agent.health().message)
            volatile.destroy_node()
            spin_until(lambda: agent.health().level == Level.OK)
            executor.shutdown()
            peer.destroy_node()
            agent.destroy_node()
    assert "incompatible QoS" in caplog.text
    layout = json.loads(layouts[0].data)
    assert (layout["format_version"], layout["tick_s"], layout["period_steps"]) == (1, 2, 10)
    assert [(each["name"], each["low"], each["high"]) for each in layout["input"]] == [("v1", 0, 6)]
