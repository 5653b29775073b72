"""What the commands share."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import FLAGS, load_settings
from fuzzy_mpc.plants.layout import BaseLayout
from fuzzy_mpc.plants.traffic import Layout
from fuzzy_mpc.settings import Settings

_MOST_WARNINGS = 10
# SUMO writes no tripinfo for a vehicle that it discards, or that lacks the device.
_DROPS_TRIPS = ("max-depart-delay", "device.tripinfo.probability", "device.tripinfo.explicit")


def settings_from(arguments: Namespace) -> Settings:
    """Defaults, then --config, then whichever flags the command has."""
    return load_settings(arguments.config, {flag: getattr(arguments, flag, None) for flag in FLAGS})


@contextmanager
def naming(config: Path | None) -> Iterator[None]:
    """Add the file's name to a mistake in the settings that only the network could show."""
    try:
        yield
    except InputError as error:
        if config is None or not str(error).startswith(("signals.", "signals:")):
            raise
        raise InputError(f"{config}: {error}") from error


def warn(message: str) -> None:
    """Tell the user of something that does not stop the command."""
    print(f"fuzzy-mpc: warning: {message}", file=sys.stderr)


def warn_left_alone(layout: BaseLayout) -> None:
    """Say which signals stay on their own programs and why, and whether trips go uncounted."""
    if not isinstance(layout, Layout):
        return
    for option in _DROPS_TRIPS:
        if not layout.scenario.options.get(option, "-").startswith("-"):
            warn(f"{layout.scenario.config}: {option} can leave trips out of all figures")
    left_alone = list(layout.network.left_alone.items())
    for signal, reason in left_alone[:_MOST_WARNINGS]:
        warn(f"{layout.name}: signal {signal!r} stays on its own program: {reason}")
    if left_alone[_MOST_WARNINGS:]:
        warn(f"{len(left_alone) - _MOST_WARNINGS} more do too: `fuzzy-mpc inspect` lists them")
