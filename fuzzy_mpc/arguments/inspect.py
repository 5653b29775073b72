"""The arguments of `fuzzy-mpc inspect`."""

from argparse import ArgumentParser

from fuzzy_mpc.arguments import SCENARIO_HELP, add_options

SUMMARY = "show what is derived for each signal"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("scenario", metavar="SCENARIO", help=SCENARIO_HELP)
    add_options(parser, "timing", "membership", "config", "agents")
    add("--rules", action="store_true", help="print the rule bases instead")
