from typing import Literal

import pytest
from pydantic import Field

from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import Strict

pytest.importorskip("rclpy")

from rclpy.parameter import Parameter

from fuzzy_agents.ros.parameters import declare_settings


class Pump(Strict):
    gain: float = Field(1, gt=0, description="Volts per metre.")
    stages: int = Field(2, ge=1, le=4)
    mode: Literal["on", "auto"] = "on"
    limit_v: float | None = None
    names: dict[str, tuple[int, ...]] = Field({"Köln #1": (1, 2)})


class Rig(Strict):
    pump: Pump = Pump()
    verbose: bool = False
    other: int = 0


@pytest.fixture
def make_node(ros):
    return lambda overrides: ros.create_node(
        "rig",
        enable_rosout=False,
        start_parameter_services=False,
        parameter_overrides=[Parameter(name, value=each) for name, each in overrides.items()],
    )


def test_descriptors_come_from_the_model(make_node):
    node, settings = make_node({}), Rig(pump=Pump(stages=3))
    assert declare_settings(node, settings, ["pump", "verbose"]) is settings
    assert node.get_parameter("pump.stages").value == 3
    assert not node.has_parameter("other")
    gain, stages, mode = node.describe_parameters(["pump.gain", "pump.stages", "pump.mode"])
    assert gain.description == "Volts per metre."
    assert gain.floating_point_range[0].from_value == 0
    assert (stages.integer_range[0].from_value, stages.integer_range[0].to_value) == (1, 4)
    assert mode.additional_constraints == "one of on, auto"
    assert not node.set_parameters([Parameter("pump.stages", value=1)])[0].successful


def test_overrides_become_the_settings(make_node):
    node = make_node({"pump.gain": 2.5, "pump.limit_v": "9", "pump.names": "{a: [3]}", "other": 1})
    assert declare_settings(node, Rig(pump=Pump(stages=3)), ["pump"]) == Rig(
        pump=Pump(gain=2.5, stages=3, limit_v=9.0, names={"a": (3,)})
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("pump.stages", 5),
        ("pump.stages", "two"),
        ("pump.gain", 0.0),
        ("pump.gain", float("nan")),
        ("pump.mode", "off"),
        ("pump.names", "{"),
        ("pump.gian", 1.0),
    ],
)
def test_a_bad_override_is_refused_by_name(make_node, name, value):
    with pytest.raises(InputError, match=f"parameter {name} of node /rig"):
        declare_settings(make_node({name: value}), Rig(), ["pump"])
