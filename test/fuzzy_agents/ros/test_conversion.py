import dataclasses
import struct
from typing import get_type_hints

import numpy as np
import pytest

from fuzzy_agents import messages
from fuzzy_agents.messages import (
    Advice,
    Command,
    Measurement,
    Outcome,
    Outlook,
    RuleParameters,
    Status,
    Tuning,
)

msg = pytest.importorskip("fuzzy_mpc_msgs.msg")

from rclpy.serialization import deserialize_message, serialize_message  # noqa: E402

from fuzzy_agents.ros.conversion import to_ros, to_stamp  # noqa: E402
from fuzzy_agents.ros.twins import from_ros  # noqa: E402

EDGES = [0.0, -0.0, np.inf, -np.inf, np.nan, 5e-324, 1.7976931348623157e308, 0.1]


def arbitrary(kind, draw):
    def value(hint):
        if hint is str:
            return "Köln #7 [交差点]"
        if hint is bool:
            return np.bool_(draw.integers(2))
        if hint is int:
            return draw.integers(-1, 2**62)
        if hint is float:
            return draw.choice(EDGES)
        if hint is Outcome:
            return Outcome(draw.integers(len(Outcome)))
        if hint == tuple[RuleParameters, ...]:
            return tuple(arbitrary(RuleParameters, draw) for _ in range(draw.integers(3)))
        any_bits = np.frombuffer(draw.bytes(8 * 20), dtype=np.float64)
        return np.concatenate([any_bits, EDGES])[draw.integers(40) :: 2]

    return kind(**{name: value(hint) for name, hint in get_type_hints(kind).items()})


def bits(value):
    if dataclasses.is_dataclass(value):
        return {name: bits(each) for name, each in vars(value).items()}
    if isinstance(value, tuple):
        return [bits(each) for each in value]
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    return struct.pack("d", value) if isinstance(value, float) else value


@pytest.mark.parametrize("kind", [Measurement, Command, Status, Tuning, Outlook, Advice])
def test_messages_survive_the_wire_bit_for_bit(kind):
    draw = np.random.default_rng(1)
    for _ in range(30):
        plain = arbitrary(kind, draw)
        message = to_ros(plain, to_stamp(25200.25))
        received = deserialize_message(serialize_message(message), getattr(msg, kind.__name__))
        assert bits(from_ros(kind, received)) == bits(plain)
        assert (received.header.stamp.sec, received.header.stamp.nanosec) == (25200, 250_000_000)


@pytest.mark.parametrize(
    "kind", [Measurement, Command, RuleParameters, Status, Tuning, Outlook, Advice]
)
def test_ros_messages_mirror_the_plain_ones(kind):
    ros_fields = getattr(msg, kind.__name__).get_fields_and_field_types()
    shared = [name for name in ros_fields if name not in ("header", "with_status")]
    assert shared == [field.name for field in dataclasses.fields(kind)]


def test_constants_agree():
    assert msg.Measurement.NO_SAMPLE == messages.NO_SAMPLE
    assert [getattr(msg.Tuning, outcome.name) for outcome in Outcome] == list(Outcome)


def test_stamps_round_into_the_next_second_and_never_go_negative():
    assert (to_stamp(0.9999999999).sec, to_stamp(0.9999999999).nanosec) == (1, 0)
    assert to_stamp(-5.0).sec == 0
