from itertools import product

import numpy as np

from fuzzy_agents.arrays import is_finite, largest, smallest

EDGES = (-np.inf, -1.5, 0.0, 2.0, np.inf, np.nan)


def test_the_quick_reductions_agree_with_numpy_on_every_mix_of_edge_values():
    for size, shape in ((1, (1,)), (3, (3,)), (4, (2, 2))):
        for numbers in product(EDGES, repeat=size):
            values = np.reshape(numbers, shape).T
            np.testing.assert_equal(largest(values), values.max())
            np.testing.assert_equal(smallest(values), values.min())
            assert is_finite(values) == np.isfinite(values).all()


def test_an_empty_array_is_finite():
    assert is_finite(np.zeros(0))
