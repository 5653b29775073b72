"""Split timing's common cycles and offsets, chosen from the MPC's plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Tuning
from mpc_coordinator.mpc import Plan
from mpc_coordinator.snapshot import SnapshotOf
from signal_control.control_settings import Offsets
from signal_control.model.subsystem import SignalSubsystem
from signal_control.service import SATURATION_VEH_PER_S
from signal_control.split.cycle_timer import Beat

_SLOTS = 32
"""A cycle is cut into this many slots, and an offset is a whole number of them."""


class _Signal:
    """One signal's planned greens, scaled to each candidate cycle (axis 0)."""

    def __init__(self, snapshot: SnapshotOf[SignalSubsystem], plan: Plan, cycles_s: Array) -> None:
        subsystem = snapshot.subsystem
        self.subsystem, status = subsystem, snapshot.status
        self.settings = subsystem.settings.control.offsets
        self.start_step, self.turns = status.context[0], status.context[1:]
        self.crowded = bool(
            (status.state > self.settings.crowded_share * subsystem.storage + 2.0).any()
        )
        greens_s = subsystem.fitted(plan.inputs[:, None], cycles_s[:, None])
        reached = np.isclose(subsystem.dynamics.cycle_s(greens_s[0])[:, 0], cycles_s)
        self.cost = np.where(reached, snapshot.cost_of(greens_s, plan.disturbances), np.inf)
        ends_s = np.cumsum(greens_s[0] + subsystem.dynamics.changes_s, -1)
        times_s = cycles_s[:, None, None] * (np.arange(_SLOTS)[:, None] + 0.5) / _SLOTS
        ends_s = (ends_s - subsystem.dynamics.changes_s)[:, None]
        showing = (times_s < ends_s) & (times_s >= ends_s - greens_s[0][:, None])
        service = subsystem.service
        rates = showing @ (SATURATION_VEH_PER_S * service.flow_shares(self.turns))
        slot_s = cycles_s[:, None, None] / _SLOTS
        self.capacity = rates.swapaxes(1, 2) * slot_s
        """Vehicles, by cycle, lane and slot."""
        flow = (
            subsystem.dynamics.load(plan.disturbances[0]).arrivals[:, None] / subsystem.period_steps
        )
        self.arrivals = np.minimum(flow * slot_s, 0.95 * self.capacity.mean(-1, keepdims=True))
        queue = _cyclic_queue(self.arrivals - self.capacity)
        self.departures = self.arrivals + np.roll(queue, 1, -1) - queue


def _cyclic_queue(growth: Array) -> Array:
    """q(n) = max(q(n - 1) + growth(n), 0) over the slots, in the second of two cycles."""
    total = np.cumsum(np.concatenate([growth, growth], -1), -1)
    return (total - np.minimum(np.minimum.accumulate(total, -1), 0.0))[..., _SLOTS:]


def _queue_by_offset(upstream: _Signal, downstream: _Signal, cycles_s: Array) -> Array:
    """By cycle and offset: the mean queue on the lanes that one signal feeds at the next.

    The offset is how many slots later the downstream cycle starts. As in TRANSYT, the upstream
    departures arrive as a profile that repeats each cycle, and other traffic arrives evenly.
    """
    slots, total = np.arange(_SLOTS), np.zeros((len(cycles_s), _SLOTS))
    lane_of_move = upstream.subsystem.service.lane_of_move
    for index, lane in enumerate(downstream.subsystem.junction.lanes):
        platoon = np.zeros_like(total)
        for feed in lane.feeds:
            if (
                feed.signal == upstream.subsystem.name
                and feed.travel_s <= upstream.settings.farthest_s
            ):
                share = feed.share * upstream.turns[lane_of_move == feed.lane][feed.movement]
                lag = np.rint(
                    (feed.travel_s + upstream.settings.start_up_s) / cycles_s * _SLOTS
                ).astype(int)
                left = (slots - lag[:, None]) % _SLOTS
                platoon += share * np.take_along_axis(upstream.departures[:, feed.lane], left, -1)
        arrivals = downstream.arrivals[:, index]
        platoon *= np.minimum(arrivals / np.maximum(platoon.mean(-1, keepdims=True), 1e-9), 1.0)
        profile = platoon + arrivals - platoon.mean(-1, keepdims=True)
        shifted = profile[:, (slots[:, None] + slots) % _SLOTS]
        total += _cyclic_queue(shifted - downstream.capacity[:, None, index]).mean(-1)
    return total


