import pytest

from fuzzy_mpc.plants.traffic import survey
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.study.comparison import DELAY, Metric, TrafficComparison


def marked(metric, **figures):
    comparison = TrafficComparison("town", {}, None)
    vars(comparison)["runs"] = figures
    vars(comparison)["figures"] = {name: {metric.key: each} for name, each in figures.items()}
    return [name for name in figures if comparison._mean_cell(name, metric).mark == "best"]


def test_only_a_lead_beyond_the_noise_is_best():
    # The seeds differ widely, but pairing shows a lead of 1 ± 0.25.
    assert marked(DELAY, ours=[10, 20, 30], other=[10.9, 21, 31.1], far=[50, 60, 70]) == ["ours"]
    assert marked(DELAY, ours=[10, 20, 30], other=[13, 19, 31], far=[50, 60, 70]) == []
    assert marked(DELAY, ours=[10, 20], other=[10, 20]) == []
    assert marked(DELAY, ours=[10], other=[20]) == []
    assert marked(DELAY, ours=[10, 11]) == []
    more = Metric("throughput_veh_h", "", 0, more_is_better=True)
    assert marked(more, ours=[10, 20, 30], other=[10.9, 21, 31.1]) == ["other"]


@pytest.mark.parametrize(
    ("actuated", "title"),
    [(0, "fixed"), (1, "own plan, actuated at 1 of 2 signals"), (2, "own plan, actuated")],
)
def test_an_actuated_own_plan_is_not_called_fixed(tmp_path, make_scenario, actuated, title):
    scenario, net = make_scenario(tmp_path), tmp_path / "net.xml"
    net.write_text(net.read_text().replace('type="static"', 'type="actuated"', actuated))
    layout = survey(str(scenario), Settings(), tmp_path)
    assert [layout.controller_title(each) for each in ("fixed", "untuned")] == [title, "untuned"]
