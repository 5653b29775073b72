"""The guard on readings made by hand."""

import numpy as np
import pytest

from signal_control.detection import Detection
from signal_control.detection_guard import DetectionGuard
from signal_control.junction import Junction, Lane, Movement, Staging
from signal_control.network_index import NetworkIndex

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
        movements=(Movement(link=link, direction="s", exit_lane="out"),),
        speed_mps=14,
        length_m=200,
        storage_veh=26,
    )
    for link in (0, 1)
)
JUNCTION = Junction(id="j", position_m=(0, 0), staging=STAGING, lanes=LANES)


def read(guard, present, departed, green=(1, 0)):
    disturbance = np.zeros(Detection.size(2, 2))
    seen = Detection.from_vector(disturbance, 2)
    seen.present[:], seen.departed[:] = present, departed
    return guard.mend(np.array(present, float), disturbance, np.array(green, float))


def test_a_jam_is_reported_but_keeps_its_queue():
    guard = DetectionGuard(NetworkIndex([JUNCTION]))
    for second in range(300):
        queue, _ = read(guard, [25, second % 7], [0, second])
    assert list(guard.faults) == [0] and "blocked" in guard.faults[0]
    assert queue[0] == 25


def test_a_burst_and_a_lull_are_no_fault():
    guard = DetectionGuard(NetworkIndex([JUNCTION]))
    for second in range(400):
        read(guard, [second % 7, second < 30], [second, min(second // 5, 6)])
        assert not guard.faults


@pytest.mark.parametrize("invalid", [np.nan, np.inf])
def test_an_invalid_lane_queues_at_360_vehicles_an_hour(invalid):
    guard = DetectionGuard(NetworkIndex([JUNCTION]))
    for second in range(55):
        queue, disturbance = read(guard, [3, invalid], [second, invalid])
    assert queue.tolist() == [3, 5]
    assert np.isfinite(disturbance).all()
