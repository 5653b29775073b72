"""The coupling of ring controllers, against timetables worked out by hand."""

import numpy as np
import pytest

from field_bridge.junctions import junctions
from field_bridge.site import Lane, Site
from fuzzy_agents.messages import Measurement, Outlook
from fuzzy_agents.settings import AgentSettings
from signal_control.domain import TrafficDomain
from signal_control.junction import SignalStatus
from signal_control.platoons.rhythm import Timetable, sides
from signal_control.sensing.detection import PREVIEW_S, Detection

LANES = 12
"""One for each phase, then four crossings."""
ROUND = 5 * [(0, ())] + 5 * [(0, (1, 5))] + 5 * [(3, ())] + 35 * [(3, (2, 6))]
ROUND += 5 * [(7, ())] + 25 * [(7, (4, 8))]
"""The stage and the greens of each second: 50 s before the barrier, and 30 s beyond it."""


@pytest.fixture
def pair(describe):
    """Phase 2 of A sends half of its traffic to that of B, 20 s away."""
    feed = {"controller": "A", "lane": "2", "share": 0.5, "travel_s": 20}
    lanes = [Lane(id=str(n), phase=n, feeds=[feed] * (n == 2)) for n in range(1, 9)]
    second = describe(id="B", lanes=lanes, snmp={"port": 162})
    found = junctions(Site(controllers=[describe(id="A"), second]))

    def domain(**platoons):
        settings = {"control": {"platoons": {"pace": 1, **platoons}}}
        return TrafficDomain({"junctions": found, "settings": settings})

    domain.junctions = found
    return domain


def show(agent, seconds, first_step=0):
    """Phase 2 counts a vehicle every 4 s."""
    nothing = np.zeros(LANES)
    for step, (stage, green) in enumerate(seconds, first_step):
        departed = np.eye(LANES)[1] * (step // 4)
        arriving = np.zeros((PREVIEW_S, LANES))
        seen = Detection(nothing, nothing, arriving, departed, nothing + 8, nothing, nothing)
        signal = SignalStatus(stage, not green, 1.0, False, np.isin(range(1, LANES + 1), green))
        agent.sense(Measurement("A", step, step, nothing, seen.to_vector(), signal.to_vector()))
    outlook = agent.outlook()
    return outlook and Timetable.from_vector(outlook.values, LANES)


def test_the_timetable_is_learned_from_whole_rounds(pair):
    assert sides(pair.junctions[0].staging).tolist() == [0, 0, 0, 0, 1, 1, 1, 1]
    agent = pair().controller("A", AgentSettings())
    assert show(agent, ROUND + ROUND[:21]) is None
    timetable = show(agent, ROUND[21:] + ROUND[:21], 101)
    assert timetable[:3] == (80, 30, 0)
    # Phases 1, 2 and 4 are green around 7.5, 32.5 and 67.5 s.
    assert timetable.middle_s[[0, 1, 3]] == pytest.approx([-42.5, -17.5, 17.5])
    assert timetable.flow_veh_per_s == pytest.approx(np.eye(LANES)[1] / 4)
    timetable = show(agent, ROUND[21:61], 181)
    assert timetable[:3] == (80, 20, 1)
    assert timetable.middle_s[[1, 3]] == pytest.approx([32.5, -12.5])


def test_a_round_that_preemption_broke_is_not_learned(pair):
    agent = pair().controller("A", AgentSettings())
    assert show(agent, 2 * ROUND + ROUND[:20] + 60 * [(-1, (2, 6))]) is None
    assert show(agent, ROUND[40:] + ROUND[:1], 240).cycle_s == 80


def advice(domain, sender_left_s, names="AB", integrated=True):
    """Both are on the side street, with the arterial's green 30 s beyond the barrier."""
    middle_s, flow = np.full(LANES, 30.0), np.full(LANES, 0.25)
    timetables = {"A": Timetable(80, sender_left_s, 1, middle_s, flow)}
    timetables["B"] = Timetable(80, 40, 1, middle_s, flow)
    outlooks = [Outlook(name, 7, timetables[name].to_vector(), True) for name in names]
    answers = domain.foresight("AB", integrated, AgentSettings()).advise(outlooks)
    return {each.subsystem: each.offsets for each in answers}


@pytest.mark.parametrize(("sender_left_s", "urge"), [(0, -6), (20, 0), (40, 6), (60, 0)])
def test_a_green_is_drawn_toward_its_platoon(pair, sender_left_s, urge):
    """The platoon has 10 vehicles. It comes 20 s after a green that B would start now, 40 s
    after, 20 s before the one that follows, and with that one.
    """
    offsets = advice(pair(), sender_left_s)
    assert offsets["B"] == pytest.approx(4 * [urge] + 4 * [0], abs=1e-9)
    # Sent now, it would come a quarter of a cycle before the green that B expects.
    assert offsets["A"] == pytest.approx(4 * [-0.3 * 6] + 4 * [0])


def test_without_a_neighbour_s_timetable_there_is_no_pull(pair):
    assert not advice(pair(), 0, names="B")["B"].any()
    assert not np.any(list(advice(pair(), 0, integrated=False).values()))
    for values in (np.empty(0), np.zeros(3 + 2 * LANES), np.full(3 + 2 * LANES, np.nan)):
        coupling = pair().foresight("AB", True, AgentSettings())
        answers = coupling.advise([Outlook(name, 0, values, True) for name in "AB"])
        assert [each.offsets.any() for each in answers] == [False, False]
    assert pair().looks_ahead and not pair(weight=0).looks_ahead
