"""A large network's signals take turns to look ahead."""

import numpy as np
import pytest

from fuzzy_agents.messages import Outlook
from signal_control.control_settings import ControlSettings
from signal_control.look_ahead.adviser import RollOuts
from signal_control.look_ahead.turns import turns


@pytest.mark.parametrize("signals, most", [(3, 5), (5, 5), (6, 5), (12, 3)])
def test_as_many_as_allowed_look_ahead_side_by_side_and_each_as_often(junction, signals, most):
    places = np.random.default_rng(1).permutation(signals)
    street = [
        junction(str(place)).model_copy(update={"position_m": (place % 2, 200 * place)})
        for place in places
    ]
    found = turns(street, most)
    is_on = np.array(
        [[found[str(k)].is_on(step) for k in range(signals)] for step in range(300 * signals)]
    )
    assert set(is_on.sum(1)) == {min(signals, most)}
    assert set(is_on.sum(0)) == {300 * min(signals, most)}
    assert (is_on != np.roll(is_on, 1, axis=1)).sum(1).max() <= 2


def test_out_of_its_turn_an_agent_tells_only_the_tuner_what_it_sees(roadside):
    signal = roadside(control={"look_ahead": {"most_signals": 1}})
    signal.agent.shares_outlooks, sent, contexts = True, [], []
    for _ in range(620):
        signal.tick([2, 1])
        outlook = signal.agent.shared_outlook
        sent.append(outlook.values.size > 0 or outlook.wants_advice)
        contexts += [signal.status.context.size] if signal.status else []
    assert sent == [True] * 300 + [False] * 300 + [True] * 20
    assert set(contexts[1:]) == {2 + outlook.values.size}


def test_the_model_is_not_scored_across_ticks_that_never_came(junction, seen):
    one = junction()
    roll_outs = RollOuts([one], ControlSettings(), "probabilistic", integrated=True)
    for step in (*range(8), *range(500, 508)):
        (advice,) = roll_outs.advise([Outlook("j", step, seen(one, [6, 0]), True)])
    assert np.isnan(advice.forecast_errors).all()
