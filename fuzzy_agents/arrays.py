"""Arithmetic that works alike on floats and on NumPy object arrays of CasADi symbols.

Symbols cannot be compared, and a gradient-based solver needs rounded corners, so each
function that takes them is exact on floats and smooth on symbols.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def is_symbolic(*values: Any) -> bool:
    """Whether any of the values is an array of symbols."""
    return any(isinstance(value, np.ndarray) and value.dtype.kind == "O" for value in values)


def is_finite(values: Array) -> bool:
    """Whether no value is NaN or infinite."""
    return bool(np.isfinite(values).all())


def flat_copy(values: Array) -> Array:
    """The values as a message carries them: flat, of float64, and shared with nobody."""
    return np.array(values, dtype=np.float64).ravel()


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
