import json
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import load_settings
from fuzzy_mpc.run.run import Run, prepare
from fuzzy_mpc.storage.saved_model import MEMBERSHIPS, read_model
from ode_plants.tanks import REST_CM, REST_V, rates


@pytest.fixture
def identified(command, tmp_path, tank_text):
    """The tank's table, with a name that would be markup, and what `identify` printed."""
    (tmp_path / "tank.csv").write_text(tank_text.replace("rain", "<b>$rain$"))
    status, printed, _ = command("identify", tmp_path / "tank.csv", "--out", tmp_path / "out")
    assert status == 0
    return tmp_path / "out", printed


def test_a_table_needs_no_flags(identified, read_json, tank_rows):
    out, printed = identified
    assert "States (--states): level.\nInputs (--inputs): voltage, <b>$rain$." in printed
    page = (out / "report.html").read_text()
    assert "&lt;b&gt;$rain$" in page and "<b>$rain$" not in page
    (series,) = read_json(out / "results.json")["series"]
    errors = {model: each["rms_error"]["level"] for model, each in series["models"].items()}
    assert (series["training_steps"], series["validation_steps"]) == (159, 40)
    before, after = tank_rows[159:-1, 1:], tank_rows[160:, 1]
    assert errors["no-change"] == pytest.approx(np.sqrt(np.mean((after - before[:, 0]) ** 2)))
    saved = read_model(out / "model.json")
    for membership in MEMBERSHIPS:
        assert errors[membership] < 0.5 * errors["linear"]
        # A subsystem may have its variables in another order, and more of them.
        model = saved.model(membership, ["LEVEL"], ["<b>$rain$"], ["wind", "voltage"], 5.0)
        predicted = model.step(before[:, :1], before[:, 2:], before[:, :2])[:, 0]
        assert np.sqrt(np.mean((predicted - after) ** 2)) == pytest.approx(errors[membership])

    with pytest.raises(InputError, match=r"reads 'voltage'.* --states level, .* of pump"):
        saved.model("type1", ["level"], ["pump"])
    with pytest.raises(InputError, match="steps by 5 s, but the agent by 20 s"):
        saved.model("type1", saved.states, saved.inputs, period_s=20.0)

    for damage, message in (
        (lambda model: model.update(format_version=2), "upgrade"),
        (lambda model: model.update(inputs=["a", "b"]), "is no column"),
        (lambda model: model["rule_bases"][0]["rules"]["type1"]["consequents"].pop(), "needs"),
        (lambda model: model["rule_bases"][0]["premises"][0].update(low=99), "low below high"),
        (lambda model: model.clear(), "rule_bases: the key is missing"),
    ):
        content = saved.model_dump(mode="json")
        damage(content)
        (out / "model.json").write_text(json.dumps(content))
        with pytest.raises(InputError, match=f"model.json: .*{message}"):
            read_model(out / "model.json")


def test_no_earlier_result_is_lost(identified, command, refused, tmp_path):
    out, _ = identified
    data, first = tmp_path / "tank.csv", (out / "model.json").read_text()
    assert "no column 'depth'" in refused("identify", data, "--out", out, "--states", "depth")
    assert (out / "model.json").read_text() == first
    assert (
        command("identify", data, "--out", out, "--states", "level", "--inputs", "voltage")[0] == 0
    )
    assert (out / "earlier" / "1" / "model.json").read_text() == first
    assert read_model(out / "model.json").columns == ("level", "voltage")
    assert "holds no .mcap" in refused("identify", out, "--out", tmp_path / "new")
    assert not (tmp_path / "new").exists()


