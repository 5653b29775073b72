"""A signal's agent as its node holds it, against SUMO and against nonsense."""

from contextlib import closing
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from fuzzy_agents.settings import with_changes
from fuzzy_mpc.ros.node_settings import AgentSetup
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings
from signal_control.junction import SignalStatus


def start(run, changes=None):
    setup = AgentSetup(run, "L")
    return setup.start(with_changes(setup.defaults, changes or {}))


def drive(run, keeper, steps):
    """Yields L's measurements, while the keeper answers them."""
    with closing(run.make_bridge()) as bridge:
        for _ in range(steps):
            measurement = bridge.measure()[0]
            bridge.advance({"L": keeper.step(measurement)[0]})
            yield measurement


@pytest.mark.parametrize("timing", ["adaptive", "split"])
def test_limits_bound_the_greens_that_sumo_shows(tmp_path, timing):
    run = prepare("cross", Settings().changed({"traffic.timing": timing}), tmp_path)
    keeper = start(run, {"limits.min_green_s": 13, "limits.max_green_s": 15})
    signals = [SignalStatus.from_vector(each.actuator) for each in drive(run, keeper, 300)]
    greens_s = [
        max(each.green_s for each in shown) for _, shown in groupby(signals, lambda s: s.stage)
    ]
    assert len(greens_s) > 12
    assert min(greens_s[1:-1]) >= 13 and np.median(greens_s) <= 15


@pytest.mark.parametrize("controller", ["untuned", "max-pressure"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_no_measurement_crashes_an_agent_or_keeps_it_from_recovering(tmp_path, controller):
    settings = Settings(controller=controller, realtime=1).changed({"traffic.period_s": 30})
    run = prepare("arterial", settings, tmp_path)
    good = list(drive(run, start(run), 100))
    keeper, random = start(run), np.random.default_rng(1)
    for measurement in good * 3:
        field = random.choice(["state", "disturbance", "actuator", "step", "sampled_step"])
        value = getattr(measurement, field)
        if isinstance(value, int):
            value = int(random.choice([-5, 0, value + 1, 2**63 - 1]))
        elif random.random() < 0.3:
            value = value[: random.integers(value.size)]
        else:
            odd = random.choice([np.nan, np.inf, -1.0, 1e308, 77.0])
            value = np.where(random.random(value.size) < 0.2, odd, value)
        bad = replace(measurement, **{field: value})
        if keeper.admits(bad):
            keeper.step(bad)
    stages = [keeper.step(measurement)[0] for measurement in good][1:]
    assert {command.input.item() for command in stages} <= {0.0, 1.0}
    assert keeper.health(False).values["rejected"] > 20
