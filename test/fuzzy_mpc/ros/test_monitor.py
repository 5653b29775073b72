import io
import tempfile

import pytest
from rich.console import Console

from fuzzy_agents.runtime.health import Health, Level
from fuzzy_mpc.ros.graph_register import registered, running_graphs
from fuzzy_mpc.ros.monitor import Board


@pytest.fixture(autouse=True)
def own_register(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def shown(board, height=None):
    console = Console(file=io.StringIO(), width=120)
    console.print(board.render(height))
    return console.file.getvalue()


def test_a_row_joins_agent_and_bridge_and_ids_stay_text():
    now_s, name = 0.0, "[red]a\x1b[2J"
    board = Board("town", lambda: now_s)
    agent = {"data_age_s": "2", "model_error": "0.0521", "retuned_ago_s": "76"}
    board.note(Health(f"agent/{name}", name, Level.OK, "ok", agent))
    bridge = {"stage": "to 1", "queue": "27.6", "missed_deadlines": "4"}
    board.note(Health(f"bridge/{name}", name, Level.OK, "ok", bridge))
    row = " ".join(shown(board).splitlines()[-1].split())
    assert row == r"[red]a\x1b[2J to 1 28 2 s 0.052 76 s ago 4 OK"
    now_s = 9.0
    board.note(Health(f"bridge/{name}", name, Level.WARN, "on its own program", bridge))
    assert "STALE agent silent for 9 s; on its own program" in shown(board)


def test_a_plants_rows_name_its_states_and_know_no_signals():
    board = Board("tanks")
    board.note(Health("agent/pump1", "pump1", Level.WARN, "rejected a measurement"))
    assert "Signal" not in shown(board) and "WARN rejected a measurement" in shown(board)
    values = {"state": "12.4 4.99", "state_names": "h1 h4"}
    board.note(Health("bridge/pump1", "pump1", Level.OK, "ok", values))
    assert "h1 12.4, h4 4.99" in shown(board)


def test_a_small_terminal_shows_the_worst_rows():
    board = Board("city")
    for number in range(400):
        level = Level.ERROR if number == 333 else Level.OK
        board.note(Health(f"bridge/s{number}", f"s{number}", level, "down"))
        board.note(Health(f"coordinator/region_{number // 25}", "", Level.OK, "ok"))
    text = shown(board, height=24)
    assert len(text.splitlines()) <= 24 and "s333" in text


def test_graphs_are_listed_while_they_run_and_the_choice_is_explained(
    tmp_path, monkeypatch, command, refused
):
    assert "--realtime" in refused("monitor")
    monkeypatch.setenv("ROS_DOMAIN_ID", "7")
    with registered("one"), registered("one"):
        monkeypatch.setenv("ROS_DOMAIN_ID", "8")
        with registered("two"):
            assert command("monitor", "--list")[1] == "domain 7: one\ndomain 8: two\n"
            assert "domain 7: one; domain 8: two" in refused("monitor")
            assert "'three'" in refused("monitor", "three")
        entry = next(tmp_path.rglob("*.json"))
        text = entry.read_text()
    entry.write_text(text)  # As a process that was killed leaves it.
    assert not running_graphs() and not entry.exists()
    assert "0 to 231" in refused("monitor", "--domain", "232")
