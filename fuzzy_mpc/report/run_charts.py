"""The charts of one run. Each draws a bounded number of points, however large the run."""

from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.ticker import MaxNLocator

from fuzzy_agents.arrays import Array
from fuzzy_mpc.report.axes import clock_axis
from fuzzy_mpc.report.lights import SignalLog, draw_lights
from fuzzy_mpc.report.page import BLUE, GREY, ORANGE, embed, new_figure, short
from fuzzy_mpc.run.history import History

MOST_HEAT_ROWS = 30
GREENS_WINDOW_S = 600
_MOST_POINTS = 400
_MOST_DOTS = 3000
_NARROW_TICKS = 5
_SIGNAL_MARGINS = {
    "left": 0.06,
    "right": 0.97,
    "bottom": 0.11,
    "top": 0.94,
    "wspace": 0.27,
    "hspace": 0.5,
}


def _coarse(values: Any) -> Array:
    """Means over equal runs of rows, so that at most _MOST_POINTS remain."""
    values = np.asarray(values, dtype=float)
    if len(values) <= _MOST_POINTS:
        return np.asarray(values)
    return np.array([part.mean(axis=0) for part in np.array_split(values, _MOST_POINTS)])


def _area(axes: Any, history: History, queue: Array, title: str) -> None:
    times_s, queue = _coarse(history.queue_times_s), _coarse(queue)
    axes.fill_between(times_s, queue, color=BLUE, alpha=0.12, linewidth=0, rasterized=True)
    axes.plot(times_s, queue, color=BLUE)
    axes.set(title=title, ylabel="Vehicles", ylim=(0, None))
    axes.grid(axis="y")


def _pair(axes: Any, history: History, steps: Array, series: dict[str, Array]) -> None:
    """What happened, then what had been expected."""
    times_s = _coarse(history.begin_s + steps)  # A signal's tick is one second.
    for (label, values), colour in zip(series.items(), (BLUE, ORANGE), strict=True):
        marker = "." if len(times_s) < 40 else ""
        axes.plot(times_s, _coarse(values), color=colour, label=label, marker=marker)
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.97), borderaxespad=0)
    clock_axis(axes, _NARROW_TICKS)
    axes.grid(axis="y")


def _costs(axes: Any, history: History, rows: Array, title: str) -> None:
    _pair(axes, history, rows[:, 0], {"realised": rows[:, 2], "φs": rows[:, 1]})
    axes.set(title=title, ylabel="Cost over the horizon")


def queue_chart(history: History, busiest: list[int]) -> str | None:
    """The network's queue, and that of the signals at the places `busiest`."""
    if not history.queues:
        return None
    queues, rows = np.array(history.queues), busiest[:MOST_HEAT_ROWS]
    heat_in = 0.7 + 0.17 * len(rows)
    figure = new_figure(2.4 + heat_in)
    total, heat = figure.subplots(2, sharex=True, height_ratios=(2.2, heat_in))
    _area(total, history, queues.sum(axis=1), "Queued at all controlled signals")
    span = (history.begin_s, history.end_s, len(rows) - 0.5, -0.5)
    image = heat.imshow(
        _coarse(queues[:, rows]).T,
        "Blues",
        aspect="auto",
        interpolation="none",
        extent=span,
        vmin=0,
    )
    heat.set_yticks(range(len(rows)), [short(history.signals[row]) for row in rows])
    which = "each signal" if len(rows) == len(busiest) else f"the {len(rows)} busiest signals"
    heat.set(title=f"Queued at {which}")
    clock_axis(heat)
    figure.colorbar(image, ax=heat, label="Vehicles", pad=0.01, aspect=6 * heat_in)
    return embed(figure)


def estimate_chart(history: History) -> str | None:
    """Every agent's estimates against the measurements that came later."""
    tables = [agent.statuses for agent in history.agents.values()]
    columns = ("step", "measured", "predicted")
    rows = np.vstack(
        [np.empty((0, 3)), *(np.column_stack([each[key] for key in columns]) for each in tables)]
    )
    rows = rows[np.isfinite(rows).all(axis=1)]
    if not len(rows):
        return None
    figure = new_figure(3.0)
    over_time, scatter = figure.subplots(1, 2, width_ratios=(2.4, 1))
    totals = _sum_by_step(rows)
    _pair(over_time, history, totals[:, 0], {"measured": totals[:, 1], "estimated": totals[:, 2]})
    over_time.set(title="All signals together", ylabel="Vehicles")
    _scatter(scatter, rows[:, 1], rows[:, 2], "Measured", "Estimated")
    return embed(figure)


def cost_chart(history: History) -> str | None:
    """The MPC's optimal costs against the costs that followed."""
    rows = np.array([row for agent in history.agents.values() for row in agent.costs()])
    if not len(rows):
        return None
    figure = new_figure(3.0)
    over_time, scatter = figure.subplots(1, 2, width_ratios=(2.4, 1))
    _costs(over_time, history, _sum_by_step(rows), "All signals together")
    _scatter(scatter, rows[:, 2], rows[:, 1], "Realised cost", "φs")
    return embed(figure)


def _sum_by_step(rows: Array) -> Array:
    steps, places = np.unique(rows[:, 0], return_inverse=True)
    return np.column_stack([steps, *(np.bincount(places, column) for column in rows.T[1:])])


def _scatter(axes: Any, actual: Array, expected: Array, across: str, up: str) -> None:
    # A random choice, as a stride could fall in step with the signals.
    chosen = np.random.default_rng(0).permutation(len(actual))[:_MOST_DOTS]
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
    axes.scatter(actual[chosen], expected[chosen], 7, BLUE, alpha=0.4, lw=0, rasterized=True)
    axes.set(title="Each signal and period", xlabel=across, ylabel=up)


# Fixed margins and titles: fitting them draws each chart twice, and a page has many of these.
@rc_context({"figure.constrained_layout.use": False, "axes.titley": 1.0})
def signal_chart(history: History, place: int, log: SignalLog) -> str:
    """One signal's greens and queue, and its agent's estimates and costs if it has any."""
    agent = history.agents.get(history.signals[place])
    estimates = agent is not None and bool(np.isfinite(agent.statuses["measured"]).any())
    costs = np.array(list(agent.costs()) if agent else [])
    lower = ["queue"] + ["estimate"] * estimates + ["cost"] * bool(len(costs))
    figure = new_figure(4.4)
    layout: Any = [["greens"] * len(lower), lower]
    axes = figure.subplot_mosaic(layout, gridspec_kw=_SIGNAL_MARGINS)
    _greens(axes["greens"], history, log)
    _area(axes["queue"], history, np.array([row[place] for row in history.queues]), "Queue")
    clock_axis(axes["queue"], _NARROW_TICKS)
    if agent is not None and estimates:
        series = {"measured": agent.statuses["measured"], "estimated": agent.statuses["predicted"]}
        _pair(axes["estimate"], history, agent.statuses["step"], series)
        axes["estimate"].set(title="State", ylabel="Vehicles")
    if len(costs):
        _costs(axes["cost"], history, costs, "Cost")
    return embed(figure)


def _greens(axes: Any, history: History, log: SignalLog) -> None:
    from_s = max(history.begin_s, (history.begin_s + history.end_s - GREENS_WINDOW_S) // 2)
    until_s = min(history.end_s, from_s + GREENS_WINDOW_S)
    axes.set(title="Greens", ylabel="Link")
    if log and until_s > from_s:
        links = max(len(state) for _, state in log)
        draw_lights(axes, log, range(links), (from_s, until_s, links - 0.5, -0.5))
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        clock_axis(axes)
