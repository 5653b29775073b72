"""`fuzzy-mpc reproduce`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from fuzzy_agents.errors import InputError
from fuzzy_mpc.commands import add_options, count, paired_seeds, settings_from
from fuzzy_mpc.terminal.status import INTERRUPTED

if TYPE_CHECKING:
    from fuzzy_mpc.paper.study import Study

SUMMARY = "run the paper's study, and say which of its claims hold"
DEMANDS = ("balanced", "arterial", "cross", "shift")
_LEAST_CYCLES = 40
"""Four fifths of these are about one for each of a rule base's 32 parameters."""


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("--out", type=Path, metavar="DIR", required=True, help="finished runs in it are reused")
    add("--seeds", type=count, default=10, metavar="N", help="default: 10")
    add(
        "--demands",
        nargs="+",
        choices=DEMANDS,
        default=DEMANDS,
        metavar="NAME",
        help="some of %(choices)s; default: all",
    )
    add("--cycles", type=count, default=200, metavar="N", help="to identify from; default: 200")
    add_options(parser, "config")
    add("--jobs", type=count, metavar="N", help="default: one per core")


def execute(arguments: Namespace) -> int:
    """Run the study, and print its tables and verdicts."""
    from fuzzy_mpc.run.run import REPORT_FILE
    from fuzzy_mpc.storage.tables import text_table

    study = reproduce(arguments)
    if study is None:
        return INTERRUPTED
    for rows in (study.modelling_rows(), study.travel_time_rows(), study.effort_rows()):
        print(text_table(rows), end="\n\n")
    for claim, paper, ours, verdict in study.claim_rows()[1:]:
        print(f"{verdict}: {claim}\n    Paper: {paper}\n    Ours:  {ours}")
    print(f"\n{study.verdict()}\nReport: {(arguments.out / REPORT_FILE).absolute()}")
    return 0


def reproduce(arguments: Namespace) -> "Study | None":
    """Do what is missing of the study and write its files. None if Ctrl-C cut that short."""
    from fuzzy_mpc.config_file import naming
    from fuzzy_mpc.paper.case import TIMING
    from fuzzy_mpc.paper.folder import complete_study

    settings, folder = settings_from(arguments).changed(TIMING), arguments.out
    seeds = paired_seeds(settings, arguments)
    if arguments.cycles < _LEAST_CYCLES:
        raise InputError(f"--cycles: {arguments.cycles} are too few: give {_LEAST_CYCLES} or more")
    with naming(arguments.config):
        return complete_study(
            folder, settings, seeds, arguments.demands, arguments.cycles, arguments.jobs
        )
