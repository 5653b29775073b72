"""The look-ahead in SUMO."""

from fuzzy_mpc import simulate

AHEAD = {"traffic.control.look_ahead.futures": 24}


def test_it_changes_the_trips_alike_on_both_transports_and_scores_its_model():
    settings = {"simulation.duration_s": 240, "signals.order": "fixed", "signals.min_green_s": 7}
    direct, ros = (
        simulate("balanced", transport=transport, settings=settings | AHEAD)
        for transport in ("direct", "ros")
    )
    assert direct["mean_delay_s"] == ros["mean_delay_s"]
    assert direct["mean_delay_s"] != simulate("balanced", settings=settings)["mean_delay_s"]
    assert direct["forecast_errors"] == ros["forecast_errors"]
    assert direct["forecast_errors"]["10"]["model"] < direct["forecast_errors"]["10"]["no_change"]
    assert direct["safety_violations"] == 0
