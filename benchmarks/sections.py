"""What each section of the benchmark runs, and the tables that it makes."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from benchmarks import generated, people, resco, tables, top_layer
from benchmarks.dead_detectors import DEAD, Dead
from fuzzy_mpc.settings import FUZZY_CONTROLLERS
from fuzzy_mpc.study.comparison import DELAY, TRAVEL_TIME

Changes = Mapping[str, Any]

SCENARIO_CHANGES: dict[str, Changes] = {
    "acosta": {"simulation.duration_s": 1800},
    "berlin": {"simulation.duration_s": 900},
}
DISTRICTS = {"acosta": "Bologna Acosta", "berlin": "Berlin Dörpfeldstraße"}
BUILT_IN = ("balanced", "arterial", "cross", "shift")


class Grid(NamedTuple):
    """Every variant on every scenario."""

    scenarios: tuple[str, ...]
    variants: Mapping[str, Changes]
    seeds: int
    tables: Callable[[tables.Results], str]


def _plain(*controllers: str, **changes: Any) -> dict[str, dict[str, Any]]:
    return {name: {"controller": name, **changes} for name in controllers}


_EVERY_CONTROLLER = {
    **_plain("coordinated", "fixed", "retimed", "delay-based", "max-pressure", "max-wave"),
    tables.ACTUATED[0]: {"controller": "actuated"},
    tables.ACTUATED[1]: {
        "controller": "actuated",
        "simulation.peers.jam_threshold_s": 5,
        "simulation.peers.max_gap_s": 2.5,
        "simulation.peers.detector_gap_s": 1.5,
        "simulation.peers.min_green_by_link": True,
    },
}
_SPLIT = _plain(*FUZZY_CONTROLLERS, "fixed", **{"traffic.timing": "split"})
_SPLIT_AT_90_S = {
    **{f"{name}, 90 s": _SPLIT[name] | {"traffic.cycle_s": 90} for name in FUZZY_CONTROLLERS},
    "fixed": _SPLIT["fixed"],
}
_EVERY_NETWORK = (*resco.NAMES, *DISTRICTS, *generated.COMPARED)
_ABLATIONS: dict[str, Changes] = {
    name: {"controller": "coordinated", "simulation.duration_s": 1200, **changes}
    for name, changes in {
        "coordinated": {},
        "without `phi_s`": {
            "traffic.control.look_ahead.marginal_weight": 0,
            "traffic.control.retuning.congested_veh": 1000,
        },
        "without neighbours": {"traffic.control.look_ahead.neighbours": 0},
        "without identification": {"agent.prior_weight": 1e9, "agent.antecedent_rate": 0},
        "advice 5 ticks late": {"agent.advice_latency_steps": 5},
        "without short-lived advice": {"traffic.control.look_ahead.futures": 0},
        "without lasting tunings": {"traffic.control.retuning.futures": 0},
        "untuned": {"controller": "untuned"},
    }.items()
}
_AGAINST_OWN_PLAN = _plain("fixed", "coordinated")
_SMALL = ("cologne1", "cologne8", "ingolstadt7")
_LATE = {"controller": "coordinated", "delay_s": 5, "loss": 0.2}
_BLIND_SCENARIOS = ("balanced", "ingolstadt1", "street", "berlin")
_NEVER_HANDS_BACK = {"traffic.max_data_age_s": 3600}


def _curve(key: str, values: Sequence[float], unguarded: Sequence[float]) -> dict[str, Changes]:
    """The own plan, and each value; the `unguarded` ones also without the hand-back."""
    variants: dict[str, Changes] = {**_plain("fixed")}
    for value in values:
        changes = {"controller": "untuned", key: value}
        variants[f"{key} {value:g}"] = changes
        if value in unguarded:
            variants[f"{key} {value:g}, never handing back"] = changes | _NEVER_HANDS_BACK
    return variants


def _dead(kind: str, from_s: float, share: float) -> Changes:
    return {"controller": "untuned", DEAD: Dead(kind, from_s, share)}


_DEAD = _plain("fixed") | {
    "a quarter silent from the start": _dead("silent", 0, 0.25),
    "half silent from the start": _dead("silent", 0, 0.5),
    "all silent from the start": _dead("silent", 0, 1),
    "half silent after 300 s": _dead("silent", 300, 0.5),
    "half stuck on after 300 s": _dead("stuck", 300, 0.5),
    "half invalid after 300 s": _dead("nan", 300, 0.5),
    "loops, half silent from the start": _dead("silent", 0, 0.5) | {"simulation.sensors": "loops"},
}


def _noisy(
    scenarios: tuple[str, ...], variants: Mapping[str, Changes], *pairs: tuple[str, str]
) -> Grid:
    """The first 900 s, with the ratio of each pair."""
    short = {name: {"simulation.duration_s": 900, **each} for name, each in variants.items()}
    return Grid(
        scenarios, short, 5, partial(tables.without_locks, variants=list(short), pairs=pairs)
    )


_NOISE: dict[str, dict[str, Any]] = {
    level: {"controller": "coordinated", "simulation.noise.level": level}
    for level in ("none", "typical", "poor")
}
_ACTUATED = {name: _EVERY_CONTROLLER[name] for name in tables.ACTUATED}

SECTIONS = {
    "resco": [Grid(resco.NAMES, _EVERY_CONTROLLER, 5, tables.against_peers)],
    "districts": [Grid(tuple(DISTRICTS), _EVERY_CONTROLLER, 5, tables.against_peers)],
    "generated": [Grid(generated.COMPARED, _EVERY_CONTROLLER, 5, tables.against_peers)],
    "top-layer": [
        Grid(_EVERY_NETWORK, _plain("coordinated", "untuned"), 5, top_layer.against_untuned),
        Grid(
            generated.COMPARED,
            _plain("coordinated", "decentralized"),
            5,
            top_layer.against_decentralized,
        ),
    ],
    "ablations": [Grid(("cologne8", "grid3"), _ABLATIONS, 5, top_layer.ablations)],
    "people": [Grid(tuple(DISTRICTS), _AGAINST_OWN_PLAN, 5, people.by_class)],
    "priority": [
        Grid(("crossings",), _AGAINST_OWN_PLAN, 5, people.by_class),
        Grid(("sirens", "sirens-left-turns"), _AGAINST_OWN_PLAN, 5, people.emergencies),
    ],
    "split": [
        Grid(BUILT_IN, _SPLIT, 10, partial(tables.first_against_others, TRAVEL_TIME)),
        Grid(BUILT_IN, _SPLIT_AT_90_S, 10, partial(tables.first_against_others, TRAVEL_TIME)),
        Grid(("street", "cologne8"), _SPLIT, 5, partial(tables.first_against_others, DELAY)),
    ],
    "late": [
        Grid(
            _SMALL,
            {
                "clean": {"controller": "coordinated"},
                "late": _LATE,
                "late, estimator off": _LATE | {"agent.estimator": False},
            },
            5,
            tables.others_against_first,
        )
    ],
    "blind": [
        Grid(_BLIND_SCENARIOS, variants, 3, tables.over_own_plan)
        for variants in (
            _curve("delay_s", (0, 5, 10, 20, 30, 120), unguarded=(30, 120)),
            _curve("loss", (0.5, 0.8, 0.9, 0.95, 0.99, 1), unguarded=(0.99, 1)),
            _DEAD,
        )
    ],
    "noise": [
        _noisy(
            ("cologne1", "ingolstadt1", "cologne8"),
            _NOISE | _ACTUATED,
            ("typical", "none"),
            *(("poor", other) for other in ("none", *tables.ACTUATED)),
        ),
        _noisy(
            ("cologne8",),
            {
                "poor": _NOISE["poor"],
                "unfiltered": _NOISE["poor"] | {"traffic.control.filter.use": "never"},
                "type-1": _NOISE["poor"] | {"agent.membership": "type1"},
            },
            ("poor", "unfiltered"),
            ("poor", "type-1"),
        ),
        _noisy(
            ("ingolstadt1",),
            {f"loops, {k}": each | {"simulation.sensors": "loops"} for k, each in _NOISE.items()}
            | _ACTUATED,
            ("loops, typical", "loops, none"),
            *(("loops, poor", other) for other in tables.ACTUATED),
        ),
    ],
    "loops": [
        Grid(
            (*_SMALL, "berlin"),
            {
                "loops": {"controller": "coordinated", "simulation.sensors": "loops"},
                "tracking": {"controller": "coordinated"},
                **_ACTUATED,
            },
            5,
            partial(tables.first_against_others, DELAY),
        )
    ],
}
