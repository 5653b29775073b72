"""Each second: try each signal's options on the model, and bias its rules toward the best."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Advice, Outlook
from fuzzy_agents.settings import Membership
from signal_control.control_settings import ControlSettings
from signal_control.junction import Junction
from signal_control.look_ahead.draws import expect_arrivals
from signal_control.look_ahead.loop import predict, try_options
from signal_control.look_ahead.region import Region
from signal_control.look_ahead.routes import Routes
from signal_control.look_ahead.score import Score

_HOLDS_S = (2, 6, 12)
_MOST_RIVALS = 3
_LEAST_DEMAND_VEH = 0.2
_FIT_EVERY_S = 30
_BATCH = 12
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
        self._score.update()

    def _offsets(self, index: int, step: int) -> Array:
        """By rival: what to add to the constant of the junction's rules on the next tick.

        A rival gets an offset where its cost and that of holding differ by more than z / c
        standard errors. z is `least_errors`, and c the trust in the model at that junction.
        """
        region, own, trust = self._region, self._settings, self._score.trust[index]
        offsets = np.zeros(region.layout.sizes["stages"][index])
        is_light = region.present.lanes["queue"][index].max() < own.longest_queue_veh
        rivals = (
            self._rivals(index) if region.present.is_known[index] and is_light and trust else []
        )
        if not rivals:
            return offsets
        stage = int(region.present.signals["stage"][index])
        options = np.array([(hold_s, stage) for hold_s in _HOLDS_S] + [(1, r) for r in rivals])
        gains = self._gains(index, options, step * _SEEDS_PER_SECOND)
        gain, error = gains.mean(0), gains.std(0) / np.sqrt(len(gains))
        is_clear = trust * np.abs(gain) > own.least_errors * error
        is_best = np.arange(len(gain)) == gain.argmax()
        offsets[rivals] = own.offset_veh * is_clear * np.where(gain < 0.0, -1.0, is_best)
        return offsets

    def _rivals(self, index: int) -> list[int]:
        """The stages that may come next and have most demand."""
        region, stage = self._region, int(self._region.present.signals["stage"][index])
        demand = region.present.lanes["queue"][index] + region.present.arriving[index].sum(1)
        served = region.rules.effects["betters"][index, stage] @ demand
        count, *rivals = region.rules.rivals[index, stage].tolist()
        rivals = sorted(rivals[:count], key=lambda rival: -served[rival])[:_MOST_RIVALS]
        return [rival for rival in rivals if served[rival] > _LEAST_DEMAND_VEH]

    def _gains(self, index: int, options: Array, seed: int) -> Array:
        """By future and rival: the delay that changing now saves over the best hold."""
        region, own = self._region, self._settings
        between = self._between[index] * region.present.is_known
        neighbours = np.argsort(-between, kind="stable")[
            : min(own.neighbours, np.count_nonzero(between))
        ]
        future = region.blank_future(np.append(index, neighbours), own.horizon_s)
        expect_arrivals(region.layout, region.present, future)
        costs, holds = np.empty((own.futures, len(options)), float), len(_HOLDS_S)
        for first in range(0, own.futures, _BATCH):
            drawn, batch = costs[: first + _BATCH], costs[first : first + _BATCH]
            try_options(
                region.layout,
                region.rules,
                region.present,
                future,
                options,
                own.horizon_s,
                seed + first,
                batch,
            )
            best = drawn.mean(0).argmin()
            margins = drawn[:, options[:, 1] != options[best, 1]] - drawn[:, [best]]
            if (margins.mean(0) >= _CLEAR_ERRORS * margins.std(0) / np.sqrt(len(drawn))).all():
                break
        return drawn[:, [drawn[:, :holds].mean(0).argmin()]] - drawn[:, holds:]
