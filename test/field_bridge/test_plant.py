"""The field bridge before an emulated controller, over SNMP on a loopback socket."""

import csv
import gzip
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from field_bridge.emulator.agent import User
from field_bridge.link import LinkError
from field_bridge.ntcip import objects
from field_bridge.ntcip.snmp import connect
from field_bridge.ntcip.snmp.credentials import read_credentials
from field_bridge.station import SILENT_S, STEADY_S
from fuzzy_agents.messages import NO_SAMPLE, Command
from fuzzy_agents.runtime.health import Level
from signal_control.junction import SignalStatus
from signal_control.sensing.detection import DetectionLayout
from test.field_bridge.plans import eight_phase

HOLDING_S = STEADY_S + 2
BACKUP_S = eight_phase().backup_s
IMPATIENT = {"timeout_s": 0.05}


def holding(make_rig, **options):
    rig = make_rig(**options)
    rig.tick(HOLDING_S)
    assert rig.controller.commands.holds == {2, 6}
    return rig


def impatient(rig, timeout_s=0.02):
    """A loaded machine must not cause a timeout, so the limit is short only when one is meant."""
    transport = rig.client._transport
    transport._snmp = transport._snmp.model_copy(update={"timeout_s": timeout_s})


def test_watching_sends_no_set_and_logs_what_it_would_have_done(make_rig):
    rig = make_rig(control=False)
    rig.occupied = {2, 4, 6}
    rig.tick(20, (4, 8))
    with pytest.raises(PermissionError):
        rig.client.set([(objects.at(objects.CONTROL_HOLD, 1), 0)])
    rig.plant.close()
    assert rig.agent.sets == 0
    last = list(csv.DictReader((rig.folder / "decisions.csv").read_text().splitlines()))[-1]
    assert (last["mode"], last["green"], last["wanted"]) == ("watching", "2 6", "4 8")
    assert (last["force_off"], last["call"]) == ("2 6", "4")


def test_nothing_but_the_phase_controls_can_be_written(make_rig):
    rig = make_rig()
    for oid in (objects.BACKUP_TIME, objects.at(objects.PHASE_YELLOW_CHANGE, 1)):
        with pytest.raises(PermissionError):
            rig.client.set([(objects.at(objects.CONTROL_HOLD, 1), 0), (oid, 1)])
    assert rig.agent.sets == 0


def test_it_keeps_the_timer_from_running_out_and_clears_its_masks_last(make_rig):
    rig = make_rig()
    rig.tick(3 * BACKUP_S)
    assert (rig.controller.greens, rig.controller.backups) == ({2, 6}, 0)
    rig.plant.close()
    assert not rig.masks


@pytest.mark.parametrize("command", [None, [np.nan], [8.0], []])
def test_a_silent_or_senseless_agent_loses_its_signal(make_rig, command):
    rig = holding(make_rig)
    for _ in range(SILENT_S):
        step = rig.plant.measure()[0].step
        rig.plant.advance({} if command is None else {"J": Command("J", step, np.array(command))})
    assert not rig.masks
    assert "its agent gives no commands" in rig.troubles
    sets = rig.agent.sets
    rig.tick(BACKUP_S, None)
    assert (rig.agent.sets, rig.controller.in_backup) == (sets, True)


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ("flash", "flash outranks"),
        ("manual", "manual control outranks"),
        ("stop-time", "stop time outranks"),
        ("no-such-name", "noSuchName: the controller has no object 1.3.6.1.4.1.1206.4.2.1.1.4.1"),
        ("malformed", "malformed reply"),
        ("wrong-type", "malformed reply"),
    ],
)
def test_it_gives_way_at_once_and_resumes_only_when_all_is_steady(make_rig, event, words):
    rig = holding(make_rig)
    rig.agent.provoke(event)
    rig.tick(1)
    assert not rig.masks
    assert words in rig.troubles
    assert any(words in line for line in rig.told)
    assert SignalStatus.from_vector(rig.measurement.actuator).stage == -1
    rig.agent.provoke(event, on=False)
    rig.tick(STEADY_S)
    assert not rig.masks
    rig.tick(3)
    assert rig.station.decision.mode == "controlling"
    assert words not in rig.troubles


def test_over_a_cut_link_the_backup_timer_ends_the_hold(make_rig):
    rig = holding(make_rig)
    rig.agent.provoke("timeout")
    impatient(rig)
    rig.tick(BACKUP_S)
    assert (rig.masks, rig.controller.in_backup) == (set(), True)
    assert rig.measurement.sampled_step == NO_SAMPLE
    assert rig.plant.troubles["J"][0][0] == Level.ERROR
    assert "timeout: no reply from 127.0.0.1" in rig.troubles
    rig.agent.provoke("timeout", on=False)
    impatient(rig, 30)
    rig.tick(HOLDING_S + 1)
    assert rig.station.decision.mode == "controlling"


