"""The whole controller on SUMO, against the network's own plan."""

import pytest


@pytest.fixture
def summary(make_scenario, command, read_json, tmp_path):
    scenario = make_scenario(tmp_path, end_s=600)

    def run(*flags):
        status, *_ = command(
            "run", scenario, "--transport", "direct", "--out", tmp_path / "o", *flags
        )
        assert status == 0
        return read_json(tmp_path / "o" / "summary.json")

    return run


def test_both_timings_beat_the_own_plan_safely_even_on_late_lossy_data(summary):
    own_s = summary("--controller", "fixed")["mean_delay_s"]
    for flags in (["--timing", "split"], [], ["--delay", 5, "--loss", 0.2]):
        result = summary(*flags)
        assert result["mean_delay_s"] < 0.75 * own_s
        assert result["identifications"] > 0
        assert (result["safety_violations"], result["failed_solves"]) == (0, 0)
