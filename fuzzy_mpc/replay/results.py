"""summary.json and report.html of a replay."""

from typing import Any

from fuzzy_mpc.loop.decisions import read_decisions
from fuzzy_mpc.replay.preparation import Replay
from fuzzy_mpc.replay.summary import ReplaySummary, SubsystemFigures
from fuzzy_mpc.results.summary import run_figures, write_summary
from fuzzy_mpc.run.history import read_history
from fuzzy_mpc.run.run import TRACE_FILE


def finish_replay(replay: Replay, complete: bool) -> ReplaySummary:
    """Write the summary and the report. `complete` is false for a replay that was stopped."""
    from fuzzy_mpc.replay.page import write_replay_page  # Matplotlib is slow to load.

    run = replay.run
    run.rescue_agents()
    decisions = read_decisions(run.folder, run.names)
    subsystems = {
        name: SubsystemFigures(
            commands_compared=own.compared,
            commands_differing=own.differing,
            first_difference_s=own.episodes[0].time_s if own.episodes else None,
        )
        for name, own in decisions.items()
    }
    firsts_s = [own.episodes[0].time_s for own in decisions.values() if own.episodes]
    tunings: Any = "recorded" if replay.recorded_tunings else "recomputed"
    summary = ReplaySummary(
        **run_figures(run, complete, read_history(run.folder / TRACE_FILE)),
        source=str(replay.source),
        transport=replay.transport,
        tunings=tunings if run.has_coordinator else "none",
        commands_replayed=sum(own.made for own in decisions.values()),
        commands_compared=sum(each.commands_compared for each in subsystems.values()),
        commands_differing=sum(each.commands_differing for each in subsystems.values()),
        first_difference_s=min(firsts_s, default=None),
        changed_settings={key: new for key, (_, new) in replay.changes.items()},
        notes=tuple(replay.notes),
        watch_only=replay.watch_only,
        subsystems=subsystems,
    )
    write_summary(run, summary)
    write_replay_page(replay, summary, decisions)
    return summary
