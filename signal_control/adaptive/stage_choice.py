"""Adaptive timing: the per-second decision to hold a green, or to head for another stage."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from signal_control.adaptive import law
from signal_control.adaptive.effects import Effects
from signal_control.adaptive.priority import Riders
from signal_control.adaptive.spillback_rules import SPILLBACK, BackingUp
from signal_control.adaptive.switching_rules import SWITCHING
from signal_control.control_settings import ControlSettings, Switching
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Scene
from signal_control.sensing.detection import PREVIEW_S
from signal_control.service import Service


def room_worth(service: Service, turns: Array, scene: Scene, settings: Switching) -> Array:
    """By lane: how much a vehicle counts, for the persons in it and the room on its exits."""
    room = np.minimum(2.0 * scene.exit_room + settings.full_exit_worth, 1.0)
    return scene.weight * ((turns * room) @ service.members)


class StageChoice:
    """Weighs each stage that may come next against the present one, by the switching rules."""

    def __init__(self, junction: Junction, service: Service, settings: ControlSettings) -> None:
        self._service, self._settings = service, settings.switching
        self._max_green_s = junction.staging.max_green_s
        self._effects = Effects(junction, service, settings.switching)
        self.riders = Riders(junction, service, settings.priority)
        self._backing_up = BackingUp(junction, settings.links)
        self._turns = service.usual_turns
        self._bank: RuleBase | None = None
        # The first call loads the compiled code, which must not fall on a decision.
        moves, lanes = (np.zeros(size) for size in service.members.shape)
        nobody = Scene(lanes, np.zeros((PREVIEW_S, len(lanes))), lanes, moves, moves, moves)
        rivals = self._effects.rivals[0]
        features = self._features(0, rivals, True, nobody, lanes, lanes)[1]
        law.pick(0, rivals, features, np.zeros(len(features)), self._effects.weights)

    def set_turns(self, turns: Array) -> None:
        """Follow each movement's share of its lane."""
        self._turns = turns
        self._effects.set_turns(turns)

    def choose(
        self,
        banks: Mapping[str, RuleBase],
        signal: SignalStatus,
        scene: Scene,
        waited_s: Array,
        offsets: Array,
    ) -> int:
        """The stage to show. `offsets` add to the constant of the rules, by rival."""
        present, effects = signal.stage, self._effects
        may_hold = signal.green_s < self._max_green_s
        worth = room_worth(self._service, self._turns, scene, self._settings)
        worth *= self._backing_up.weights(banks.get(SPILLBACK), scene.queue)
        rivals = effects.order.rivals(present, partial(self._is_called, scene, present))
        if effects.order.has_rings:
            # Each call gets its turn. Weighing its wait would only cut the last of a queue off.
            waited_s = np.zeros_like(waited_s)
        freed = cost = 0.0
        if len(scene.riders):
            growth = 1.0 + self._settings.weight_per_waited_s * waited_s
            freed, cost = self.riders.claims(present, rivals, scene, growth)
        frees, features = self._features(present, rivals, may_hold, scene, worth, waited_s, freed)
        # The consequents' bounds allow no urge for a change that frees nobody.
        if not (frees or offsets.any()):
            return present
        if (bank := banks[SWITCHING]) is not self._bank:
            self._bank, self._rules = bank, [bank.member(k) for k in range(len(features))]
        regressors = np.column_stack([np.ones(len(features)), features[:, law.FREED :]])
        urges = self._rules[present](features[:, : law.FREED], regressors)
        # Past the longest green, neither advice nor a bus may hold it.
        urges = urges + (offsets - cost) * may_hold
        if effects.order.has_rings:
            # One ring's move takes no turn from another, so each goes when its own urge says.
            rivals = rivals[urges[rivals] > 0.0]
            if (both := effects.order.together(rivals)) is not None:
                return both
        return law.pick(present, rivals, features, urges, effects.weights)

    def _is_called(self, scene: Scene, present: int, stage: int) -> bool:
        lanes = self._effects.opens[present, stage]
        is_announced = lanes[scene.riders["lane"]].any()
        return bool(scene.queue.dot(lanes) or scene.arriving.dot(lanes).any() or is_announced)

    def _features(
        self,
        present: int,
        rivals: Array,
        may_hold: bool,
        scene: Scene,
        worth: Array,
        waited_s: Array,
        freed: Array | float = 0.0,
    ) -> tuple[bool, Array]:
        """Whether any change would free somebody, and the rules' inputs by rival."""
        effects, members = self._effects, self._service.members
        lanes = np.empty(len(scene.queue), law.LANE)
        lanes["queue"], lanes["stuck"], lanes["waited_s"] = scene.queue, scene.stuck, waited_s
        lanes["worth"], lanes["is_blocked"] = worth, scene.blocking @ members
        arrived = np.zeros((len(lanes), len(scene.arriving) + 1))
        arrived[:, 1:] = scene.arriving.cumsum(0).T
        going, table = effects.going[present], effects.table[present]
        features, release = np.zeros((len(going), law.FEATURES)), (going * scene.blocking) @ members
        law.count_stranded(present, rivals, going, scene.inside.copy(), features)
        features[:, law.FREED] += freed
        frees = law.weigh(
            present, rivals, table, lanes, release, arrived, 0, may_hold, effects.weights, features
        )
        return frees, features
