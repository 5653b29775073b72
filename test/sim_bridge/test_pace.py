from sim_bridge.pace import Pace


def test_small_delays_do_not_drift_and_a_stall_is_one_overrun_without_a_burst():
    pace = Pace(2.0)
    deadlines_s = [pace.begin(now_s) for now_s in (100.0, 102.3, 104.9, 120.0, 121.0)]
    assert deadlines_s == [102.0, 104.0, 106.0, 121.0, 123.0]
    assert pace.overruns == 1
