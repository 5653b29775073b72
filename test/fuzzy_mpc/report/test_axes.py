from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from fuzzy_mpc.report.axes import clock_axis, name_heights


@pytest.mark.parametrize(
    ("limits_s", "expected"),
    [
        ((50700, 50900), ["14:05", "14:06", "14:07", "14:08"]),
        ((0, 3600), ["0:00", "0:15", "0:30", "0:45", "1:00"]),
        ((86390, 86410), ["23:59:50", "23:59:55", "24:00:00", "24:00:05", "24:00:10"]),
        ((0, 6 * 86400), ["0:00", "48:00", "96:00", "144:00"]),
    ],
)
def test_seconds_read_as_a_clock(limits_s, expected):
    axes = Figure().subplots()
    axes.set_xlim(limits_s)
    clock_axis(axes, most_ticks=4)
    shown = [each for each in axes.get_xticklabels() if each.get_position()[0] >= limits_s[0]]
    assert [each.get_text() for each in shown if each.get_position()[0] <= limits_s[1]] == expected


@pytest.mark.parametrize("seed", range(4))
def test_names_of_close_signals_keep_apart_and_in_order(seed):
    random = np.random.default_rng(seed)
    heights = np.sort(random.choice([0, 400, 990], 8) + random.uniform(0, 10, 8))
    figure = Figure()
    axes = figure.subplots()
    axes.set_ylim(0, 1000)
    name_heights(axes, heights, [f"signal {index}" for index in range(8)], gap=50)
    figure.draw_without_rendering()
    boxes = [Text.get_window_extent(text) for text in axes.texts]
    assert len(boxes) == 8 and all(low.y1 < high.y0 for low, high in combinations(boxes, 2))
    assert all(0 <= text.get_position()[1] <= 1000 for text in axes.texts)
