"""Plants from outside the package, through the command line."""

import csv
import errno
import math
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import solve_discrete_are

from fuzzy_agents.subsystem import Situation
from fuzzy_mpc.run import trace
from fuzzy_mpc.run.run import SETTINGS_FILE, Run

EXAMPLE = Path(__file__).parents[3] / "examples" / "rooms.py"
DIRECT = ("--transport", "direct")
UNTUNED = (*DIRECT, "--controller", "untuned")
SMALL = """\
import math
from fuzzy_mpc import *
unit = Unit("a", [State("x", -5, 5, 2)], [Input("u", -1, 1, 0)],
    cost=lambda v: v.x**2 + v.u**2)
PLANT = Plant("small", [unit], period_s=1, duration_s=6,
    rates=lambda v: {"x": v.u})
"""
COST = "v.x**2 + v.u**2"


@pytest.fixture
def small(tmp_path):
    def write(old="", new=""):
        assert old in SMALL
        (tmp_path / "small.py").write_text(SMALL.replace(old, new, 1))
        return tmp_path / "small.py"

    return write


def test_the_example_runs_alike_on_both_transports(command, read_json, tmp_path):
    pytest.importorskip("fuzzy_mpc_msgs")
    plant = shutil.copy(EXAMPLE, tmp_path / "my rooms.py")
    config = tmp_path / "short.yaml"
    config.write_text("simulation: {duration_s: 6000}\ndelay_s: 100\nloss: 0.2\n")
    runs = {"ros": (), "direct": DIRECT, "untuned": UNTUNED}
    for name, flags in runs.items():
        assert command("run", plant, "--config", config, "--out", tmp_path / name, *flags)[0] == 0
    for file in ("plant.csv", "periods.csv", "agents.json"):
        assert (tmp_path / "ros" / file).read_text() == (tmp_path / "direct" / file).read_text()
    ros, direct, untuned = (read_json(tmp_path / name / "summary.json") for name in runs)
    assert ros["total_cost"] == direct["total_cost"] < untuned["total_cost"]
    assert ros["retunes"] > 0 == ros["failed_solves"]
    assert "mean_delay_s" not in ros
    assert "Unit office" in (tmp_path / "ros" / "report.html").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("import math", "import nothing", "line 1: cannot be loaded (ModuleNotFoundError"),
        ("import math", "import", "line 1: cannot be loaded (SyntaxError"),
        ("period_s=1", "period=1", "line 5: cannot be loaded (TypeError"),
        ("PLANT = ", "", "defines no plant"),
        ("PLANT = ", "A = B = ", "defines several plants"),
        ("v.u})", "v.u})\nsimulate(PLANT)", 'under `if __name__ == "__main__":`'),
        ("-5, 5, 2", "5, -5, 2", "x: low: 5 is not below high"),
        ("-5, 5, 2", "-5, 5, 7", "x: start: 7 is not allowed"),
        ("-5, 5, 2", "-5, math.inf, 2", "x: high: inf is not allowed"),
        ('Input("u"', 'Input("x"', "x: names 2 variables"),
        ('Input("u"', 'Input("my u"', "is no variable's name"),
        ("[unit]", "unit", "units: give a list"),
        ("period_s=1", "period_s=0", "period_s: 0 is not allowed"),
        ("period_s=1", "period_s=1, settings={'coordinator.horizn': 4}", "mean `horizon`"),
        ("period_s=1", "period_s=1, settings={'seed': 4}", "only keys under agent."),
        ('{"x": v.u}', "[v.u]", "line 6: rates: returns ["),
        ('{"x": v.u}', "{}", "no rate for 'x'"),
        ('{"x": v.u}', '{"x": v.u, "y": 0}', "'y', which is no state"),
        ('{"x": v.u}', '{"x": v.w}', "line 6: rates: there is no variable 'w'"),
        ('{"x": v.u}', '{"x": math.sqrt(v.x)}', "rates: fails with ValueError"),
        ('{"x": v.u}', '{"x": v.x**0.5}', "make it give numbers at x = -"),
        ('{"x": v.u}', '{"x": -math.copysign(9, v.x)}', "cannot be integrated from x = "),
        (COST, "max(v.x, 0)", "line 4: a: cost: fails with ValueError"),
        (COST, "math.exp(v.x)", "a: cost: fails with TypeError"),
        (COST, "v.x * (v.x > 0)", "CasADi symbols"),
        (COST, "None", "a: cost: returns a NoneType"),
        (COST, "v.x**0.5", "a: cost: is not finite at x = -"),
        (COST, "v.previous.x", "there is no variable 'x'"),
        (COST, "v.x**2, inequalities=lambda v: [v.u <= 1]", "returns a comparison"),
        (COST, "v.x**2, inequalities=lambda v: [v.u - 0.5]", "start values break a constraint"),
        ("period_s=1", "period_s=1, signals=[Signal('r', 0, 1, lambda t: 1 / (3 - t))]", "at 3 s"),
    ],
)
def test_a_mistake_in_a_plant_gets_one_message(refused, small, tmp_path, old, new, message):
    said = refused("run", small(old, new), *UNTUNED, "--out", tmp_path / "out")
    assert "small.py" in said and message in said
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("run", "{}", "--controller", "actuated"), "is for traffic signals"),
        (("run", "{}", "--timing", "split"), "traffic.timing: is for SUMO"),
        (("run", "{}", "--gui"), "gui: is for SUMO"),
        (("run", "{}", "--rules", "agency"), "rules: is for SUMO"),
        (("run", "{}:PLANTS"), "did you mean 'PLANT'"),
        (("run", "missing.py"), "cannot be read"),
        (("run", "no.such_module:PLANT"), "cannot be loaded"),
        (("compare", "{}", "arterial"), "compare it apart"),
    ],
)
def test_what_does_not_suit_a_plant_is_refused(refused, small, tmp_path, words, message):
    assert message in refused(*(each.format(small()) for each in words), "--out", tmp_path / "out")


