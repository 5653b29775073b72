"""The arguments of `fuzzy-mpc run`."""

from argparse import ArgumentParser
from pathlib import Path

from fuzzy_mpc.arguments import SCENARIO_HELP, add_options

SUMMARY = "simulate a scenario and write a report"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("scenario", nargs="?", default="arterial", metavar="SCENARIO", help=SCENARIO_HELP)
    add_options(parser, "controller", "timing", "membership", "transport", "seed", "delay", "loss")
    add_options(parser, "agents", "record", "events", "realtime", "attach", "gui", "config")
    add("--model", action="append", metavar="FILE", help="start a plant's unit from `identify`")
    add("--out", type=Path, metavar="DIR", help="default: a new folder in results/")
