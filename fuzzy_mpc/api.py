"""One run from its input to its results, for Python and for the command line alike."""

import errno
import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import changed_settings, with_absolute_paths
from fuzzy_mpc.plants.layout import BaseLayout
from fuzzy_mpc.plants.ode import survey_plant
from fuzzy_mpc.plants.traffic import warn_left_alone
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.results.summary import RunFigures
from fuzzy_mpc.run.run import Run, prepare
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.folder import reserved
from ode_plants.description import Plant
from ode_plants.loading import forget_plant, hold_plant, refuse_while_importing

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Ending(NamedTuple):
    """How a run ended. `failure` is a process that died; the summary covers the time before."""

    run: Run
    summary: RunFigures
    failure: ChildProcessError | None


def simulate(
    plant: Plant | str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    controller: str = "coordinated",
    transport: str = "direct",
    seed: int = 1,
    settings: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Do what `fuzzy-mpc run` does, and return the content of summary.json.

    `plant` is a Plant, or any scenario that the command takes. The run's files go into the
    folder `out`; without one, none are kept. `settings` has keys such as `delay_s` or
    `agent.membership`. Raises InputError for bad input, and ChildProcessError if a node dies.
    """
    refuse_while_importing()
    if not isinstance(plant, Plant | str | os.PathLike):
        raise InputError(f"simulate: plant: {plant!r:.60} is not allowed: give a Plant or a name")
    if not isinstance(settings, Mapping | None):
        raise InputError('simulate: settings: give a dict, such as {"delay_s": 5}')
    changes = {"controller": controller, "transport": transport, "seed": seed, **(settings or {})}
    checked = with_absolute_paths(changed_settings(Settings(), changes, "simulate"))
    with ExitStack() as held:
        scenario, layout = "", None
        if isinstance(plant, Plant):
            source = hold_plant(plant)
            held.callback(forget_plant, source)
            layout = survey_plant(source, checked)
        else:
            scenario = os.fspath(plant)
        folder = Path(held.enter_context(TemporaryDirectory()) if out is None else out)
        ending = carry_out(scenario, checked, folder, layout=layout, report=out is not None)
    if ending.failure is not None:
        raise ending.failure
    if not ending.summary.complete:
        # The runner held Ctrl-C back, so that the results so far could be written.
        raise KeyboardInterrupt
    return ending.summary.model_dump(mode="json")


def carry_out(
    scenario: str,
    settings: Settings,
    folder: Path,
    *,
    layout: BaseLayout | None = None,
    show_progress: bool = False,
    report: bool = True,
) -> Ending:
    """Check the input, simulate, and write the results.

    Bad input leaves the folder as it was before. A full disk leaves what has been written.
    """
    run = None
    try:
        with reserved(folder):
            run = prepare(scenario, settings, folder, layout)
            if show_progress:
                warn_left_alone(run.layout)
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
