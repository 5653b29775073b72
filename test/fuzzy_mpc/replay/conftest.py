import shutil
from contextlib import closing

import pytest

from fuzzy_mpc.cli import main
from fuzzy_mpc.config_file import load_settings
from fuzzy_mpc.loop.direct import ticks
from fuzzy_mpc.run.run import prepare

# These settings retune early, so that the commands depend on the coordinator.
SHORT = """
seed: 3
delay_s: 2
loss: 0.2
record: true
transport: direct
agent: {tune_every: 1}
traffic: {timing: split}
coordinator: {least_gain: 0}
simulation: {duration_s: 200}
"""


@pytest.fixture(scope="session")
def config(tmp_path_factory):
    path = tmp_path_factory.mktemp("config") / "short.yaml"
    path.write_text(SHORT)
    return path


@pytest.fixture(scope="session")
def record(config):
    """Records a run in one process, without a report."""

    def run(folder, changes=None, scenario="arterial"):
        prepared = prepare(str(scenario), load_settings(config).changed(changes or {}), folder)
        with closing(ticks(prepared)) as simulation:
            for _ in simulation:
                pass
        return prepared

    return run


@pytest.fixture(scope="session")
def recorded(record, tmp_path_factory):
    return record(tmp_path_factory.mktemp("recorded"))


@pytest.fixture(scope="session")
def bag(recorded, tmp_path_factory):
    """The recorded bag, far from its run."""
    return shutil.copytree(recorded.folder / "bag", tmp_path_factory.mktemp("copy") / "a #1?%20")


@pytest.fixture
def replay(tmp_path, read_json):
    """Runs `fuzzy-mpc replay` into `out`, and gives the summary."""

    def run(source, *flags):
        assert main(["replay", str(source), "--out", str(tmp_path / "out"), *map(str, flags)]) == 0
        return read_json(tmp_path / "out" / "summary.json")

    return run
