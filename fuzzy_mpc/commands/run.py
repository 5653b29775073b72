"""`fuzzy-mpc run`."""

import sys
import time
from argparse import Namespace
from itertools import count
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.cli import INTERRUPTED
from fuzzy_mpc.commands.common import naming, settings_from, warn, warn_left_alone
from fuzzy_mpc.folder import reserved
from fuzzy_mpc.results import Summary, finish
from fuzzy_mpc.run import REPORT_FILE, Run, prepare
from fuzzy_mpc.tables import number


def execute(arguments: Namespace) -> int:
    """Check the input, simulate, and write the results."""
    settings = settings_from(arguments)
    folder = arguments.out or _new_folder(arguments.scenario)
    with reserved(folder), naming(arguments.config):
        run = prepare(arguments.scenario, settings, folder)
        warn_left_alone(run.layout)
        unfinished_status = INTERRUPTED
        try:
            complete = _simulate(run)
        except ChildProcessError as error:
            print(f"fuzzy-mpc: {error}", file=sys.stderr)
            complete, unfinished_status = False, 1
        except InputError:
            # SUMO reads routes as it goes, so it can find a mistake late.
            run.withdraw()
            raise
        summary = finish(run, complete)
    _show(summary)
    if run.earlier is not None:
        print(f"The run before is now in {folder / run.earlier}")
    print(f"Report: {run.folder / REPORT_FILE}")
    return 0 if complete else unfinished_status


def _new_folder(scenario: str) -> Path:
    name = f"{Path(scenario).stem[:100]}-{time.strftime('%Y%m%d-%H%M%S')}"
    folders = (Path("results", name if n == 1 else f"{name}-{n}") for n in count(1))
    return next(folder for folder in folders if not folder.exists())


def _simulate(run: Run) -> bool:
    if run.settings.transport == "ros":
        from fuzzy_mpc.ros_runner import run_ros

        return run_ros(run, show_progress=True)
    from fuzzy_mpc.direct_runner import run_direct

    return run_direct(run, show_progress=True)


def _show(summary: Summary) -> None:
    if not summary.complete:
        warn(f"stopped after {summary.simulated_s:.0f} simulated seconds; the results cover those")
    if summary.gridlock:
        warn(f"gridlock: no vehicle arrived for {summary.longest_standstill_s:.0f} s")
    if summary.failed_solves:
        warn(f"{summary.failed_solves} retunings failed to solve; the report lists them")
    delay = "none" if summary.mean_delay_s is None else f"{summary.mean_delay_s:.1f} s"
    print(
        f"{summary.scenario}, {summary.controller}: {summary.trips} trips, mean delay {delay}, "
        f"total travel time {summary.total_travel_time_min:.0f} min, "
        f"safety violations: {number(summary.safety_violations, 0)}"
    )
