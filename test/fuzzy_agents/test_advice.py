"""When advice is in force, worked out by hand."""

import math

import numpy as np
import pytest

from fuzzy_agents.agent import Agent
from fuzzy_agents.messages import Advice, Measurement, Outlook
from fuzzy_agents.runtime.keeper import AgentKeeper
from fuzzy_agents.settings import AgentSettings


class Asking(Agent):
    def act(self, measurement):
        self.acted_step = measurement.step
        return self.input

    def outlook(self):
        return Outlook("a", self.acted_step, np.ones(1), True)

    def can_act_first(self, measurement):
        return True


def tick(step):
    return Measurement("a", step, step, np.zeros(1), np.zeros(1), np.zeros(2))


def advice(step, until_step, offset=1.0, name="a"):
    return Advice(name, step, until_step, np.array([offset]), step / 10, np.array([step]))


@pytest.fixture
def keeper(bucket):
    def make(latency_steps=1, looks_ahead=True, kind=Asking, **options):
        subsystem = bucket("a")
        subsystem.period_steps = 4
        agent = kind(subsystem, AgentSettings(advice_latency_steps=latency_steps))
        return AgentKeeper("a", lambda: agent, looks_ahead=looks_ahead, **options)

    return make


@pytest.mark.parametrize(
    ("latency_steps", "until_steps", "in_force"),
    [
        (1, {0: 2}, [-1, 0, 0, -1, -1, -1, -1]),
        (3, {0: 2}, [-1, -1, -1, 0, 0, -1, -1]),
        (1, {0: 0}, [-1] * 7),
        (1, {0: 3, 1: 4}, [-1, 0, 1, 1, 1, -1, -1]),
        (1, {0: 5, 1: 2}, [-1, 0, 1, 0, 0, 0, -1]),
        (2, {0: 1, 1: 2, 3: 9}, [-1, -1, 0, 1, -1, 3, 3]),
    ],
)
def test_the_newest_valid_advice_is_in_force(keeper, latency_steps, until_steps, in_force):
    agent, seen = keeper(latency_steps), []
    for step in range(7):
        seen.append(agent.step(tick(step))[0].advice_step)
        if step in until_steps:
            agent.receive_advice(advice(step, until_steps[step]))
    assert seen == in_force


@pytest.mark.parametrize(("realtime", "waits"), [(None, True), (1.0, False)])
def test_only_lockstep_waits_and_even_bad_advice_ends_the_wait(keeper, realtime, waits):
    agent = keeper(2, realtime=realtime)
    agent.step(tick(0))
    assert [agent.awaits_advice(step) for step in (1, 2)] == [False, waits]
    agent.receive_advice(advice(0, 5, math.nan))
    assert not agent.awaits_advice(2)


def test_late_stale_non_finite_and_misaddressed_advice_is_counted_and_never_acts(keeper):
    agent = keeper(realtime=1.0)
    for step in range(4):
        agent.step(tick(step))
    bad = [advice(0, 3), advice(0, 9), advice(7, 9), advice(1, 9, math.inf), advice(2, 9, name="b")]
    for each in bad:
        agent.receive_advice(each)
    assert agent.step(tick(4))[0].advice_step == -1
    agent.receive_advice(advice(2, 5))
    assert agent.step(tick(5))[0].advice_step == 2
    values = agent.health(True).values
    assert (values["dropped_advice"], values["trust"], values["advised"]) == (5, 0.2, True)


@pytest.mark.parametrize("in_a_hurry", [False, True])
def test_a_status_tells_of_the_advice_up_to_its_own_step(keeper, in_a_hurry):
    agent, statuses = keeper(realtime=1.0), []
    for step in range(12):
        statuses.append(agent.step(tick(step), in_a_hurry=in_a_hurry)[1])
        if step < 6:
            agent.receive_advice(advice(step, step + 1))
        if step % 4 == 3:
            statuses.append(agent.report())
    statuses = [each for each in statuses if each is not None]
    assert [each.forecast_errors.tolist() for each in statuses] == [[], [3], [5]]
    assert [each.trust for each in statuses] == pytest.approx([math.nan, 0.3, 0.5], nan_ok=True)


def test_there_is_an_outlook_exactly_in_a_run_that_looks_ahead(keeper):
    alone, silent = keeper(looks_ahead=False), keeper(kind=Agent)
    for agent in (alone, silent):
        agent.step(tick(0))
        assert not agent.awaits_advice(1)
    assert alone.outlook is None and "trust" not in alone.health(True).values
    assert (silent.outlook.step, silent.outlook.values.size) == (0, 0)
