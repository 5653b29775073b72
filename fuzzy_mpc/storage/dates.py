"""A column of dates with times of day, as users' files spell them."""

import re
from array import array
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal

import numpy as np
from dateutil import parser
from numpy.typing import NDArray

DateOrder = Literal["month-first", "day-first", "year-first"]
Microseconds = NDArray[np.int64]

EPOCH = datetime(1970, 1, 1)
MONTH_NAME = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_SECOND_US = 10**6
_DAY_US = 86400 * _SECOND_US
_NO_OFFSET = -(2**31)
_FIELDS: dict[DateOrder, str] = {
    "month-first": "%m %d {year}",
    "day-first": "%d %m {year}",
    "year-first": "{year} %m %d",
}
_NUMERIC_DAY = re.compile(r"(?<![\d:])(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?!\d)")
_WHOLE_DAY = re.compile(
    rf"(?:[a-z]+,? )?(?:\d+([-/.])\d\d?\1\d+|\d{{8}}"
    rf"|\d+\.?[ -]?{MONTH_NAME}[ ,.-]*\d+|{MONTH_NAME}\.?[ -]\d\d?[ ,-]+\d+)",
    re.IGNORECASE,
)
_STAMP = re.compile(
    r"(?P<day>.*\d),?(?: +|T)(?P<hour>[01]?\d|2[0-3]):(?P<minute>[0-5]?\d)"
    r"(?::(?P<second>[0-5]?\d(?:[.,]\d+)?))? ?(?P<half>[AP]M)?"
    r" ?(?P<zone>(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?|Z|[A-Z]{3,4})?",
    re.ASCII,
)
_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])(\d\d??):?(\d\d)?")
# Only changes of the offset matter, so a name that two regions share does no harm.
_ZONES_H = {"Z": 0, "UTC": 0, "GMT": 0, "BST": 1, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2}
_ZONES_H |= {"EET": 2, "EEST": 3, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5}
_ZONES_H |= {"MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AEST": 10, "AEDT": 11}
_ANY_DAY = datetime(2000, 1, 1)

_Parts = tuple[str, int, int]
"""The day as it is written, the microseconds since its midnight, and the offset in seconds."""


class DateColumn:
    """Takes cells one by one. What 01/02/2025 means is left open until all have been seen."""

    def __init__(self, *, needs_seconds: bool, order: DateOrder | None = None) -> None:
        self._needs_seconds = needs_seconds
        self.orders = [order] if order else list(_FIELDS)
        """Those that fit every cell so far."""
        self.days: dict[str, int] = {}
        """Each day as it is written, and its number."""
        self._days, self._clocks_us, self._offsets_s = array("i"), array("q"), array("i")
        self._last: tuple[str, _Parts | None] = ("", None)

    def add(self, cell: str | datetime) -> None:
        """Append a cell, or raise a ValueError that says what is wrong with it."""
        if isinstance(cell, datetime):
            parts: _Parts | None = _parts_of(cell)
        else:
            if cell != self._last[0]:
                self._last = cell, _split(cell, self._needs_seconds)
            parts = self._last[1]
        if parts is None or (parts[0] not in self.days and not self._admit(parts[0])):
            time = "a time with seconds" if self._needs_seconds else "time"
            raise ValueError(f"is no date and {time}: write it as in 2025-03-31 14:05:00")
        self._days.append(self.days[parts[0]])
        self._clocks_us.append(parts[1])
        self._offsets_s.append(parts[2])

    @property
    def has_offsets(self) -> bool:
        """Whether every cell says how its clock stands to UTC."""
        return bool(np.all(np.asarray(self._offsets_s) != _NO_OFFSET))

    def readings(self) -> dict[DateOrder, Microseconds]:
        """The times since `EPOCH`, for each order that fits and gives other days than those before.

        They are on the clock of the earliest cell, however the offset changes after it.
        """
        found: dict[tuple[int | None, ...], DateOrder] = {}
        for order in self.orders:
            found.setdefault(tuple(_day_us(day, order) for day in self.days), order)
        offsets_us, readings = self._offsets_us(), {}
        for days_us, order in found.items():
            utc_us = np.array(days_us)[self._days] + np.asarray(self._clocks_us) - offsets_us
            readings[order] = utc_us + offsets_us[utc_us.argmin()]
        return readings

    def _offsets_us(self) -> Microseconds:
        """A cell without an offset has the last one above it, or else the first."""
        offsets_s = np.array(self._offsets_s, dtype=np.int64)
        given = offsets_s != _NO_OFFSET
        if not given.any():
            return np.zeros_like(offsets_s)
        return offsets_s[given][np.maximum(np.cumsum(given) - 1, 0)] * _SECOND_US

    def _admit(self, day: str) -> bool:
        possible = [order for order in _FIELDS if _day_us(day, order) is not None]
        if not possible:
            return False
        if not set(possible) & set(self.orders):
            raise ValueError(
                f"is {possible[0]}, but the dates are taken as {self.orders[0]}: "
                "write them all in one order"
            )
        self.orders = [order for order in self.orders if order in possible]
        self.days[day] = len(self.days)
        return True


