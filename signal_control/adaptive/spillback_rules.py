"""Adaptive timing: how much more a queue counts as it nears the signal behind it."""

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.settings import Membership
from signal_control.adaptive.law import CLEAR, FILLING, link_weight
from signal_control.control_settings import Links
from signal_control.junction import Junction

SPILLBACK = "spillback"
_FULLNESS = Variable("its link", CLEAR, FILLING, ("clear", "filling"))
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


def short_weights(junction: Junction, settings: Links) -> Array:
    """By lane: the extra weight of its queue once it fills half of a short link."""
    lengths_m, ends_m = (
        [lane.length_m for lane in junction.lanes],
        (settings.short_m, 2.0 * settings.short_m),
    )
    return junction.fed * np.interp(lengths_m, ends_m, (settings.short_weight, 0.0))


class BackingUp:
    """A queue's vehicles stand for all those that they would block upstream.

    And full links can lock their junctions for good: a short one that is full both ways, or a
    ring of them.
    """

    def __init__(self, junction: Junction, settings: Links) -> None:
        self._fed, self._short = junction.fed, short_weights(junction, settings).tolist()
        self._storage_veh = np.array([lane.storage_veh for lane in junction.lanes])
        link_weight(0.0, 0.0, 0.0)  # Loads the compiled code.

    def weights(self, rules: RuleBase | None, queue: Array) -> Array:
        """By lane: 1 for a short queue, or for one that blocks no signal."""
        fullness, filling = queue / self._storage_veh, np.zeros(len(queue))
        # Most seconds have no long queue, and a bank of rules is slow to evaluate.
        if rules is not None and ((premises := fullness[self._fed, None]) > CLEAR).any():
            filling[self._fed] = rules(premises, np.ones_like(premises))
        return np.array(list(map(link_weight, fullness.tolist(), self._short, filling.tolist())))
