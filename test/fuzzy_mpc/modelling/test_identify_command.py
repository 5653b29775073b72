import json

import numpy as np
import pytest

from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import AgentSettings
from fuzzy_mpc.run import Run
from fuzzy_mpc.saved_model import MEMBERSHIPS, read_model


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

    with pytest.raises(InputError, match=r"reads 'voltage'.* --states level --inputs pump"):
        saved.model("type1", ["level"], ["pump"])
    with pytest.raises(InputError, match="steps by 5 s, but the agent by 20 s"):
        saved.model("type1", saved.states, saved.inputs, period_s=20.0)

    for damage, message in (
        (lambda model: model.update(format_version=2), "upgrade"),
        (lambda model: model["inputs"].pop(), "is no column"),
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
    routes = scenario.with_name("rou.xml")
    routes.write_text(routes.read_text().replace('id="car"', 'id="car" tau="3"'))
    config = tmp_path / "settings.yaml"
    config.write_text("{transport: direct, controller: untuned, traffic: {timing: split}}")
    run = ("run", scenario, "--config", config)
    assert command(*run, "--record", "--out", tmp_path / "recorded")[0] == 0
    bag, out = tmp_path / "recorded" / "bag", tmp_path / "out"
    assert "a bag has no columns" in refused("identify", bag, "--out", out, "--states", "x")
    status, printed, _ = command("identify", bag, "--out", out)
    assert status == 0 and "With only 5 steps" in printed
    assert [each["name"] for each in read_json(out / "results.json")["series"]] == ["L", "R"]

    config.write_text(config.read_text().replace("{tr", "{simulation: {duration_s: 2}, tr", 1))
    assert command(*run, "--agents", out / "agents.json", "--out", tmp_path / "next")[0] == 0
    started = Run.load(tmp_path / "next")
    rates = started.make_controllers(["L"])["L"].estimator.model.rules.consequents
    prior = started.domain.subsystem("L").prior_model(AgentSettings().membership).rules.consequents
    # Drivers who keep 3 s apart leave at under 1/3 vehicle a second.
    learnt = (prior > 0.4) & (np.abs(rates - prior) > 0.05)
    assert learnt.any() and np.mean(rates[learnt]) < 1 / 3
