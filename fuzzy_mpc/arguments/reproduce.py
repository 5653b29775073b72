"""The arguments of `fuzzy-mpc reproduce`."""

from argparse import ArgumentParser
from pathlib import Path

from fuzzy_mpc.arguments import add_options, count

SUMMARY = "run the paper's study, and say which of its claims hold"
DEMANDS = ("balanced", "arterial", "cross", "shift")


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
