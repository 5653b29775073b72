"""Adaptive timing: how much more a queue counts as it nears the signal behind it."""

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.settings import Membership
from signal_control.control_settings import Links
from signal_control.junction import Junction

SPILLBACK = "spillback"
_FULLNESS = Variable("its link", 0.3, 0.7, ("clear", "filling"))
_MOST_WEIGHT = 12.0


def spillback_rules(junction: Junction, membership: Membership, settings: Links) -> RuleBase:
    """For each lane that another signal feeds: the extra weight of its queue.

    An agent cannot see whom its full link holds up, so it starts from a middling weight.
    """
    lanes = [lane for lane, fed in zip(junction.lanes, junction.fed, strict=True) if fed]
    return RuleBase(
        FuzzySets.over([_FULLNESS], membership, (len(lanes),)),
        np.tile([[0.0], [settings.filling_weight]], (len(lanes), 1, 1)),
        output="its queue's extra weight",
        regressor_names=("",),
        labels=tuple(f"lane {lane.id}" for lane in lanes),
        bounds=(0.0, np.array([[0.0], [_MOST_WEIGHT]])),
    )


class BackingUp:
    """A queue's vehicles stand for all those that they would block upstream.

    And full links can lock their junctions for good: a short one that is full both ways, or a
    ring of them.
    """

    def __init__(self, junction: Junction, settings: Links) -> None:
        lanes = junction.lanes
        self._fed = np.flatnonzero(junction.fed)
        storage_veh = np.array([lane.storage_veh for lane in lanes])
        self._storage_veh = storage_veh[self._fed, None]
        self._clear_veh = np.where(junction.fed, _FULLNESS.low * storage_veh, np.inf)
        lengths_m = [lane.length_m for lane in lanes]
        self._short = junction.fed * np.interp(
            lengths_m, (settings.short_m, 2.0 * settings.short_m), (settings.short_weight, 0.0)
        )
        self._short_per_veh = 2.0 * self._short / storage_veh
        self._constant = np.ones_like(self._storage_veh)

    def weights(self, rules: RuleBase | None, queue: Array) -> Array:
        """By lane: 1 for a short queue, or for one that blocks no signal."""
        extra = np.minimum(self._short_per_veh * queue, self._short)
        # Most seconds have no long queue, and a bank of rules is slow to evaluate.
        if rules is not None and (queue > self._clear_veh).any():
            filling = rules(queue[self._fed, None] / self._storage_veh, self._constant)
            extra[self._fed] = np.maximum(extra[self._fed], filling)
        return extra + 1.0
