"""The things that a comparison sets side by side: controllers, and variants of the settings."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import on_top
from fuzzy_mpc.report.words import listed
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, SUMO_CONTROLLERS, Settings
from signal_control.junction import Junction

_ORDER, _WALK, _WAIT_ON_FOOT = "order of stages", "shortest walk", "longest wait on foot"
_PROGRAMMED = "as programmed"
_ORDERS = {"free": "any", "skip": f"{_PROGRAMMED}, with skips", "fixed": _PROGRAMMED}
_UNEQUAL = "the controllers keep different limits, which may explain part of any gain or loss"


def compared_options(
    base: Settings, variants: Sequence[tuple[str, Path]], controllers: Sequence[str]
) -> dict[str, Settings]:
    """The settings of each row by its name: first the variants, then the plain controllers."""
    options: dict[str, Settings] = {}
    for name, path in variants:
        if name in options:
            raise InputError(f"--variant: {name!r} is given twice: give one of them another name")
        options[name] = on_top(base, path)
    return options | {name: base.changed({"controller": name}) for name in controllers}


def differences(values: Mapping[str, Any], base: Mapping[str, Any]) -> dict[str, Any]:
    """The part of nested `values` that is not as in `base`."""
    return {
        key: differences(value, base[key]) if _are_sections(value, base.get(key)) else value
        for key, value in values.items()
        if key not in base or value != base[key]
    }


def _are_sections(*values: Any) -> bool:
    return all(isinstance(each, dict) and each for each in values)


def moot_constraints(junctions: Sequence[Junction]) -> list[str]:
    """Those that bind nobody at these junctions. Two stages can only take turns."""
    has_choice = any(len(junction.staging.stages) > 2 for junction in junctions)
    has_crossing = any(lane.crossing for junction in junctions for lane in junction.lanes)
    return [_ORDER] * (not has_choice) + [_WALK, _WAIT_ON_FOOT] * (not has_crossing)


def unequal_constraints(options: Mapping[str, Settings], moot: Collection[str] = ()) -> str:
    """Sentences on the constraints that do not bind all of the options alike, or ""."""
    found: dict[str, dict[str, list[str]]] = {}
    for name, settings in options.items():
        title = "the own plan" if name == "fixed" else name
        for constraint, value in _constraints(settings).items():
            found.setdefault(constraint, {}).setdefault(value, []).append(title)
    unequal = {key: each for key, each in found.items() if len(each) > 1 and key not in moot}
    sentences = [
        f"{constraint.capitalize()}: "
        + "; ".join(f"{value} for {listed(names)}" for value, names in values.items())
        for constraint, values in unequal.items()
    ]
    is_chosen = any(each.rules != "free" or each.has("signals.order") for each in options.values())
    if _ORDER in unequal and not is_chosen:
        sentences.append("With --rules agency, all keep the programmed order")
    return ". ".join([_UNEQUAL, *sentences]) * bool(sentences)


def _constraints(settings: Settings) -> dict[str, str]:
    """What binds a controller, in words. Sensors and weights are what a variant may choose."""
    simulation, limits, people = settings.simulation, settings.signals, settings.traffic.people
    occupancy = people.occupancy.model_dump()
    occupancy |= {line: each.occupancy for line, each in people.lines.items() if each.occupancy}
    found = {
        "simulated time": _seconds(simulation.duration_s, "the scenario's"),
        "warm-up": _seconds(simulation.warm_up_s),
        "demand": f"{100 * simulation.demand_scale:g} %",
        "persons in a vehicle": _pairs(occupancy),
        _ORDER: _PROGRAMMED,
        _WALK: _PROGRAMMED,
    }
    if settings.controller == "fixed":
        return found
    left_out = [name for name in limits.overrides if not limits.controls(name)]
    chosen = "all" if limits.controlled is None else " ".join(sorted(limits.controlled))
    found["signals controlled"] = " without ".join([chosen, *sorted(left_out)])
    if settings.controller in SUMO_CONTROLLERS:
        found["shortest green"] = _seconds(simulation.peers.min_green_s)
        if settings.controller != "retimed":
            found[_WALK] = _seconds(limits.min_walk_s, _PROGRAMMED)
            found["longest green"] = _seconds(simulation.peers.max_green_s)
        return found
    overrides = {
        f"{name} {key}": value
        for name, override in sorted(limits.overrides.items())
        for key, value in override.model_dump(exclude={"controlled"}, exclude_none=True).items()
    }
    is_cyclic = settings.controller in FUZZY_CONTROLLERS and settings.traffic.timing == "split"
    return found | {
        _ORDER: _PROGRAMMED if is_cyclic else _ORDERS[limits.order],
        "shortest green": _seconds(limits.min_green_s),
        "longest green": _seconds(limits.max_green_s),
        _WALK: _seconds(limits.min_walk_s, _PROGRAMMED),
        "longest wait": _seconds(limits.max_wait_s),
        _WAIT_ON_FOOT: _seconds(limits.max_pedestrian_wait_s, "60 s or one round"),
        "limits at single signals": _pairs(overrides) or "none",
    }


def _seconds(time_s: float | None, unset: str = "") -> str:
    return unset if time_s is None else f"{time_s:g} s"


def _pairs(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} {value}" for key, value in values.items())
