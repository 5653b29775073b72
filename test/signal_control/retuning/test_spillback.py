"""The weight of a filling link: how the coordinator sets it, and what an agent does with it."""

from dataclasses import replace

import numpy as np
import pytest

from fuzzy_agents.messages import Measurement, Outcome, RuleParameters, Tuning
from fuzzy_agents.settings import AgentSettings
from mpc_coordinator.mpc import Plan
from mpc_coordinator.snapshot import SnapshotReader
from signal_control.control_settings import ControlSettings
from signal_control.junction import Movement, SignalStatus
from signal_control.retuning.spillback import Spillback


@pytest.fixture
def weight(junction, domain):
    """The weight that b's link gets, if any, when a's lane 0 forks into it and another road."""
    upstream = junction("a")
    lane = upstream.lanes[0]
    turn = Movement(link=0, direction="r", exit_lane="side")
    forked = lane.model_copy(update={"movements": (*lane.movements, turn)})
    upstream = upstream.model_copy(update={"lanes": (forked, upstream.lanes[1])})
    street = domain(upstream, junction("b", fed_by="a"))

    def advise(turns, flow_veh=10.0, queue_veh=15.0, reporting="ab", planned=True):
        snapshots, settings = {}, AgentSettings()
        for name in reporting:
            blank = SignalStatus(-1, False, 0, False, np.zeros(2)).to_vector()
            _, status = street.controller(name, settings).step(Measurement(name, 0, actuator=blank))
            status = replace(status, state=np.full(2, queue_veh), context=np.array(turns, float))
            reader = SnapshotReader(street.subsystem(name), settings.membership)
            snapshots[name] = reader.read(status)
        plan = Plan(*np.empty((3, 0)), 0.0, np.full((4, 2), flow_veh))
        plans = dict.fromkeys(reporting, plan) if planned else None
        kept = {name: Tuning(name, 0, Outcome.KEPT) for name in reporting}
        tuning = Spillback(ControlSettings()).advise(snapshots, plans, kept)["b"]
        assert (tuning.outcome == Outcome.RETUNED) == bool(tuning.rule_bases)
        return tuning.rule_bases[0].consequents[1] if tuning.rule_bases else None

    return advise


@pytest.mark.parametrize(
    "share, expected",
    [
        (1.0, 6 * 0.25 / 10.5),  # Nobody is bound elsewhere.
        (0.8, 6 * 2.25 / 8.5),  # Two of ten are, behind the eight that enter.
        (0.2, 6.0),  # Eight wait for two: the most.
    ],
)
def test_a_link_weighs_as_much_as_the_bystanders_that_it_holds_up(weight, share, expected):
    assert weight([share, 1 - share, 1]) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    "turns, others",
    [
        ([1, 0, 1], {"flow_veh": 0.0}),
        ([1, 0, 1], {"queue_veh": 6.0}),
        ([1, 0, 1], {"reporting": "b"}),
        ([1, 0, 1], {"planned": False}),
        ([np.nan, 0, 1], {}),
        ([], {}),
    ],
    ids=["unused", "light", "neighbour unheard", "decentralized", "not finite", "no shares"],
)
def test_without_evidence_the_initial_weight_stays(weight, turns, others):
    assert weight(turns, **others) is None


@pytest.mark.parametrize("membership", ["type1", "probabilistic", "fuzzy-fuzzy"])
def test_an_agent_hurries_for_a_full_link_only_while_it_has_weight(roadside, membership):
    def asked(weight):
        signal = roadside(link_m=150, agent={"membership": membership})
        present = signal.agent.controllers["spillback"].parameters("spillback")
        rules = RuleParameters("spillback", present.antecedents, np.array([0.0, weight]))
        signal.agent.retune(Tuning("j", 0, Outcome.RETUNED, rule_bases=(rules,)))
        return signal.tick([14, 1], stage=1, due=[(1, 1), (1, 2)])

    assert (asked(6.0), asked(0.0)) == (0, 1)


def test_the_rules_read_as_sentences_and_only_links_have_them(roadside):
    assert roadside(link_m=150).agent.sentences()["spillback"] == [
        "For lane lane0: if its link is clear, then its queue's extra weight = 0.",
        "For lane lane0: if its link is filling, then its queue's extra weight = 3.",
    ]
    assert "spillback" not in roadside().agent.sentences()
