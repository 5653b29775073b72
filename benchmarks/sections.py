"""What each section of the benchmark runs, and the tables that it makes."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from benchmarks import resco, street, tables
from fuzzy_mpc.settings import FUZZY_CONTROLLERS
from fuzzy_mpc.study.comparison import DELAY, TRAVEL_TIME

Changes = Mapping[str, Any]

SCENARIO_CHANGES: dict[str, Changes] = {"acosta": {"simulation.duration_s": 1800}}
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
    **_plain(*FUZZY_CONTROLLERS, "fixed", "delay-based", "max-pressure"),
    tables.ACTUATED[0]: {"controller": "actuated"},
    tables.ACTUATED[1]: {
        "controller": "actuated",
        "simulation.peers.jam_threshold_s": 5,
        "simulation.peers.max_gap_s": 2.5,
        "simulation.peers.detector_gap_s": 1.5,
    },
}
_SPLIT = _plain(*FUZZY_CONTROLLERS, "fixed", **{"traffic.timing": "split"})
_SPLIT_AT_90_S = {
    **{f"{name}, 90 s": _SPLIT[name] | {"traffic.cycle_s": 90} for name in FUZZY_CONTROLLERS},
    "fixed": _SPLIT["fixed"],
}
_SMALL = ("cologne1", "cologne8", "ingolstadt7")
_LATE = {"controller": "coordinated", "delay_s": 5, "loss": 0.2}

SECTIONS = {
    "resco": [Grid(resco.NAMES, _EVERY_CONTROLLER, 5, tables.against_peers)],
    "acosta": [Grid(("acosta",), _EVERY_CONTROLLER, 5, tables.against_peers)],
    "congested": [
        Grid(
            ("acosta", "arterial4x4", "ingolstadt21"),
            _plain(*FUZZY_CONTROLLERS),
            5,
            partial(tables.first_against_others, DELAY),
        )
    ],
    "split": [
        Grid(BUILT_IN, _SPLIT, 10, partial(tables.first_against_others, TRAVEL_TIME)),
        Grid(BUILT_IN, _SPLIT_AT_90_S, 10, partial(tables.first_against_others, TRAVEL_TIME)),
        Grid((street.NAME, "cologne8"), _SPLIT, 5, partial(tables.first_against_others, DELAY)),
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
    "loops": [
        Grid(
            _SMALL,
            {
                "loops": {"controller": "coordinated", "simulation.sensors": "loops"},
                "tracking": {"controller": "coordinated"},
                **{name: _EVERY_CONTROLLER[name] for name in tables.ACTUATED},
            },
            5,
            partial(tables.first_against_others, DELAY),
        )
    ],
}
