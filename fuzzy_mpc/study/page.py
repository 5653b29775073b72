"""A comparison's report.html, with its charts."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from matplotlib.collections import LineCollection

from fuzzy_agents.arrays import Array
from fuzzy_mpc.report.axes import clock_axis, name_heights
from fuzzy_mpc.report.lights import LEGEND, draw_lights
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
from fuzzy_mpc.results.plant_page import cost_chart
from fuzzy_mpc.run.run import TRAJECTORIES_FILE
from fuzzy_mpc.study.comparison import DELAY, Comparison, TrafficComparison, values
from fuzzy_mpc.study.roads import Corridor
from fuzzy_mpc.study.trajectories import Sightings, read_trajectories
from sim_bridge.sumo.signal_log import SIGNAL_LOG, read_signal_log

_MOST_LABELS = 25
_NAME_HEIGHT_IN = 0.2
# A vehicle that is unseen for longer has left the corridor and come back.
_LONGEST_GAP_S = 30.0


def write_comparison_page(path: Path, comparisons: Sequence[Comparison[Any, Any]]) -> None:
    """Draw the charts and write the page."""
    first_row = comparisons[0].jobs[comparisons[0].reference]
    settings = first_row[0].settings
    with chart_style():
        sections = [_section(comparison) for comparison in comparisons]
    shared = settings.model_dump(mode="json", exclude={"controller", "seed"})
    write_page(
        path,
        "comparison.html",
        sections=sections,
        is_traffic=isinstance(comparisons[0], TrafficComparison),
        reference=comparisons[0].reference,
        seeds=[job.settings.seed for job in first_row],
        settings=settings,
        settings_text=yaml.safe_dump(shared, sort_keys=False, allow_unicode=True),
        lights_legend=LEGEND,
    )


def _section(comparison: Comparison[Any, Any]) -> dict[str, Any]:
    folders = {name: jobs[0].folder for name, jobs in comparison.jobs.items()}
    if not isinstance(comparison, TrafficComparison):
        return {
            "comparison": comparison,
            "overview": cost_chart(comparison.first_job.layout, folders),
        }
    seen = {name: read_trajectories(path / TRAJECTORIES_FILE) for name, path in folders.items()}
    corridor = max(
        comparison.roads.corridors,
        key=lambda each: _interest(each, [sightings for _, sightings in seen.values()]),
        default=None,
    )
    figure = new_figure(3.8)
    bars, plan = figure.subplots(1, 2)
    _draw_delays(bars, comparison)
    _draw_map(plan, comparison, corridor)
    diagrams = {
        name: _time_space(corridor, window_s, sightings, folders[name])
        for name, (window_s, sightings) in seen.items()
        if corridor is not None and window_s and window_s[1] > window_s[0]
    }
    return {
        "comparison": comparison,
        "overview": embed(figure),
        "diagrams": diagrams,
        "left_alone": comparison.first_job.layout.network.left_alone,
    }


def _draw_delays(axes: Any, comparison: TrafficComparison) -> None:
    for row, (name, runs) in enumerate(comparison.runs.items()):
        mean = comparison.mean(name, DELAY)
        if mean.value is not None:
            axes.barh(row, mean.value, 0.62, color=BLUE if row == 0 else GREY, alpha=0.75)
            axes.plot(values(runs, DELAY), [row + 0.17] * len(runs), ".", color=INK, markersize=3)
            if mean.low is not None:
                axes.plot([mean.low, mean.high], [row, row], color=INK)
    axes.set_yticks(range(len(comparison.runs)), list(map(comparison.title, comparison.runs)))
    axes.set(title="Mean delay", xlabel="Seconds; a line is the interval, a dot one seed")
    axes.set(xlim=(0, None), ylim=(max(len(comparison.runs), 4) - 0.4, -0.6))
    axes.grid(axis="x")


def _draw_map(axes: Any, comparison: TrafficComparison, corridor: Corridor | None) -> None:
    shapes = comparison.roads.shapes
    junctions = comparison.first_job.layout.junctions
    axes.add_collection(LineCollection(list(shapes.values()), color=GREY, lw=0.7, rasterized=True))
    chain = {line.signal for line in corridor.stop_lines} if corridor else set()
    if corridor is not None:
        route = np.vstack([shapes[edge] for edge in corridor.starts_m])
        axes.plot(*route.T, color=ORANGE, linewidth=2.5, label="corridor, from the square")
        axes.plot(*route[0], "s", color=ORANGE, markersize=5)
    places = np.array([junction.position_m for junction in junctions]).reshape(-1, 2)
    size = 26 if len(junctions) <= _MOST_LABELS else 7
    axes.scatter(*places.T, size, BLUE, zorder=3, lw=0, label="controlled signal")
    for junction in junctions:
        if junction.id in chain:
            offset = {"xytext": (4, 4), "textcoords": "offset points"}
            axes.annotate(short(junction.id, 14), junction.position_m, fontsize=7, **offset)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title("Network")
    axes.set_axis_off()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2)


def _tracks(corridor: Corridor, sightings: Sightings) -> list[Array]:
    """Each vehicle's (time, distance along the corridor)."""
    points = defaultdict(list)
    for edge, start_m in corridor.starts_m.items():
        for time_s, vehicle, position_m in sightings.get(edge, ()):
            points[vehicle].append((time_s, start_m + position_m))
    tracks = (np.array(sorted(each)) for each in points.values())
    return [
        part
        for track in tracks
        for part in np.split(track, 1 + np.flatnonzero(np.diff(track[:, 0]) > _LONGEST_GAP_S))
    ]


def _interest(corridor: Corridor, runs: Sequence[Sightings]) -> tuple[int, int]:
    """How often vehicles pass one signal after another; then how often they pass any."""
    passed = [
        sum(track[0, 1] <= line.position_m < track[-1, 1] for line in corridor.stop_lines)
        for sightings in runs
        for track in _tracks(corridor, sightings)
    ]
    return sum(signals * (signals - 1) for signals in passed), sum(passed)


def _time_space(corridor: Corridor, window_s: list[float], sightings: Sightings, run: Path) -> str:
    lines = corridor.stop_lines
    height_in, length_m = 2.8 + 0.25 * len(lines), corridor.span_m[1] - corridor.span_m[0]
    figure = new_figure(height_in)
    axes = figure.subplots()
    tracks = _tracks(corridor, sightings)
    axes.add_collection(LineCollection(tracks, color=INK, lw=0.5, alpha=0.7, rasterized=True))
    logs = read_signal_log(run / SIGNAL_LOG)
    from_s, until_s = window_s
    thickness_m = length_m / 55
    for signal, link, position_m in lines:
        draw_lights(
            axes, logs[signal], [link], (from_s, until_s, position_m, position_m + thickness_m)
        )
    axes.set(xlim=window_s, ylim=corridor.span_m, ylabel="Distance along the corridor (m)")
    clock_axis(axes)
    heights_m, names = [line.position_m for line in lines], [short(line.signal) for line in lines]
    name_heights(axes, heights_m, names, gap=length_m * _NAME_HEIGHT_IN / height_in)
    return embed(figure)
