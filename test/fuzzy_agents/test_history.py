from itertools import product

import numpy as np
import pytest

from fuzzy_agents.average_cost import AverageCost
from fuzzy_agents.history import Series

K = 100


def series(*steps, capacity=10):
    result = Series(np.zeros(1), np.full(1, 1000.0), capacity)
    for step in steps:
        assert result.record(step, np.array([float(step)]))
    return result


def test_the_papers_timeline_of_the_newest_measurement():
    history = series(K - 1, K + 3, K + 5)
    expected = {0: -1, 1: -1, 2: -1, 4: 3, 6: 5, 7: 5}
    assert {k: history.recent_steps(K + k, 1)[0] - K for k in expected} == expected


def test_the_papers_timeline_of_earlier_measurements_in_any_order_of_arrival():
    history = series(K - 3, K - 8, K - 5, K - 8)
    for step in (K, K - 1, K - 2):
        assert history.recent_steps(step, 3) == [K - 3, K - 5, K - 8]
    assert history.recent_steps(K - 4, 3) == [K - 5, K - 8]
    assert history.recent_steps(K - 6, 1) == history.recent_steps(K - 7, 1) == [K - 8]


@pytest.mark.parametrize("value", [[np.nan], [np.inf], [-1.0], [1001.0], [], [1.0, 2.0]])
def test_unreliable_samples_leave_no_trace(value):
    history = series(3)
    assert not history.record(4, np.array(value))
    assert history.recent_steps(9, 5) == [3]


def test_an_unbounded_series_still_refuses_infinity():
    assert not Series(np.array([-np.inf]), np.array([np.inf]), 2).record(0, np.array([np.inf]))


def test_each_element_is_held_to_its_own_bounds():
    history = Series(np.array([0.0, 2.0]), np.array([3.0, 9.0]), 2)
    for first, second in product(range(-1, 11), repeat=2):
        expected = 0 <= first <= 3 and 2 <= second <= 9
        assert history.accepts(np.array([first, second], dtype=float)) == expected


def test_only_the_newest_are_kept():
    assert series(5, 1, 7, 2, 6, capacity=3).recent_steps(9, 9) == [7, 6, 5]


@pytest.mark.parametrize("forgetting", [1.0, 0.7])
def test_the_average_cost_recursion_equals_its_sum(forgetting):
    costs, average = np.random.default_rng(0).uniform(0, 9, 25), AverageCost(forgetting)
    for k, cost in enumerate(costs):
        average.add(cost)
        total = sum(forgetting ** (k - step) * costs[step] for step in range(k + 1))
        assert average.value == pytest.approx(total / (k + 1))
