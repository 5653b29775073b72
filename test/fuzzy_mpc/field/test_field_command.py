"""`fuzzy-mpc field`: the commissioning check, refusals, and a whole run on the corridor."""

import csv
import socket

import pytest

from benchmarks.field import run_pair, table
from fuzzy_mpc.plants.site import read_site

DIRECT = ("--transport", "direct", "--controller", "untuned")


def test_the_check_drafts_a_site_from_an_address_and_then_passes_it(command, cabinet):
    by_hand = read_site(cabinet.site_file)
    status, output, _ = command("field", cabinet.write(cabinet.address), "--check")
    assert (status, "lists no phases" in output) == (1, True)
    draft = cabinet.site_file.with_name("site-draft.yaml")
    assert read_site(draft) == by_hand
    assert cabinet.community not in draft.read_text()
    status, output, _ = command("field", draft, "--check")
    assert (status, "Nothing bars --control" in output, "Draft" in output) == (0, True, False)
    command("field", cabinet.site_file, "--check")
    assert draft.with_name("site-draft-2.yaml").exists()
    assert cabinet.agent.sets == 0


def test_the_check_lists_what_is_unsafe_and_what_disagrees(command, cabinet):
    cabinet.controller.backup_s = 0
    cabinet.controller.detectors.period_s = 60
    cabinet.described["phases"][1]["yellow_s"] = 3.5
    cabinet.described["rings"][0] = [2, 1, 3, 4]
    cabinet.described["lanes"][0] |= {"phase": 2, "advance_detector": 30, "advance_m": 90}
    site_file = cabinet.write({**cabinet.described, "max_wait_s": 50})
    status, output, _ = command("field", site_file, "--check")
    assert status == 1
    for words in (
        "unsafe: its backup timer is off",
        "unsafe: serving every phase and crossing takes 59 s",
        "disagrees: `yellow_s` of phase 2 is 3.5 in the site file and 4 in the controller",
        "disagrees: `rings` is [[2, 1, 3, 4], [5, 6, 7, 8]] in the site file",
        "disagrees: it has no detector 30",
        "disagrees: `counts: reports` needs a volumeOccupancyPeriod of 1 s",
        "note: detector 1 calls phase 1, but lane 'detector 1' has phase 2",
        "note: phase 1 has no lane",
    ):
        assert words in output


@pytest.mark.parametrize(("backup_s", "words"), [(0, "timer is off"), (600, "time is 600 s")])
def test_control_is_refused_without_a_short_backup_time(
    refused, cabinet, tmp_path, backup_s, words
):
    cabinet.controller.backup_s = backup_s
    message = refused("field", cabinet.site_file, "--control", *DIRECT, "--out", tmp_path / "out")
    assert f"controllers.0 (Main & 1st): --control is refused: its backup {words}" in message
    assert cabinet.agent.sets == 0
    assert not (tmp_path / "out").exists()


def test_watching_sends_no_set_and_outlives_a_dead_neighbour(command, cabinet, tmp_path, read_json):
    cabinet.controller.backup_s = 0
    with socket.socket(type=socket.SOCK_DGRAM) as mute:
        mute.bind(("127.0.0.1", 0))
        snmp = {"host": "127.0.0.1", "port": mute.getsockname()[1], "timeout_s": 0.05}
        site_file = cabinet.write(cabinet.described, {**cabinet.described, "id": "B", "snmp": snmp})
        options = ("--duration", 3, "--record", "--out", tmp_path / "out")
        status, output, errors = command("field", site_file, *DIRECT, *options)
    assert (status, cabinet.agent.sets) == (0, 0)
    assert "Main & 1st: watching" in output
    assert "ERROR B: " in errors
    assert read_json(tmp_path / "out" / "summary.json")["signals_controlled"] == 0
    files = [path for path in (tmp_path / "out").rglob("*") if path.is_file()]
    assert any(path.parent.name == "bag" for path in files)
    assert not any(cabinet.community.encode() in path.read_bytes() for path in files)


@pytest.mark.parametrize(
    ("snmp", "words"),
    [
        ({"community": "hunter2"}, "snmp.community: a secret does not belong here"),
        ({"community": {"hunter2": "x"}}, "snmp.community: a secret does not belong here"),
        ({"community": {"env": "hunter2"}}, "snmp.community.env: that environment variable"),
        ({"community": {"file": "hunter2"}}, "snmp.community.file: cannot be read"),
        ({"password": "hunter2"}, "snmp.password: unknown key"),
        ({"version": "v3"}, "version v3 needs `user`"),
        ({"community": None, "timeout_s": 0.05}, "the community, since a wrong one gets no answer"),
    ],
)
def test_a_mistake_about_secrets_never_quotes_them(refused, cabinet, tmp_path, snmp, words):
    cabinet.described["snmp"] |= snmp
    message = refused("field", cabinet.write(cabinet.described), *DIRECT, "--out", tmp_path / "o")
    assert words in message
    assert "hunter2" not in message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lanes": []}, "controllers.0.lanes: none are listed"),
        ({"lanes": [{"id": "a", "phase": 9}]}, "phase 9 is not in `phases`"),
        ({"lanes": [{"id": "a", "phase": 1, "advance_m": 90}]}, "give both"),
        ({"rings": [[1, 2, 3, 4], [5, 6, 7]]}, "phase 8 is in only one of"),
        ({"rings": [[1, 2, 3, 4], [7, 8, 5, 6]]}, "just after the same barrier"),
        ({"order": "free"}, "give 'fixed' or 'skip'"),
    ],
)
def test_a_bad_site_is_refused_with_its_key(refused, cabinet, tmp_path, changes, words):
    site_file = cabinet.write(cabinet.described | changes)
    message = refused("field", site_file, *DIRECT, "--out", tmp_path / "out")
    assert str(site_file) in message
    assert words in message


def test_without_pysnmp_it_names_the_extra(refused, cabinet, monkeypatch):
    monkeypatch.setattr("field_bridge.ntcip.snmp.find_spec", lambda _: None)
    assert "[field]" in refused("field", cabinet.site_file, "--check")


def test_the_corridor_is_driven_safely_and_leaves_an_event_log(command, tmp_path, read_json):
    options = ("--control", "--duration", 130, "--seed", 11, "--out", tmp_path)
    assert command("field", "nema-corridor", "--transport", "direct", *options)[0] == 0
    summary, traffic = (read_json(tmp_path / at / "summary.json") for at in (".", "emulator"))
    assert (summary["signals_controlled"], summary["failed_solves"]) == (3, 0)
    assert all(each["seconds"]["controlling"] == 125 for each in summary["controllers"].values())
    assert (traffic["complete"], traffic["safety_violations"]) == (True, 0)
    events = list(csv.DictReader((tmp_path / "events" / "events.csv").read_text().splitlines()))
    codes = {int(event["EventId"]) for event in events}
    assert codes >= {1, 6, 8, 10, 41, 43, 81, 82}
    assert not codes & {5, 46}
    assert len((tmp_path / "events" / "detectors.csv").read_text().splitlines()) == 1 + 3 * 20


def test_the_benchmark_pairs_equal_traffic():
    alone, driven = run_pair("nema-corridor-peaked", 11, duration_s=30)
    assert alone.trips == driven.trips > 0
    ratio = driven.mean_delay_s / alone.mean_delay_s
    assert f"| {ratio:.3f} |" in table({"peaked": [(alone, driven)]})
