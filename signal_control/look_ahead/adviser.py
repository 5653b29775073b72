"""Each second: try each signal's options on the model, and bias its rules toward the best."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Advice, Outlook
from fuzzy_agents.settings import Membership
from signal_control.control_settings import ControlSettings, LookAhead
from signal_control.junction import Junction, Staging
from signal_control.look_ahead.draws import expect_arrivals
from signal_control.look_ahead.loop import predict, try_options
from signal_control.look_ahead.region import Region
from signal_control.look_ahead.routes import LONGEST_TRAVEL_S, Routes
from signal_control.look_ahead.score import Score

_HOLDS_S = (2, 6, 12)
_MOST_RIVALS = 3
_LEAST_DEMAND_VEH = 0.2
_FIT_EVERY_S = 30
_BATCH = 8
_BUDGET_S = 30
"""How many seconds' work can be saved up."""
_CLEAR_ERRORS = 2.5
"""No more futures are drawn once the best option leads by this many standard errors."""
_SEEDS_PER_SECOND = 1024


class RollOuts:
    """The look-ahead of one region. Without `integrated`, each junction is rolled out alone."""

    def __init__(
        self,
        junctions: Sequence[Junction],
        settings: ControlSettings,
        membership: Membership,
        integrated: bool,
    ) -> None:
        self._settings, self._routes = settings.look_ahead, Routes(junctions, integrated)
        self._region = Region(junctions, settings, membership)
        self._score = Score(self._region, settings.look_ahead)
        self._between = np.zeros((len(junctions), len(junctions)))
        self._indices = {junction.id: index for index, junction in enumerate(junctions)}
        self._seconds = 0
        self._step: int | None = None
        own = settings.look_ahead
        self._income = own.lane_seconds * len(junctions)
        self._budget = _BUDGET_S * self._income
        self._horizons_s = [_horizon_s(junction.staging, own) for junction in junctions]
        self._holds: dict[int, tuple[int, Array]] = {}
        self._load_code()

    def _load_code(self) -> None:
        """Compiling takes seconds the first time, which must not fall on a tick."""
        layout, rules, present = self._region.layout, self._region.rules, self._region.present
        nobody, no_rows = self._region.blank_future(np.empty(0, int), 0), np.empty((0, 2), int)
        expect_arrivals(layout, present, nobody)
        try_options(layout, rules, present, nobody, no_rows, 0, 0, np.empty((0, 0)))
        predict(layout, present, nobody, no_rows, 0, np.empty((0, 0)))

    def advise(self, outlooks: Sequence[Outlook]) -> list[Advice]:
        """Take one tick's outlooks, and answer those that want advice."""
        if outlooks:
            self._skip_to(outlooks[0].step)
        self._take(outlooks)
        answers = []
        for each in (each for each in outlooks if each.wants_advice):
            index, score = self._indices[each.subsystem], self._score
            offsets, errors = self._offsets(index, each.step), score.errors[index].flatten()
            answers.append(
                Advice(
                    each.subsystem,
                    each.step,
                    each.step + 1,
                    offsets,
                    float(score.trust[index]),
                    errors,
                )
            )
        return answers

    def _skip_to(self, step: int) -> None:
        """In real time a tick may bring no outlook at all. Nothing is known of such a second."""
        skipped_s = 0 if self._step is None else step - self._step - 1
        for _ in range(min(skipped_s, LONGEST_TRAVEL_S)):
            self._take(())
        self._step = step

    def _take(self, outlooks: Sequence[Outlook]) -> None:
        region = self._region
        region.begin_second()
        for each in outlooks:
            # An outlook that is empty or unusable counts as missing.
            with suppress(ValueError):
                region.take(self._indices[each.subsystem], each.values)
        if self._seconds % _FIT_EVERY_S == 0:
            self._between = self._routes.fit(region.layout, region.present)
        self._seconds += 1
        self._budget = min(self._budget + self._income, _BUDGET_S * self._income)
        self._score.update()

    def _offsets(self, index: int, step: int) -> Array:
        """By rival: what to add to the constant of the junction's rules on the next tick.

        A rival gets an offset where its cost and that of holding differ by more than z / c
        standard errors. z is `least_errors`, and c the trust in the model at that junction.
        """
        region, own, trust = self._region, self._settings, self._score.trust[index]
        offsets = np.zeros(region.layout.sizes["stages"][index])
        held_until, held = self._holds.get(index, (-1, offsets))
        if step == held_until:
            return held
        # Fewer futures are drawn once half of the budget has gone.
        futures = min(own.futures, round(2 * own.futures * self._budget / self._income / _BUDGET_S))
        is_usable = region.present.is_known[index] & (trust > 0.0)
        is_usable &= futures >= min(_BATCH, own.futures)
        # A queue that stands for cycles costs what no short roll-out shows, and hides its demand.
        is_usable &= region.present.lanes["mean_queue"][index].max() < own.standing_queue_veh
        if not (is_usable and futures and (rivals := self._rivals(index))):
            return offsets
        stage = int(region.present.signals["stage"][index])
        options = np.array([(hold_s, stage) for hold_s in _HOLDS_S] + [(1, r) for r in rivals])
        gains = self._gains(index, options, futures, step * _SEEDS_PER_SECOND)
        gain, error = gains.mean(0), gains.std(0) / np.sqrt(len(gains))
        is_clear = trust * np.abs(gain) > own.least_errors * error
        # So short a horizon underrates a long queue, so advice may never work against one.
        is_long = region.present.lanes["queue"][index] >= own.longest_queue_veh
        effects = region.rules.effects[index, stage, rivals]
        may_hold = not (effects["betters"] & is_long).any()
        may_hurry = ~((effects["stops"] > 0.0) & is_long).any(1)
        is_best = np.arange(len(gain)) == gain.argmax()
        signs = np.where(gain < 0.0, -1.0 * may_hold, is_best & may_hurry)
        offsets[rivals] = own.offset_veh * is_clear * signs
        if (gain < -_CLEAR_ERRORS * error).all():
            self._holds[index] = step + 1, offsets
        return offsets

    def _rivals(self, index: int) -> list[int]:
        """The stages that may come next and have most demand."""
        region, stage = self._region, int(self._region.present.signals["stage"][index])
        demand = region.present.lanes["queue"][index] + region.present.arriving[index].sum(1)
        for rider in region.present.riders[index]:
            demand[int(rider["lane"])] += rider["cars"]
        served = region.rules.effects["betters"][index, stage] @ demand
        count, *rivals = region.rules.rivals[index, stage].tolist()
        rivals = sorted(rivals[:count], key=lambda rival: -served[rival])[:_MOST_RIVALS]
        return [rival for rival in rivals if served[rival] > _LEAST_DEMAND_VEH]

    def _gains(self, index: int, options: Array, futures: int, seed: int) -> Array:
        """By future and rival: the delay that changing now saves over the best hold."""
        region, horizon_s = self._region, self._horizons_s[index]
        between = self._between[index] * region.present.is_known
        count = min(self._settings.neighbours, np.count_nonzero(between))
        near = np.append(index, np.argsort(-between, kind="stable")[:count])
        future = region.blank_future(near, horizon_s)
        expect_arrivals(region.layout, region.present, future)
        lane_seconds = horizon_s * region.layout.sizes["lanes"][near].sum()
        costs, holds = np.empty((futures, len(options))), len(_HOLDS_S)
        for first in range(0, futures, _BATCH):
            drawn, batch = costs[: first + _BATCH], costs[first : first + _BATCH]
            try_options(
                region.layout,
                region.rules,
                region.present,
                future,
                options,
                horizon_s,
                seed + first,
                batch,
            )
            self._budget -= batch.size * lane_seconds
            totals = drawn.sum(0)
            best = totals.argmin()
            margins = drawn[:, options[:, 1] != options[best, 1]] - drawn[:, best, None]
            if (margins.mean(0) >= _CLEAR_ERRORS * margins.std(0) / np.sqrt(len(drawn))).all():
                break
        return drawn[:, totals[:holds].argmin(), None] - drawn[:, holds:]


def _horizon_s(staging: Staging, settings: LookAhead) -> int:
    """In a fixed order a choice moves the whole next cycle, so the horizon has to cover one."""
    stages = np.arange(len(staging.stages))
    each_s = np.array(staging.change_s) + staging.shortest_after_s()
    cycle_s = each_s[stages, np.roll(stages, -1)].sum() * (staging.order == "fixed")
    return int(max(settings.horizon_s, cycle_s + settings.beyond_cycle_s))
