"""One run from its input to its results, for the command line and for Python alike."""

import errno
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fuzzy_agents.errors import InputError
from fuzzy_mpc.plants.layout import BaseLayout
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.results.summary import RunFigures
from fuzzy_mpc.run.run import Run, prepare
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.folder import reserved

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Ending(NamedTuple):
    """How a run ended. `failure` is a process that died; the summary covers the time before."""

    run: Run
    summary: RunFigures
    failure: ChildProcessError | None


def carry_out(
    scenario: str,
    settings: Settings,
    folder: Path,
    *,
    layout: BaseLayout | None = None,
    show_progress: bool = False,
    report: bool = True,
    on_start: Callable[[Run], None] = lambda run: None,
) -> Ending:
    """Check the input, simulate, and write the results.

    Bad input leaves the folder as it was before. A full disk leaves what has been written.
    """
    run = None
    try:
        with reserved(folder):
            run = prepare(scenario, settings, folder, layout)
            on_start(run)
            complete, failure = _simulate(run, show_progress)
            return Ending(run, finish(run, complete, report=report), failure)
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        earlier = (
            f"; the run before is whole in {folder / run.earlier}" if run and run.earlier else ""
        )
        raise OSError(
            f"{folder}: the disk has no room for this run's files ({error.strerror}): "
            f"free some space, or name another --out{earlier}"
        ) from error


def _simulate(run: Run, show_progress: bool) -> tuple[bool, ChildProcessError | None]:
    if run.settings.transport == "ros":
        from fuzzy_mpc.ros.runner import run_ros as runner
    else:
        from fuzzy_mpc.loop.direct import run_direct as runner
    try:
        return runner(run, show_progress), None
    except ChildProcessError as error:
        return False, error
    except InputError:
        # SUMO reads routes as it goes, and a user's equations can fail at any time.
        run.withdraw()
        raise
