"""`fuzzy-mpc replay`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fuzzy_agents.errors import InputError
from fuzzy_mpc.commands import add_options, settings_from
from fuzzy_mpc.terminal.status import INTERRUPTED, complain, warn

if TYPE_CHECKING:
    from fuzzy_mpc.replay.preparation import Replay

SUMMARY = "feed a bag or a controller's event log to fresh agents, and compare their commands"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.epilog = "Settings that are not given are those of the recorded run."
    add = parser.add_argument
    add("recording", type=Path, metavar="BAG", help="a rosbag2, or an event log as CSV or Parquet")
    add_options(parser, "controller", "timing", "membership", "transport", "agents", "config")
    add(
        "--scenario",
        metavar="SCENARIO",
        help="for a bag without the topic /run, or one of your own plant",
    )
    add("--site", type=Path, metavar="SITE.yaml", help="an event log's site; default: inferred")
    add("--detectors", type=Path, metavar="FILE", help="an event log's detector map, as for atspm")
    add(
        "--dates",
        choices=("day-first", "month-first", "year-first"),
        help="the order in an event log's dates; default: what the log shows",
    )
    add(
        "--device-column",
        metavar="NAME",
        help="an event log's column of controllers, or none; default: found by its name",
    )
    add("--out", type=Path, metavar="DIR", required=True, help="the folder for the results")


def execute(arguments: Namespace) -> int:
    """Check the input, replay it, and write the comparison."""
    from fuzzy_mpc.config_file import naming
    from fuzzy_mpc.replay.results import finish_replay
    from fuzzy_mpc.run.run import REPORT_FILE
    from fuzzy_mpc.storage.folder import reserved

    with reserved(arguments.out), naming(arguments.config):
        replay, play = _prepare(arguments)
        run, unfinished_status = replay.run, INTERRUPTED
        try:
            complete = play()
        except ChildProcessError as error:
            complain(error)
            complete, unfinished_status = False, 1
        except (InputError, KeyboardInterrupt):
            run.withdraw()
            raise
        summary = finish_replay(replay, complete)
    for note in summary.notes:
        warn(note)
    if not summary.complete:
        warn(f"stopped after {summary.simulated_s:.0f} recorded seconds; the results cover those")
    first_s = summary.first_difference_s
    print(
        f"{summary.scenario}, {summary.controller}: {summary.commands_compared} commands compared, "
        f"{summary.commands_differing} differing"
        + ("" if first_s is None else f", the first at {first_s:.0f} s")
    )
    if run.earlier is not None:
        print(f"The results before are now in {arguments.out / run.earlier}")
    print(f"Report: {run.folder / REPORT_FILE}")
    return 0 if complete else unfinished_status


def _prepare(arguments: Namespace) -> tuple["Replay", Callable[[], bool]]:
    from fuzzy_mpc.bag.reader import Bag, is_bag
    from fuzzy_mpc.replay.preparation import prepare_bag
    from fuzzy_mpc.replay.runner import replay_bag

    path, given, folder = arguments.recording, settings_from(arguments), arguments.out.absolute()
    if is_bag(path) or not path.is_file():
        bag = Bag(path)
        _refuse(
            arguments,
            ("site", "detectors", "dates", "device-column"),
            "an event log, and this is a bag",
        )
        replay = prepare_bag(bag, given, arguments.scenario, folder)
        return replay, partial(replay_bag, replay, bag, insist_on_ros=arguments.transport == "ros")
    from fuzzy_mpc.replay.event_files import LogForm
    from fuzzy_mpc.replay.watch import prepare_watch

    _refuse(arguments, ("scenario",), "a bag, and this is read as an event log")
    form = LogForm(arguments.dates, arguments.device_column)
    return prepare_watch(path, form, given, arguments.site, arguments.detectors, folder)


def _refuse(arguments: Namespace, flags: tuple[str, ...], purpose: str) -> None:
    for flag in flags:
        if getattr(arguments, flag.replace("-", "_")) is not None:
            raise InputError(f"{arguments.recording}: --{flag}: is for {purpose}: leave it out")