def test_a_wrong_community_is_named_as_a_cause_but_never_quoted(make_rig, monkeypatch):
    monkeypatch.setenv("FUZZY_MPC_COMMUNITY", "wrong-secret")
    rig = make_rig(snmp=IMPATIENT)
    rig.tick(HOLDING_S)
    rig.plant.close()
    assert "community" in rig.troubles
    assert rig.agent.sets == 0
    files = [path for path in rig.folder.rglob("*") if path.is_file()]
    assert not any("wrong-secret" in path.read_text() for path in files)


def test_too_big_makes_it_ask_for_less_and_carry_on(make_rig):
    rig = holding(make_rig)
    rig.agent.provoke("too-big")
    rig.tick(8, (4, 8))
    assert "tooBig: asking for 1 objects" in rig.troubles
    assert rig.controller.greens == {4, 8}


def test_sequence_numbers_wrap_without_losing_a_count(make_rig):
    rig = make_rig()
    rig.controller.detectors.sequence = 250
    rig.client._transport.request_id = 2**31 - 20
    rig.controller.booted -= 10 * (2**32 - 500)
    rig.occupied = {2}
    rig.tick(12)
    assert rig.client._transport.request_id < 100
    assert rig.plant.troubles["J"] == [
        (Level.OK, "its report sequence number has wrapped; counting goes on")
    ]
    assert DetectionLayout(12, 12).unpack(rig.measurement.disturbance).departed[1] == 11
    assert (rig.folder / "events" / "events.csv").read_text().count(",82,2\n") == 11
    assert rig.station.decision.mode == "controlling"
    rig.agent.provoke("sequence-wrap")
    rig.tick(1)
    assert "has jumped" in rig.troubles


def test_after_a_restart_it_waits_and_checks_the_controller_again(make_rig):
    rig = holding(make_rig)
    rig.agent.provoke("restart")
    rig.controller.backup_s = 0
    rig.tick(1)
    assert "has restarted" in rig.troubles
    rig.tick(30)
    assert not rig.masks
    assert "control is refused: its backup timer is off" in rig.troubles


def test_a_backup_timer_that_is_switched_off_later_ends_control(make_rig):
    rig = holding(make_rig)
    rig.controller.backup_s = 0
    rig.tick(60)
    assert not rig.masks
    assert rig.station.decision.mode == "own plan"


def test_reports_that_stop_count_as_demand(make_rig):
    rig = holding(make_rig)
    rig.occupied = set()
    rig.controller.detectors.period_s = 0
    rig.tick(40)
    assert "reports have stopped" in rig.troubles
    assert rig.controller.commands.calls >= {3, 4, 7, 8}


def test_polled_edges_are_counted_and_logged(make_rig):
    rig = make_rig(control=False, counts="polled")
    for second in range(21):
        rig.occupied = {2} if second % 4 == 1 else set()
        rig.tick(1)
    rig.plant.close()
    assert DetectionLayout(12, 12).unpack(rig.measurement.disturbance).departed[1] == 5
    events = list(csv.DictReader((rig.folder / "events" / "events.csv").read_text().splitlines()))
    assert sum((each["EventId"], each["Parameter"]) == ("82", "2") for each in events) == 5


def test_logs_rotate_without_losing_an_edge(make_rig, monkeypatch):
    monkeypatch.setattr("field_bridge.journal._DAY_S", 8)
    rig = make_rig(control=False, counts="polled")
    for second in range(21):
        rig.occupied = {2} if second % 4 == 1 else set()
        rig.tick(1)
    rig.plant.close()
    events = rig.folder / "events"
    packed = ["decisions.csv.gz", "events.csv.gz", "field.log.gz"]
    assert sorted(path.name for path in (events / "day-2").iterdir()) == packed
    days = [gzip.decompress((events / f"day-{n}" / packed[1]).read_bytes()) for n in (1, 2)]
    days.append((events / "events.csv").read_bytes())
    assert [day.count(b",82,2\n") for day in days] == [2, 2, 1]
    assert all(day.startswith(b"TimeStamp,") for day in days)


def test_version_3_drives_and_survives_malformed_replies(make_rig, monkeypatch, caplog):
    monkeypatch.setenv("AUTH", "auth-secret")
    monkeypatch.setenv("PRIVACY", "privacy-secret")
    secrets = {"auth_password": {"env": "AUTH"}, "privacy_password": {"env": "PRIVACY"}}
    snmp = {"version": "v3", "user": "engineer", "oids_per_request": 128, **secrets}
    rig = holding(make_rig, user=User("engineer", "auth-secret", "privacy-secret"), snmp=snmp)
    rig.plant.close()
    assert not rig.masks
    rig.agent.provoke("malformed")
    hasty = rig.station.controller.snmp.model_copy(update={"timeout_s": 0.5})
    with closing(connect(hasty, read_credentials(hasty, Path()), may_write=False)) as client:
        # On a loaded machine the reply may come too late to be judged.
        for _ in range(60):
            with pytest.raises(LinkError) as raised:
                client.get([objects.BACKUP_TIME])
            if "timeout" not in str(raised.value):
                break
    assert "malformed reply" in str(raised.value)
    assert not caplog.records
