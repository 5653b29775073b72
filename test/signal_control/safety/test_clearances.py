"""Whatever keeps two movements apart in a program is kept, against times worked out by hand."""

from itertools import pairwise, product

import pytest

from signal_control.safety.layer import resume_phase
from signal_control.safety.program import Link, UncontrollableError
from signal_control.safety.stage_plan import StagePlan
from sim_bridge.settings import PeerSettings
from sim_bridge.sumo.peers import peer_program
from test.networks.signals import drive, make_program, make_signal

# Two roads, and a crossing that runs beside the first.
WALK = [Link(foes=(1,)), Link(foes=(0, 2)), Link(foes=(1,), crossing_m=6)]
# The two ends of a one-lane section, and a side road that crosses the first.
SHUTTLE = [Link(foes=(2,), head_on=(1,)), Link(head_on=(0,)), Link(foes=(0,))]
SIDE_ROAD = "9 Grr, 3 yrr, 26 rrr, 9 rGr, 3 ryr, 26 rrr, 9 rrG, 3 rry, 2 rrr"
ONE_ALL_RED = "9 Grrr, 3 yrrr, 9 rGrr, 3 ryrr, 9 rrGr, 3 rryr, 4 rrrr, 9 rrrG, 3 rrry"
BRANCHES = "5-9 Grr >1>3, 3 yrr, 4 rrr >8, 3 yrr, 1 rrr, 9 rGr, 3 ryr, 1 rrr, 9 rrG, 3 rry >0"
EXTENDABLE_WALK = "7 GrG, 20-40 Grr, 3 yrr, 20 rGr, 3 ryr"


def least_red_s(signal, link, other):
    """The least time from `link` turning red to `other`'s green, by way of any stage."""
    plan, reds_s = StagePlan(signal), []
    for tour in product(range(len(plan.stages)), repeat=3):
        requests = [tour[0]] * 45 + [tour[1]] * 4 + [tour[2]] * 60
        log, red_from_s = drive(plan, len(requests), requests.__getitem__)[0], None
        for (_, old, _), (time_s, new, _) in pairwise(log):
            if old[link] != "r" and new[link] == "r":
                red_from_s = time_s
            if red_from_s is not None and old[other] not in "Gg" and new[other] in "Gg":
                reds_s.append(time_s - red_from_s)
    return min(reds_s)


@pytest.mark.parametrize(
    ("text", "links", "stages", "pair", "red_s"),
    [
        # All-reds beside a free turn: repeated, split, extendable, and with its priority raised.
        ("9 Grg, 3 yrg, 6 rrg, 9 rGg, 3 ryg, 6 rrg", None, 2, (0, 1), 6),
        ("9 Gro, 3 yro, 8 rro, 7 rro, 9 rGo, 3 ryo", None, 2, (0, 1), 15),
        ("9 Grg, 3 yrg, 4-9 rrg, 9 rGg, 3 ryg, 2-9 rrg", None, 2, (0, 1), 4),
        ("9 Grg, 3 yrg, 12 rrG, 9 rGg, 3 ryg", None, 3, (0, 1), 12),
        # Pedestrian clearances: long, extendable, a stage elsewhere, and with a turn released.
        ("7 GrG, 20 Grr, 3 yrr, 20 rGr, 3 ryr", WALK, 2, (2, 1), 23),
        (EXTENDABLE_WALK, WALK, 3, (2, 1), 23),
        ("7 GrG, 20 Grr, 3 yrr, 9 rGr, 3 ryr, 30 Grr, 3 yrr, 9 rGr, 3 ryr", WALK, 3, (2, 1), 23),
        ("7 grG, 20 Grr, 3 yrr, 20 rGr, 3 ryr", WALK, 3, (2, 1), 23),
        # A stage that only runs on, or only starts early, may be a clearance.
        ("9 GGr, 3 Gyr, 25 Grr, 3 yrr, 9 rrG, 3 rry", None, 3, (1, 2), 28),
        ("9 Grr, 3 yrr, 15 rGr, 9 rGG, 3 ryy", None, 3, (0, 2), 15),
        # A shuttle keeps its time, also with a stage inside it, and lends it to nobody.
        ("9 Gr, 3 yr, 26 rr, 9 rG, 3 ry, 20 rr", [Link()] * 2, 2, (0, 1), 26),
        ("9 Grr, 3 yrr, 20 rrG, 3 rry, 9 rGr, 3 ryr, 9 rrr", SHUTTLE, 3, (0, 1), 23),
        (SIDE_ROAD, SHUTTLE, 3, (1, 0), 26),
        (SIDE_ROAD, SHUTTLE, 3, (0, 2), 2),
        (SIDE_ROAD, SHUTTLE, 3, (2, 1), 2),
        # A pair that is never back to back gets the longest all-red, but not a crossing's.
        (ONE_ALL_RED, None, 4, (0, 2), 4),
        ("9 Grr, 3 yrr, 9 rGr, 3 ryr, 8 rrr, 9 rrG, 3 rry", None, 3, (0, 2), 8),
        ("9 Grr, 3 yrr, 1 rrr, 9 rGr, 3 ryr, 1 rrr, 9 rrG, 5 rrr", WALK, 3, (1, 0), 1),
        # Each branch keeps its own all-red, and a lead-in lends none.
        (BRANCHES, None, 3, (0, 1), 1),
        (BRANCHES, None, 3, (0, 2), 4),
        ("5 yyy, 6 rrr, 9 Grr, 3 yrr, 9 rGr, 3 ryr, 1 rrr, 9 rrG, 3 rry >2", None, 3, (0, 2), 1),
    ],
)
def test_the_red_between_two_links(text, links, stages, pair, red_s):
    signal = make_signal(text, links)
    assert len(StagePlan(signal).stages) == stages
    assert least_red_s(signal, *pair) == red_s


