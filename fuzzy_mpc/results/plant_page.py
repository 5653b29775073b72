"""report.html of a run, and of a comparison, on plants that equations describe."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fuzzy_agents.arrays import Array
from fuzzy_mpc.plants.ode import PlantLayout
from fuzzy_mpc.report.page import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    chart_style,
    embed,
    new_figure,
    short,
    write_page,
)
from fuzzy_mpc.report.rules import rule_changes
from fuzzy_mpc.results.ode import PlantSummary, read_rows, triggered_steps
from fuzzy_mpc.run.history import AgentHistory, History
from fuzzy_mpc.run.run import REPORT_FILE, SETTINGS_FILE, Run
from ode_plants.description import PERIOD_TABLE, TICK_TABLE
from ode_plants.view import View

_MOST_DETAILED = 8
_MOST_PANELS = 8
_MOST_LISTED = 100
_MOST_POINTS = 2400
_TIME = "Time (s)"


def write_plant_page(
    run: Run, layout: PlantLayout, summary: PlantSummary, history: History
) -> None:
    """Draw a run's charts and write its page."""
    names, equations = run.names[:_MOST_DETAILED], layout.domain.equations
    ticks = _thinned(read_rows(run.folder / TICK_TABLE), 1 + len(equations.names))
    series = dict(zip(["time_s", *equations.names], ticks.T, strict=True))
    changing = [each.name for each in equations.plant.parameters if len(set(series[each.name])) > 1]
    rules = rule_changes(run, names)
    with chart_style():
        overview = _overview(run.folder, layout, series, changing[: _MOST_PANELS - 1])
        units = [
            {
                "name": name,
                "agent": history.agents[name],
                "chart": _unit_chart(
                    run, layout.domain.subsystem(name).view, series, history.agents[name]
                ),
                "rules": rules[name],
            }
            for name in names
        ]
    write_page(
        run.folder / REPORT_FILE,
        "plant.html",
        summary=summary,
        settings=run.settings,
        settings_text=(run.folder / SETTINGS_FILE).read_text(encoding="utf-8"),
        plant=equations.plant,
        overview=overview,
        units=units,
        failures=[(step * run.tick_s, *rest) for step, *rest in history.failures],
        most_listed=_MOST_LISTED,
    )


def cost_chart(layout: PlantLayout, folders: dict[str, Path]) -> str:
    """The costs over time of one run for each controller."""
    figure, (axes,) = _panels(1, 3.0)
    for controller, folder in folders.items():
        axes.plot(*_running_cost(folder, layout), label=controller)
    axes.set(title="Cost so far, on the first seed")
    axes.legend()
    return embed(figure)


def _thinned(rows: Any, width: int) -> Array:
    """Evenly spaced rows, at most _MOST_POINTS however many there are."""
    kept: list[Array] = []
    stride = 1
    for position, row in enumerate(rows):
        if position % stride == 0:
            kept.append(row)
        if len(kept) > _MOST_POINTS:
            kept, stride = kept[::2], 2 * stride
    return np.array(kept).reshape(-1, width)


def _running_cost(folder: Path, layout: PlantLayout) -> Array:
    def totals() -> Any:
        total = 0.0
        for row in read_rows(folder / PERIOD_TABLE):
            total += row[-2]
            yield row[0] + layout.period_s, total

    return _thinned(totals(), 2).T


def _panels(count: int, height_in: float = 1.35) -> tuple[Figure, list[Any]]:
    figure = new_figure(0.4 + height_in * count)
    panels = list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])
    for axes in panels:
        axes.grid(axis="y")
        axes.margins(x=0)
    panels[-1].set_xlabel(_TIME)
    return figure, panels


def _overview(
    folder: Path, layout: PlantLayout, series: dict[str, Array], parameters: Sequence[str]
) -> str:
    figure, (cost, *others) = _panels(1 + len(parameters))
    cost.plot(*_running_cost(folder, layout), color=BLUE)
    cost.set(title="Cost so far")
    for axes, name in zip(others, parameters, strict=True):
        axes.plot(series["time_s"], series[name], color=INK)
        axes.set(title=f"{short(name)}, which no agent measures")
    return embed(figure)


def _unit_chart(run: Run, view: View, series: dict[str, Array], agent: AgentHistory) -> str:
    states = view.unit.states[: _MOST_PANELS // 2]
    inputs = view.unit.inputs[: _MOST_PANELS // 2 - 1]
    figure, panels = _panels(len(states) + len(inputs) + 1)
    times_s, read = series["time_s"], view.objective.read
    for axes, state in zip(panels, states, strict=False):
        axes.plot(times_s, series[state.name], color=BLUE)
        axes.set(title=short(state.name))
        # A signal that shares a cost and a range with a state is most likely its set point.
        for signal in view.equations.plant.signals:
            overlaps = signal.low >= state.low and signal.high <= state.high
            if overlaps and {state.name, signal.name} <= read:
                axes.plot(times_s, series[signal.name], "--", color=ORANGE, label=signal.name)
                _legend(axes)
    for axes, each in zip(panels[len(states) :], inputs, strict=False):
        axes.step(times_s, series[each.name], color=INK, where="post")
        axes.set(title=f"{short(each.name)} (input)")
    _model_error(panels[-1], run, agent)
    return embed(figure)


def _model_error(axes: Any, run: Run, agent: AgentHistory) -> None:
    threshold = run.settings.agent.error_threshold
    steps = agent.statuses["step"]
    rows = np.column_stack([steps * run.tick_s, 100 * agent.statuses["model_error"]])
    triggered = _thinned(rows[np.isin(steps, triggered_steps(agent, threshold))], 2)
    axes.plot(*_thinned(rows, 2).T, color=BLUE)
    if len(triggered):
        axes.plot(*triggered.T, "o", color=ORANGE, markersize=4, label="triggered identification")
    top = axes.get_ylim()[1]
    axes.axhline(100 * threshold, color=GREY, linestyle="--", label="threshold")
    axes.set(title="Model error (% of the states' ranges)")
    axes.set_ylim(0, max(top, min(120 * threshold, 4 * top)))
    _legend(axes)


def _legend(axes: Any) -> None:
    axes.legend(ncols=4, loc="lower right", bbox_to_anchor=(1, 0.95), borderaxespad=0)
