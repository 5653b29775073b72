"""The figures of summary.json that every kind of plant has; docs/formats.md defines them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fuzzy_agents.settings import Strict
from fuzzy_mpc.run.history import History
from fuzzy_mpc.run.run import SUMMARY_FILE, Run
from fuzzy_mpc.storage.files import write_json

FORMAT_VERSION = 1


class DecisionTimes(Strict):
    """The time that an agent takes for one decision, in milliseconds."""

    median: float
    p99: float


class CoordinationTimes(Strict):
    """The time that a coordination round takes, in seconds."""

    median: float
    max: float


class RunFigures(Strict):
    """What was run, and what the two layers did."""

    format_version: int = FORMAT_VERSION
    scenario: str
    controller: str
    seed: int
    complete: bool
    simulated_s: float
    identifications: int
    retunes: int
    failed_solves: int
    decision_ms: DecisionTimes | None
    coordination_s: CoordinationTimes
    missed_deadlines: int | None = 0
    overruns: int | None = 0


def run_figures(run: Run, complete: bool, history: History) -> dict[str, Any]:
    """The fields of `RunFigures`."""
    rounds_s = list(history.rounds_s.values()) or [0.0]
    decision_ms = DecisionTimes(
        median=_quantile_ms(history.decisions_s, 0.5), p99=_quantile_ms(history.decisions_s, 0.99)
    )
    return {
        "scenario": run.layout.name,
        "controller": run.settings.controller,
        "seed": run.settings.seed,
        "complete": complete,
        "simulated_s": history.end_s - history.begin_s,
        "identifications": sum(agent.identifications for agent in history.agents.values()),
        "retunes": history.count("retuned"),
        "failed_solves": history.count("failed"),
        "decision_ms": decision_ms if history.is_whole else None,
        "coordination_s": CoordinationTimes(median=float(np.median(rounds_s)), max=max(rounds_s)),
        "missed_deadlines": history.missed_deadlines,
        "overruns": history.overruns,
    }


def write_summary(run: Run, summary: RunFigures) -> None:
    """Write summary.json, with what was run at its top."""
    content = summary.model_dump(mode="json")
    first = ("format_version", "scenario", "controller", "rules", "timing", "seed", "complete")
    top = {key: content[key] for key in first if key in content}
    write_json(run.folder / SUMMARY_FILE, top | content)


def _quantile_ms(counts_s: Mapping[float, int], share: float) -> float:
    """The smallest time that at least `share` of the counted times do not exceed."""
    if not counts_s:
        return 0.0
    times_s = sorted(counts_s)
    running = np.cumsum([counts_s[time_s] for time_s in times_s])
    return round(1000 * times_s[int(np.searchsorted(running, share * running[-1]))], 6)
