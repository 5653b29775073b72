"""`fuzzy-mpc run`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from fuzzy_mpc.commands import SCENARIO_HELP, add_options, new_folder, settings_from
from fuzzy_mpc.terminal.status import INTERRUPTED, complain

SUMMARY = "simulate a scenario and write a report"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("scenario", nargs="?", default="arterial", metavar="SCENARIO", help=SCENARIO_HELP)
    add_options(parser, "controller", "rules", "timing", "membership", "transport", "seed")
    add_options(parser, "delay", "loss", "namespace", "noise")
    add_options(parser, "agents", "record", "events", "realtime", "attach", "gui", "config")
    add("--model", action="append", metavar="FILE", help="start a plant's unit from `identify`")
    add("--out", type=Path, metavar="DIR", help="default: a new folder in results/")


def execute(arguments: Namespace) -> int:
    """Check the input, simulate, and write the results."""
    from fuzzy_mpc.api import carry_out
    from fuzzy_mpc.config_file import naming
    from fuzzy_mpc.results.lines import show
    from fuzzy_mpc.run.run import REPORT_FILE

    settings = settings_from(arguments)
    folder = arguments.out or new_folder(arguments.scenario)
    with naming(arguments.config):
        run, summary, failure = carry_out(arguments.scenario, settings, folder, show_progress=True)
    if failure is not None:
        complain(failure)
    show(summary)
    if run.earlier is not None:
        print(f"The run before is now in {folder / run.earlier}")
    print(f"Report: {run.folder / REPORT_FILE}")
    return 0 if summary.complete else 1 if failure else INTERRUPTED
