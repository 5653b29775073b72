"""The coordinator's advice to ring controllers: cross the barrier sooner, or later."""

from collections.abc import Mapping, Sequence
from math import sin, tau

import numpy as np

from fuzzy_agents.messages import Advice, Outlook
from signal_control.control_settings import ControlSettings
from signal_control.junction import Junction
from signal_control.platoons.rhythm import Timetable, sides


class Coupling:
    """Neighbours pull on each other's cycles like coupled oscillators.

    A platoon of q C vehicles a cycle C loses least if it arrives in the middle of its green. Take
    its delay as a cosine of m, the time by which that middle comes after it. Then ending the
    present greens a second sooner saves, in vehicle seconds,

        k C q sin(2 pi m / C).

    k is `weight`. The sum over the platoons that come, less `sent_weight` times that over those
    that the junction sends, is added to the urge of each stage beyond the barrier.
    """

    def __init__(
        self, junctions: Sequence[Junction], settings: ControlSettings, integrated: bool
    ) -> None:
        self._settings = settings.platoons
        self._lanes = {junction.id: len(junction.lanes) for junction in junctions}
        self._sides = {junction.id: sides(junction.staging) for junction in junctions}
        self._streams = [
            (junction.id, place, feed)
            for junction in (junctions if integrated else ())
            for place, lane in enumerate(junction.lanes)
            for feed in lane.feeds
            if feed.signal != junction.id and feed.travel_s <= settings.offsets.farthest_s
        ]

    def advise(self, outlooks: Sequence[Outlook]) -> list[Advice]:
        """Take one tick's outlooks, and answer those that want advice."""
        timetables = {
            each.subsystem: timetable
            for each in outlooks
            if (timetable := Timetable.from_vector(each.values, self._lanes[each.subsystem]))
        }
        savings, answers = self._savings(timetables), []
        for each in (each for each in outlooks if each.wants_advice):
            name = each.subsystem
            offsets = np.zeros(len(self._sides[name]))
            if name in timetables:
                offsets[self._sides[name] != timetables[name].side] = savings[name]
            answers.append(Advice(name, each.step, each.step + 1, offsets))
        return answers

    def _savings(self, timetables: Mapping[str, Timetable]) -> dict[str, float]:
        """By junction, if it crosses its barrier now and its neighbours when they expect to."""
        savings = dict.fromkeys(timetables, 0.0)
        for name, lane, feed in self._streams:
            if name not in timetables or feed.signal not in timetables:
                continue
            sender, taker = timetables[feed.signal], timetables[name]
            cycle_s = 0.5 * (sender.cycle_s + taker.cycle_s)
            arrives_s = sender.middle_s[feed.lane] + feed.travel_s / self._settings.pace
            late_s = taker.middle_s[lane] - arrives_s
            most = self._settings.weight * cycle_s * feed.share * sender.flow_veh_per_s[feed.lane]
            savings[name] += most * sin(tau * (late_s - sender.left_s) / cycle_s)
            sent = most * sin(tau * (late_s + taker.left_s) / cycle_s)
            savings[feed.signal] -= self._settings.sent_weight * sent
        return savings
