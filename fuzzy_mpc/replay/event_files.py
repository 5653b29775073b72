"""Reading a controller's event log and its detector map, from CSV or Parquet."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuzzy_agents.errors import InputError
from fuzzy_mpc.storage.csv_file import read_csv
from fuzzy_mpc.storage.files import first_bytes

EPOCH = datetime(1970, 1, 1)
_DEVICE = ("DeviceId", "SignalId", "LocationIdentifier")
_EVENT_COLUMNS = (
    ("TimeStamp",),
    _DEVICE,
    ("EventId", "EventCode", "EventTypeId"),
    ("Parameter", "EventParam", "EventParameter"),
)
_MAP_COLUMNS = (_DEVICE, ("Phase",), ("Parameter", "Channel", "Detector"), ("Function",))
_ONLY_DEVICE = "1"
_LARGEST_NUMBER = 65535
_TIME = re.compile(
    r"(?P<day>\S+)[ T](?P<hour>\d\d?):(?P<minute>[0-5]\d):(?P<second>[0-5]\d([.,]\d+)?)"
    r" ?(?P<half>[AP]M)? ?(Z|UTC|[+-]\d\d:?(\d\d)?)?",
    re.ASCII,
)
_DAY_FORMATS = ("%Y-%m-%d", "%m/%d/%Y", "%Y/%m/%d", "%m-%d-%Y", "%d.%m.%Y")


class Events(NamedTuple):
    """One controller's events, in order of time."""

    times_ms: NDArray[np.int64]
    """Its local time, since `EPOCH`."""
    codes: NDArray[np.int64]
    parameters: NDArray[np.int64]

    def rows(self) -> list[tuple[int, int, int]]:
        """Each event's time, code and parameter."""
        return list(zip(*(column.tolist() for column in self), strict=True))


class Detector(NamedTuple):
    """A row of a detector map, with its function in lower case."""

    phase: int
    channel: int
    function: str


def read_events(path: Path) -> dict[str, Events]:
    """Each device's events. Rows may come in any order."""
    values: defaultdict[str, array[int]] = defaultdict(lambda: array("q"))
    mend = "give a rosbag2, or an event log with TimeStamp, DeviceId, EventId and Parameter"
    for place, (time, device, code, parameter) in _rows(path, _EVENT_COLUMNS, mend):
        numbers = _whole(code, path, place, "EventId"), _whole(parameter, path, place, "Parameter")
        values[_device(device)].extend((_milliseconds(time, path, place), *numbers))
    if not values:
        raise InputError(f"{path}: holds no events: {mend}")
    tables = {device: np.array(own).reshape(-1, 3) for device, own in sorted(values.items())}
    return {
        device: Events(*table[np.argsort(table[:, 0], kind="stable")].T)
        for device, table in tables.items()
    }


def read_detector_map(path: Path) -> dict[str, list[Detector]]:
    """Each device's detectors."""
    found = defaultdict(list)
    mend = "give a detector map with DeviceId, Phase, Parameter and Function"
    for place, (device, phase, channel, function) in _rows(path, _MAP_COLUMNS, mend):
        numbers = _whole(phase, path, place, "Phase"), _whole(channel, path, place, "Parameter")
        found[_device(device)].append(Detector(*numbers, str(function).strip().lower()))
    return dict(found)


def _device(value: Any) -> str:
    return str(value).strip().removesuffix(".0")


def _rows(
    path: Path, columns: Sequence[Sequence[str]], mend: str
) -> Iterator[tuple[str, list[Any]]]:
    """Each row's place in the file, and its values in the order of `columns`."""
    rows = _parquet_rows(path) if first_bytes(path, 4) == b"PAR1" else _csv_rows(path, columns)
    _, header = next(rows, ("", []))
    places = {_bare(name): index for index, name in enumerate(header)}
    picks = [_find(names, places) for names in columns]
    for names, pick in zip(columns, picks, strict=True):
        if pick is None and names is not _DEVICE:
            raise InputError(f"{path}: {names[0]}: there is no such column: {mend}")
    for place, row in rows:
        if len(row) < len(header):
            raise InputError(
                f"{path}, {place}: has {len(row)} of {len(header)} values: complete or remove it"
            )
        yield place, [_ONLY_DEVICE if pick is None else row[pick] for pick in picks]


def _find(names: Sequence[str], places: Mapping[str, int]) -> int | None:
    return next((places[name.lower()] for name in names if name.lower() in places), None)


def _bare(name: str) -> str:
    return re.sub("[ _]", "", name.lower())


def _csv_rows(path: Path, columns: Sequence[Sequence[str]]) -> Iterator[tuple[str, Sequence[Any]]]:
    def is_header(line: str) -> bool:
        needed = (names for names in columns if names is not _DEVICE)
        return all(any(name.lower() in _bare(line) for name in names) for names in needed)

    file = read_csv(path, "mend it")
    file = replace(file, text=file.text.replace("\xa0", " "))
    return ((f"line {line}", row) for line, row in file.rows_from_header(is_header))


def _parquet_rows(path: Path) -> Iterator[tuple[str, Sequence[Any]]]:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError as error:
        raise InputError(
            f"{path}: reading Parquet needs pyarrow: `pip install pyarrow`, or give it as CSV"
        ) from error
    try:
        with path.open("rb") as stream:
            file, number = ParquetFile(stream), 0
            yield "", file.schema_arrow.names
            for batch in file.iter_batches():
                for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                    number += 1
                    yield f"row {number}", row
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{path}: is damaged ({error}): export it again") from error


def _whole(value: Any, path: Path, place: str, column: str) -> int:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = -1.0
    if not (0 <= number <= _LARGEST_NUMBER and number.is_integer()):
        raise InputError(
            f"{path}, {place}: {column}: {value!r:.40} is not allowed: "
            f"give a whole number from 0 to {_LARGEST_NUMBER}"
        )
    return int(number)


def _milliseconds(value: Any, path: Path, place: str) -> int:
    if isinstance(value, datetime):
        return (value.replace(tzinfo=None) - EPOCH) // timedelta(milliseconds=1)
    match = _TIME.fullmatch(str(value).strip().upper())
    day_ms = _day_ms(match["day"]) if match else None
    if match is None or day_ms is None or int(match["hour"]) > 23:
        raise InputError(
            f"{path}, {place}: TimeStamp: {value!r:.40} is not allowed: "
            "give a date and a time, as in 2024-04-15 12:00:00.1"
        )
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "PM")
    second_ms = round(1000 * float(match["second"].replace(",", ".")))
    return day_ms + 60_000 * (60 * hour + int(match["minute"])) + second_ms


@lru_cache(maxsize=1024)
def _day_ms(text: str) -> int | None:
    for form in _DAY_FORMATS:
        with suppress(ValueError):
            return (datetime.strptime(text, form) - EPOCH) // timedelta(milliseconds=1)
    return None