def _split(cell: str, needs_seconds: bool) -> _Parts | None:
    match = _STAMP.fullmatch(cell.strip().upper())
    if match is None or not _is_whole_day(match["day"]):
        return None if needs_seconds else _split_freely(cell)
    day, hour, minute, second, half, zone = match.groups()
    if needs_seconds and second is None:
        return None
    hours = int(hour) % 12 + 12 * (half == "PM") if half else int(hour)
    seconds = 60 * (60 * hours + int(minute)) + float((second or "0").replace(",", "."))
    return day, round(seconds * _SECOND_US), _offset_s(zone) if zone else _NO_OFFSET


def _split_freely(cell: str) -> _Parts | None:
    """Any other form that dateutil knows. It would guess the order of a day in numbers."""
    numeric = _NUMERIC_DAY.search(cell)
    text = cell.replace(numeric[0], str(_ANY_DAY.date())) if numeric else cell
    try:
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            moment = parser.parse(text, default=_ANY_DAY, tzinfos=_zone_s)
        day, clock_us, offset_s = _parts_of(moment)
    except (ValueError, OverflowError):
        return None
    return numeric[0] if numeric else day, clock_us, offset_s


def _zone_s(name: str | None, offset_s: int | None) -> int | None:
    return 3600 * _ZONES_H[name] if offset_s is None and name in _ZONES_H else offset_s


def _parts_of(moment: datetime) -> _Parts:
    seconds, offset = 60 * (60 * moment.hour + moment.minute) + moment.second, moment.utcoffset()
    return (
        date.isoformat(moment),
        seconds * _SECOND_US + moment.microsecond,
        _NO_OFFSET if offset is None else int(offset.total_seconds()),
    )


@lru_cache(maxsize=64)
def _offset_s(zone: str) -> int:
    if match := _OFFSET.fullmatch(zone):
        sign, hours, minutes = match.groups("0")
        return int(f"{sign}60") * (60 * int(hours) + int(minutes))
    return 3600 * _ZONES_H[zone] if zone in _ZONES_H else _NO_OFFSET


@lru_cache(maxsize=1024)
def _is_whole_day(text: str) -> bool:
    return bool(_WHOLE_DAY.fullmatch(text))


def _day_us(text: str, order: DateOrder) -> int | None:
    """None if there is no such day. A year of four digits in front overrules `order`."""
    with suppress(ValueError, OverflowError):
        if numeric := _NUMERIC_DAY.search(text):
            first, _, middle, last = numeric.groups()
            order = "year-first" if len(first) == 4 else order
            year = first if order == "year-first" else last
            form = _FIELDS[order].format(year="%Y" if len(year) == 4 else "%y")
            day = datetime.strptime(f"{first} {middle} {last}", form)
        else:
            day = parser.parse(text, default=_ANY_DAY)
        return (day - EPOCH) // timedelta(days=1) * _DAY_US
    return None
