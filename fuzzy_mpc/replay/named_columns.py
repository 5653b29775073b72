"""The rows of a CSV or Parquet file, and its columns under the names that agencies give them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

from fuzzy_agents.errors import InputError
from fuzzy_mpc.storage.csv_file import read_csv, tidy
from fuzzy_mpc.storage.files import first_bytes

Names = Sequence[str]
"""What one column may be called, the likeliest first."""
Rows = Iterator[tuple[int, Sequence[Any]]]

_SAMPLE_ROWS = 2000


class NamedColumns:
    """A file whose header is the first line that names all of `needed`, or else its first."""

    def __init__(self, path: Path, needed: Sequence[Names], mend: str) -> None:
        self.path, self.mend = path, mend
        self.notes: list[str] = []
        is_parquet = first_bytes(path, 4) == b"PAR1"
        self._unit = "row" if is_parquet else "line"
        self._rows = _parquet_rows(path) if is_parquet else _csv_rows(path, needed)
        self._first = next(self._rows, (0, []))
        self._top = list(islice(self._rows, _SAMPLE_ROWS))
        self.header = [tidy(name) for name in self._first[1]]
        while self.header and not self.header[-1]:
            self.header.pop()

    def supply_header(self, header: Sequence[str]) -> None:
        """For a file whose first row is data."""
        self._top.insert(0, self._first)
        self._first, self.header = (0, []), list(header)

    def sample(self, place: int) -> list[str]:
        """The cells at the top of a column."""
        return [tidy(str(row[place])) if place < len(row) else "" for _, row in self._top]

    def places(self, names: Names) -> list[int]:
        """The columns that have one of these names, in the order of `names`."""
        header = [_bare(name) for name in self.header]
        return [at for name in names for at, own in enumerate(header) if own == _bare(name)]

    def place(self, names: Names) -> int:
        """The likeliest column, which must be there."""
        if places := self.places(names):
            return places[0]
        raise InputError(f"{self.path}: {names[0]}: there is no such column: {self.mend}")

    def rows(self) -> Rows:
        """Each row's number and cells. The header may recur, as where two exports are joined."""
        width, unnamed = len(self.header), False
        for number, row in chain(self._top, self._rows):
            if len(row) < width:
                raise self.fault(number, f"has {len(row)} of {width} values: complete or remove it")
            if len(row) > width and not unnamed and "".join(map(str, row[width:])).strip():
                unnamed = True
                self.notes.append(
                    f"{self._unit.capitalize()} {number} of {self.path.name} has more cells than "
                    "its header. Those at the end are ignored: if they matter, name every column."
                )
            if row != self._first[1]:
                yield number, row

    def fault(self, number: int, problem: str) -> InputError:
        """An error that points at one row."""
        return InputError(f"{self.path}, {self._unit} {number}: {problem}")


def _bare(name: str) -> str:
    """Without case, spacing, and a remark in brackets."""
    return re.sub(r"(?<=\w) *\(.*\)$|[\W_]", "", name.lower().replace("#", "number"))


def _csv_rows(path: Path, needed: Sequence[Names]) -> Rows:
    def is_header(line: str) -> bool:
        cells = {_bare(tidy(cell.strip('" \n'))) for cell in re.split("[,;\t|]", line)}
        return all(cells & set(map(_bare, names)) for names in needed)

    file = read_csv(path, "mend it")
    text = file.text.replace("\xa0", " ").replace("\u202f", " ")
    return replace(file, text=text).rows_from_header(is_header)


def _parquet_rows(path: Path) -> Rows:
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
            yield 0, file.schema_arrow.names
            for batch in file.iter_batches():
                for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                    number += 1
                    yield number, row
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{path}: is damaged ({error}): export it again") from error
