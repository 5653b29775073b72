import numpy as np
import pytest

from signal_control.sensing.detection import PARTS, Detection, DetectionLayout, Part

FIRST_VERSION = np.arange(2 * 18 + 3 * 4, dtype=float)
"""Two lanes and three movements."""


def test_the_first_version_keeps_its_order_on_the_wire():
    seen = DetectionLayout(2, 3).unpack(FIRST_VERSION)
    assert [part.name for part in PARTS] == list(Detection._fields)
    assert (seen.present.tolist(), seen.stalled.tolist()) == ([0, 1], [2, 3])
    assert seen.arriving[[0, 15]].tolist() == [[4, 5], [34, 35]]
    assert (seen.departed[0], seen.exit_room[0], seen.exit_present[0]) == (36, 39, 42)
    assert seen.inside.tolist() == [45, 46, 47]
    assert seen.to_vector()[: FIRST_VERSION.size].tolist() == FIRST_VERSION.tolist()


def test_an_older_measurement_opens_with_the_defaults_of_later_parts():
    later = DetectionLayout(2, 3, (*PARTS, Part("buses", ("lane",), since=99, default=7.0)))
    assert later.accepts(FIRST_VERSION) and later.accepts(np.ones(later.size))
    assert later.parts(FIRST_VERSION)["buses"].tolist() == [7, 7]
    assert later.parts(FIRST_VERSION)["inside"].tolist() == [45, 46, 47]
    assert later.parts(np.ones(later.size))["buses"].tolist() == [1, 1]


@pytest.mark.parametrize("last", [[], [1, 1], [-1], [np.nan], [np.inf]])
def test_another_length_or_an_impossible_count_is_refused(last):
    assert not DetectionLayout(2, 3).accepts(np.append(FIRST_VERSION[:-1], last))
