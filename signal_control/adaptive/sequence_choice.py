"""Adaptive timing where the stages keep an order, as a ring-and-barrier controller's do."""

from collections.abc import Mapping

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from signal_control.adaptive.switching_rules import SWITCHING
from signal_control.control_settings import ControlSettings
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Scene
from signal_control.service import SATURATION_VEH_PER_S, Service


class SequenceChoice:
    """Weighs only the stages that can come next, as `Staging.successors` has them."""

    def __init__(self, junction: Junction, service: Service, settings: ControlSettings) -> None:
        staging, self._settings = junction.staging, settings.sequence
        self._successors, self._max_green_s = staging.successors, staging.max_green_s
        self._going = service.going @ service.members / service.members.sum(0)
        """By stage and lane."""
        self._roads = np.array([not lane.crossing for lane in junction.lanes], dtype=float)
        self._bank: RuleBase | None = None

    def set_turns(self, turns: Array) -> None:
        """Nothing here depends on the turning shares."""

    def choose(
        self,
        banks: Mapping[str, RuleBase],
        signal: SignalStatus,
        scene: Scene,
        waited_s: Array,
        offsets: Array,
    ) -> int:
        """The stage to show: where the rivals with a positive urge lead, or the present one."""
        present = signal.stage
        due = scene.queue + scene.arriving.cumsum(0)
        rivals = self._rivals(present, due[self._settings.due_within_s] > 0.0)
        if not rivals:
            return present
        if (bank := banks[SWITCHING]) is not self._bank:
            self._bank, self._rules = bank, [bank.member(k) for k in range(len(self._going))]
        urge = self._rules[present](*self._features(signal, scene, due, waited_s, rivals))
        urge = urge + offsets[list(rivals)]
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
        waiting = (
            at_red
            * due[self._settings.due_within_s]
            * (1.0 + self._settings.weight_per_waited_s * waited_s)
        )
        premises, regressors = np.empty((len(kept), 2)), np.zeros((len(kept), 3))
        premises[:, 0], premises[:, 1] = (at_red * scene.queue).max(), stopped.sum(1)
        regressors[:, 0] = 1.0
        regressors[:, 1] = np.where(gains, 1.0, self._settings.later_weight).dot(waiting)
        if signal.green_s < self._max_green_s:
            # The best rate that any extension would achieve. A gap is capacity lost for good.
            windows_s = np.arange(1.0, self._settings.extension_s + 1.0)[:, None]
            capacity = SATURATION_VEH_PER_S * windows_s
            lost = np.maximum.accumulate(np.maximum(capacity - due[1 : len(capacity) + 1], 0.0))
            passing = (capacity - lost) * (1.0 - scene.stuck)
            regressors[:, 2] = (passing.dot(stopped.T) / (windows_s + 1.0)).max(0)
        return premises, regressors
