import inspect
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import fuzzy_mpc
from fuzzy_mpc import Input, InputError, Plant, State, Unit, simulate
from fuzzy_mpc.plants.ode import PLANT_DEFAULTS
from fuzzy_mpc.run.run import Run

DOCS = Path(__file__).parents[2] / "docs"


def make_plant():
    unit = Unit("a", [State("x", -5, 5, 2)], [Input("u", -1, 1, 0)], lambda v: v.x**2 + v.u**2)
    return Plant("drift", [unit], lambda v: {"x": v.u}, period_s=1, duration_s=5)


@pytest.mark.parametrize("name", fuzzy_mpc.__all__)
def test_each_public_name_and_argument_is_documented(name):
    page, value = (DOCS / "api.md").read_text(), getattr(fuzzy_mpc, name)
    section = re.search(rf"^### [^\n]*`{name}\b.*?(?=^##|\Z)", page, re.M | re.S)
    assert section and value.__doc__
    for argument in () if name == "InputError" else inspect.signature(value).parameters:
        assert re.search(rf"[`( ]{argument}[`,)=]", section[0]), argument


def test_the_docs_give_the_defaults_for_plants():
    rows = re.findall(r"^\| `(\w+\.\w+)` \| ([\d.e]+) \|", (DOCS / "plants.md").read_text(), re.M)
    assert {key: float(value) for key, value in rows} == PLANT_DEFAULTS


def test_importing_and_describing_a_plant_load_nothing_heavy():
    code = "import sys; from fuzzy_mpc import Plant, InputError; print(*sys.modules)"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "fuzzy_mpc" in result.stdout.split()
    assert not {"numpy", "pydantic", "casadi", "rclpy"} & set(result.stdout.split())


def test_simulate_returns_the_summary_and_ranks_the_settings(tmp_path, read_json):
    plant = replace(make_plant(), settings={"coordinator.horizon": 5, "agent.tune_every": 3})
    summary = simulate(plant, tmp_path, settings={"agent.tune_every": 2})
    assert summary == read_json(tmp_path / "summary.json")
    # The best is u = -1, -0.62, ...; doing nothing costs 20.
    assert 2.6 < summary["total_cost"] < 2.7
    used = Run.load(tmp_path).settings
    assert (used.agent.tune_every, used.coordinator.horizon) == (2, 5)
    assert used.agent.prior_weight == PLANT_DEFAULTS["agent.prior_weight"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"controller": "best"}, "controller: 'best' is not allowed"),
        ({"settings": {"delay": 1}}, "did you mean `delay_s`"),
        ({"settings": {"seed.x": 1}}, "seed.x: is no setting"),
        ({"settings": [1]}, "give a dict"),
        ({"transport": "ros"}, "variable at the top level of a file"),
    ],
)
def test_simulate_refuses_bad_arguments(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        simulate(make_plant(), tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_the_helpers():
    schedule = fuzzy_mpc.steps({10: 2, 5: 1})
    assert [schedule(time_s) for time_s in (0, 5, 9.9, 10, 99)] == [1, 1, 1, 2, 2]
    assert (fuzzy_mpc.minimum(3, -2), fuzzy_mpc.maximum(3, -2)) == (-2, 3)