@pytest.mark.parametrize(("geometry_s", "red_s"), [(1.5, 2), (3.2, 4), (60, 14)])
def test_geometry_adds_only_to_new_pairs_and_no_more_than_the_program_leaves(geometry_s, red_s):
    far = Link(foes=(1, 2), clearing_s=[(1, geometry_s), (2, geometry_s)])
    text = "9 Grr, 3 yrr, 9 rGr, 3 ryr, 2 rrr, 9 rrG, 3 rry"
    signal = make_signal(text, [far, Link(foes=(0, 2)), Link(foes=(0, 1))])
    assert StagePlan(signal).staging().change_s[0] == (0, 3, 3 + red_s)


def test_a_timetable_keeps_the_longest_clearance_of_its_programs():
    day, night = (f"7 GrG, {s} Grr, 3 yrr, 20 rGr, 3 ryr" for s in (6, 18))
    programs = make_program(day), make_program(night, "night")
    signal = make_signal(day, WALK).model_copy(update={"programs": programs})
    assert StagePlan(signal).staging().change_s[0][1] == 21


def test_a_lead_in_gives_no_stage_no_pair_and_no_time_and_is_not_resumed():
    signal = make_signal("2 Gr, 8 oo >1>2, 6 yy, 9 Gr, 3 yr, 9 rG, 3 ry >3")
    plan = StagePlan(signal)
    assert plan.staging().own_green_s == (9, 9)
    assert (plan.rules.yellow, plan.rules.min_green) == ([3000] * 2, [5000] * 2)
    assert all(one == other for one, other in plan.rules.together)
    assert resume_phase(signal.programs[0], "Gr") == 3


def test_a_program_that_ends_in_flashing_is_left_alone():
    with pytest.raises(UncontrollableError, match="fewer than two stages"):
        StagePlan(make_signal("9 Gr, 3 yr, 9 rG, 3 ry, 9 oo >4"))


@pytest.mark.parametrize(
    ("text", "links", "least_s"),
    [
        (EXTENDABLE_WALK, WALK, [7, 20, 3, 5, 3]),
        ("9 Grg, 3 yrg, 8 rrg, 7 rrg, 9 rGg, 3 ryg", None, [5, 3, 15, 5, 3]),
        ("9 Grr, 3 yrr, 20 rrG, 3 rry, 9 rGr, 3 ryr, 9 rrr", SHUTTLE, [5, 3, 20, 3, 5, 3, 9]),
    ],
)
def test_peers_shorten_stages_but_no_clearance(text, links, least_s):
    phases = peer_program(make_signal(text, links), "actuated", PeerSettings()).iter("phase")
    assert [float(phase.get("minDur", phase.get("duration"))) for phase in phases] == least_s
