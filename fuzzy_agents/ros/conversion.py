"""Between the plain messages and their ROS twins, field by field and bit for bit."""

from array import array
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, get_type_hints

import numpy as np
from builtin_interfaces.msg import Time
from fuzzy_mpc_msgs import msg

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Outcome, RuleParameters

Plain = TypeVar("Plain")
_Convert = Callable[[Any], Any]


def to_ros(plain: Any, stamp: Time | None = None, reuse: Any = None) -> Any:
    """The ROS message of the same name as `plain`'s class, with `stamp` in its header.

    Making a message takes longer than filling it, so one that has been published can be `reuse`d.
    """
    kind: type = type(plain)
    message = getattr(msg, kind.__name__)() if reuse is None else reuse
    for name, pack, _ in _fields(kind):
        setattr(message, name, pack(getattr(plain, name)))
    if stamp is not None:
        message.header.stamp = stamp
    return message


def from_ros(kind: type[Plain], message: Any) -> Plain:
    """The plain message of class `kind` that a ROS message carries."""
    key: type = kind
    return kind(*[unpack(getattr(message, name)) for name, _, unpack in _fields(key)])


def to_stamp(time_s: float) -> Time:
    """The plant's time as ROS time, which cannot be negative."""
    seconds, nanoseconds = divmod(round(max(time_s, 0.0) * 1e9), 10**9)
    return Time(sec=seconds, nanosec=nanoseconds)


def _pack_array(values: Array) -> "array[float]":
    # rclpy takes an array.array as it is, but checks any other sequence by element.
    return array("d", np.asarray(values, dtype=np.float64).tobytes())


_CONVERSIONS: dict[Any, tuple[_Convert, _Convert]] = {
    str: (str, str),
    bool: (bool, bool),
    int: (int, int),
    float: (float, float),
    Outcome: (int, Outcome),
    tuple[str, ...]: (list, tuple),
    Array: (_pack_array, lambda values: np.array(values, dtype=np.float64)),
    tuple[RuleParameters, ...]: (
        lambda bases: [to_ros(base) for base in bases],
        lambda bases: tuple(from_ros(RuleParameters, base) for base in bases),
    ),
}


@cache
def _fields(kind: type) -> list[tuple[str, _Convert, _Convert]]:
    return [(name, *_CONVERSIONS[hint]) for name, hint in get_type_hints(kind).items()]
