"""The arguments of `fuzzy-mpc deploy`."""

from argparse import ArgumentParser
from pathlib import Path

from fuzzy_mpc.arguments import add_options

SUMMARY = "write the folder from which several machines run their nodes"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("hosts", type=Path, metavar="HOSTS.yaml", help="the plant, and which node runs where")
    add("--controller", choices=("coordinated", "decentralized", "untuned", "max-pressure"))
    add_options(parser, "timing", "membership", "seed", "agents", "record", "config")
    add("--realtime", metavar="FACTOR", help="a simulation's multiple of real time; default: 1")
    add("--out", type=Path, required=True, metavar="DIR", help="the folder to copy to each machine")
