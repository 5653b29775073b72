"""Adaptive timing's lasting tunings: the paper's equation, on the model by the second."""

from collections.abc import Mapping
from dataclasses import replace
from math import ceil
from zlib import crc32

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Tuning
from fuzzy_agents.settings import Membership
from mpc_coordinator.mpc import Plan
from mpc_coordinator.settings import CoordinatorSettings
from mpc_coordinator.snapshot import SnapshotOf, parameters_of
from signal_control.adaptive.switching_rules import BOUNDS, FLOW_TERMS, INITIAL, SWITCHING
from signal_control.control_settings import ControlSettings
from signal_control.junction import Junction
from signal_control.model.subsystem import SignalSubsystem
from signal_control.retuning.objective import Objective
from signal_control.retuning.trials import Trials

_PROBE = 0.5
"""How far each log patience is moved to learn its slope."""
_RATE = 10.0
_MEMORY = 0.9
"""The search is drawn back toward the initial rules, so that what has no effect stays there."""
_SEEDS_PER_SECOND = 4096


class RuleSearch:
    """Lowers `Objective` over x: by stage, the log of a multiple of the initial patience,
    one for the rules on short queues and one for those on long ones.

    The cost is rough in x, so its slopes come from simultaneous perturbation: each future is run
    with x + e and x - e, where e has a random sign in every entry of every junction, and a
    junction's slopes are regressed on the cost of its neighbourhood. Slopes within their standard
    error are dropped. The search goes on from round to round. Its rules are published once they
    beat the present ones on fresh futures by `least_gain` over the trust in the model there,
    both at the junction and with its neighbours counted.
    """

    def __init__(
        self,
        junctions: Mapping[str, Junction],
        control: ControlSettings,
        settings: CoordinatorSettings,
        membership: Membership,
    ) -> None:
        self._junctions, self._control = junctions, control
        self._settings, self._membership = settings, membership
        self._names: list[str] = []
        self._rounds = 0
        self._objective: Objective
        self._initial: Array
        self._x: Array
        # Compiling takes seconds the first time, which must not fall on a round.
        trials = Trials(list(junctions.values())[:1], control, membership, False)
        nothing, rules = trials.take({})
        trials.run(nothing, rules[None, None], 0, 0)

    def advise(
        self,
        snapshots: Mapping[str, SnapshotOf[SignalSubsystem]],
        plans: Mapping[str, Plan] | None,
        tunings: Mapping[str, Tuning],
    ) -> Mapping[str, Tuning]:
        """The tunings, with new switching rules where those are expected to do better."""
        own, advised = self._control.retuning, dict(tunings)
        if not (own.futures and self._has_turn(min(snapshots))):
            return advised
        if not snapshots.keys() <= set(self._names):
            self._begin(sorted({*self._names, *snapshots}), plans is not None)
        objective = self._objective
        present = objective.take(snapshots, plans, tunings)
        self._take_up(present)
        seed = max(each.status.step for each in snapshots.values()) * _SEEDS_PER_SECOND
        before = objective.of_present(own.futures, seed)
        self._descend(own.futures, seed + _SEEDS_PER_SECOND // 2)
        reach = self._settings.largest_step * (BOUNDS[1] - BOUNDS[0])
        proposed = np.clip(self._consequents(self._x), present - reach, present + reach)
        after = objective.of(np.broadcast_to(proposed, (own.futures, 1, *present.shape)), seed)
        gains = (before - after)[:, 0]
        both = np.stack([gains, objective.with_neighbours(gains)])
        gain = (both.mean(1) - both.std(1) / np.sqrt(len(gains))).min(0)
        for name, snapshot in snapshots.items():
            index, status = self._names.index(name), snapshot.status
            if gain[index] * status.trust > self._settings.least_gain:
                stages = len(self._junctions[name].staging.stages)
                consequents = proposed[index, :stages].ravel()
                rules = replace(parameters_of(status, SWITCHING), consequents=consequents)
                advised[name] = tunings[name].adding(rules)
        return advised

    def _has_turn(self, name: str) -> bool:
        """In a large network the regions take turns, each known by one of its signals."""
        self._rounds += 1
        every = ceil(len(self._junctions) / self._control.look_ahead.most_signals)
        return (self._rounds + crc32(name.encode())) % every == 0

    def _begin(self, names: list[str], integrated: bool) -> None:
        """The region is known only from the statuses that have come."""
        junctions = [self._junctions[name] for name in names]
        trials = Trials(junctions, self._control, self._membership, integrated)
        self._names, self._initial = names, trials.take({})[1]
        self._objective = Objective(names, trials, self._settings, self._control.retuning)
        self._x = np.zeros((*self._initial.shape[:2], 2))

    def _take_up(self, present: Array) -> None:
        """Go on from the patience of stages that are seen for the first time.

        They may have been tuned already. Multiples of that would grow with each restart.
        """
        is_new = present.any((2, 3)) & ~self._initial.any((2, 3))
        self._initial[is_new] = INITIAL
        now, initial = (
            each[..., FLOW_TERMS].reshape(-1, 2, 4).sum(-1) for each in (present[is_new], INITIAL)
        )
        own = self._control.retuning
        self._x[is_new] = np.log(np.clip(now / initial, own.least_patience, own.most_patience))

    def _consequents(self, x: Array) -> Array:
        consequents = np.broadcast_to(self._initial, (*x.shape[:-1], 4, 4)).copy()
        consequents[..., FLOW_TERMS] *= np.exp(np.repeat(x, 2, -1))[..., None]
        return np.clip(consequents, *BOUNDS)

    def _descend(self, futures: int, seed: int) -> None:
        own, x = self._control.retuning, _MEMORY * self._x
        signs = np.random.default_rng(seed).choice([-1.0, 1.0], (futures, *x.shape))
        probes = self._consequents(x + _PROBE * np.stack([signs, -signs], 1))
        values = self._objective.with_neighbours(self._objective.of(probes, seed))
        for index, name in enumerate(self._names):
            stages = len(self._junctions[name].staging.stages)
            moved = signs[:, index, :stages].reshape(futures, -1)
            changes = 0.5 * (values[:, 0, index] - values[:, 1, index])
            slopes = np.linalg.lstsq(moved, changes, rcond=None)[0]
            spare = max(futures - slopes.size, 1)
            error = np.sqrt(((changes - moved @ slopes) ** 2).sum() / spare / spare)
            slopes -= np.clip(slopes, -error, error)
            x[index, :stages] -= np.clip(_RATE * slopes, -_PROBE, _PROBE).reshape(stages, 2)
        # The model underrates capacity, since detection cannot see the demand behind a long queue.
        self._x = np.clip(x, (np.log(own.least_patience), 0.0), np.log(own.most_patience))