def test_a_bag_gives_the_discharge_rates_of_its_traffic(
    command, refused, make_scenario, read_json, tmp_path
):
    scenario = make_scenario(tmp_path / "town", end_s=400)
    # Slow drivers put the true rates well away from the prior's.
    routes = scenario.with_name("rou.xml")
    routes.write_text(routes.read_text().replace('id="car"', 'id="car" tau="3"'))
    config = tmp_path / "settings.yaml"
    config.write_text(
        "{transport: direct, controller: untuned, traffic: {timing: split},"
        " agent: {prior_weight: 1}}"
    )
    run = ("run", scenario, "--config", config)
    assert command(*run, "--record", "--out", tmp_path / "recorded")[0] == 0
    bag, out = tmp_path / "recorded" / "bag", tmp_path / "out"
    assert "a bag has no columns" in refused("identify", bag, "--out", out, "--states", "x")
    status, printed, _ = command("identify", bag, "--out", out)
    assert status == 0 and "With only 5 steps" in printed
    assert [each["name"] for each in read_json(out / "results.json")["series"]] == ["L", "R"]

    settings = load_settings(config).changed({"agents_file": str(out / "agents.json")})
    started = prepare(str(scenario), settings, tmp_path / "next")
    rates = started.make_controllers(["L"])["L"].estimator.model.rules.consequents
    prior = started.domain.subsystem("L").prior_model("probabilistic").rules.consequents
    # The recorded agent learnt from nearly the same seconds as it ran.
    saved = read_json(tmp_path / "recorded" / "agents.json")["agents"]["L"]
    (online,) = (np.array(each["consequents"]) for each in saved if each["name"] == "model")
    assert np.abs(rates.ravel() - online).sum() < 0.5 * np.abs(prior.ravel() - online).sum()


def write_pump_steps(path):
    """The four tanks under pumps that step at random, every other period."""
    random, levels, rows = np.random.default_rng(11), list(REST_CM.values()), []

    def slopes(_, levels, v1, v2):
        known = dict(zip(REST_CM, levels, strict=True), v1=v1, v2=v2, gamma1=0.43, gamma2=0.34)
        return list(rates(SimpleNamespace(**known)).values())

    for step, pumps in enumerate(np.repeat(REST_V + random.uniform(-1, 1, (150, 2)), 2, axis=0)):
        rows.append([20 * step, *levels, *pumps])
        levels = solve_ivp(slopes, (0, 20), levels, args=tuple(pumps)).y[:, -1]
    np.savetxt(path, rows, "%.4f", ",", header="Time_s,H1,H2,H3,H4,V1,V2", comments="")


def test_agents_and_coordinator_run_on_the_saved_model(command, refused, read_json, tmp_path):
    write_pump_steps(data := tmp_path / "steps.csv")
    assert "(--inputs): V1, V2." in command("identify", data, "--out", tmp_path / "all")[1]
    config = tmp_path / "settings.yaml"
    config.write_text(
        "{transport: direct, simulation: {duration_s: 140}, coordinator: {horizon: 4}}"
    )
    run = ("run", "tanks", "--config", config, "--out", tmp_path / "run", "--model")
    assert "pump1: the model reads 'H2'" in refused(*run, tmp_path / "all" / "model.json")

    columns = ("--states", "h4,h1", "--inputs", "v1", "--disturbances", "h3")
    assert command("identify", data, *columns, "--out", tmp_path / "pump1")[0] == 0
    assert command(*run, tmp_path / "pump1" / "model.json", "--record")[0] == 0
    summary = read_json(tmp_path / "run" / "summary.json")
    assert summary["failed_solves"] == 0 and summary["coordination_s"]["max"] > 0
    agent = Run.load(tmp_path / "run").make_controllers(["pump1"])["pump1"]
    state, pump, others = (
        np.array([12.0, 5.0]),
        np.array([4.0]),
        agent.subsystem.initial_disturbance,
    )
    saved = read_model(tmp_path / "pump1" / "model.json").model(
        "probabilistic", ["h4", "h1"], ["v1"], ["h3"]
    )
    expected = saved.step(state[::-1], pump, np.array([REST_CM["h3"]]))[::-1]
    np.testing.assert_allclose(agent.estimator.model.step(state, pump, others), expected)

    assert command("identify", tmp_path / "run", "--out", tmp_path / "again")[0] == 0
    series = read_json(tmp_path / "again" / "results.json")["series"]
    assert [each["states"] for each in series] == [["h1", "h4"], ["h2", "h3"]]
