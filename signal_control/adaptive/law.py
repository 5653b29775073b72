"""The switching law's inputs, compiled, for an agent's decision and a roll-out alike."""

from typing import Any

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.compiled import compiled
from signal_control.service import SATURATION_VEH_PER_S

EFFECT = np.dtype(
    [
        ("ahead_s", "i4"),  # Vehicles that are due this soon are freed.
        ("betters", "?"),  # Whether some movement goes better.
        ("run_veh", "f8"),  # How many leave, on average, before one that faces red blocks it.
        ("pace", "f8"),  # Their share of the saturation flow.
        ("stops", "f8"),  # The share of the present flow that is lost.
        ("lost_s", "f8"),  # Half the time for which the changes there and back close it.
        ("unblocks", "f8"),  # The share of a blocked queue that the yellow frees.
    ],
    align=True,
)
"""What heading for a rival stage does to one lane. For the present stage: what that does."""

LANE = np.dtype(
    [
        ("queue", "f8"),
        ("stuck", "f8"),
        ("worth", "f8"),  # Below 1 before a full exit, and above on a link that fills.
        ("waited_s", "f8"),
        ("is_blocked", "?"),  # Whether `release` says which stages would free its first vehicle.
    ],
    align=True,
)
"""One lane as the law sees it."""

WEIGHTS = np.dtype(
    [
        ("extension_s", "i4"),
        ("density_window_s", "i4"),
        ("weight_per_waited_s", "f8"),
        ("stopped_weight", "f8"),
    ],
    align=True,
)
"""The settings of these names."""

QUEUE, DENSITY, FREED, FLOW, FLOW_LOST, FEATURES = range(6)
"""The columns of the features: two premises, and the regressors after the constant."""
CLEAR, FILLING = 0.3, 0.7
"""The shares of a link's storage between which its queue comes to count more."""


@compiled
def link_weight(fullness: float, short_weight: float, filling_weight: float) -> float:
    """How much a queued vehicle counts: more on a short link, or on one that is filling."""
    return 1.0 + max(short_weight * min(2.0 * fullness, 1.0), filling_weight)


@compiled
def count_stranded(
    present: int, rivals: Array, going: Array, inside: Array, features: Array
) -> None:
    """Begin each rival's FREED with the turners inside the junction whom it would protect."""
    for rival in rivals:
        features[rival, FREED] = 0.0
    for movement, turners in enumerate(inside):
        if turners > 0.0 and 0.0 < going[present, movement] < 1.0:
            for rival in rivals:
                features[rival, FREED] += turners * (going[rival, movement] == 1.0)


@compiled
def weigh(
    present: int,
    rivals: Array,
    effects: Array,
    lanes: Array,
    release: Array,
    arrived: Array,
    now: int,
    may_hold: bool,
    weights: Any,
    features: Array,
) -> bool:
    """Fill in the rivals' `features`, and tell whether any of them would free anybody.

    `effects` and `release` are by rival and lane. `arrived[lane, t]` counts the vehicles that
    reach the stop line before second t. Call `count_stranded` first.
    """
    frees = False
    for rival in rivals:
        longest, freed = 0.0, features[rival, FREED]
        for index in range(len(lanes)):
            lane, here, there = lanes[index], effects[present, index], effects[rival, index]
            wanting = lane.queue + arrived[index, now + there.ahead_s + 1] - arrived[index, now]
            if wanting <= 0.0:
                continue
            gained = 0.0
            if lane.is_blocked:
                # A driver who blocks a lane holds up all of its queue.
                gained = max(release[rival, index] - release[present, index], 0.0) * wanting
            elif there.betters:
                leaving = min(wanting, here.run_veh) * here.pace * (1.0 - lane.stuck)
                gained = max(min(wanting, there.run_veh + lane.stuck) * there.pace - leaving, 0.0)
            gained += there.unblocks * lane.queue * lane.stuck
            longest = max(longest, gained)
            freed += gained * lane.worth * (1.0 + weights.weight_per_waited_s * lane.waited_s)
        features[rival, QUEUE], features[rival, FREED] = longest, freed
        features[rival, DENSITY] = features[rival, FLOW] = features[rival, FLOW_LOST] = 0.0
        if freed > 0.0:
            frees = True
            _stopped(
                effects[present],
                effects[rival],
                lanes,
                arrived,
                now,
                may_hold,
                weights,
                features[rival],
            )
    return frees


@compiled
def _stopped(
    here: Array,
    there: Array,
    lanes: Array,
    arrived: Array,
    now: int,
    may_hold: bool,
    weights: Any,
    features: Array,
) -> None:
    """The densest lane that a rival would stop, and the best rate of any extension of the green:

        f = max_w sum_l c_l min(n_l(w), 1 + s w) / (1 + w).

    n_l(w) are the vehicles of lane l that are due within w seconds, c_l is how much of their flow
    is stopped, and s is the saturation flow.
    """
    for window_s in range(1, weights.extension_s + 1 if may_hold else 2):
        flow = flow_lost = 0.0
        for index, lane in enumerate(lanes):
            if there[index].stops == 0.0:
                continue
            share = there[index].stops * here[index].pace * (1.0 - lane.stuck) * lane.worth
            queued, run_veh = lane.queue - arrived[index, now], here[index].run_veh
            if window_s == 1:
                due = min(queued + arrived[index, now + weights.density_window_s + 1], run_veh)
                features[DENSITY] = max(features[DENSITY], share * due)
            due = min(queued + arrived[index, now + window_s], run_veh)
            passing = share * min(due, 1.0 + SATURATION_VEH_PER_S * window_s) / (1.0 + window_s)
            flow, flow_lost = flow + passing, flow_lost + passing * there[index].lost_s
        if may_hold and flow > features[FLOW]:
            features[FLOW], features[FLOW_LOST] = flow, flow_lost


@compiled
def pick(present: int, rivals: Array, features: Array, urges: Array, weights: Any) -> int:
    """The best rival if its urge is positive, else the present stage.

    A rival that stops little but frees little must not jump ahead of the one most needed.
    """
    best, best_score = present, -np.inf
    for rival in rivals:
        freed = features[rival, FREED]
        score = freed + weights.stopped_weight * (urges[rival] - freed)
        if score > best_score:
            best, best_score = rival, score
    return best if best != present and urges[best] > 0.0 else present
