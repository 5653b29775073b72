"""The detector faults that a run has found."""

from pathlib import Path
from typing import Literal

from fuzzy_agents.settings import Strict

FAULT_LOG = "detector-faults.json"


class FaultEntry(Strict):
    """One kind of fault on one lane."""

    signal: str
    lane: str
    fault: str
    from_s: float
    """When it was first found."""


class FaultLog(Strict):
    """The file's content."""

    format_version: Literal[1] = 1
    faults: list[FaultEntry]


def read_fault_log(folder: Path) -> list[FaultEntry]:
    """A closed run's faults. A run without any writes no file."""
    path = folder / FAULT_LOG
    return FaultLog.model_validate_json(path.read_bytes()).faults if path.exists() else []
