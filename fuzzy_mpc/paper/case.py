"""The paper's case: its network, its controllers, and the figures that it printed."""

from typing import Any, NamedTuple

CYCLE_S = 90
LANES = {junction: tuple(f"{lane}{junction}" for lane in (1, 2, 3, 7)) for junction in "LR"}
"""The entrance lanes of each junction. L is in subnetwork 1, and R in subnetwork 2."""
DURATIONS_S = (300, 1800)
"""The paper's five minutes, and the whole of the built-in demands."""
TIMING = {
    "traffic.timing": "split",
    "traffic.cycle_s": CYCLE_S,
    "traffic.period_s": CYCLE_S,
    "delay_s": CYCLE_S,
    # By default, agents leave a signal to its own plan on data this old.
    "traffic.max_data_age_s": 3600,
}


class Variant(NamedTuple):
    """A control system, and the settings that make it."""

    title: str
    changes: dict[str, Any]


def _fuzzy(title: str, controller: str, membership: str) -> Variant:
    return Variant(title, {"controller": controller, "agent.membership": membership})


VARIANTS = {
    "fixed": Variant("Own plan", {"controller": "fixed"}),
    "type1": _fuzzy("Type-1", "decentralized", "type1"),
    "decentralized": _fuzzy("Probabilistic-fuzzy", "decentralized", "probabilistic"),
    "coordinated": _fuzzy("Coordinated", "coordinated", "probabilistic"),
}
"""The own plan is not the paper's; it shows what the others achieve."""


class Contest(NamedTuple):
    """One of the paper's two tables: a control system against the one that it should beat."""

    title: str
    winner: str
    loser: str
    paper_percent: tuple[float, ...]
    """For each of the paper's scenarios, the difference in travel time over the smaller one."""


CONTESTS = {
    "sets": Contest(
        "Probabilistic-fuzzy against type-1", "decentralized", "type1", (14.0, 13.5, 8.0, 12.5)
    ),
    "coordination": Contest(
        "Coordinated against decentralized", "coordinated", "decentralized", (8.0, 87.5, 9.0, 14.5)
    ),
}
