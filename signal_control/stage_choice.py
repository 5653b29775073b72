"""Adaptive timing: the per-second rule base that holds or ends a green and picks the next."""

import numpy as np

from fuzzy_agents.rule_base import RuleBase
from fuzzy_agents.sets import FuzzySets, Variable
from fuzzy_agents.settings import Membership
from signal_control.junction import Junction, SignalStatus
from signal_control.observer import Observer, Scene
from signal_control.service import Service

SWITCHING = "switching"


def switching_rules(junction: Junction, membership: Membership) -> RuleBase:
    """The urge to change to a stage, from the vehicles that it would free and would stop."""
    variables = (Variable("its demand", 0.0, 20.0), Variable("the flow stopped", 0.0, 4.0))
    return RuleBase(FuzzySets.over(variables, membership), np.tile([0.0, 0.05, -1.0], (4, 1)))


class StageChoice:
    """Weighs each stage against the one that is green."""

    def __init__(self, junction: Junction, service: Service) -> None:
        self._service = service
        self._shares = service.flow_shares(service.usual_turns)

    def tick(self, signal: SignalStatus, observer: Observer) -> None:
        """Follow the turning shares."""
        self._shares = self._service.flow_shares(observer.turns)

    def choose(self, rules: RuleBase, signal: SignalStatus, scene: Scene) -> int:
        """The stage with the strongest urge, if any is positive."""
        change = self._shares - self._shares[signal.stage]
        freed = np.maximum(change, 0.0) @ (scene.queue + scene.arriving[:8].sum(0))
        near = (scene.queue + scene.arriving[:3].sum(0)) * (1.0 - scene.stuck)
        urge = rules(np.stack([freed, np.maximum(-change, 0.0) @ near], axis=-1))
        return int(urge.argmax()) if urge.max() > 0.0 else signal.stage
