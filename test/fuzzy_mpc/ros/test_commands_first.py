"""A command that goes before its period's slow work is the one that would have come after."""

import pickle
from contextlib import closing
from dataclasses import astuple

import pytest

from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings


def bits(status):
    return pickle.dumps(astuple(status))


@pytest.mark.parametrize("lag_s", [0, 7, 29])
@pytest.mark.parametrize(
    ("changes", "acts_first"),
    [
        ({}, True),
        ({"loss": 0.1}, True),
        ({"delay_s": 4}, False),
        ({"traffic.timing": "split"}, False),
    ],
)
def test_the_order_of_the_work_changes_no_command_and_no_status(
    tmp_path, changes, acts_first, lag_s
):
    assert (compare(tmp_path, changes, 30, lag_s) > 0) == acts_first


def test_a_period_can_be_summarised_after_the_observer_has_forgotten_it(tmp_path):
    assert compare(tmp_path, {}, 90, 89) > 0


def compare(folder, changes, period_s, lag_s):
    """The ticks on which an agent that reports `lag_s` into each period was behind another."""
    changes = {"traffic.period_s": period_s, "agent.identify_every": 2, **changes}
    run = prepare("arterial", Settings().changed(changes), folder)
    hurried, thorough = (run.make_controllers(["L"])["L"] for _ in range(2))
    thorough.can_act_first = lambda _: False
    behind, owed = 0, None
    with closing(run.make_bridge()) as bridge:
        for step in range(10 * period_s):
            measurement = bridge.measure()[0]
            command, status = thorough.step(measurement)
            owed = owed or status
            assert hurried.answer(measurement).input == command.input
            behind += hurried.estimator.identifications < thorough.estimator.identifications
            assert hurried.owes_status == (owed is not None)
            if step % period_s == lag_s:
                assert bits(hurried.report()) == bits(owed)
                owed = None
            bridge.advance({"L": command})
    assert thorough.estimator.identifications >= 4
    return behind
