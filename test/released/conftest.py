import json
import os
import random
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from fuzzy_mpc.cli import main

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def surface():
    return json.loads((HERE / "surface.json").read_text())


@pytest.fixture
def old(tmp_path):
    """A copy of the specimens, as if they had been made where it lies."""
    folder = shutil.copytree(HERE / "specimens", tmp_path / "old")
    for path in folder.rglob("*.json"):
        path.write_text(path.read_text().replace("/old/specimens", str(folder)))
    return folder


@pytest.fixture
def succeed(capfd):
    """Runs `fuzzy-mpc`, which must succeed, and gives its output."""

    def run(*words):
        status = main([str(word) for word in words])
        printed, errors = capfd.readouterr()
        assert status == 0, errors
        return printed

    return run


@pytest.fixture
def domain():
    """A ROS domain that no run takes meanwhile, since its last port is bound."""
    pytest.importorskip("fuzzy_mpc_msgs")
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as lock:
        for number in random.sample(range(10, 102), 92):
            with suppress(OSError):
                lock.bind(("127.0.0.1", 7400 + 250 * number + 249))
                break
        yield number


@pytest.fixture
def start(domain):
    """Starts Python with these arguments in the test's domain, and ends it with the test."""
    environment = {**os.environ, "ROS_DOMAIN_ID": str(domain)}
    with ExitStack() as held:

        def run(*words):
            command = [sys.executable, *map(str, words)]
            process = subprocess.Popen(command, env=environment, cwd=HERE.parents[1])
            held.enter_context(process)
            held.callback(process.terminate)
            return process

        yield run
