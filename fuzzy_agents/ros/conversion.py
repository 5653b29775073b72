"""Between the plain messages and their ROS twins, field by field and bit for bit."""

from array import array
from typing import Any

import numpy as np
from builtin_interfaces.msg import Time
from fuzzy_mpc_msgs import msg

from fuzzy_agents.arrays import Array
from fuzzy_agents.ros.twins import twin_fields


def to_ros(plain: Any, stamp: Time | None = None) -> Any:
    """The ROS message of the same name as `plain`'s class, with `stamp` in its header."""
    message = getattr(msg, type(plain).__name__)()
    for name, value in twin_fields(plain, _pack_array, _nested).items():
        setattr(message, name, value)
    if stamp is not None:
        message.header.stamp = stamp
    return message


def to_stamp(time_s: float) -> Time:
    """The plant's time as ROS time, which cannot be negative."""
    seconds, nanoseconds = divmod(round(max(time_s, 0.0) * 1e9), 10**9)
    return Time(sec=seconds, nanosec=nanoseconds)


def _pack_array(values: Array) -> "array[float]":
    # rclpy takes an array.array as it is, but checks any other sequence by element.
    return array("d", np.asarray(values, dtype=np.float64).tobytes())


def _nested(_kind: type, plain: Any) -> Any:
    return to_ros(plain)
