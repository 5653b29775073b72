"""Real commands whose terminal closes, and whose nodes hang or are killed."""

import json
import os
import pty
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import pytest

from fuzzy_mpc.storage.saved_agents import read_agents
from test.fuzzy_mpc.ros.test_runner import PATIENCE_S, ROOT, nodes_of, trips, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are found in /proc")


@contextmanager
def under_way(folder, *words, before=(), errors=subprocess.PIPE, **streams):
    """A long command in a session of its own, once its trace shows that it simulates."""
    config = folder.with_name("long.yaml")
    config.write_text("simulation: {duration_s: 80000}\n")
    command = [*before, sys.executable, "-m", "fuzzy_mpc", *words, "--config", config]
    with subprocess.Popen(
        [*map(str, command), "--out", str(folder)],
        cwd=ROOT,
        stderr=errors,
        text=True,
        start_new_session=not before or before[0] != "setsid",
        **streams,
    ) as parent:
        try:
            wait_until(lambda: parent.poll() is not None or lines(folder) > 6)
            yield parent
        finally:
            for pid in (parent.pid, *nodes_of(folder).values()):
                with suppress(ProcessLookupError):
                    os.killpg(pid, signal.SIGKILL)


def lines(folder):
    return sum(path.read_text().count("\n") for path in folder.rglob("trace.jsonl"))


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


@pytest.mark.parametrize("transport", ["direct", "ros"])
def test_a_terminal_that_closes_ends_a_run_as_ctrl_c_does(tmp_path, transport):
    folder, (window, terminal) = tmp_path / "out", pty.openpty()
    words = ["run", "--controller", "untuned", "--transport", transport]
    streams = {"stdin": terminal, "stdout": terminal, "errors": terminal}
    with under_way(folder, *words, before=["setsid", "--ctty"], **streams) as parent:
        os.close(terminal)
        os.close(window)
        parent.send_signal(signal.SIGHUP)  # A shell adds its own to the kernel's.
        assert parent.wait(PATIENCE_S) == 130
        assert not nodes_of(folder)
    assert summary(folder)["trips"] == len(trips(folder)) > 0
    assert (folder / "report.html").exists() and (folder / "agents.json").exists()


def test_nohup_protects_a_run(tmp_path):
    folder, words = tmp_path / "out", ["run", "--controller", "untuned", "--transport", "direct"]
    with under_way(folder, *words, before=["nohup"], stdout=subprocess.DEVNULL) as parent:
        parent.send_signal(signal.SIGHUP)
        written = lines(folder)
        wait_until(lambda: parent.poll() is not None or lines(folder) > written + 50)
        assert parent.poll() is None


def test_a_hangup_ends_a_comparison_and_its_workers_quietly(tmp_path):
    words = ["compare", "arterial", "--controllers", "untuned", "--seeds", 1]
    with under_way(tmp_path / "out", *words) as parent:
        os.killpg(parent.pid, signal.SIGHUP)
        errors = parent.communicate(timeout=PATIENCE_S)[1]
    assert parent.returncode == 130
    assert errors.splitlines()[1:] == [
        "fuzzy-mpc: warning: interrupted; the finished runs are kept, "
        "and the same command goes on from them"
    ]


def test_a_plants_figures_are_unknown_after_its_bridge_is_killed(tmp_path):
    folder = tmp_path / "out"
    with under_way(folder, "run", "tanks", "--controller", "untuned") as parent:
        os.kill(nodes_of(folder)["bridge"], signal.SIGKILL)
        errors = parent.communicate(timeout=PATIENCE_S)[1]
    assert parent.returncode == 1 and "Traceback" not in errors
    figures = summary(folder)
    assert {key for key, value in figures.items() if value is None} == {
        *("total_cost", "centralized_cost", "largest_violation", "out_of_range"),
        *("decision_ms", "missed_deadlines", "overruns"),
    }
    assert figures["simulated_s"] > 0
    assert read_agents(folder / "agents.json").agents.keys() == {"pump1", "pump2"}
    assert "could not close its files" in (folder / "report.html").read_text()


def test_nodes_that_hang_are_named_and_so_is_their_recovery(tmp_path):
    folder, log = tmp_path / "out", tmp_path / "errors"

    def named(news):
        return sorted(line.split()[3] for line in log.read_text().splitlines() if news in line)

    with (
        log.open("w") as errors,
        under_way(folder, "run", "--realtime", 20, errors=errors) as parent,
    ):
        nodes = nodes_of(folder)
        assert log.read_text() == ""
        for number, news in ((signal.SIGSTOP, "not responded"), (signal.SIGCONT, "again")):
            for pid in nodes.values():
                os.kill(pid, number)
            wait_until(lambda news=news: len(named(news)) >= 3)
        # One that hangs is woken to close its files.
        os.kill(nodes["bridge"], signal.SIGSTOP)
        parent.terminate()
        assert parent.wait(PATIENCE_S) == 130
    # The other agent, which only waited for the bridge, is not among them.
    agent, *others = named("not responded for 5 s")
    assert others == ["bridge", "coordinator"] and named("responds again") == [agent, *others]
    signal_id = {"agents_1": "L", "agents_2": "R"}[agent]
    assert f"the {agent} process (of '{signal_id}') has not" in log.read_text()
    assert summary(folder)["trips"] == len(trips(folder))
