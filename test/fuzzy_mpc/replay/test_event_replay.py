"""`fuzzy-mpc replay` on controllers' event logs."""

import csv
from importlib.util import find_spec
from pathlib import Path

import pytest

from fuzzy_mpc.plants.site import read_site
from fuzzy_mpc.replay.event_files import read_events
from fuzzy_mpc.replay.event_states import LoggedController
from fuzzy_mpc.replay.inferred_site import infer_site

HEADER = "TimeStamp,DeviceId,EventId,Parameter\n"
MAP = "DeviceId,Phase,Parameter,Function\n7,2,1,Presence\n7,4,2,Presence\n7,4,3,Advance\n"
NOON_MS = 1713182400_000


def service(phase, from_s, green_s):
    """With a yellow of 3 s and a red clearance of 2 s."""
    after_s = {1: 0, 7: green_s, 8: green_s, 9: green_s + 3, 10: green_s + 3, 11: green_s + 5}
    return [(from_s + at_s, code, phase) for code, at_s in after_s.items()]


def two_phases(*more):
    cycles = (service(2, at_s, 30) + service(4, at_s + 35, 10) for at_s in (0, 50, 100))
    return sorted([*(event for cycle in cycles for event in cycle), *more])


def write_log(path, events, day="2024-04-15"):
    rows = (f"{day} 12:{int(s // 60):02}:{s % 60:04.1f},7,{code},{of}\n" for s, code, of in events)
    path.write_text(HEADER + "".join(rows))
    return path


def inferred(path):
    return infer_site(path, read_events(path), {}).controllers[0]


def test_the_real_log_in_the_atspm_wheel(replay, tmp_path):
    pandas, package = pytest.importorskip("pandas"), find_spec("atspm")
    if package is None:
        pytest.skip("atspm is not installed")
    log = Path(package.origin).with_name("data") / "sample_raw_data.parquet"
    summary = replay(log, "--controller", "max-pressure")
    assert (summary["commands_replayed"], summary["commands_compared"]) == (7200, 7199)
    assert 0 < summary["commands_differing"] < 7199
    watched = summary["watch_only"]
    assert (watched["events"], watched["start"]) == (37152, "2024-04-15 12:00:00")
    assert watched["devices"]["1136"]["stages"] == [[2, 6], [2, 5], [8]]
    controller = read_site(tmp_path / "out" / "events" / "site.yaml").controllers[0]
    assert {(phase.yellow_s, phase.red_clear_s) for phase in controller.phases} == {(4.0, 1.5)}
    counts = pandas.read_parquet(log).query("EventId == 82").Parameter.value_counts()
    assert [
        (lane["stop_actuations"], lane["advance_actuations"])
        for lane in watched["devices"]["1136"]["lanes"]
    ] == [(counts[lane.stop_detector], counts[lane.advance_detector]) for lane in controller.lanes]


