import pytest

from fuzzy_mpc.study.fingerprint import _PLANT_CODE, _ROOT, _SIMULATION_CODE


@pytest.mark.parametrize("pattern", [*_SIMULATION_CODE, *_PLANT_CODE])
def test_each_pattern_of_the_code_that_decides_a_result_matches_a_file(pattern):
    assert list(_ROOT.glob(pattern))
