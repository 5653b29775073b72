"""The arguments of `fuzzy-mpc field`."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

from fuzzy_mpc.arguments import add_options

SUMMARY = "watch or drive signal controllers over NTCIP 1202"
EMULATED = ("nema-corridor", "nema-corridor-peaked", "nema-corridor-shifting")
"""The names that stand for a site with its emulator."""


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("site", metavar="SITE.yaml", help=f"or, to try it on an emulator: {', '.join(EMULATED)}")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--control", action="store_true", help="write holds, force-offs, omits and calls"
    )
    mode.add_argument(
        "--check", action="store_true", help="list what is unsafe or disagrees, and draft the site"
    )
    add("--controller", choices=("coordinated", "decentralized", "untuned", "max-pressure"))
    add_options(parser, "timing", "membership", "transport", "agents", "record", "config")
    add("--duration", type=_seconds, metavar="SECONDS", help="default: until Ctrl-C")
    add("--realtime", metavar="FACTOR", help="keep pace with `emulate --realtime FACTOR`")
    add("--seed", metavar="N", help="seeds a built-in corridor's traffic")
    add(
        "--bridge-only",
        action="store_true",
        help="start no agents or coordinator, and join the environment's ROS domain",
    )
    add("--out", type=Path, metavar="DIR", help="default: a new folder in results/")


def _seconds(text: str) -> int:
    if not text.isdecimal() or not 1 <= float(text) <= 1e8:
        raise ArgumentTypeError(f"{text!r} is not allowed: give a whole number of seconds from 1")
    return int(text)
