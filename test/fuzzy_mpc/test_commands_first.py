"""A command that goes before its period's slow work is the one that would have come after."""

import pickle
from contextlib import closing
from dataclasses import astuple

import pytest

from fuzzy_mpc.run import prepare
from fuzzy_mpc.settings import Settings


def bits(status):
    return None if status is None else pickle.dumps(astuple(status))


@pytest.mark.parametrize(
    ("changes", "acts_first"),
    [
        ({}, True),
        ({"loss": 0.3}, True),
        ({"delay_s": 4}, False),
        ({"traffic.timing": "split"}, False),
    ],
)
def test_the_order_of_the_work_changes_no_command_and_no_status(tmp_path, changes, acts_first):
    settings = Settings().changed({"traffic.period_s": 30, "agent.identify_every": 2, **changes})
    run = prepare("arterial", settings, tmp_path)
    hurried, thorough = (run.make_controllers(["L"])["L"] for _ in range(2))
    thorough.can_act_first = lambda _: False
    put_off = 0
    with closing(run.make_bridge()) as bridge:
        for _ in range(310):
            measurement = bridge.measure()[0]
            command, status = thorough.step(measurement)
            assert hurried.answer(measurement).input == command.input
            put_off += hurried.estimator.identifications < thorough.estimator.identifications
            assert hurried.owes_status == (status is not None)
            assert bits(hurried.report()) == bits(status)
            bridge.advance({"L": command})
    assert thorough.estimator.identifications >= 4
    assert (put_off > 0) == acts_first
