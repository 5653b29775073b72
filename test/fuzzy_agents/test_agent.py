from dataclasses import replace

import numpy as np
import pytest

from fuzzy_agents.agent import Agent
from fuzzy_agents.errors import InputError
from fuzzy_agents.fuzzy.rule_base import affine
from fuzzy_agents.messages import Measurement, Outcome, Tuning
from fuzzy_agents.settings import AgentSettings


@pytest.fixture
def pumped(bucket):
    class Pumped(bucket):
        def initial_controller(self, membership):
            rules = super().initial_controller(membership)
            return replace(rules, consequents=np.tile([1.0, -0.3], (2, 2, 1)))

    return Pumped


@pytest.mark.parametrize("delay", [1, 4])
def test_a_true_model_recovers_the_present_from_late_measurements(pumped, buckets, delay):
    _, log = buckets(pumped("a")).run(12, delay=delay)
    for levels, (status,) in log[delay:]:
        assert status.state == pytest.approx(levels)


def test_without_the_estimator_late_measurements_pass_as_current(pumped, buckets):
    _, log = buckets(pumped("a")).run(8, settings=AgentSettings(estimator=False), delay=3)
    assert log[5][1][0].state == pytest.approx(log[2][0])


def test_identification_runs_at_regular_steps(pumped, buckets):
    _, log = buckets(pumped("a")).run(13, settings=AgentSettings(identify_every=4))
    assert [status.identifications for _, (status,) in log] == [0] * 4 + [1] * 4 + [2] * 4 + [3]


def test_a_large_error_triggers_identification_which_removes_it(pumped, buckets):
    settings = AgentSettings(
        identify_every=1000, error_threshold=0.002, identification_window=3, prior_weight=0.01
    )
    _, log = buckets(pumped("a")).run(40, settings=settings, gain=lambda k: 1.0 if k < 20 else 0.3)
    before, after, last = (log[step][1][0] for step in (20, 21, 39))
    assert (before.identifications, after.identifications) == (0, 1)
    assert last.model_error < 0.002 < after.model_error


def test_tuning_is_asked_for_regularly_and_when_the_cost_is_high(bucket):
    subsystem = bucket("a", target=0.0)
    subsystem.cost_threshold = 8.0
    agent = Agent(subsystem, AgentSettings(tune_every=4))
    statuses = [
        agent.step(Measurement("a", step, step, np.array([level]), np.zeros(1)))[1]
        for step, level in enumerate([0.0, 1, 3, 2, 0, 0, 0, 0, 0])
    ]
    assert [status.step for status in statuses if status.wants_tuning] == [2, 4, 8]


def test_the_control_rule_sees_estimate_past_measurements_disturbances_and_average_cost(bucket):
    seen = []

    class Watching(bucket):
        past_measurements = 3

        def controller_features(self, situation):
            seen.append(situation)
            return situation.estimate[None], affine(situation.estimate[None])

    agent = Agent(Watching("a", target=0.0), AgentSettings(forgetting=1.0))
    arrivals = {2: (0, 1.0), 4: (3, 4.0), 5: (2, 3.0), 6: (5, np.nan)}
    costs = []
    for step in range(7):
        sampled, level = arrivals.get(step, (-1, 0.0))
        sample = Measurement("a", step, sampled, np.array([level]), np.array([sampled * 0.0]))
        costs.append(agent.step(sample)[1].step_cost)
    assert seen[-1].measurements.ravel().tolist() == [4.0, 3.0, 1.0]
    assert seen[-1].disturbances.shape == (4, 1)
    assert seen[-1].estimate == pytest.approx(4.0 * 0.8**3, abs=0.4)
    assert seen[-1].average_cost == pytest.approx(np.mean(costs[:-1]))


def answer(agent, step, value):
    rules = agent.controllers["controller"]
    numbers = replace(rules.parameters("controller"), consequents=np.tile([value, 0.0], 4))
    return Tuning("a", step, Outcome.RETUNED, rule_bases=(numbers,))


def test_a_tuning_takes_effect_a_fixed_number_of_ticks_after_its_status(bucket):
    subsystem = bucket("a")
    subsystem.period_steps = 10
    agent = Agent(subsystem, AgentSettings(tuning_latency_steps=3))
    agent.step(Measurement("a", 0))
    assert [agent.awaits_tuning(step) for step in (2, 3)] == [False, True]
    agent.receive(answer(agent, 0, 1.5))
    assert not agent.awaits_tuning(3)
    constants = []
    for step in (1, 2, 3):
        agent.step(Measurement("a", step))
        constants.append(agent.controllers["controller"].consequents[0, 0, 0])
    assert constants == [0.0, 0.0, 1.5]


@pytest.mark.parametrize("step, value", [(0, np.nan), (0, 99.0), (7, 1.0)])
def test_a_bad_or_misplaced_tuning_changes_nothing(bucket, step, value):
    agent = Agent(bucket("a"), AgentSettings())
    agent.step(Measurement("a", 0))
    agent.receive(answer(agent, step, value))
    assert agent.step(Measurement("a", 1))[0].input.tolist() == [0.0, 0.0]


def test_saved_parameters_are_restored_whole_or_not_at_all(bucket):
    agent = Agent(bucket("a"), AgentSettings())
    (good,) = answer(agent, 0, 1.0).rule_bases
    with pytest.raises(InputError, match="no rule base 'other'"):
        agent.restore([good, replace(good, name="other")])
    assert not agent.controllers["controller"].consequents.any()
    agent.restore([good])
    assert agent.step(Measurement("a", 0))[0].input == pytest.approx([1.0, 1.0])
