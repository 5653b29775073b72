"""The arguments of `fuzzy-mpc host`."""

from argparse import ArgumentParser
from pathlib import Path

SUMMARY = "run this machine's nodes of a deployment"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("deployment", type=Path, metavar="DEPLOYMENT", help="the folder that `deploy` wrote")
    add("name", metavar="HOST", help="this machine's name in the hosts file")
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="for saved agents and results; default: results/HOST",
    )
    add("--control", action="store_true", help="let a site's bridge drive its controllers")
    add("--bridge-only", action="store_true", help="leave its other nodes to another process")
    add(
        "--environment",
        action="store_true",
        help="only print the shell's exports with which `monitor` joins the graph",
    )
