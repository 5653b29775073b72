"""Between the plain messages and their ROS twins, field by field and bit for bit."""

from array import array
from typing import Any

import numpy as np
from builtin_interfaces.msg import Time
from fuzzy_mpc_msgs import msg

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Measurement
from fuzzy_agents.ros.twins import twin_fields
from fuzzy_agents.wire import WireLayout, pick


def to_ros(plain: Any, stamp: Time | None = None) -> Any:
    """The ROS message of the same name as `plain`'s class, with `stamp` in its header."""
    message = getattr(msg, type(plain).__name__)()
    for name, value in twin_fields(plain, _pack_array, _nested).items():
        setattr(message, name, value)
    if stamp is not None:
        message.header.stamp = stamp
    return message


def from_named(layout: WireLayout, message: Any) -> Measurement:
    """A `NamedMeasurement` in wire order. Raises ValueError if it lacks an entry."""
    arrays = {}
    if message.sampled_step >= 0:
        for key in ("state", "disturbance"):
            arrays[key] = pick(layout.arrays[key], message.name, message.value)
    if message.actuator_name or message.actuator_value:
        arrays["actuator"] = pick(layout.actuator, message.actuator_name, message.actuator_value)
    return Measurement(layout.subsystem, message.step, message.sampled_step, **arrays)


def to_named(layout: WireLayout, command: Any) -> Any:
    """The `NamedCommand` of a ROS `Command`."""
    names = [each.name for each in layout.input] if command.input else []
    return msg.NamedCommand(
        header=command.header, step=command.step, name=names, value=command.input
    )


def to_stamp(time_s: float) -> Time:
    """The plant's time as ROS time, which cannot be negative."""
    seconds, nanoseconds = divmod(round(max(time_s, 0.0) * 1e9), 10**9)
    return Time(sec=seconds, nanosec=nanoseconds)


def _pack_array(values: Array) -> "array[float]":
    # rclpy takes an array.array as it is, but checks any other sequence by element.
    return array("d", np.asarray(values, dtype=np.float64).tobytes())


def _nested(_kind: type, plain: Any) -> Any:
    return to_ros(plain)
