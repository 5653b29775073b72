"""Between plain messages and their twins of the same fields, from rclpy or from a bag."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from fuzzy_agents.arrays import Array

Plain = TypeVar("Plain")
_Convert = Callable[[Any], Any]


def from_ros(kind: type[Plain], twin: Any) -> Plain:
    """The plain message of class `kind`. A field that the twin lacks has its default."""
    key: type = kind
    fields = _converters(key, _plain_array, from_ros, tuple)
    return kind(**{name: read(getattr(twin, name)) for name, read in fields if hasattr(twin, name)})


def twin_fields(plain: Any, array: _Convert, nested: Callable[[Any, Any], Any]) -> dict[str, Any]:
    """The values for a twin. `nested(kind, message)` makes the twin of a message within it."""
    kind: type = type(plain)
    fields = _converters(kind, array, nested, list)
    return {name: write(getattr(plain, name)) for name, write in fields}


def _plain_array(values: Any) -> Array:
    return np.array(values, dtype=np.float64)


@cache
def _converters(
    kind: type, array: _Convert, nested: Callable[[Any, Any], Any], sequence: _Convert
) -> list[tuple[str, _Convert]]:
    def converter(hint: Any) -> Any:
        if hint == Array:
            return array
        if get_origin(hint) is tuple:
            convert = converter(get_args(hint)[0])
            return lambda items: sequence(map(convert, items))
        return hint if issubclass(hint, str | int | float) else partial(nested, hint)

    return [(name, converter(hint)) for name, hint in get_type_hints(kind).items()]
