import numpy as np
import pytest
from scipy import stats

from fuzzy_mpc.study.intervals import mean_interval, ratio_interval


@pytest.mark.parametrize("seeds", [2, 5, 30])
def test_intervals_agree_with_scipy(seeds):
    above, below = np.random.default_rng(seeds).lognormal(3, 0.5, (2, seeds))
    expected = stats.ttest_1samp(above, 0).confidence_interval()
    assert mean_interval(above.tolist()) == pytest.approx((above.mean(), *expected))
    paired = stats.ttest_rel(np.log(above), np.log(below)).confidence_interval()
    ratio = ratio_interval(above.tolist(), below.tolist())
    assert ratio == pytest.approx((stats.gmean(above / below), *np.exp(paired)))


def test_too_little_data_gives_no_bounds_or_no_value():
    assert mean_interval([4.0, None]).plus_minus() == "4.0"
    assert mean_interval([None]).plus_minus() == "-"
    assert ratio_interval([1.0], [4.0]).with_range() == "0.25"
    assert ratio_interval([1.0, 2.0], [4.0, 0.0]).with_range() == "-"
    assert ratio_interval([-1.0, 2.0], [-4.0, 1.0]).with_range() == "-"
