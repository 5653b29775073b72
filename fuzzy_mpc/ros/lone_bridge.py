"""A bridge that was started by hand does for itself what `fuzzy-mpc run` does around one."""

import shutil
from collections.abc import Callable

from fuzzy_agents.errors import InputError
from fuzzy_mpc.plants.traffic import SCENARIO_FOLDER
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.run.run import RUN_FILE, RUN_FILES, SETTINGS_FILE, STATE_FOLDER, Run
from fuzzy_mpc.storage import folder as folders

_DESCRIPTION = (RUN_FILE, SETTINGS_FILE)
_STILL_IN_USE = (
    *_DESCRIPTION,
    SCENARIO_FOLDER,
    STATE_FOLDER,
    "initial-agents.json",
    "node-parameters.yaml",
)


def run_alone(run: Run, serve: Callable[[], bool]) -> bool:
    """Set the last bridge's results aside, `serve`, and write the new ones."""
    outputs = [name for name in RUN_FILES if name not in _STILL_IN_USE]
    with folders.reserved(run.folder):
        earlier = folders.set_aside(run.folder, outputs)
        try:
            complete = serve()
        except InputError:
            folders.put_back(run.folder, outputs, earlier)
            raise
        for name in _DESCRIPTION if earlier else ():
            shutil.copy(run.folder / name, run.folder / str(earlier))
        finish(run, complete)
    return complete
