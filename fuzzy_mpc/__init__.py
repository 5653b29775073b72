"""Fuzzy agents that an MPC retunes. The names here are the Python API: see docs/api.md.

They load on first use, so that the command line starts at once.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from fuzzy_agents.errors import InputError
    from fuzzy_mpc.api import simulate
    from ode_plants.description import (
        Input,
        Parameter,
        Plant,
        Signal,
        State,
        Unit,
        maximum,
        minimum,
        steps,
    )

__all__ = [
    "Input",
    "InputError",
    "Parameter",
    "Plant",
    "Signal",
    "State",
    "Unit",
    "maximum",
    "minimum",
    "simulate",
    "steps",
]
_HOMES = {"InputError": "fuzzy_agents.errors", "simulate": "fuzzy_mpc.api"}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"fuzzy_mpc has no {name!r}, only {', '.join(__all__)}")
    return getattr(_import_module(_HOMES.get(name, "ode_plants.description")), name)


def __dir__() -> list[str]:
    return list(__all__)
