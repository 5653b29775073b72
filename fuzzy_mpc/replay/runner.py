"""Choose how a bag is replayed, and do it."""

from fuzzy_agents.errors import InputError
from fuzzy_mpc.bag.reader import Bag
from fuzzy_mpc.loop.direct import run_direct
from fuzzy_mpc.loop.ticks import follow
from fuzzy_mpc.replay.as_recorded import ticks_as_recorded
from fuzzy_mpc.replay.preparation import Replay
from fuzzy_mpc.replay.survey import Survey, survey_bag
from fuzzy_mpc.ros import graph


def replay_bag(replay: Replay, bag: Bag, *, insist_on_ros: bool) -> bool:
    """Replay to the end, or until Ctrl-C, adding to the notes. Returns whether it ended."""
    run = replay.run
    survey = survey_bag(bag, run)
    timed = replay.recorded_realtime is not None or not survey.regular
    replay.recorded_tunings = timed and not replay.changes and survey.commands > 0
    if survey.absent and not replay.recorded_tunings:
        raise InputError(
            f"{bag.path}: holds no measurement of {survey.absent[0]!r}, which a fresh coordinator "
            "needs: record every subsystem, or replay with the recorded settings and commands"
        )
    replay.notes += _notes(replay, bag, survey)
    if replay.recorded_tunings:
        return follow(ticks_as_recorded(run, bag, replay.recorded_realtime), run.layout.name, True)
    if run.settings.transport == "ros" and survey.regular and (insist_on_ros or _has_ros()):
        from fuzzy_mpc.ros.runner import run_ros

        replay.transport = "ros"
        return run_ros(run, show_progress=True)
    return run_direct(run, show_progress=True)


def _has_ros() -> bool:
    try:
        graph.require_ros()
    except InputError:
        return False
    return True


def _notes(replay: Replay, bag: Bag, survey: Survey) -> list[str]:
    lockstep = not replay.recorded_tunings
    notes = {
        "The recording was cut short. All that reached the disk is replayed.": bag.cut_short,
        "The bag holds no commands, so there is nothing to compare.": not survey.commands,
        f"The bag starts at step {survey.first_step}. The recorded agents knew of the time "
        "before, so some decisions may differ for that reason alone.": survey.joined_late,
        f"Measurements that are missing from the bag ({survey.missing_measurements}) may by "
        "themselves make later decisions differ.": survey.missing_measurements,
        f"Subsystems that are not in the bag ({len(survey.absent)}) are left out.": survey.absent,
        "The run was free of lockstep and this replay is not, so some decisions may differ for "
        "that reason alone.": lockstep and replay.recorded_realtime,
        "Restarts and single nodes' settings in the bag are not repeated.": lockstep
        and (survey.restarts or survey.own_settings),
        "The clock jumps back in the bag. The replay ends there.": lockstep and survey.jumps,
    }
    return [note for note, applies in notes.items() if applies]
