"""A trace read back as series and totals."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_mpc.run.trace import read_lines

_STATUS_COLUMNS = (
    "step",
    "measured",
    "predicted",
    "lane_error",
    "step_cost",
    "model_error",
    "trust",
)
_TUNING_COLUMNS = ("step", "optimal_cost", "horizon")


class _Table:
    """Rows of numbers, packed; a missing value is NaN."""

    def __init__(self, columns: tuple[str, ...]) -> None:
        self._columns = columns
        self._values = array("d")

    def add(self, line: dict[str, Any]) -> None:
        self._values.extend(
            math.nan if line.get(key) is None else line[key] for key in self._columns
        )

    def __getitem__(self, column: str) -> Array:
        """One column, in the order of the first."""
        rows = np.array(self._values).reshape(-1, len(self._columns))
        return rows[np.argsort(rows[:, 0], kind="stable"), self._columns.index(column)]


@dataclass
class AgentHistory:
    """One agent's statuses, and the tunings that answered them."""

    statuses: _Table = field(default_factory=lambda: _Table(_STATUS_COLUMNS))
    tunings: _Table = field(default_factory=lambda: _Table(_TUNING_COLUMNS))
    identifications: int = 0
    identified_steps: list[int] = field(default_factory=list)
    outcomes: Counter[str] = field(default_factory=Counter)
    forecast_errors: "array[float]" = field(default_factory=lambda: array("d"))
    """Those of all statuses, one after the other; NaN where unknown."""
    _counted: int = 0

    def add_status(self, line: dict[str, Any]) -> None:
        """Take a status line. An agent that was restarted counts its identifications from 0."""
        self.statuses.add(line)
        errors = line.get("forecast_errors", ())
        self.forecast_errors.extend(math.nan if each is None else each for each in errors)
        count = line["identifications"]
        if added := count - self._counted if count >= self._counted else count:
            self.identifications += added
            self.identified_steps.append(line["step"])
        self._counted = count

    def costs(self) -> Iterator[tuple[float, float, float]]:
        """(step, phi_s, realised cost) for each tuning that has a phi_s.

        The realised cost is the sum of the step costs of the `horizon` statuses after the
        one that the tuning answers, and NaN if the run ended before the last of them.
        """
        steps, step_costs = self.statuses["step"], self.statuses["step_cost"]
        for step, optimal, horizon in zip(
            *(self.tunings[key] for key in _TUNING_COLUMNS), strict=True
        ):
            if math.isfinite(optimal):
                first = int(np.searchsorted(steps, step, side="right"))
                following = step_costs[first : first + int(horizon)]
                yield step, optimal, following.sum() if len(following) == horizon else math.nan


@dataclass
class History:
    """All that a trace holds."""

    begin_s: float = 0.0
    end_s: float = 0.0
    signals: list[str] = field(default_factory=list)
    queue_times_s: list[float] = field(default_factory=list)
    queues: list[Array] = field(default_factory=list)
    """For each time, the queued vehicles at each signal."""
    agents: dict[str, AgentHistory] = field(default_factory=lambda: defaultdict(AgentHistory))
    is_whole: bool = False
    """Whether it has its last line, which a bridge that was killed did not write."""
    decisions_s: dict[float, int] = field(default_factory=dict)
    """How many decisions took each time."""
    rounds_s: dict[int, float] = field(default_factory=dict)
    """The time that each coordination round took in its slowest region, by its step."""
    failures: list[tuple[int, str, str]] = field(default_factory=list)
    """The step, signal and cause of each failed solve."""
    missed_deadlines: int | None = None
    overruns: int | None = None
    own_program_s: dict[str, float] | None = None
    """By signal, how long its agent asked for the own program."""

    def count(self, outcome: str) -> int:
        """How many tunings had this outcome."""
        return sum(agent.outcomes[outcome] for agent in self.agents.values())

    def _add(self, line: dict[str, Any]) -> None:
        self.end_s = line.get("time_s", self.end_s)
        match line["kind"]:
            case "begin":
                self.begin_s, self.signals = line["time_s"], line["signals"]
            case "queues":
                self.queue_times_s.append(line["time_s"])
                self.queues.append(np.array(line["queued"], dtype=np.float32))
            case "status":
                self.agents[line["signal"]].add_status(line)
            case "tuning":
                self._add_tuning(line)
            case "end":
                self.is_whole = True
                self.decisions_s = {float(key): n for key, n in line["decisions_s"].items()}
                self.missed_deadlines = line.get("missed_deadlines", 0)
                self.overruns = line.get("overruns", 0)
                self.own_program_s = line.get("own_program_s")

    def _add_tuning(self, line: dict[str, Any]) -> None:
        agent = self.agents[line["signal"]]
        agent.tunings.add(line)
        agent.outcomes[line["outcome"]] += 1
        # A round in which no agent asked for anything would only flatter the median.
        if line["outcome"] != "idle" or line["optimal_cost"] is not None:
            slowest_s = max(self.rounds_s.get(line["step"], 0.0), line["coordination_s"])
            self.rounds_s[line["step"]] = slowest_s
        if line["outcome"] == "failed":
            self.failures.append((line["step"], line["signal"], line["detail"]))


def read_history(path: Path) -> History:
    """Read a trace.jsonl."""
    history = History()
    for line in read_lines(path):
        history._add(line)
    history.failures.sort()
    return history
