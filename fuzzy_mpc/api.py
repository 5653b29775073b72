"""Running a simulation from Python."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import changed_settings, with_absolute_paths
from fuzzy_mpc.plants.ode import survey_plant
from fuzzy_mpc.session import carry_out
from fuzzy_mpc.settings import Settings
from ode_plants.description import Plant
from ode_plants.loading import forget_plant, hold_plant, refuse_while_importing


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
