"""The arguments of `fuzzy-mpc compare`."""

from argparse import ArgumentParser
from pathlib import Path

from fuzzy_mpc.arguments import CONTROLLERS, SCENARIO_HELP, add_options, controller_list, count

SUMMARY = "compare controllers on paired seeds"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("scenarios", nargs="+", metavar="SCENARIO", help=SCENARIO_HELP)
    add_options(parser, "timing", "membership", "config", "delay", "loss")
    add("--out", type=Path, metavar="DIR", required=True, help="finished runs in it are reused")
    add("--seeds", type=count, default=5, metavar="N", help="default: 5")
    add(
        "--controllers",
        type=controller_list,
        default=CONTROLLERS,
        metavar="NAME,...",
        help="the first is set against each of the others; default: all",
    )
    add("--jobs", type=count, metavar="N", help="default: one per core")
