"""trace.jsonl: what the bridge saw of a run, streamed to disk so that memory stays flat."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from fuzzy_agents.messages import Command, Measurement, Status, Tuning
from signal_control.junction import Junction
from signal_control.safety.layer import OWN_PROGRAM

FORMAT_VERSION = 1
_QUEUE_TICKS = 10


class TraceWriter:
    """Writes one JSON object a line; docs/formats.md lists the kinds."""

    def __init__(self, path: Path, junctions: Sequence[Junction], begin_s: float) -> None:
        self._stream = path.open("w", encoding="utf-8")
        self._roads = [np.array([not lane.crossing for lane in j.lanes], float) for j in junctions]
        self._time_s = begin_s
        self._queued = np.zeros(len(junctions))
        self._samples = 0
        self._decisions: Counter[str] = Counter()
        self._deadlines = {"missed_deadlines": 0, "overruns": 0}
        signals = [junction.id for junction in junctions]
        self._own_program_s = dict.fromkeys(signals, 0)
        self._write("begin", format_version=FORMAT_VERSION, time_s=begin_s, signals=signals)

    def note_measurements(self, fresh: Sequence[Measurement]) -> None:
        """Add one tick's queues, from measurements that are neither late nor lost."""
        if not fresh or not self._roads:
            return
        self._queued += [
            roads.dot(measurement.state)
            for measurement, roads in zip(fresh, self._roads, strict=True)
        ]
        self._samples += 1
        if self._samples == _QUEUE_TICKS:
            self._write_queues()

    def note_tick(self, time_s: float, commands: Iterable[Command]) -> None:
        """Count the decision times, and the requests for a signal's own program."""
        self._time_s = time_s
        self._stream.flush()  # So that a kill loses no more than this tick's lines.
        for command in commands:
            # To two digits, so that there are few distinct values.
            self._decisions[f"{command.decision_s:.1e}"] += 1
            if command.subsystem in self._own_program_s and command.input.tolist() == [OWN_PROGRAM]:
                self._own_program_s[command.subsystem] += 1  # A signal's tick is one second.

    def note_status(self, status: Status) -> None:
        """Write a status, with each state summed over the lanes."""
        paired = 0 < status.predicted_state.size == status.measured_state.size
        error = np.abs(status.predicted_state - status.measured_state) if paired else None
        foresight: dict[str, Any] = {}
        if status.forecast_errors.size:
            foresight["forecast_errors"] = [_number(each) for each in status.forecast_errors]
        if math.isfinite(status.trust):
            foresight["trust"] = _number(status.trust)
        self._write(
            "status",
            signal=status.subsystem,
            step=status.step,
            measured=_number(status.measured_state.sum()) if paired else None,
            predicted=_number(status.predicted_state.sum()) if paired else None,
            lane_error=None if error is None else _number(error.mean()),
            step_cost=_number(status.step_cost),
            model_error=_number(status.model_error),
            identifications=status.identifications,
            **foresight,
        )

    def note_tuning(self, tuning: Tuning) -> None:
        """Write a tuning, without its parameters."""
        self._write(
            "tuning",
            signal=tuning.subsystem,
            step=tuning.step,
            outcome=tuning.outcome.name.lower(),
            detail=tuning.detail,
            optimal_cost=_number(tuning.optimal_cost),
            horizon=tuning.horizon,
            coordination_s=_number(tuning.coordination_s),
        )

    def note_deadlines(self, missed: int, overruns: int) -> None:
        """Keep the totals of a run in real time, for the last line."""
        self._deadlines = {"missed_deadlines": missed, "overruns": overruns}

    def close(self) -> None:
        """Write the last line."""
        with self._stream:
            if self._samples:
                self._write_queues()
            self._write(
                "end",
                time_s=self._time_s,
                decisions_s=self._decisions,
                own_program_s={name: s for name, s in self._own_program_s.items() if s},
                **self._deadlines,
            )

    def _write_queues(self) -> None:
        queued = [_number(round(total / self._samples, 1)) for total in self._queued]
        self._write("queues", time_s=self._time_s, queued=queued)
        self._queued[:] = 0
        self._samples = 0

    def _write(self, kind: str, **values: Any) -> None:
        line = json.dumps({"kind": kind, **values}, separators=(",", ":"), allow_nan=False)
        self._stream.write(line + "\n")


def _number(value: float) -> float | None:
    return float(f"{value:.6g}") if math.isfinite(value) else None


def read_lines(path: Path) -> Iterator[dict[str, Any]]:
    """Each whole line of a trace. A bridge that was killed leaves a part of one, or no file."""
    if path.exists():
        with path.open(encoding="utf-8") as stream:
            yield from (json.loads(line) for line in stream if line.endswith("\n"))
