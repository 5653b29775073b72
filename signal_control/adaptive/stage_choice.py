"""Adaptive timing: the per-second rule base that holds or ends a green and picks the next."""

from collections.abc import Mapping

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.fuzzy.rule_base import RuleBase
from signal_control.adaptive.spillback_rules import SPILLBACK, BackingUp
from signal_control.adaptive.switching_rules import SWITCHING
from signal_control.control_settings import ControlSettings
from signal_control.junction import Junction, SignalStatus
from signal_control.model.observer import Scene
from signal_control.sensing.detection import PREVIEW_S
from signal_control.service import SATURATION_VEH_PER_S, SERVED_SHARE, YIELDING, Service


class StageChoice:
    """Weighs each rival against the present stage. Tables are by present stage, then rival."""

    def __init__(self, junction: Junction, service: Service, settings: ControlSettings) -> None:
        self._settings = own = settings.switching
        staging, going, members = junction.staging, service.going, service.members
        self._service, self._max_green_s = service, staging.max_green_s
        change_s = np.array(staging.change_s)
        self._lost_s = 0.5 * (change_s + change_s.T)
        self._ahead_s = np.minimum(change_s + own.due_within_s, PREVIEW_S - 1).astype(int)
        self._betters = ((going > going[:, None]) @ members > 0.0).astype(float)
        self._could_better = self._betters.max(1)
        kept = np.array(
            [[np.isin(service.link_of_move, links) for links in row] for row in staging.kept_links]
        )
        self._interrupts = (~kept & (going[:, None] > 0.0)) @ members > 0.0
        self._windows_s = np.arange(1.0, own.extension_s + 1.0)[:, None]
        self._backing_up = BackingUp(junction, settings.links)
        self._bank: RuleBase | None = None
        self.set_turns(service.usual_turns)

    def set_turns(self, turns: Array) -> None:
        """Rebuild the tables that depend on each movement's share of its lane."""
        service, own, self._turns = self._service, self._settings, turns
        shares = service.flow_shares(turns)
        open_share = (turns * (service.going > 0.0)) @ service.members
        self._pace = (turns * service.going) @ service.members / np.maximum(open_share, 1e-9)
        # How many vehicles leave, on average, before one that faces red blocks the lane.
        self._run = open_share / np.maximum(1.0 - open_share, 1e-3)
        lost = 1.0 - shares / np.maximum(shares[:, None], 1e-9)
        self._stops = np.maximum(lost, own.interrupted_share * self._interrupts)
        # With no protected stage, a turner who blocks a lane gets away only in the yellow.
        yielding = ((service.going == YIELDING) * turns) @ service.members
        blockable = yielding * (1.0 - self._could_better) > 0.02
        self._unblocks = own.unblocked_share * blockable[:, None] * (shares < SERVED_SHARE)

    def choose(
        self, banks: Mapping[str, RuleBase], signal: SignalStatus, scene: Scene, waited_s: Array
    ) -> int:
        """The stage to show: the best rival if its urge is positive, else the present one."""
        present, own = signal.stage, self._settings
        due = scene.arriving.cumsum(0) + scene.queue
        stranded = self._service.protects[present].dot(scene.inside)
        if not due[-1].dot(self._could_better[present]) and not stranded.any():
            return present
        pace = self._pace[present] * (1.0 - scene.stuck)
        gained = self._gained(present, scene, due, pace)
        # The consequents' bounds allow no urge for a change that frees nobody.
        if not gained.any() and not stranded.any():
            return present
        if (bank := banks[SWITCHING]) is not self._bank:
            self._bank, self._rules = bank, [bank.member(k) for k in range(len(stranded))]
        room = np.minimum(2.0 * scene.exit_room + own.full_exit_worth, 1.0)
        weights = self._backing_up.weights(banks.get(SPILLBACK), scene.queue)
        worth = (self._turns * room).dot(self._service.members) * weights
        freed = gained.dot(worth * (1.0 + own.weight_per_waited_s * waited_s)) + stranded
        density, flow = self._stopped(signal, due, pace * worth)
        premises = np.array([gained.max(1), density]).T
        regressors = np.array([np.ones_like(freed), freed, flow, flow * self._lost_s[present]]).T
        urge = self._rules[present](premises, regressors)
        # A rival that stops little but frees little must not jump ahead of the one most needed.
        best = int((freed + own.stopped_weight * (urge - freed)).argmax())
        return best if urge[best] > 0.0 else present

    def _gained(self, present: int, scene: Scene, due: Array, pace: Array) -> Array:
        """By rival and lane: the vehicles freed. `due` is those due within each second ahead."""
        wanting = due[self._ahead_s[present]]
        leaving = np.minimum(wanting, self._run[present]) * pace
        gained = np.minimum(wanting, self._run + scene.stuck) * self._pace
        gained = np.maximum(gained - leaving, 0.0) * self._betters[present]
        if scene.blocking.any():
            # A driver who blocks a lane holds up all of its queue, and only some stages free it.
            release = (self._service.going * scene.blocking) @ self._service.members
            is_known = scene.blocking @ self._service.members > 0.0
            whole = np.maximum(release - release[present], 0.0) * wanting
            gained = np.where(is_known, whole, gained)
        if scene.stuck.any():
            gained += self._unblocks[present] * (scene.queue * scene.stuck)
        return gained

    def _stopped(self, signal: SignalStatus, due: Array, weight: Array) -> tuple[Array, Array]:
        """By rival: the vehicles of the densest lane that it would stop, and the flow stopped."""
        present = signal.stage
        stopped = self._stops[present] * weight
        coming = np.minimum(due, self._run[present])
        density = (stopped * coming[self._settings.density_window_s]).max(1)
        if signal.green_s >= self._max_green_s:
            return density, np.zeros_like(density)
        # The best rate that any extension of the next few seconds would achieve.
        windows_s = self._windows_s
        passing = np.minimum(coming[: len(windows_s)], 1.0 + SATURATION_VEH_PER_S * windows_s)
        return density, (passing.dot(stopped.T) * (1.0 / (1.0 + windows_s))).max(0)
