"""A small plant that is not traffic: buckets in a row, each draining into the next."""

from dataclasses import replace

import numpy as np
import pytest

from fuzzy_agents.agent import Agent
from fuzzy_agents.fuzzy.rule_base import RuleBase, affine
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.messages import Measurement
from fuzzy_agents.model import Dynamics, FuzzyModel
from fuzzy_agents.settings import AgentSettings
from fuzzy_agents.subsystem import Coupling, Subsystem
from fuzzy_agents.wire import Entry, WireLayout


class Bucket(Subsystem):
    """x' = 0.8 x + u1 + 0.5 u2 + 0.3 v, where v is the level of the bucket before."""

    truth = (0.0, 0.8, 1.0, 0.5, 0.3)

    def __init__(self, name, source=None, target=2.0):
        self.name, self.target = name, target
        self.state_bounds = (np.array([-10.0]), np.array([10.0]))
        self.input_bounds = (np.full(2, -3.0), np.full(2, 3.0))
        self.initial_state, self.initial_input = np.zeros(1), np.zeros(2)
        self.initial_disturbance = np.zeros(1)
        self.couplings = [Coupling(source, np.ones((1, 1)))] if source else []

    def prior_model(self, membership):
        variables = [Variable(name, -10.0, 10.0) for name in ("x", "u1", "u2", "v")]
        sets = FuzzySets.over(variables, membership, (1,))
        return FuzzyModel(RuleBase(sets, np.tile(self.truth, (1, 16, 1))), Dynamics())

    def initial_controller(self, membership):
        sets = FuzzySets.over([Variable("x", -10.0, 10.0)], membership, (2,))
        return RuleBase(sets, np.zeros((2, 2, 2)), bounds=(-2.0, 2.0))

    def controller_features(self, situation):
        premises = situation.estimate[..., None, :]
        return premises, affine(premises)

    def step_cost(self, state, control, previous, disturbance):
        return ((state - self.target) ** 2).sum(-1) + 0.1 * (control**2).sum(-1)


class Buckets:
    """The domain and, in `run`, the true plant."""

    def __init__(self, *buckets):
        self.buckets = {bucket.name: bucket for bucket in buckets}
        self.names = list(self.buckets)

    def subsystem(self, name):
        return self.buckets[name]

    def wire_layout(self, name):
        level, inflow, *valves = (Entry(each, "", -9, 9) for each in ("level", "inflow", "a", "b"))
        return WireLayout(name, 1.0, 1, [level], [inflow], valves, valves)

    def controller(self, name, settings):
        return Agent(self.buckets[name], settings)

    def run(self, steps, coordinator=None, settings=None, delay=0, gain=lambda step: 1.0):
        """Returns the agents, and each step's true levels and statuses."""
        agents = [self.controller(name, settings or AgentSettings()) for name in self.names]
        levels, inputs = np.zeros(len(agents)), np.zeros((len(agents), 2))
        samples, log = [], []
        for step in range(steps):
            inflows = np.concatenate([[0.0], levels[:-1]])
            samples.append(
                [
                    Measurement(name, step, step, levels[[index]], inflows[[index]])
                    for index, name in enumerate(self.names)
                ]
            )
            blank = [Measurement(name, step) for name in self.names]
            arrived = samples[step - delay] if step >= delay else blank
            answers = [
                agent.step(replace(sample, step=step, actuator=applied))
                for agent, sample, applied in zip(agents, arrived, inputs, strict=True)
            ]
            statuses = [status for _, status in answers]
            for index, tuning in enumerate(coordinator.round(statuses) if coordinator else []):
                agents[index].receive(tuning)
            log.append((levels, statuses))
            inputs = np.array([command.input for command, _ in answers])
            levels = 0.8 * levels + gain(step) * inputs @ [1.0, 0.5] + 0.3 * inflows
        return agents, log


@pytest.fixture
def bucket():
    return Bucket


@pytest.fixture
def buckets():
    return Buckets
