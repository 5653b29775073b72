"""Each command's arguments, in a module of its name, and here those that commands share.

These modules import nothing heavy, so that help and usage errors come at once.
"""

import argparse
from pathlib import Path
from typing import Any

CONTROLLERS = (
    "coordinated",
    "decentralized",
    "untuned",
    "fixed",
    "actuated",
    "delay-based",
    "max-pressure",
)
SCENARIO_HELP = (
    "a .sumocfg, a plant's FILE.py, or a built-in name: arterial, balanced, cross, shift, "
    "nema-corridor, nema-corridor-peaked, nema-corridor-shifting or tanks"
)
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
