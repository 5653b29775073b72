"""When a log's events happened: what its dates mean, and where its clock was set back."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from fuzzy_mpc.storage.dates import EPOCH, DateColumn, DateOrder
from signal_control.events.event_log import Code

Integers = NDArray[np.int64]
Table = NDArray[np.int64]
"""One device's rows of time in milliseconds, code and parameter."""

_MINUTE_MS = 60_000
_HOUR_MS = 60 * _MINUTE_MS
_NIGHT_HOURS = (23, 0, 1, 2, 3)
_SUNDAY = 6
_MOST_STEPS_BACK = 20
"""With more, the rows are not in the order in which they were logged."""


def moment(time_ms: int) -> datetime:
    """A time of a log on the calendar."""
    return EPOCH + timedelta(milliseconds=int(time_ms))


def settled_ms(column: DateColumn, notes: list[str]) -> Integers:
    """The times under the one order that fits all dates, or that runs on through midnight.

    Where the file does not tell, the order is the usual one for its dates' marks.
    """
    readings = {order: (times_us + 500) // 1000 for order, times_us in column.readings().items()}
    if len(readings) == 1:
        return next(iter(readings.values()))
    silences = {order: _silences(times_ms) for order, times_ms in readings.items()}
    fitting = [order for order, count in silences.items() if count == min(silences.values())]
    usual: DateOrder = "day-first" if any("." in day for day in column.days) else "month-first"
    chosen = usual if usual in fitting else fitting[0]
    if len(fitting) > 1:
        days = {order: f"{moment(readings[order].min()):%Y-%m-%d}" for order in fitting}
        others = ", or ".join(f"--dates {each} for {days[each]}" for each in days if each != chosen)
        notes.append(
            f"The log does not show the order of its dates. They are taken as {chosen}, so it "
            f"starts on {days[chosen]}. Confirm that with --dates {chosen}, or add {others}."
        )
    return readings[chosen]


def _silences(times_ms: Integers) -> int:
    return int(np.sum(np.diff(np.unique(times_ms // _HOUR_MS)) > 1))


def part_repeated_hours(tables: Mapping[str, Table], notes: list[str]) -> None:
    """For times without offsets: put the two passes of a repeated hour one after the other."""
    passes = {device: dict(_second_passes(table)) for device, table in tables.items()}
    parted = sorted({hour for own in passes.values() for hour in own})
    doubtful: dict[int, str] = {}
    for device, table in tables.items():
        hours = table[:, 0] // _HOUR_MS
        for hour in np.unique(hours).tolist():
            if hour not in passes[device] and (hour in parted or _ends_summer_time(hour)):
                doubtful.setdefault(hour, device)
        table[:, 0] += _HOUR_MS * np.searchsorted(parted, hours)
        for rows in passes[device].values():
            table[rows, 0] += _HOUR_MS
    notes += [
        f"The clock goes back in the hour from {_named(hour)}, as when summer time ends. "
        "The events after that are taken to be an hour later than their times say."
        for hour in parted
    ]
    notes += [
        f"Where summer time ends, the hour from {_named(hour)} comes twice. If it did for device "
        f"{device}, the two are mixed: export the log with UTC offsets, or leave that hour out."
        for hour, device in doubtful.items()
    ]


def _named(hour: int) -> str:
    return f"{moment(hour * _HOUR_MS):%Y-%m-%d %H:%M}"


def _ends_summer_time(hour: int) -> bool:
    """In North America, Europe, or Australia and New Zealand."""
    at = moment(hour * _HOUR_MS)
    return at.weekday() == _SUNDAY and (
        (at.month == 11 and at.day <= 7 and at.hour == 1)
        or (at.month == 10 and at.day >= 25 and 1 <= at.hour <= 3)
        or (at.month == 4 and at.day <= 7 and at.hour == 2)
    )


def _second_passes(table: Table) -> Iterator[tuple[int, Integers]]:
    """Each hour that the rows go through twice, and the rows of the second time."""
    rows, steps_ms = np.arange(len(table)), np.diff(table[:, 0])
    if np.sum(steps_ms < 0) > np.sum(steps_ms > 0):
        rows = rows[::-1]
    backs = np.flatnonzero(np.diff(table[rows, 0]) < -_MINUTE_MS) + 1
    if len(backs) > _MOST_STEPS_BACK:
        return
    for before, after in pairwise(np.split(rows, backs)):
        left_ms, resumed_ms = table[before[-1], 0], table[after[0], 0]
        hour = int(resumed_ms // _HOUR_MS)
        # A clock may log its last event on the stroke.
        if left_ms > (hour + 1) * _HOUR_MS:
            continue
        first, second = (run[table[run, 0] // _HOUR_MS == hour] for run in (before, after))
        # Rows that are grouped by code or by phase go back too, but to other events.
        if not _greens(table[first]) & _greens(table[second]):
            continue
        is_whole_hour = left_ms - resumed_ms > 50 * _MINUTE_MS and hour % 24 in _NIGHT_HOURS
        is_copy = np.isin(table[first, 0], table[second, 0]).mean() > 0.9
        if _ends_summer_time(hour) or (is_whole_hour and not is_copy):
            yield hour, second


def _greens(table: Table) -> set[int]:
    return set(table[table[:, 1] == Code.GREEN, 2].tolist())


def mixed_hour(table: Table) -> str | None:
    """The first hour in which phases often turn green while green. The rows are in time order."""
    codes = table[:, 1]
    own = table[(codes == Code.GREEN) | ((codes >= Code.GREEN_END) & (codes <= Code.PHASE_OFF))]
    times_ms, codes, phases = own[np.argsort(own[:, 2], kind="stable")].T
    hours, green = times_ms // _HOUR_MS, codes == Code.GREEN
    again = green[1:] & green[:-1] & (phases[1:] == phases[:-1])
    for hour, count in zip(*np.unique(hours[1:][again], return_counts=True), strict=True):
        # Real logs lose an end of green now and then.
        if count >= max(3, 0.1 * np.sum(hours[green] == hour)):
            return _named(hour)
    return None
