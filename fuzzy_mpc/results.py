"""summary.json and report.html, from the files that a run left in its folder."""

from collections.abc import Mapping, Sequence

import numpy as np

from fuzzy_agents.settings import Strict
from fuzzy_mpc.files import write_json
from fuzzy_mpc.history import History, read_history
from fuzzy_mpc.run import SUMMARY_FILE, TRACE_FILE, Run
from fuzzy_mpc.trips import TripFigures, read_trips
from signal_control.audit import Violation
from sim_bridge.signal_log import CALL_LOG, audit_run
from sim_bridge.sumo_launch import TRIPS

FORMAT_VERSION = 1


class DecisionTimes(Strict):
    """The time that an agent takes for one decision, in milliseconds."""

    median: float
    p99: float


class CoordinationTimes(Strict):
    """The time that a coordination round takes, in seconds."""

    median: float
    max: float


class Summary(TripFigures):
    """A run in figures; docs/formats.md defines them."""

    format_version: int = FORMAT_VERSION
    scenario: str
    controller: str
    timing: str
    seed: int
    complete: bool
    simulated_s: float
    signals_controlled: int
    signals_left_alone: dict[str, str]
    safety_violations: int | None
    identifications: int
    retunes: int
    failed_solves: int
    decision_ms: DecisionTimes
    coordination_s: CoordinationTimes


def finish(run: Run, complete: bool, *, report: bool = True) -> Summary:
    """Write the summary and the report. `complete` is false for a run that was cut short."""
    history = read_history(run.folder / TRACE_FILE)
    # The call log is written last. Without it SUMO was killed, and its own log is cut off.
    logged = (run.folder / CALL_LOG).exists()
    violations = audit_run(run.layout.network, run.folder) if logged else None
    summary = _summarise(run, complete, history, violations)
    content = summary.model_dump(mode="json")
    first = ("format_version", "scenario", "controller", "timing", "seed", "complete")
    write_json(run.folder / SUMMARY_FILE, {key: content[key] for key in first} | content)
    if report:
        # Matplotlib takes long to load, and a comparison's runs do without it.
        from fuzzy_mpc.report.run_page import write_run_page

        write_run_page(run, summary, history, violations)
    return summary


def _summarise(
    run: Run, complete: bool, history: History, violations: Sequence[Violation] | None
) -> Summary:
    simulated_s = history.end_s - history.begin_s
    rounds_s = list(history.rounds_s.values()) or [0.0]
    return Summary(
        **read_trips(run.folder / TRIPS, simulated_s).model_dump(),
        scenario=run.layout.name,
        controller=run.settings.controller,
        timing=run.settings.traffic.timing,
        seed=run.settings.seed,
        complete=complete,
        simulated_s=simulated_s,
        signals_controlled=len(run.layout.network.junctions),
        signals_left_alone=dict(run.layout.network.left_alone),
        safety_violations=None if violations is None else len(violations),
        identifications=sum(agent.identifications for agent in history.agents.values()),
        retunes=history.count("retuned"),
        failed_solves=history.count("failed"),
        decision_ms=DecisionTimes(
            median=_quantile_ms(history.decisions_s, 0.5),
            p99=_quantile_ms(history.decisions_s, 0.99),
        ),
        coordination_s=CoordinationTimes(median=float(np.median(rounds_s)), max=max(rounds_s)),
    )


def _quantile_ms(counts_s: Mapping[float, int], share: float) -> float:
    """The smallest time that at least `share` of the counted times do not exceed."""
    if not counts_s:
        return 0.0
    times_s = sorted(counts_s)
    running = np.cumsum([counts_s[time_s] for time_s in times_s])
    return round(1000 * times_s[int(np.searchsorted(running, share * running[-1]))], 6)