def _links(signals: Mapping[str, _Signal]) -> list[tuple[str, str]]:
    """The pairs of these signals that are near enough for an offset to matter."""
    return sorted(
        {
            (min(name, feed.signal), max(name, feed.signal))
            for name, signal in signals.items()
            for lane in signal.subsystem.junction.lanes
            for feed in lane.feeds
            if feed.signal != name
            and feed.signal in signals
            and feed.travel_s <= signal.settings.farthest_s
        }
    )


@dataclass
class _Group:
    """Signals that share a cycle. Costs and offsets are by candidate cycle."""

    cost: Array
    offsets: dict[str, Array]

    def least_cost(self, free_cycle_gain: float) -> float:
        """The cost as it is, for comparing with that of a larger group."""
        runs_free = len(self.offsets) == 1 and len(self.cost) > 1
        return float(self.cost.min()) * (1.0 - free_cycle_gain * runs_free)


class Progression:
    """Joins neighbours on one cycle wherever the offsets save more than that cycle costs.

    Links are tried in order of their saving and never close a loop, so each offset can take
    its own optimum.
    """

    def __init__(self, cycles_s: Array, settings: Offsets) -> None:
        self._cycles_s, self._settings = cycles_s, settings
        self._means: dict[tuple[str, ...], Array] = {}

    def advise(
        self,
        snapshots: Mapping[str, SnapshotOf[SignalSubsystem]],
        plans: Mapping[str, Plan] | None,
        tunings: Mapping[str, Tuning],
    ) -> Mapping[str, Tuning]:
        """The tunings, with a `Beat` as the context of each signal that is in a group."""
        if plans is None:
            return tunings
        signals = {
            name: _Signal(snapshot, plans[name], self._cycles_s)
            for name, snapshot in snapshots.items()
        }
        advised = dict(tunings)
        for name, group in self._group(signals, len(next(iter(plans.values())).inputs)).items():
            if len(group.offsets) > 1:
                best = group.cost.argmin()
                cycle_s = self._cycles_s[best]
                # The busiest signal keeps its own time, and the others move to it.
                anchor = max(group.offsets, key=lambda member: plans[member].optimal_cost)
                slots = group.offsets[name][best] - group.offsets[anchor][best]
                start_step = signals[anchor].start_step + slots / _SLOTS * cycle_s
                lasts = self._settings.lasts_periods * signals[name].subsystem.period_steps
                beat = Beat(cycle_s, start_step, tunings[name].step + lasts)
                advised[name] = replace(tunings[name], context=np.array(beat))
        return advised

    def _smoothed(self, costs: Array, *key: str) -> Array:
        """A running mean over the rounds: each move of a cycle or an offset upsets traffic."""
        memory = self._settings.memory
        self._means[key] = memory * self._means.get(key, costs) + (1.0 - memory) * costs
        return self._means[key]

    def _group(self, signals: Mapping[str, _Signal], horizon: int) -> dict[str, _Group]:
        options = []
        for first, second in _links(signals):
            one, other = signals[first], signals[second]
            queue = _queue_by_offset(one, other, self._cycles_s)
            queue += _queue_by_offset(other, one, self._cycles_s)[:, -np.arange(_SLOTS)]
            queue = self._smoothed(queue, first, second)
            if len(self._cycles_s) > 1 and (one.crowded or other.crowded):
                continue
            minutes = horizon * one.subsystem.period_steps / 60.0
            options.append(
                (minutes * (queue.mean(-1) - queue.min(-1)), queue.argmin(-1), first, second)
            )
        zero = np.zeros(len(self._cycles_s))
        groups = {
            name: _Group(self._smoothed(signal.cost, name), {name: zero})
            for name, signal in signals.items()
        }
        for saving, offset, first, second in sorted(options, key=lambda each: -each[0].max()):
            kept, joining = groups[first], groups[second]
            cost = kept.cost + joining.cost - saving
            gain = self._settings.free_cycle_gain
            if kept is not joining and cost.min() < kept.least_cost(gain) + joining.least_cost(
                gain
            ):
                shift = kept.offsets[first] + offset - joining.offsets[second]
                kept.cost = cost
                for name, own in joining.offsets.items():
                    kept.offsets[name], groups[name] = own + shift, kept
        return groups
