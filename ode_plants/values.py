"""Calling users' functions: what they are given, and what is said when they fail."""

import traceback
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from fuzzy_agents.errors import InputError

_MOST_SHOWN = 12


class _UnknownName(AttributeError):
    """Its message has the mend in it."""


class Values:
    """Variables by name, as `v.name` or `v["name"]`. The names that are read go into `read`."""

    def __init__(self, values: Mapping[str, Any], read: set[str] | None = None) -> None:
        self._values, self._read = values, read

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            raise _UnknownName(f"there is no variable {name!r} here: {suggest(name, self._values)}")
        if self._read is not None:
            self._read.add(name)
        return self._values[name]

    __getattr__ = __getitem__


def suggest(name: Any, names: Iterable[str]) -> str:
    """The mend for a name that is not among `names`."""
    names = list(names)
    for match in get_close_matches(str(name), names, 1, 0.7):
        return f"did you mean {match!r}?"
    return f"use one of {', '.join(names[:_MOST_SHOWN])}"


def shown(values: Mapping[str, Any]) -> str:
    """A point, for a message."""
    numbers = [f"{name} = {value:.4g}" for name, value in values.items()]
    return ", ".join(numbers[:_MOST_SHOWN] + ["..."] * (len(numbers) > _MOST_SHOWN))


def place(function: Any, error: BaseException | None = None) -> str:
    """The file and line at which a function failed, or else at which it begins."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    if code is None:
        return repr(function)
    frames = traceback.extract_tb(error.__traceback__) if error else []
    lines = [frame.lineno for frame in frames if frame.filename == code.co_filename]
    return f"{code.co_filename}, line {lines[-1] if lines else code.co_firstlineno}"


def failing_place(error: BaseException, within: Path | None) -> str:
    """The last line that was run in a file or folder before an exception, or ""."""
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return f"{error.filename}, line {error.lineno}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames[2:] if within and Path(frame.filename).is_relative_to(within)]
    return f"{own[-1].filename}, line {own[-1].lineno}" if own else ""


def cause(error: BaseException) -> str:
    """An exception in one line."""
    first_line = (str(error).strip().splitlines() or [""])[0]
    return f"{type(error).__name__}: {first_line:.200}".removesuffix(": ")


def call(function: Callable[[Any], Any], argument: Any, key: str, mend: Callable[[], str]) -> Any:
    """`function(argument)`. Whatever it raises becomes an InputError that names `key`."""
    try:
        with np.errstate(all="ignore"):
            return function(argument)
    except _UnknownName as error:
        raise InputError(f"{place(function, error)}: {key}: {error}") from error
    except Exception as error:
        message = f"{place(function, error)}: {key}: fails with {cause(error)}: {mend()}"
        raise InputError(message) from error
