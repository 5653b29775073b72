"""The audit catches each kind of violation, and nothing in a program's own log."""

import json
import random
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from signal_control.safety.audit import Call, Shown, audit
from signal_control.safety.program import Link, Signal
from signal_control.safety.stage_plan import StagePlan
from test.networks.signals import CROSSROADS, drive, make_signal, signals

PROGRAM = (
    "2 rrrrrG, 8 GgGgrG, 6 GgGgrr, 3 ygygrr, 6 rGrGrr, 3 ryryrr, 2 rrrrrr, 1 rrrrur, "
    "20 rrrrGr, 3 rrrryr, 2 rrrrrr"
)
SIGNAL = make_signal(PROGRAM, CROSSROADS)


def log_of(text, own=False):
    log, time_s = [], 0.0
    for seconds, state in map(str.split, text.split(",")):
        log.append(Shown(time_s, state, own))
        time_s += float(seconds)
    return log


@pytest.mark.parametrize(
    ("right", "wrong", "kind"),
    [
        ("20 rrrrGr", "20 GrrrGr", "conflict"),
        ("6 GgGgrr", "6 GGGgrr", "priority"),
        ("3 rrrryr, 2", "2.9 rrrryr, 3", "yellow"),
        ("3 rrrryr, 2", "5", "yellow"),
        ("2 rrrrrr, 1 rrrrur", "3 rrrrrr", "red-yellow"),
        ("2 rrrrrr, 1 rrrrur", "1.5 rrrrrr, 1 rrrrur", "red clearance"),
        ("20 rrrrGr", "4 rrrrGr", "minimum green"),
        ("6 GgGgrr", "3 GgGgrr", "pedestrian"),
        ("8 GgGgrG", "6 GgGgrG", "pedestrian"),
        ("2 rrrrrG, 8", "1 rrrrrr, 1 rrrrrG, 9", "pedestrian"),
        ("6 GgGgrr", "16 GgGgrr, 10 GgGgrG, 6 GgGgrr", "pedestrian"),
        ("3 ygygrr, 6 rGrGrr, 3 ryryrr", "3 GyGyrr, 3 yryrrr, 9 rrrrrr", "yellow trap"),
    ],
)
def test_each_kind_of_violation_is_caught(right, wrong, kind):
    assert PROGRAM.count(right) == 1
    log = log_of(", ".join([PROGRAM, PROGRAM.replace(right, wrong), PROGRAM]))
    kinds = {violation.kind for violation in audit(SIGNAL, log)}
    # Greens that should not be there also cut into other links' times.
    assert kind in kinds if kind in ("conflict", "priority") else kinds == {kind}


def test_losing_priority_needs_a_yellow():
    signal = make_signal("9 Gr, 3 yr, 9 gr, 3 yr, 9 rG, 3 ry")
    assert [v.kind for v in audit(signal, log_of("9 Gr, 9 gr"))] == ["yellow"]


def test_waiting_counts_while_a_link_is_both_red_and_called():
    log = log_of("200 GgGgrr, 3 yyyyrr, 2 rrrrrr, 1 rrrrur, 200 rrrrGr")
    assert audit(SIGNAL, log, [Call(4, 86, 400), Call(0, 0, 320)]) == []
    found = audit(SIGNAL, log, [Call(4, 85, 400), Call(0, 0, 321)])
    assert [(v.kind, v.links, v.time_s) for v in found] == [
        ("max wait", (4,), 206),
        ("max wait", (0,), 321),
    ]


def test_only_the_own_program_may_round_down_to_a_step():
    signal = make_signal("9 Gr, 3.5 yr, 9 rG, 3.5 ry")
    assert audit(signal, log_of("9 Gr, 3 yr, 9 rG", own=True)) == []
    assert [v.kind for v in audit(signal, log_of("9 Gr, 3 yr, 9 rG"))] == ["yellow"]


def test_a_pair_that_is_never_back_to_back_needs_the_all_red_and_the_geometry():
    text = "9 Grr, 3 yrr, 9 rGr, 3 ryr, 2 rrr, 9 rrG, 3 rry"
    far = [Link(foes=(1, 2), clearing_s=[(2, 3.5)]), Link(foes=(0, 2)), Link(foes=(0, 1))]
    for signal, red_s in (make_signal(text), 2), (make_signal(text, far), 3.5):
        assert audit(signal, log_of(f"9 Grr, 3 yrr, {red_s} rrr, 9 rrG")) == []
        found = audit(signal, log_of(f"9 Grr, 3 yrr, {red_s - 0.1} rrr, 9 rrG"))
        assert [(v.kind, v.links) for v in found] == [("red clearance", (0, 2))]


def test_a_lead_in_may_show_only_at_the_start():
    signal = make_signal("8 oo, 1 yy, 9 Gr, 3 yr, 9 rG, 3 ry >2")
    start = "8 oo, 1 yy, 9 Gr, 3 yr, 9 rG, 3 ry"
    assert audit(signal, log_of(f"{start}, 9 Gr", own=True)) == []
    resumed = [Shown(-5, "Gr"), Shown(-4, "yr"), *log_of(start, own=True)]
    assert "conflict" in {violation.kind for violation in audit(signal, resumed)}


@pytest.mark.parametrize(
    ("name", "kind", "detail"),
    [
        ("all-red-with-free-right", "red clearance", "0 s where 3 s are needed"),
        ("one-lane-shuttle", "red clearance", "0 s where 26 s are needed"),
        ("long-pedestrian-clearance", "pedestrian", "11 s where 23 s are needed"),
        ("start-up-flash", "conflict", "shown o, O"),
    ],
)
def test_the_first_releases_layer_fails_where_the_present_one_passes(name, kind, detail):
    """Each file holds a signal as that release stored it, and SUMO's log of its run."""
    stored = json.loads((Path(__file__).parent / "unsafe_logs" / f"{name}.json").read_text())
    signal = Signal.model_validate(stored["signal"])
    found = audit(signal, [Shown(*entry) for entry in stored["log"]])
    assert (kind, detail) in {(violation.kind, violation.detail) for violation in found}

    for order in ("free", "skip", "fixed"):
        limits = signal.limits.model_copy(update={"order": order})
        plan = StagePlan(signal.model_copy(update={"limits": limits}))
        requests = random.Random(1).choices(range(-1, len(plan.stages)), k=100)
        log, _, _ = drive(plan, 900, lambda second, requests=requests: requests[second // 9])
        assert {entry.state for entry in log if not entry.own} >= set(plan.stages)
        assert audit(signal, log) == []


@settings(
    max_examples=100, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(signals(), st.randoms())
def test_any_program_keeps_its_own_rules(signal, chance):
    phases, run = signal.programs[0].phases, []
    phase = phases[0]
    for _ in range(4 * len(phases)):
        run.append(f"{phase.shortest_s} {phase.state}")
        phase = phases[chance.choice(phase.successors)]
    assert audit(signal, log_of(",".join(run), own=True)) == []
    assert audit(signal, log_of(",".join(run[len(phases) :]))) == []
