"""Each command in a module of its name, and here what commands share.

These modules import what is heavy only inside functions, so that help and usage errors
come at once.
"""

import argparse
import itertools
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuzzy_agents.errors import InputError

if TYPE_CHECKING:
    from fuzzy_mpc.settings import Settings

CONTROLLERS = (
    "coordinated",
    "decentralized",
    "untuned",
    "fixed",
    "actuated",
    "delay-based",
    "max-pressure",
    "max-wave",
    "retimed",
)
AGENT_CONTROLLERS = (*CONTROLLERS[:3], "max-pressure", "max-wave")
RULES = ("free", "agency")
SCENARIO_HELP = (
    "a .sumocfg, a plant's FILE.py, or a built-in name: district, arterial, balanced, cross, "
    "shift, nema-corridor, nema-corridor-peaked, nema-corridor-shifting, nema-avenue or tanks"
)
# Values stay text here: the settings' models check them, and know the defaults.
_OPTIONS: dict[str, dict[str, Any]] = {
    "controller": {"choices": CONTROLLERS, "metavar": "NAME", "help": "one of %(choices)s"},
    "rules": {"choices": RULES, "help": "any stage next, or the program's order with 7 s greens"},
    "timing": {
        "choices": ("adaptive", "split"),
        "help": "decide every second, or set the greens once a cycle",
    },
    "membership": {
        "choices": ("probabilistic", "type1", "fuzzy-fuzzy"),
        "help": "the kind of fuzzy sets",
    },
    "transport": {"choices": ("ros", "direct"), "help": "ROS 2 nodes, or one process"},
    "namespace": {"metavar": "NAME", "help": "the ROS namespace of all nodes and topics"},
    "seed": {"metavar": "N", "help": "seeds the traffic and the losses"},
    "delay": {"metavar": "SECONDS", "help": "how late measurements arrive"},
    "loss": {"metavar": "PROBABILITY", "help": "how often a measurement is lost"},
    "noise": {"choices": ("none", "typical", "poor"), "help": "how far detection errs"},
    "agents": {"metavar": "FILE", "help": "start from an earlier run's agents.json"},
    "record": {"action": "store_const", "const": True, "help": "write all topics to a rosbag2"},
    "realtime": {
        "metavar": "FACTOR",
        "help": "run free of lockstep, at this multiple of real time",
    },
    "events": {"action": "store_const", "const": True, "help": "export an Indiana event log"},
    "attach": {"metavar": "PORT", "help": "join a SUMO that listens for TraCI on this machine"},
    "gui": {"action": "store_const", "const": True, "help": "show the run in sumo-gui"},
    "config": {"metavar": "FILE.yaml", "type": Path, "help": "settings; flags override them"},
}


def add_options(parser: argparse.ArgumentParser, *names: str) -> None:
    """Add shared options, by their names."""
    for name in names:
        parser.add_argument(f"--{name}", **_OPTIONS[name])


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


def settings_from(arguments: argparse.Namespace) -> "Settings":
    """Defaults, then --config, then whichever flags the command has."""
    from fuzzy_mpc.config_file import FLAGS, load_settings

    return load_settings(arguments.config, {flag: getattr(arguments, flag, None) for flag in FLAGS})


def paired_seeds(settings: "Settings", arguments: argparse.Namespace) -> range:
    """As many as --seeds asks for, from the settings' own on."""
    from fuzzy_mpc.settings import LARGEST_SEED

    seeds = range(settings.seed, settings.seed + arguments.seeds)
    if seeds[-1] > LARGEST_SEED:
        raise InputError(f"{arguments.config}: seed: leaves no room for the later seeds: lower it")
    return seeds


def new_folder(source: str) -> Path:
    """Where the results go without --out."""
    name = f"{Path(source).stem[:100]}-{time.strftime('%Y%m%d-%H%M%S')}"
    folders = (Path("results", name if n == 1 else f"{name}-{n}") for n in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())