def test_a_run_repeats_from_its_settings_and_its_agents_load(command, read_json, small, tmp_path):
    plant = small('"small"', '"<b>small</b>"')
    plant.write_text(plant.read_text().replace("-1, 1, 0", "-1, 1, 0, rule=lambda v: 0"))
    first, second = tmp_path / "first", tmp_path / "second"
    command("run", plant, *DIRECT, "--membership", "fuzzy-fuzzy", "--delay", 1.5, "--out", first)
    command("run", plant, "--config", first / "settings-used.yaml", "--out", second)
    assert (first / "plant.csv").read_text() == (second / "plant.csv").read_text()
    assert "<b>small" not in (first / "report.html").read_text()
    rules = ("inspect", plant, "--membership", "fuzzy-fuzzy", "--rules")
    initial, tuned = command(*rules), command(*rules, "--agents", first / "agents.json")
    assert initial[0] == tuned[0] == 0 and initial[1] != tuned[1]
    assert "For u: if x is low" in tuned[1]


def test_compare_pairs_the_fuzzy_controllers_with_the_limit(command, small, tmp_path):
    plant, out = small("period_s=1", "period_s=1, centralized=True"), tmp_path / "out"
    words = ("compare", plant, "--seeds", 1, "--jobs", 1, "--out", out)
    assert "3 runs to do" in command(*words)[2]
    with (out / "comparison.csv").open() as stream:
        costs = {row["controller"]: float(row["total_cost"]) for row in csv.DictReader(stream)}
    *own, limit = costs.values()
    assert list(costs)[:3] == ["coordinated", "decentralized", "untuned"]
    # One period at the bound leaves x = 1, whose cost to go is the golden ratio less 1.
    assert limit == pytest.approx(2 + 0.618, abs=1e-3) and min(own) >= limit - 1e-3
    assert "0 runs to do" in command(*words)[2]


def test_a_full_disk_is_named_and_loses_no_result(command, small, tmp_path, monkeypatch):
    words = ("run", small(), *UNTUNED, "--out", tmp_path / "out")
    command(*words)
    before = (tmp_path / "out" / "summary.json").read_text()

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(trace.TraceWriter, "note_status", full)
    status, _, message = command(*words)
    assert status == 1 and "free some space" in message and "earlier/1" in message
    assert (tmp_path / "out" / "earlier" / "1" / "summary.json").read_text() == before


@pytest.fixture
def model(command, tmp_path):
    """The flag for a model of x' = x + 0.777 u."""
    rows, state = ["x,u"], 0.0
    for step in range(120):
        control = math.sin(step * step) - 0.2 * state
        rows.append(f"{state},{control}")
        state += 0.777 * control
    (tmp_path / "data.csv").write_text("\n".join(rows))
    roles = ("--states", "x", "--inputs", "u")
    assert command("identify", tmp_path / "data.csv", *roles, "--out", tmp_path / "fit")[0] == 0
    return "--model", tmp_path / "fit" / "model.json"


def test_a_unit_starts_from_the_model_that_identify_saved(command, refused, small, model, tmp_path):
    out = tmp_path / "out"
    assert command("run", small(), *DIRECT, *model, "--out", out)[0] == 0
    prior = Run.load(out).domain.subsystem("a").prior_model("probabilistic")
    assert prior.step(np.zeros(1), np.ones(1), np.zeros(0)) == pytest.approx(0.777, abs=1e-3)
    assert command("inspect", small(), "--config", out / SETTINGS_FILE)[0] == 0
    assert "not all the states of any unit" in refused("run", "tanks", *model, "--out", out)
    assert "--model" in refused("run", "arterial", *model, "--out", out)


def test_a_plant_without_equations_is_prepared_from_its_model(
    command, refused, small, model, tmp_path
):
    plant, out = small('lambda v: {"x": v.u}', "None"), tmp_path / "out"
    assert "a: has no model" in refused("prepare", plant, "--out", out)
    for flags in (DIRECT, ()):
        assert "nothing to simulate" in refused("run", plant, *flags, *model, "--out", out)
    assert not out.exists()
    assert command("prepare", plant, *model, "--out", out)[0] == 0
    unit = Run.load(out).domain.subsystem("a")
    situation = Situation(np.ones(1), None, np.empty((1, 0)), None)
    value = solve_discrete_are([[1.0]], [[0.777]], [[1.0]], [[1.0]]).item()
    gain = 0.777 * value / (1 + 0.777**2 * value)
    first = unit.control(unit.initial_controller("probabilistic"), situation)
    assert first == pytest.approx(-gain, rel=0.01)
