"""The guard on readings made by hand."""

import numpy as np
import pytest

from signal_control.junction import Junction, Lane, Movement, Staging
from signal_control.sensing.detection import DetectionLayout
from signal_control.sensing.detection_guard import DetectionGuard
from signal_control.sensing.network_index import NetworkIndex

STAGING = Staging(
    stages=("Gr", "rG"),
    own_green_s=(30, 30),
    min_green_s=(5, 5),
    max_green_s=60,
    max_wait_s=120,
    order="free",
    change_s=((0, 3), (3, 0)),
    kept_links=(((0,), ()), ((), (1,))),
)
LANES = tuple(
    Lane(
        id=f"lane{link}",
        movements=(Movement(link=link, direction="s", exit_lane=f"out{link}"),),
        speed_mps=14,
        length_m=200,
        storage_veh=26,
    )
    for link in (0, 1)
)
JUNCTION = Junction(id="j", position_m=(0, 0), staging=STAGING, lanes=LANES)


def read(guard, present, departed, green=(1, 0), exited=None):
    disturbance = np.zeros(DetectionLayout(2, 2).size)
    seen = DetectionLayout(2, 2).unpack(disturbance)
    seen.present[:], seen.departed[:] = present, departed
    exited = np.nan_to_num(np.array(departed if exited is None else exited, float), posinf=0)
    return guard.mend(np.array(present, float), disturbance, exited, np.array(green, float))


def new_guard():
    return DetectionGuard(NetworkIndex([JUNCTION]))


def own_plan(second):
    return (1, 0) if second % 66 < 30 else (0, 1) if 33 <= second % 66 < 63 else (0, 0)


def test_a_jam_is_reported_but_keeps_its_queue():
    guard = new_guard()
    for second in range(300):
        queue, _ = read(guard, [25, second % 7], [0, second])
    assert list(guard.faults) == [0] and "blocked" in guard.faults[0]
    assert queue[0] == 25


def test_a_burst_and_a_lull_are_no_fault():
    guard = new_guard()
    for second in range(400):
        read(guard, [second % 7, second < 30], [second, min(second // 5, 6)])
        assert not guard.faults


@pytest.mark.parametrize("invalid", [np.nan, np.inf])
def test_an_invalid_lane_queues_at_the_capacity_of_its_own_green(invalid):
    guard = new_guard()
    for second in range(44):
        queue, disturbance = read(guard, [3, invalid], [second, invalid])
    # 44 s at 0.5 vehicles a second, for 30 s of 66.
    assert queue.tolist() == [3, 10]
    assert np.isfinite(disturbance).all()


def test_an_unused_lane_is_no_fault_and_calls_nobody_once_its_green_has_gone_unused():
    guard = new_guard()
    for second in range(2000):
        queue, _ = read(guard, [second % 7, 0], [second, 0], own_plan(second))
        assert queue[1] == 0 and not guard.faults


def test_a_lane_that_was_never_seen_working_calls_for_green():
    guard = new_guard()
    queues = [read(guard, [second % 7, 0], [second, 0])[0][1] for second in range(110)]
    # Once the other lane's flow is above its capacity, 0.5 vehicles a second for 30 s of 66.
    assert not any(queues[:44]) and queues[44] > 0 and queues[88] - queues[44] == 10
    assert not guard.faults


def test_a_dead_lane_is_reported_once_three_vehicles_have_left_it_unseen():
    guard, reported = new_guard(), []
    for second in range(45):
        unseen = max(second - 33, 0) // 2
        read(guard, [second % 7, 0], [second, 0], own_plan(second), exited=[second, unseen])
        reported += [second] * bool(guard.faults)
    assert reported[0] == 39 and "silent" in guard.faults[1]


def test_exits_that_count_nobody_vouch_for_nobody():
    guard = new_guard()
    queues = [read(guard, [0, 0], [0, 0], own_plan(second))[0] for second in range(660)]
    assert (np.max(queues[-66:], axis=0) >= 8).all() and not guard.faults


def test_an_empty_lane_that_gets_no_green_is_called_after_150_s():
    guard = new_guard()
    read(guard, [0, 1], [0, 0])
    queues = [read(guard, [second % 7, 0], [second, 0])[0][1] for second in range(160)]
    assert queues.index(1) == 150


def test_a_junction_is_too_faulty_from_the_first_unseen_vehicle_if_nothing_has_worked():
    guard = new_guard()
    read(guard, [0, 0], [0, 0])
    assert not guard.too_faulty[0]
    read(guard, [0, 0], [0, 0], exited=[1, 0])
    assert guard.too_faulty[0] and not guard.faults
