"""`fuzzy-mpc field`."""

import sys
import time
from argparse import Namespace
from itertools import count
from pathlib import Path

from tqdm import tqdm

from fuzzy_agents.errors import InputError
from fuzzy_mpc.arguments.field import EMULATED
from fuzzy_mpc.cli import INTERRUPTED
from fuzzy_mpc.commands.common import settings_from
from fuzzy_mpc.field.check import check_site, write_draft
from fuzzy_mpc.field.start import Options, run_emulated, run_site
from fuzzy_mpc.field.summary import FieldSummary
from fuzzy_mpc.plants.site_file import read_site
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.folder import make_folder, reserved

_NOT_READY = 1


def execute(arguments: Namespace) -> int:
    """Check a site, watch it or drive it."""
    path = Path(arguments.site)
    is_emulated = arguments.site in EMULATED and not path.is_file()
    if arguments.check:
        if is_emulated:
            raise InputError(f"--check: needs a site file: `fuzzy-mpc emulate {path}` writes one")
        return _check(path, arguments.out)
    settings = settings_from(arguments)
    _refuse_unused(settings, arguments.config)
    options = Options(
        arguments.control, arguments.duration, arguments.bridge_only, _tell, is_emulated
    )
    folder = arguments.out or _new_folder(path)
    with reserved(folder):
        if is_emulated:
            summary, traffic = run_emulated(arguments.site, settings, folder, options)
            delay = "none" if traffic.mean_delay_s is None else f"{traffic.mean_delay_s:.1f} s"
            print(
                f"{traffic.scenario}: {traffic.trips} trips, mean delay {delay}, longest wait of a "
                f"call {traffic.longest_call_wait_s:.0f} s, "
                f"safety violations: {traffic.safety_violations}"
            )
        else:
            summary = run_site(path, settings, folder, options)
    _show(summary)
    print(f"Results: {folder.absolute()}")
    return 0 if summary.complete else INTERRUPTED


def _check(path: Path, folder: Path | None) -> int:
    site = read_site(path)
    checked = check_site(site, path)
    for each in checked:
        print(f"{each.drafted.id}: {each.description}")
        for finding in each.findings:
            print(f"  {finding.kind}: {finding.text}")
    if folder is not None:
        make_folder(folder)
    if drafted := write_draft(site, checked, (folder or path.parent) / path.name):
        print(f"Draft: {drafted}")
    bars = sum(finding.bars_control for each in checked for finding in each.findings)
    print(f"Not ready for --control: {bars} to mend." if bars else "Nothing bars --control.")
    return _NOT_READY if bars else 0


def _refuse_unused(settings: Settings, config: Path | None) -> None:
    """A limit that is set in the wrong file must not seem to hold."""
    if settings.signals != Settings().signals:
        raise InputError(
            f"{config}: signals: is for simulations: set max_wait_s, max_hold_s and order "
            "in the site file"
        )


def _new_folder(site: Path) -> Path:
    name = f"{site.stem[:100]}-{time.strftime('%Y%m%d-%H%M%S')}"
    folders = (Path("results", name if n == 1 else f"{name}-{n}") for n in count(1))
    return next(folder for folder in folders if not folder.exists())


def _tell(line: str) -> None:
    tqdm.write(line, file=sys.stderr)


def _show(summary: FieldSummary) -> None:
    for name, figures in summary.controllers.items():
        modes = ", ".join(f"{mode} {seconds} s" for mode, seconds in figures.seconds.items())
        print(f"{name}: {modes or 'not polled'}, {figures.sets} SETs")
