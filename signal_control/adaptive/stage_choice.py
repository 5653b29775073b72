"""Adaptive timing: the per-second rule base that holds or ends a green and picks the next."""

from collections.abc import Mapping

import numpy as np

from fuzzy_agents.arrays import Array, largest
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.settings import Membership
from signal_control.adaptive.sequence_choice import SWITCHING, sequence_rules
from signal_control.adaptive.spillback_rules import SPILLBACK, BackingUp
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Scene
from signal_control.sensing.detection import PREVIEW_S
from signal_control.service import SATURATION_VEH_PER_S, SERVED_SHARE, YIELDING, Service

_PREMISES = (
    Variable("a rival's queue", 0.0, 25.0, ("short", "long")),
    Variable("the traffic that it would stop", 2.0, 6.0, ("sparse", "dense")),
)
_REGRESSORS = ("", "vehicles freed", "flow stopped", "flow stopped * seconds lost")
_INITIAL = (
    (-0.1, 1.0, -4.0, -2.0),
    (-0.1, 1.0, -4.0, -2.0),
    (-0.1, 1.0, -50.0, -2.0),
    (-0.1, 1.0, -10.0, -50.0),
)
_BOUNDS = (np.array([-5.0, 0.1, -500.0, -500.0]), np.array([0.0, 10.0, 0.0, 0.0]))

_FLOW_WINDOWS_S = np.arange(1.0, 7.0)[:, None]
_DENSITY_WINDOW_S = 10
_AHEAD_S = 5.0
"""A vehicle counts as freed if it is due this soon after the change."""
_WEIGHT_PER_WAITED_S = 0.02
_FULL_EXIT_WORTH = 0.3
"""Not zero: a full exit may be about to move."""
_INTERRUPTED_SHARE = 0.3
_UNBLOCKED_SHARE = 0.6
_STOPPED_WEIGHT_IN_CHOICE = 0.2


def switching_rules(junction: Junction, membership: Membership) -> RuleBase:
    """For each stage while it is green: the urge to change to a rival stage now.

    Holding the green for a second costs each waiting vehicle a second, and spares each vehicle
    that passes a whole red. So the urge is the vehicles freed less the flow stopped times a
    number of seconds, the agent's patience. It grows with the queue that would be served
    meanwhile, and with the time that a change loses.
    """
    if junction.staging.successors:
        return sequence_rules(junction, membership)
    stages = len(junction.staging.stages)
    return RuleBase(
        FuzzySets.over(_PREMISES, membership, (stages,)),
        np.tile(_INITIAL, (stages, 1, 1)),
        output="the urge to change",
        regressor_names=_REGRESSORS,
        labels=tuple(f"stage {stage}" for stage in range(stages)),
        bounds=_BOUNDS,
    )


