from matplotlib.figure import Figure

from fuzzy_mpc.report.page import chart_style


def test_a_title_clears_the_scale_of_a_large_quantity():
    with chart_style():
        figure = Figure()
        axes = figure.subplots()
        axes.plot([1e7, 3e7])
        title = axes.set_title("pressure_pa")
        figure.draw_without_rendering()
        scale = axes.yaxis.get_offset_text()
        assert scale.get_text() == "1e7"
        assert not title.get_window_extent().overlaps(scale.get_window_extent())
