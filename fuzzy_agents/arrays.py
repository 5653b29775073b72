"""Arithmetic that works alike on floats and on NumPy object arrays of CasADi symbols.

Symbols cannot be compared, and a gradient-based solver needs rounded corners, so each
function that takes them is exact on floats and smooth on symbols.
"""

from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def is_symbolic(*values: Any) -> bool:
    """Whether any of the values is an array of symbols."""
    return any(isinstance(value, np.ndarray) and value.dtype.kind == "O" for value in values)


def largest(values: Array) -> float:
    """`values.max()` of floats, NaN included. On a short array it takes a fifth of the time."""
    value: float = values.item(values.argmax())
    return value


def smallest(values: Array) -> float:
    """`values.min()`, likewise."""
    value: float = values.item(values.argmin())
    return value


def is_finite(values: Array) -> bool:
    """`np.isfinite(values).all()`, likewise."""
    return not values.size or -inf < smallest(values) <= largest(values) < inf


def soft_positive(value: Any, rounding: Any) -> Array:
    """(v + sqrt(v^2 + r^2)) / 2: max(v, 0) with its corner rounded over `rounding`, r."""
    return (value + (value * value + rounding * rounding) ** 0.5) * 0.5


def minimum(first: Any, second: Any, rounding: Any = 0.01) -> Array:
    """The smaller of two arrays, by element; `rounding` applies to symbols alone."""
    if is_symbolic(first, second):
        return first - soft_positive(first - second, rounding)
    return np.minimum(first, second)


def maximum(first: Any, second: Any, rounding: Any = 0.01) -> Array:
    """The larger of two arrays, by element; `rounding` applies to symbols alone."""
    if is_symbolic(first, second):
        return second + soft_positive(first - second, rounding)
    return np.maximum(first, second)


def clip(value: Any, low: Any, high: Any, rounding: Any = 0.01) -> Array:
    """Keep `value` between `low` and `high`; `rounding` applies to symbols alone."""
    if is_symbolic(value, low, high):
        return low + soft_positive(value - low, rounding) - soft_positive(value - high, rounding)
    return np.minimum(np.maximum(value, low), high)
