"""decisions.csv: each replayed command beside the recorded one, and what that adds up to."""

import csv
from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_mpc.storage.tables import inert

DECISIONS_FILE = "decisions.csv"
_COLUMNS = ("time_s", "step", "subsystem", "recorded", "replayed", "differs")
# Another processor may round the last bits of a continuous input otherwise.
_TOLERANCE = 1e-9


class DecisionLog:
    """Streams the rows to disk."""

    def __init__(self, folder: Path) -> None:
        self._file = (folder / DECISIONS_FILE).open("w", encoding="utf-8", newline="")
        self._rows = csv.writer(self._file)
        self._rows.writerow(_COLUMNS)

    def add(
        self, time_s: float, step: int, name: str, recorded: Array | None, replayed: Array
    ) -> None:
        """Write one decision. Without a recorded input there is nothing to compare."""
        before = "" if recorded is None else _text(recorded)
        differs = "" if recorded is None else int(not _same(recorded, replayed))
        self._rows.writerow((f"{time_s:.15g}", step, inert(name), before, _text(replayed), differs))

    def close(self) -> None:
        """Finish the file."""
        self._file.close()


def _same(recorded: Array, replayed: Array) -> bool:
    return recorded.tolist() == replayed.tolist() or (
        recorded.shape == replayed.shape
        and np.allclose(recorded, replayed, _TOLERANCE, _TOLERANCE, equal_nan=True)
    )


def _text(values: Array) -> str:
    return " ".join(f"{value:.12g}" for value in values.tolist())


@dataclass
class Episode:
    """An unbroken run of differing decisions, with the inputs at its start."""

    subsystem: str
    time_s: float
    step: int
    recorded: str
    replayed: str
    decisions: int = 0


@dataclass
class Decisions:
    """One subsystem's compared decisions. Of an input with several parts, the first is kept."""

    made: int = 0
    """All that were replayed, compared or not."""
    times_s: "array[float]" = field(default_factory=lambda: array("d"))
    recorded: "array[float]" = field(default_factory=lambda: array("f"))
    replayed: "array[float]" = field(default_factory=lambda: array("f"))
    differs: bytearray = field(default_factory=bytearray)
    episodes: list[Episode] = field(default_factory=list)

    @property
    def compared(self) -> int:
        """How many had a recorded counterpart."""
        return len(self.differs)

    @property
    def differing(self) -> int:
        """How many of those differ from it."""
        return self.differs.count(1)


def read_decisions(folder: Path, names: Iterable[str]) -> dict[str, Decisions]:
    """The decisions by subsystem. A replay that was killed leaves part of a row, or no file."""
    found: defaultdict[str, Decisions] = defaultdict(Decisions)
    by_cell = {inert(name): name for name in names}
    if not (folder / DECISIONS_FILE).exists():
        return {}
    with (folder / DECISIONS_FILE).open(encoding="utf-8", newline="") as file:
        rows = (row for row in csv.reader(file) if len(row) == len(_COLUMNS))
        next(rows, None)
        for time_s, step, name, recorded, replayed, differs in rows:
            name = by_cell[name]
            own = found[name]
            own.made += 1
            if differs == "1":
                if own.differs[-1:] != b"\1":
                    own.episodes.append(Episode(name, float(time_s), int(step), recorded, replayed))
                own.episodes[-1].decisions += 1
            if differs:
                own.times_s.append(float(time_s))
                own.recorded.append(float(recorded.partition(" ")[0] or "nan"))
                own.replayed.append(float(replayed.partition(" ")[0] or "nan"))
                own.differs.append(int(differs))
    return dict(found)