def test_an_agent_would_have_ended_an_empty_green_for_a_waiting_car(replay, tmp_path):
    waiting = (58.0, 82, 3), (58.5, 81, 3), (66.0, 82, 2), (87.0, 81, 2)
    log = write_log(tmp_path / "log.csv", two_phases(*waiting, (110, 102, 1), (120, 104, 1)))
    (tmp_path / "detectors.csv").write_text(MAP)
    summary = replay(log, "--controller", "untuned")
    with (tmp_path / "out" / "decisions.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert {(row["recorded"], row["replayed"]) for row in rows[68:79]} == {("0", "1")}
    assert [rows[second]["recorded"] for second in (78, 79, 93, 94)] == ["0", "1", "1", "0"]
    assert {row["recorded"] for row in rows[109:120]} == {""}, "preemption is not compared"
    site = (tmp_path / "out" / "events" / "site.yaml").rename(tmp_path / "site.yaml")
    again = replay(log, "--controller", "untuned", "--site", site)
    assert (again["subsystems"], again["notes"]) == (summary["subsystems"], [])


def test_seconds_are_rebuilt_from_events_that_repeat_or_are_lost(tmp_path):
    pulses = (0.4, 81, 1), (2.25, 82, 1), (2.5, 82, 1), (3.5, 81, 1), (3.7, 81, 1), (4.2, 86, 1)
    events = [
        each for each in two_phases(*pulses, (5.1, 83, 1)) if each[:2] not in ((0, 1), (45, 8))
    ]
    path = write_log(tmp_path / "log.csv", [(0, 150, 9), *events])
    log = LoggedController(read_events(path)["7"], inferred(path).ring_plan, {1})
    views, loops = zip(*(log.read(NOON_MS + 1000 * second) for second in range(51)), strict=True)
    assert [each.get(1) for each in loops[1:7]] == [
        (0.4, 0),
        (0, 0),
        (0.8, 2),
        (0.5, 0),
        None,
        (0, 0),
    ]
    assert [set(views[second].green) for second in (0, 29, 30, 35, 46)] == [
        {2},
        {2},
        set(),
        {4},
        set(),
    ]
    assert (views[31].yellow, views[31].next, views[35].next) == ({2}, {4}, set())


@pytest.mark.parametrize(
    ("order", "rings"),
    [
        ([(1, 5), (2, 6), (3, 7), (4, 8)], ((1, 2, 3, 4), (5, 6, 7, 8))),
        ([(2, 6), (1, 5), (4,)], ((2, 1, 4), (6, 5))),
        ([(1, 3), (2, 4)], ((1, 2), (3, 4))),
        ([(11,), (13,), (12,)], ((11, 13, 12),)),
    ],
)
def test_rings_are_inferred(tmp_path, order, rings):
    starts = ((20 * k, phase) for k, stage in enumerate(3 * order) for phase in stage)
    events = sorted(event for at_s, phase in starts for event in service(phase, at_s, 15))
    controller = inferred(write_log(tmp_path / "log.csv", events))
    assert controller.rings == rings
    assert controller.ring_plan.problem() is None
    assert set(map(frozenset, order)) <= set(controller.ring_plan.stages)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "2024-04-15T13:00:01.5Z,7,82,3\n2024-04-15 12:00:00,7.0,1.0,2\n\n",
        "Main St, 7\nExported, today\n\n"
        + HEADER
        + "15.04.2024 12:00:00,7,1,2\n15.04.2024 13:00:01.5,7,82,3",
        "\ufeffSignal ID;Timestamp;Event Code;Event Param\r\n"
        "7;2024-04-15 12:00:00,0;1;2\r\n7;2024-04-15 13:00:01,5000000;82;3\r\n",
        "timestamp\tdeviceid\teventid\tparameter\tnote\n"
        "4/15/2024 12:00:00.0 PM\t7\t1\t2\tx\n4/15/2024 1:00:01.5 PM\t7\t82\t3\t\n",
    ],
)
def test_logs_as_other_tools_export_them(tmp_path, text):
    (tmp_path / "log").write_bytes(text.encode())
    rows = read_events(tmp_path / "log")["7"].rows()
    assert rows == [(NOON_MS, 1, 2), (NOON_MS + 3_601_500, 82, 3)]


def test_a_stray_date_is_skipped_and_calls_stand_in_for_detectors(replay, tmp_path):
    log = write_log(tmp_path / "log.csv", two_phases((10, 43, 4), (35, 44, 4)))
    log.write_text(log.read_text() + "1970-01-01 00:00:00.0,7,181,0\n2024-04-15 12:00:00,8,82,1\n")
    summary = replay(log, "--controller", "max-pressure")
    assert summary["commands_replayed"] == 152
    for words in ("only from the phase calls", "never change", "silent"):
        assert words in " ".join(summary["notes"])


def test_bad_logs_get_one_message(refused, tmp_path):
    good, other = write_log(tmp_path / "good.csv", two_phases()), tmp_path / "map.csv"
    other.write_text(MAP.replace("7,", "9,"))
    assert "add --detectors" in refused("replay", good, "--out", tmp_path / "out")
    assert "has no device" in refused(
        "replay", good, "--detectors", other, "--out", tmp_path / "out"
    )
    other.write_text(MAP.replace("Presence", "A").replace("Advance", "B"))
    assert "Function" in refused("replay", good, "--detectors", other, "--out", tmp_path / "out")
    for content, words in {
        "": "TimeStamp: there is no such column",
        HEADER: "holds no events",
        HEADER + "noon,7,1,2\n": "line 2: TimeStamp",
        HEADER + "2024-04-15 12:00:00,7,green,2\n": "line 2: EventId",
        HEADER + "2024-04-15 12:00:00,7,1\n": "line 2: has 3 of 4",
        HEADER + "2024-04-15 12:00:00,7,1,2\n": "no controller changes",
        "PAR1 and no more": "bad: ",
    }.items():
        (tmp_path / "bad").write_text(content)
        assert words in refused("replay", tmp_path / "bad", "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()
