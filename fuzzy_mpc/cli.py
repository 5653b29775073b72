"""The command line. It imports nothing heavy, so that help and usage errors come at once."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from os.path import isfile
from pkgutil import iter_modules
from typing import NoReturn

import fuzzy_mpc.commands
from fuzzy_agents.errors import InputError
from fuzzy_mpc.terminal.hangup import hangup_as_interrupt, outliving_the_terminal
from fuzzy_mpc.terminal.status import BAD_INPUT, INTERRUPTED, complain

_ALLOCATIONS_PER_COLLECTION = 50_000
"""At Python's own rate, the collector walks a city's network over and over as it is built."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}: see `{self.prog} --help`")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="fuzzy-mpc",
        description="Traffic signal control by type-2 fuzzy agents that an MPC retunes.",
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for _, name, _ in iter_modules(fuzzy_mpc.commands.__path__):
        module = import_module(f"fuzzy_mpc.commands.{name}")
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=f"{module.SUMMARY[0].upper()}{module.SUMMARY[1:]}.",
            epilog="The first choice of each list is the default.",
            allow_abbrev=False,
        )
        module.add_to(command)
        command.set_defaults(execute=module.execute)
    return parser


def _with_rules_joined(argv: Sequence[str]) -> list[str]:
    """`inspect --rules` takes no value, and may stand before a scenario's file of any name."""
    words: list[str] = []
    for word in argv:
        if words[-1:] == ["--rules"] and word in fuzzy_mpc.commands.RULES and not isfile(word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def use_one_thread() -> None:
    """Call before NumPy loads. Our matrices are small, and threads would only fight for cores."""
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    use_one_thread()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with outliving_the_terminal(), hangup_as_interrupt():
        return _execute(argv)


def _execute(argv: Sequence[str] | None) -> int:
    try:
        arguments = _parser().parse_args(_with_rules_joined(sys.argv[1:] if argv is None else argv))
        status: int = arguments.execute(arguments)
        sys.stdout.flush()
    except InputError as error:
        complain(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has gone; Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        complain(error)
        return 1
    return status
