"""A CSV file of measurements: which rows are its header and its data, and their values."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from fuzzy_mpc.identify import cells
from fuzzy_mpc.identify.cells import Decimal
from fuzzy_mpc.storage.csv_file import SAMPLE_ROWS, SEPARATORS, CsvFile, read_csv, tidy

MOST_ROWS = 100_000
MOST_MIB = 64
_MOST_FILE_COLUMNS = 1000
_LARGEST_VALUE = 1e100
"""Beyond this and its inverse, squares would overflow or vanish."""
_SUMMARY_ROW = re.compile(r"(grand |sub)?(totals?|sum|summe|average|mean):?", re.IGNORECASE)
TIME_NAME = re.compile(
    r"(t|k|(elapsed|sim|simulation|unix)?[ _]?time|time[ _]?stamp|date[ _]?time|date|time[ _]?step"
    r"|step|sample|index|cycle|period|zeit|datum|elapsed|epoch|(?P<word>seconds|minutes|hours))"
    r"(?:[ _/(\[]+(?:in )?(?P<unit>ms|s|secs?|seconds|min|minutes|h|hours|utc)[)\]]?)?",
    re.IGNORECASE,
)


class _Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """The cells below the header, as text."""

    path: Path
    columns: dict[str, Sequence[str]]
    lines: Sequence[int]
    """Where each row stands in the file."""
    separator: str
    notes: tuple[str, ...]
    """What was assumed of the file's form."""

    def sample(self, name: str) -> list[str]:
        """Some of a column's cells that are no gaps, from all over the file."""
        column = self.columns[name]
        filled = [cell for cell in column[:: 1 + len(column) // 1000] if not cells.is_gap(cell)]
        return filled or [cell for cell in column if not cells.is_gap(cell)]

    def holds_times(self, name: str) -> bool:
        """Whether most of a column is dates or times of day."""
        return _mostly([cells.is_time(cell) for cell in self.sample(name)])

    def holds_values(self, name: str) -> bool:
        """Whether most of a column is meant as numbers or times."""
        return _mostly([cells.is_value(cell) for cell in self.sample(name)])

    def decimal_mark(self, names: Sequence[str]) -> Decimal:
        """The mark that these columns use, or an InputError if they do not show it."""
        every_cell = chain.from_iterable(self.columns[name] for name in names)
        mark, doubtful = cells.decimal_mark(every_cell, self.separator)
        if mark is None:
            name = next(name for name in names if doubtful in self.columns[name])
            raise self.fault(
                name,
                self.columns[name].index(doubtful),
                "may have decimals or thousands: add --decimal point or --decimal comma",
            )
        return mark

    def numbers(self, name: str, decimal: Decimal) -> Array:
        """A column's values, with NaN for its gaps."""
        values = [cells.number(cell, decimal) for cell in self.columns[name]]
        if None in values:
            raise self.fault(
                name,
                values.index(None),
                f"is not a plain number with a decimal {decimal}: "
                "correct or empty the cell, or leave the column out with --ignore",
            )
        column = np.array(values)
        for row in np.flatnonzero(np.abs(column) > _LARGEST_VALUE):
            raise self.fault(name, int(row), "is too large: correct or empty the cell")
        return np.where(np.abs(column) < 1 / _LARGEST_VALUE, 0.0, column)

    def fault(self, name: str, row: int, problem: str) -> InputError:
        """An error that points at one cell."""
        cell = self.columns[name][row][:40]
        return InputError(f"{self.path}, line {self.lines[row]}: {name}: {cell!r} {problem}")


def read_table(path: Path) -> Table:
    """Find the separator, the header and the rows of data, or raise InputError."""
    if path.is_file() and path.stat().st_size > MOST_MIB * 2**20:
        raise InputError(f"{path}: is larger than {MOST_MIB} MiB: keep fewer rows or columns")
    file = read_csv(path, "give one row for each time and one column for each quantity")
    if len(re.findall(r"^[^\d\n]*\d", file.text, re.MULTILINE)) > MOST_ROWS + SAMPLE_ROWS:
        raise _too_long(path)
    separator = file.separator(lambda each: _count_numbers(file, each))
    rows = list(islice(_rows(file, separator), MOST_ROWS + SAMPLE_ROWS))
    header = _header(path, rows[:SAMPLE_ROWS])
    body = [row for row in rows if header is None or row.line > header.line]
    data = [row for row in body if _is_data(row, header)]
    if len(data) > MOST_ROWS or len(rows) == MOST_ROWS + SAMPLE_ROWS:
        raise _too_long(path)
    if not data:
        raise InputError(f"{path}: has no rows of numbers below its header: check the file")
    names = _names(path, header, data)
    notes = [f"Cells are separated by {SEPARATORS[separator]}."] * (separator != ",")
    if header is None:
        notes.append(f"There is no header, so the columns are called {names[0]} and so on.")
    elif header != rows[0]:
        notes.append(f"The header is on line {header.line}.")
    if len(data) < len(body):
        skipped = sorted({row.line for row in body} - {row.line for row in data})
        notes.append(f"Lines of text or totals left out: {len(skipped)}, from line {skipped[0]}.")
    padded = (row.cells + [""] * (len(names) - len(row.cells)) for row in data)
    columns: dict[str, Sequence[str]] = {
        name: column
        for name, column in zip(names, zip(*padded, strict=True), strict=True)
        if any(column) or (header is not None and name in header.cells)
    }
    return Table(path, columns, [row.line for row in data], separator, tuple(notes))


def _too_long(path: Path) -> InputError:
    return InputError(f"{path}: has over {MOST_ROWS:,} rows: keep a part, or every n-th row")


def _mostly(answers: Sequence[bool]) -> bool:
    return 2 * sum(answers) > len(answers)


def _rows(file: CsvFile, separator: str) -> Iterator[_Row]:
    """With tidy cells, and without the empty ones at their ends."""
    for line, row in file.rows(separator):
        if any("\n" in cell and cell.count(separator) > 2 * len(row) + 9 for cell in row):
            raise file.fault(line, "a quotation mark is not closed")
        while not row[-1].strip():
            row.pop()
        if len(row) > _MOST_FILE_COLUMNS:
            raise file.fault(line, f"it has over {_MOST_FILE_COLUMNS} cells")
        yield _Row(line, [tidy(cell) for cell in row])


def _count_numbers(file: CsvFile, separator: str) -> int:
    found = 0
    # The rows before a fault tell enough, and it is reported later with its line.
    with suppress(InputError):
        for row in islice(_rows(file, separator), SAMPLE_ROWS):
            found += sum(map(cells.is_number, row.cells)) * (len(row.cells) > 1)
    return found


def _header(path: Path, rows: Sequence[_Row]) -> _Row | None:
    """Of the rows above the data, the one with most words over columns of values."""
    counts = Counter(
        place for row in rows for place, cell in enumerate(row.cells) if cells.is_value(cell)
    )
    if not counts:
        raise InputError(
            f"{path}: holds no numbers: give a CSV file with one row for each time and one column "
            "for each quantity"
        )
    valued = {place for place, count in counts.items() if 2 * count >= max(counts.values())}
    candidates, data_rows = [], 0
    for row in rows:
        over = [cell for place, cell in enumerate(row.cells) if place in valued and cell]
        words = sum(not (cells.is_value(cell) or cells.is_gap(cell)) for cell in over)
        if words and len(over) >= max(len(valued) - 1, min(len(valued), 2)):
            names_time = any(TIME_NAME.fullmatch(cell) for cell in row.cells)
            # A row of units may follow the names, so the first of equals wins.
            candidates.append((words, names_time, -row.line, row))
        data_rows += not words and len(over) >= len(valued)
        if data_rows > 1:
            break
    return max(candidates)[-1] if candidates else None


def _is_data(row: _Row, header: _Row | None) -> bool:
    if header is not None and row.cells == header.cells:
        return False
    first = next((cell for cell in row.cells if cell), "")
    if _SUMMARY_ROW.fullmatch(first):
        return False
    # Unlike an empty row, one that says NaN throughout stands for a sample.
    return any(map(cells.is_value, row.cells)) or all(map(cells.is_gap, row.cells))


def _names(path: Path, header: _Row | None, data: Sequence[_Row]) -> list[str]:
    given = header.cells if header else []
    width = len(given) or Counter(len(row.cells) for row in data).most_common(1)[0][0]
    for row in data:
        if len(row.cells) > width and header is not None:
            raise InputError(
                f"{path}, line {row.line}: has {len(row.cells)} cells, but the header on line "
                f"{header.line} has {width}: name every column, and do not use one mark for both "
                "decimals and cells"
            )
    width = max(width, *(len(row.cells) for row in data))
    names = [
        " ".join(name.lstrip("# ").split()) or f"column{place}"
        for place, name in enumerate(given + [""] * (width - len(given)), start=1)
    ]
    for name, count in Counter(name.casefold() for name in names).items():
        if count > 1 and header is not None:
            raise InputError(f"{path}, line {header.line}: {name!r} names two columns: rename one")
    return names
