"""The lasting tunings, on a junction whose best patience is plain, and how they fade."""

from dataclasses import replace

import numpy as np
import pytest

from fuzzy_agents.messages import Measurement, Outcome, Tuning
from fuzzy_agents.settings import AgentSettings
from mpc_coordinator.coordinator import Coordinator
from mpc_coordinator.settings import CoordinatorSettings
from signal_control.adaptive.switching_rules import switching_rules
from signal_control.junction import SignalStatus


def scaled(junction, multiple):
    rules = switching_rules(junction, "probabilistic")
    return replace(rules, consequents=rules.consequents * [1, 1, multiple, multiple])


@pytest.fixture
def search(junction, domain, seen):
    def rounds(multiple, veh_per_s=0.2, trust=1.0, integrated=True, **settings):
        """The short-queue patience that three rounds publish, over the one before; or None."""
        one = junction()
        traffic, rules = domain(one), scaled(one, multiple)
        blank = SignalStatus(-1, False, 0, False, np.zeros(2)).to_vector()
        _, status = traffic.controller("j", AgentSettings()).step(
            Measurement("j", 0, actuator=blank)
        )
        load = status.disturbance.copy()
        load[:2] = 60 * veh_per_s
        state, greens_s = np.full(2, 60 * veh_per_s), np.full(2, 6.0)
        status = replace(
            status,
            wants_tuning=True,
            trust=trust,
            state=state,
            input=greens_s,
            disturbance=load,
            past_states=state,
            past_inputs=greens_s,
            past_disturbances=load,
            context=np.append([1, 1], seen(one, [3, 3], rules=rules, arrivals=veh_per_s)),
        )
        top = Coordinator(traffic, CoordinatorSettings(**settings), AgentSettings(), integrated)
        tunings = [top.round([replace(status, step=step)])[0] for step in (60, 120, 180)]
        if not tunings[-1].rule_bases:
            return None
        tuned = rules.with_parameters(tunings[-1].rule_bases[0])
        return (tuned.consequents / rules.consequents)[:, 0, 2].mean()

    return rounds


@pytest.mark.parametrize("integrated", [True, False])
def test_rules_that_waste_a_busy_junction_on_changes_get_more_patient(search, integrated):
    assert search(0.3, integrated=integrated) > 1.5


def test_a_restarted_coordinator_takes_tuned_rules_back_toward_the_initial_ones(search):
    assert 1 / 3 < search(3.0, least_gain=0) < 0.8


def test_light_traffic_and_a_model_without_trust_keep_their_rules(search):
    assert search(1.0, veh_per_s=0.02) is None
    assert search(0.3, trust=0.0) is None
    assert search(0.3, trust=float("nan")) is None


@pytest.mark.parametrize(
    "setting",
    [
        {"horizon": 6},
        {"past_weight": 30},
        {"future_weight": 0},
        {"input_weight": 300},
        {"inertia_weight": 1e7},
        {"least_gain": 5},
        {"largest_step": 0.0005},
    ],
    ids=str,
)
def test_each_weight_of_the_tuning_equation_acts(search, setting):
    assert search(0.25, veh_per_s=0.18, **setting) != search(0.25, veh_per_s=0.18)


def test_a_tuning_fades_only_once_the_coordinator_has_gone(roadside):
    road = roadside(period_s=30)
    initial = road.agent.controllers["switching"]
    doubled = scaled(road.junction, 2).parameters("switching")

    def patience_after(periods, answer=None):
        for _ in range(30 * periods):
            road.tick([0, 0])
            if road.status and answer:
                road.agent.receive(replace(answer, step=road.status.step))
        return -road.agent.controllers["switching"].consequents[0, 0, 2]

    assert patience_after(1, Tuning("j", 0, Outcome.RETUNED, rule_bases=(doubled,))) == 8
    assert patience_after(10, Tuning("j", 0, Outcome.KEPT)) == 8
    assert patience_after(6) == 8
    assert patience_after(2) == pytest.approx(4 + 4 * 0.8**2)
    patience_after(35)
    assert road.agent.controllers["switching"] is initial


@pytest.mark.parametrize("start, patience_s", [("resume", 4), ("restore", 8)])
def test_a_resumed_tuning_fades_and_rules_that_a_run_began_with_stay(roadside, start, patience_s):
    road = roadside(period_s=30)
    getattr(road.agent, start)([scaled(road.junction, 2).parameters("switching")])
    assert road.agent.controllers["switching"].consequents[0, 0, 2] == -8
    for _ in range(1200):
        road.tick([0, 0])
    assert road.agent.controllers["switching"].consequents[0, 0, 2] == -patience_s