class StageChoice:
    """Weighs each rival against the present stage. Tables are by present stage, then rival."""

    def __init__(self, junction: Junction, service: Service) -> None:
        staging, going, members = junction.staging, service.going, service.members
        self._service, self._max_green_s = service, staging.max_green_s
        change_s = np.array(staging.change_s)
        self._lost_s = 0.5 * (change_s + change_s.T)
        self._ahead_s = np.minimum(change_s + _AHEAD_S, PREVIEW_S - 1).astype(int)
        self._betters = ((going > going[:, None]) @ members > 0.0).astype(float)
        self._could_better = self._betters.max(1)
        kept = np.array(
            [[np.isin(service.link_of_move, links) for links in row] for row in staging.kept_links]
        )
        self._interrupts = (~kept & (going[:, None] > 0.0)) @ members > 0.0
        # In full, as NumPy takes longer to broadcast a small array than to work on it.
        self._passable = np.tile(1.0 + SATURATION_VEH_PER_S * _FLOW_WINDOWS_S, members.shape[1])
        self._per_second = np.tile(1.0 / (1.0 + _FLOW_WINDOWS_S), len(going))
        self._ones = np.ones(len(going))
        self._backing_up = BackingUp(junction)
        self._bank: RuleBase | None = None
        self.set_turns(service.usual_turns)

    def set_turns(self, turns: Array) -> None:
        """Rebuild the tables that depend on each movement's share of its lane."""
        service, self._turns = self._service, turns
        shares = service.flow_shares(turns)
        open_share = (turns * (service.going > 0.0)) @ service.members
        self._pace = (turns * service.going) @ service.members / np.maximum(open_share, 1e-9)
        # How many vehicles leave, on average, before one that faces red blocks the lane.
        self._run = open_share / np.maximum(1.0 - open_share, 1e-3)
        lost = 1.0 - shares / np.maximum(shares[:, None], 1e-9)
        self._stops = np.maximum(lost, _INTERRUPTED_SHARE * self._interrupts)
        # With no protected stage, a turner who blocks a lane gets away only in the yellow.
        yielding = ((service.going == YIELDING) * turns) @ service.members
        blockable = yielding * (1.0 - self._could_better) > 0.02
        self._unblocks = _UNBLOCKED_SHARE * blockable[:, None] * (shares < SERVED_SHARE)

    def choose(
        self, banks: Mapping[str, RuleBase], signal: SignalStatus, scene: Scene, waited_s: Array
    ) -> int:
        """The stage to show: the best rival if its urge is positive, else the present one."""
        present = signal.stage
        due = np.add.accumulate(scene.arriving) + scene.queue
        stranded = self._service.protects[present].dot(scene.inside)
        if not due[-1].dot(self._could_better[present]) and not largest(stranded):
            return present
        pace = self._pace[present] * (1.0 - scene.stuck)
        gained = self._gained(present, scene, due, pace)
        # The consequents' bounds allow no urge for a change that frees nobody.
        if not largest(gained) and not largest(stranded):
            return present
        if (bank := banks[SWITCHING]) is not self._bank:
            self._bank, self._rules = bank, [bank.member(k) for k in range(len(stranded))]
        room = np.minimum(2.0 * scene.exit_room + _FULL_EXIT_WORTH, 1.0)
        weights = self._backing_up.weights(banks.get(SPILLBACK), scene.queue)
        worth = (self._turns * room).dot(self._service.members) * weights
        freed = gained.dot(worth * (1.0 + _WEIGHT_PER_WAITED_S * waited_s)) + stranded
        density, flow = self._stopped(signal, due, pace * worth)
        premises = np.array([np.maximum.reduce(gained, 1), density]).T
        regressors = np.array([self._ones, freed, flow, flow * self._lost_s[present]]).T
        urge = self._rules[present](premises, regressors)
        # A rival that stops little but frees little must not jump ahead of the one most needed.
        best = int((freed + _STOPPED_WEIGHT_IN_CHOICE * (urge - freed)).argmax())
        return best if urge[best] > 0.0 else present

    def _gained(self, present: int, scene: Scene, due: Array, pace: Array) -> Array:
        """By rival and lane: the vehicles freed. `due` is those due within each second ahead."""
        wanting = due.take(self._ahead_s[present], 0)
        leaving = np.minimum(wanting, self._run[present]) * pace
        gained = np.minimum(wanting, self._run + scene.stuck) * self._pace
        gained = np.maximum(gained - leaving, 0.0) * self._betters[present]
        if scene.blocking.any():
            # A driver who blocks a lane holds up all of its queue, and only some stages free it.
            release = (self._service.going * scene.blocking) @ self._service.members
            is_known = scene.blocking @ self._service.members > 0.0
            whole = np.maximum(release - release[present], 0.0) * wanting
            gained = np.where(is_known, whole, gained)
        if largest(scene.stuck):
            gained += self._unblocks[present] * (scene.queue * scene.stuck)
        return gained

    def _stopped(self, signal: SignalStatus, due: Array, weight: Array) -> tuple[Array, Array]:
        """By rival: the vehicles of the densest lane that it would stop, and the flow stopped."""
        present = signal.stage
        stopped = self._stops[present] * weight
        coming = np.minimum(due, self._run[present])
        density = np.maximum.reduce(stopped * coming[_DENSITY_WINDOW_S], 1)
        if signal.green_s >= self._max_green_s:
            return density, np.zeros_like(density)
        # The best rate that any extension of the next few seconds would achieve.
        passing = np.minimum(coming[: len(self._passable)], self._passable)
        return density, np.maximum.reduce(passing.dot(stopped.T) * self._per_second)
