"""What the text in a spreadsheet's cell means: a number, a time or a gap."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Literal

from fuzzy_mpc.storage.dates import MONTH_NAME

Decimal = Literal["point", "comma"]

_GAPS = {"", "-", "--", "\u2013", "\u2014", "?", ".", "na", "n/a", "n.a.", "nan", "-nan", "nat"}
_GAPS |= {"null", "none", "nil", "missing", "<na>", "\\n", "inf", "-inf", "infinity", "-infinity"}
_SWITCHES = {"true": 1.0, "on": 1.0, "yes": 1.0, "false": 0.0, "off": 0.0, "no": 0.0}
_SPREADSHEET_ERROR = re.compile(r"#[A-Za-z/0]+[!?]?")
_FORMS = {
    decimal: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '\u2019]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?(?: ?%)?"
    )
    for decimal, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_MARKS = {
    "point": str.maketrans("", "", ", '\u2019%"),
    "comma": str.maketrans(",", ".", ". '\u2019%"),
}
_QUANTITY = re.compile(r"[-+(<>~$€£ ]*\d[\d.,' ]*(?:[-)]|[^\d:/.,-]{1,8})?")
_CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?")
_TIME = re.compile(
    rf"(?:[a-z]+,? )?(?:\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}(?!\d)|\d{{4}}-\d\d$|\d+:\d\d|\d{{8}}t\d"
    rf"|\d\d?[ -]{MONTH_NAME}[ ,-]+\d|{MONTH_NAME}\.?[ -]\d)",
    re.IGNORECASE,
)
_DAY_S = 86400.0


def is_gap(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return cell.lower() in _GAPS or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark, or a switch such as TRUE."""
    return any(form.fullmatch(cell) for form in _FORMS.values()) or cell.lower() in _SWITCHES


def is_time(cell: str) -> bool:
    """Whether a cell starts like a date or a time of day."""
    return bool(_TIME.match(cell)) and not is_number(cell)


def is_value(cell: str) -> bool:
    """Whether a cell is meant as a number, perhaps with a unit, or as a time."""
    return is_number(cell) or bool(_QUANTITY.fullmatch(cell)) or is_time(cell)


def decimal_mark(cells: Iterable[str], separator: str) -> tuple[Decimal | None, str]:
    """The mark that some cell proves; or else None, and a cell that has two readings."""
    doubtful = ""
    for cell in cells:
        if "," in cell or "." in cell:
            point, comma = (bool(form.fullmatch(cell)) for form in _FORMS.values())
            if point != comma:
                return ("point" if point else "comma"), ""
            # Only where semicolons separate the cells is 1.234 likely to be a thousand.
            if point and ("," in cell or separator == ";"):
                doubtful = doubtful or cell
    return (None if doubtful else "point"), doubtful


def number(cell: str, decimal: Decimal) -> float | None:
    """A cell's value: NaN for a gap, and None for anything that is no number."""
    if _FORMS[decimal].fullmatch(cell):
        value = float(cell.translate(_MARKS[decimal]))
        return value / 100.0 if cell.endswith("%") else value
    return math.nan if is_gap(cell) else _SWITCHES.get(cell.lower())


def is_clock(cell: str) -> bool:
    """Whether a cell is a time without a date."""
    return bool(_CLOCK.fullmatch(cell))


def clock_seconds(cells: Sequence[str]) -> list[float | None]:
    """Times without dates, which may pass midnight: NaN for a gap, and None for anything else."""
    times: list[float | None] = []
    days_s = latest_s = 0.0
    for cell in cells:
        if clock := _CLOCK.fullmatch(cell):
            parts = [int(part) for part in clock.groups()[:3] if part]
            # 01:30.5 is minutes and seconds, but 01:30 is hours and minutes.
            units = (60, 1) if clock[4] and not clock[3] else (3600, 60, 1)
            time_s = float((clock[4] or "0").replace(",", "."))
            time_s += sum(part * unit for part, unit in zip(parts, units, strict=False))
            days_s += _DAY_S * (time_s < latest_s - _DAY_S / 2)
            times.append(days_s + (latest_s := time_s))
        else:
            times.append(math.nan if is_gap(cell) else None)
    return times
