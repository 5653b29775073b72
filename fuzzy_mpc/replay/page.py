"""report.html of a replay: where, and how, the decisions differ from the recorded ones."""

import heapq
from collections.abc import Mapping

import numpy as np
import yaml
from matplotlib.ticker import MaxNLocator

from fuzzy_mpc.loop.decisions import Decisions
from fuzzy_mpc.replay.preparation import Replay
from fuzzy_mpc.replay.summary import ReplaySummary
from fuzzy_mpc.report.page import BLUE, ORANGE, chart_style, embed, new_figure, short, write_page
from fuzzy_mpc.run.run import REPORT_FILE

_MOST_HEAT_ROWS = 30
_MOST_BINS = 120
_MOST_CLOSE_UPS = 4
_CLOSE_UP_TICKS = 300
_MOST_LISTED = 200


def write_replay_page(
    replay: Replay, summary: ReplaySummary, decisions: Mapping[str, Decisions]
) -> None:
    """Write the page into the replay's folder."""
    run = replay.run
    ranked = dict(sorted(decisions.items(), key=lambda item: -item[1].differing))
    differing = {name: own for name, own in ranked.items() if own.differing}
    episodes = [episode for own in differing.values() for episode in own.episodes]
    charts = None
    if differing:
        with chart_style():
            charts = _heat_map(ranked, run.tick_s), _close_ups(differing, replay)
    write_page(
        run.folder / REPORT_FILE,
        "replay.html",
        summary=summary,
        changes=replay.changes,
        is_traffic=run.is_traffic,
        charts=charts,
        ranked=list(ranked.items())[:_MOST_LISTED],
        episodes=heapq.nsmallest(_MOST_LISTED, episodes, key=lambda each: each.time_s),
        episode_count=len(episodes),
        settings_text=yaml.safe_dump(run.settings.model_dump(mode="json"), sort_keys=False),
    )


def _heat_map(ranked: Mapping[str, Decisions], tick_s: float) -> str:
    rows = [(name, own) for name, own in ranked.items() if own.compared][:_MOST_HEAT_ROWS]
    begin_s = min(min(own.times_s) for _, own in rows)
    end_s = max(max(own.times_s) for _, own in rows) + tick_s
    ticks_per_bin = np.ceil((end_s - begin_s) / tick_s / _MOST_BINS)
    edges_s = np.arange(begin_s, end_s + (ticks_per_bin - 0.5) * tick_s, ticks_per_bin * tick_s)
    shares = [
        np.ma.divide(
            100 * np.histogram(own.times_s, edges_s, weights=np.array(own.differs, float))[0],
            np.histogram(own.times_s, edges_s)[0],
        )
        for _, own in rows
    ]
    figure = new_figure(1.3 + 0.2 * len(rows))
    axes = figure.subplots()
    extent = (edges_s[0], edges_s[-1], len(rows) - 0.5, -0.5)
    image = axes.imshow(
        np.ma.array(shares), "Oranges", aspect="auto", interpolation="none", vmin=0, extent=extent
    )
    axes.set_yticks(range(len(rows)), [short(name) for name, _ in rows])
    axes.set_xlabel("Time (s)")
    figure.colorbar(image, label="% differing", pad=0.01, aspect=4 + len(rows))
    return embed(figure)


def _close_ups(differing: Mapping[str, Decisions], replay: Replay) -> str:
    rows, run = list(differing.items())[:_MOST_CLOSE_UPS], replay.run
    labels = ("controller", "agent") if replay.watch_only else ("recorded", "replayed")
    figure = new_figure(0.5 + 1.5 * len(rows))
    column = figure.subplots(len(rows), squeeze=False)[:, 0]
    for axes, (name, own) in zip(column, rows, strict=True):
        first = max(own.differs.index(1) - _CLOSE_UP_TICKS // 10, 0)
        shown = slice(first, first + _CLOSE_UP_TICKS)
        times_s = own.times_s[shown]
        axes.step(times_s, own.recorded[shown], where="post", color=BLUE, label=labels[0], lw=3)
        axes.step(times_s, own.replayed[shown], where="post", color=ORANGE, label=labels[1])
        axes.set(title=short(name, 60), ylabel="Stage" if run.is_traffic else "First input")
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=run.is_traffic))
        axes.grid(axis="y")
    column[0].legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.97), borderaxespad=0)
    column[-1].set_xlabel("Time (s)")
    return embed(figure)
