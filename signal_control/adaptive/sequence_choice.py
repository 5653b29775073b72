"""Adaptive timing where the stages keep an order, as a ring-and-barrier controller's do."""

from collections.abc import Mapping

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.settings import Membership
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Scene
from signal_control.service import SATURATION_VEH_PER_S, Service

SWITCHING = "switching"
_PREMISES = (
    Variable("the longest queue at red", 0.0, 25.0, ("short", "long")),
    Variable("the road that it would stop", 1.0, 4.0, ("narrow", "wide")),
)
_REGRESSORS = ("", "vehicles waiting", "flow stopped")
_INITIAL = ((-0.1, 1.0, -80.0), (-0.1, 1.0, -40.0), (-0.1, 1.0, -130.0), (-0.1, 1.0, -70.0))
_BOUNDS = (np.array([-5.0, 0.1, -500.0]), np.array([0.0, 10.0, 0.0]))

_WINDOWS_S = np.arange(1.0, 12.0)[:, None]
_AHEAD_S = 8
"""A vehicle counts as waiting if it is due this soon."""
_LATER_WEIGHT = 0.15
"""While another ring keeps its green, a change does little for the stages after the next."""
_WEIGHT_PER_WAITED_S = 0.007


def sequence_rules(junction: Junction, membership: Membership) -> RuleBase:
    """For each stage while it is green: the urge to move on now.

    It is the vehicles waiting less the flow stopped times a patience in seconds. Stopped traffic
    waits for all the other stages, so patience is about a red: longer where queues are long,
    and shorter for a wide road, whose own green fills much of the cycle.
    """
    stages = len(junction.staging.stages)
    return RuleBase(
        FuzzySets.over(_PREMISES, membership, (stages,)),
        np.tile(_INITIAL, (stages, 1, 1)),
        output="the urge to move on",
        regressor_names=_REGRESSORS,
        labels=tuple(f"stage {stage}" for stage in range(stages)),
        bounds=_BOUNDS,
    )


class SequenceChoice:
    """Weighs only the stages that can come next, as `Staging.successors` has them."""

    def __init__(self, junction: Junction, service: Service) -> None:
        staging = junction.staging
        self._successors, self._max_green_s = staging.successors, staging.max_green_s
        self._going = service.going @ service.members / service.members.sum(0)
        """By stage and lane."""
        self._roads = np.array([not lane.crossing for lane in junction.lanes], dtype=float)
        self._bank: RuleBase | None = None

    def set_turns(self, turns: Array) -> None:
        """Nothing here depends on the turning shares."""

    def choose(
        self, banks: Mapping[str, RuleBase], signal: SignalStatus, scene: Scene, waited_s: Array
    ) -> int:
        """The stage to show: where the rivals with a positive urge lead, or the present one."""
        present = signal.stage
        due = scene.queue + scene.arriving.cumsum(0)
        rivals = self._rivals(present, due[_AHEAD_S] > 0.0)
        if not rivals:
            return present
        if (bank := banks[SWITCHING]) is not self._bank:
            self._bank, self._rules = bank, [bank.member(k) for k in range(len(self._going))]
        urge = self._rules[present](*self._features(signal, scene, due, waited_s, rivals))
        wanted = [rival for rival, each in zip(rivals, urge, strict=True) if each > 0.0]
        if not wanted:
            return present
        # Two rings that are both done move on together.
        joint = set.intersection(*(set(self._successors[rival]) for rival in wanted))
        return min(joint) if wanted[1:] and joint else list(rivals)[int(urge.argmax())]

    def _rivals(self, present: int, has_demand: Array) -> dict[int, Array]:
        """The first stage on each way that serves somebody, and how each lane goes meanwhile."""
        going, rivals = self._going, {}
        serves = (going > going[present]) @ has_demand
        pending, seen = [(present, going[present])], {present}
        for stage, kept in pending:
            for following in sorted(set(self._successors[stage]) - seen):
                seen.add(following)
                if serves[following]:
                    rivals[following] = np.minimum(kept, going[following])
                else:
                    pending.append((following, np.minimum(kept, going[following])))
        return rivals

    def _features(
        self,
        signal: SignalStatus,
        scene: Scene,
        due: Array,
        waited_s: Array,
        rivals: dict[int, Array],
    ) -> tuple[Array, Array]:
        """Premises and regressors by rival. `due` is the vehicles due within each second ahead."""
        going, kept = self._going[signal.stage], np.array(list(rivals.values()))
        stopped, at_red = (going - kept) * self._roads, 1.0 - going
        gains = (self._going[list(rivals)] > going) | ~kept.any(1, keepdims=True)
        waiting = at_red * due[_AHEAD_S] * (1.0 + _WEIGHT_PER_WAITED_S * waited_s)
        premises, regressors = np.empty((len(kept), 2)), np.zeros((len(kept), 3))
        premises[:, 0], premises[:, 1] = (at_red * scene.queue).max(), stopped.sum(1)
        regressors[:, 0] = 1.0
        regressors[:, 1] = np.where(gains, 1.0, _LATER_WEIGHT).dot(waiting)
        if signal.green_s < self._max_green_s:
            # The best rate that any extension would achieve. A gap is capacity lost for good.
            capacity = SATURATION_VEH_PER_S * _WINDOWS_S
            lost = np.maximum.accumulate(np.maximum(capacity - due[1 : len(capacity) + 1], 0.0))
            passing = (capacity - lost) * (1.0 - scene.stuck)
            regressors[:, 2] = (passing.dot(stopped.T) / (_WINDOWS_S + 1.0)).max(0)
        return premises, regressors
