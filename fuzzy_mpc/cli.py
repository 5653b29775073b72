"""The command line. It imports nothing heavy, so that help and usage errors come at once."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from fuzzy_agents.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130

CONTROLLERS = (
    "coordinated",
    "decentralized",
    "untuned",
    "fixed",
    "actuated",
    "delay-based",
    "max-pressure",
)
_SCENARIO = "a .sumocfg file, or a built-in name: arterial, balanced, cross or shift"
# Values stay text here: the settings' models check them, and know the defaults.
_OPTIONS: dict[str, dict[str, Any]] = {
    "controller": {"choices": CONTROLLERS, "metavar": "NAME", "help": "one of %(choices)s"},
    "timing": {
        "choices": ("adaptive", "split"),
        "help": "decide every second, or set the greens once a cycle",
    },
    "membership": {
        "choices": ("probabilistic", "type1", "fuzzy-fuzzy"),
        "help": "the kind of fuzzy sets",
    },
    "transport": {"choices": ("ros", "direct"), "help": "ROS 2 nodes, or one process"},
    "seed": {"metavar": "N", "help": "seeds the traffic and the losses"},
    "delay": {"metavar": "SECONDS", "help": "how late measurements arrive"},
    "loss": {"metavar": "PROBABILITY", "help": "how often a measurement is lost"},
    "agents": {"metavar": "FILE", "help": "start from an earlier run's agents.json"},
    "gui": {"action": "store_const", "const": True, "help": "show the run in sumo-gui"},
    "config": {"metavar": "FILE.yaml", "type": Path, "help": "settings; flags override them"},
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}: see `{self.prog} --help`")


def count(text: str) -> int:
    """An argument that counts something."""
    if not text.isdecimal() or not 1 <= int(text) <= 10_000:
        raise argparse.ArgumentTypeError(f"{text!r} is not allowed: give a number from 1 to 10000")
    return int(text)


def controller_list(text: str) -> list[str]:
    """An argument that names controllers, with commas between them."""
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in CONTROLLERS:
            raise argparse.ArgumentTypeError(
                f"{name!r} is no controller: choose from {', '.join(CONTROLLERS)}"
            )
    return list(dict.fromkeys(names))


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="fuzzy-mpc",
        description="Traffic signal control by type-2 fuzzy agents that an MPC retunes.",
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, summary: str, options: Sequence[str]) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog="The first choice of each list is the default.",
            allow_abbrev=False,
        )
        for option in options:
            command.add_argument(f"--{option}", **_OPTIONS[option])
        return command

    run = add("run", "simulate a scenario and write a report", list(_OPTIONS))
    run.add_argument("scenario", nargs="?", default="arterial", metavar="SCENARIO", help=_SCENARIO)
    run.add_argument("--out", type=Path, metavar="DIR", help="default: a new folder in results/")

    shared = ("timing", "membership", "config")
    compare = add("compare", "compare controllers on paired seeds", (*shared, "delay", "loss"))
    compare.add_argument("scenarios", nargs="+", metavar="SCENARIO", help=_SCENARIO)
    compare.add_argument(
        "--out", type=Path, metavar="DIR", required=True, help="finished runs in it are reused"
    )
    compare.add_argument("--seeds", type=count, default=5, metavar="N", help="default: 5")
    compare.add_argument(
        "--controllers",
        type=controller_list,
        default=CONTROLLERS,
        metavar="NAME,...",
        help="the first is set against each of the others; default: all",
    )
    compare.add_argument("--jobs", type=count, metavar="N", help="default: one per core")

    inspect = add("inspect", "show what is derived for each signal", (*shared, "agents"))
    inspect.add_argument("scenario", metavar="SCENARIO", help=_SCENARIO)
    inspect.add_argument("--rules", action="store_true", help="print the rule bases instead")
    return parser


def use_one_thread() -> None:
    """Call before NumPy loads. Our matrices are small, and threads would only fight for cores."""
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    use_one_thread()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parser().parse_args(argv)
        status: int = import_module(f"fuzzy_mpc.commands.{arguments.command}").execute(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"fuzzy-mpc: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("fuzzy-mpc: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has gone; Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"fuzzy-mpc: {error}", file=sys.stderr)
        return 1
    return status
