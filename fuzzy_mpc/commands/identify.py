"""`fuzzy-mpc identify`."""

import csv
from argparse import ArgumentParser, Namespace
from pathlib import Path

SUMMARY = "fit and compare the three model classes on a CSV file or a bag"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("data", type=Path, metavar="DATA", help="a CSV file with a row for each time, or a bag")
    add("--out", type=Path, metavar="DIR", required=True, help="gets the model and the report")
    for flag, meaning in (
        ("--states", "the columns to predict; default: guessed"),
        ("--inputs", "the columns that a controller sets"),
        ("--disturbances", "the other columns that act on the states"),
        ("--ignore", "columns to leave out"),
        ("--time", "the time column, or one of dates and one of times of day"),
    ):
        add(flag, type=_names, action="extend", default=[], metavar="NAME,...", help=meaning)
    add("--scenario", metavar="FILE.py", help="for a bag of your own plant: that plant")
    add("--decimal", choices=("auto", "point", "comma"), default="auto", help="the decimal mark")


def _names(text: str) -> list[str]:
    """Names with commas between them. One that holds a comma stands in double quotes."""
    row = next(csv.reader([" ".join(text.split())], skipinitialspace=True), [])
    return [name for name in row if name]


def execute(arguments: Namespace) -> int:
    """Read the data, fit the models, and write them with their comparison."""
    from fuzzy_mpc.identify.outcome import REPORT_FILE, identify
    from fuzzy_mpc.identify.roles import ROLES, Choices

    folder = arguments.out
    named = {flag: getattr(arguments, flag) for flag in (*ROLES, "time", "ignore")}
    choices = Choices(named, None if arguments.decimal == "auto" else arguments.decimal)
    outcome, earlier = identify(arguments.data, folder, choices, arguments.scenario)
    print(*outcome.notes, sep="\n", end="\n\n")
    for finding in outcome.findings:
        print(finding.text(), end="\n\n")
    print("Errors are one step ahead. The score is their mean as a share of those of no change.")
    if earlier is not None:
        print(f"The results before are now in {folder / earlier}")
    print(f"Model: {outcome.usage.format(folder / outcome.file)}")
    print(f"Report: {(folder / REPORT_FILE).absolute()}")
    return 0
