from contextlib import closing
from datetime import datetime, timedelta

from signal_control.events.event_log import Code, ControllerState, DetectorUse, EventWriter

NOON = datetime(2024, 4, 15, 12)


def logged(folder, *states):
    """The codes and parameters of each second, one state being observed in each."""
    with closing(EventWriter(folder, [])) as log:
        for second, state in enumerate(states):
            log.observe(NOON + timedelta(seconds=second), 7, ControllerState(**state))
    seconds = [[] for _ in states]
    for line in (folder / "events.csv").read_text().splitlines()[1:]:
        time, _, code, parameter = line.split(",")
        seconds[int(time[-4:-2])].append((int(code), int(parameter)))
    return seconds


def lights(green=(), yellow=(), red_clearance=(), **more):
    return {"green": green, "yellow": yellow, "red_clearance": red_clearance, **more}


def test_one_service_has_the_codes_of_a_real_controller(tmp_path):
    states = lights(), lights([2]), lights((), [2], ended_by={2: Code.GAP_OUT}), lights((), (), [2])
    assert logged(tmp_path, *states, lights()) == [
        [],
        [(0, 2), (1, 2)],
        [(4, 2), (7, 2), (8, 2)],
        [(9, 2), (10, 2)],
        [(11, 2), (12, 2)],
    ]


def test_red_clearance_is_logged_even_when_it_takes_no_time(tmp_path):
    assert logged(tmp_path, lights((), [2]), lights())[1] == [(9, 2), (10, 2), (11, 2), (12, 2)]


def test_a_walk_ends_after_its_clearance(tmp_path):
    pairs = ((), ()), ([4], ()), ((), [4]), ((), ())
    states = ({"walk": walk, "pedestrian_clearance": flashing} for walk, flashing in pairs)
    assert logged(tmp_path, *states) == [[], [(21, 4)], [(22, 4)], [(23, 4)]]


def test_what_was_not_read_has_not_changed(tmp_path):
    states = (
        {"detectors": [3]},
        {"calls": [2]},
        {"detectors": [3, 5]},
        {"detectors": [], "calls": []},
    )
    assert logged(tmp_path, *states) == [[], [], [(82, 5)], [(44, 2), (81, 3), (81, 5)]]


def test_the_files_have_atspms_columns_and_tenths_of_seconds(tmp_path):
    with closing(EventWriter(tmp_path, [DetectorUse(7, 2, 3, "Advance")])) as log:
        log.write(NOON - timedelta(milliseconds=40), 7, Code.DETECTOR_ON, 3)
    events, detectors = ((tmp_path / f"{name}.csv").read_text() for name in ("events", "detectors"))
    assert events == "TimeStamp,DeviceId,EventId,Parameter\n2024-04-15 12:00:00.0,7,82,3\n"
    assert detectors == "DeviceId,Phase,Parameter,Function\n7,2,3,Advance\n"
