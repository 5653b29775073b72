import json
from xml.sax.saxutils import quoteattr

import pytest

from fuzzy_mpc.cli import main
from sim_bridge.scenarios.builtin import write_scenario


@pytest.fixture(scope="session")
def make_scenario(tmp_path_factory):
    """Writes the built-in network as a user's own scenario, with other ids if asked."""
    source = write_scenario("balanced", tmp_path_factory.mktemp("source")).parent

    def make(folder, name="town", end_s=60, ids=None, routes=None, options=""):
        folder.mkdir(parents=True, exist_ok=True)
        net = (source / "network.net.xml").read_text()
        for old, new in (ids or {}).items():
            for key in (" tl=", "<tlLogic id="):
                net = net.replace(f'{key}"{old}"', key + quoteattr(new))
        (folder / "net.xml").write_text(net, encoding="utf-8")
        (folder / "rou.xml").write_text(routes or (source / "balanced.rou.xml").read_text())
        path = folder / f"{name}.sumocfg"
        path.write_text(
            '<configuration><net-file value="net.xml"/><route-files value="rou.xml"/>'
            f'<end value="{end_s}"/>{options}</configuration>'
        )
        return path

    return make


@pytest.fixture
def command(capfd):
    """Runs `fuzzy-mpc`, and gives its exit status, output and error output."""
    return lambda *words: (main([str(word) for word in words]), *capfd.readouterr())


@pytest.fixture
def refused(command):
    """Runs `fuzzy-mpc` on bad input, and gives its one message."""

    def run(*words):
        status, _, message = command(*words)
        assert status == 2
        assert message.count("\n") == 1, message
        return message

    return run


@pytest.fixture(scope="session")
def read_json():
    def reject(constant):
        raise AssertionError(f"{constant} is not JSON")

    return lambda path: json.loads(path.read_text(), parse_constant=reject)
