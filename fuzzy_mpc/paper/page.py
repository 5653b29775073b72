"""The report.html of `reproduce`, with its charts."""

from pathlib import Path
from typing import Any

import yaml

from fuzzy_mpc.identify.fitting import MODELS
from fuzzy_mpc.paper.case import CONTESTS, DURATIONS_S
from fuzzy_mpc.paper.control import Control
from fuzzy_mpc.paper.modelling import CASES, Modelling
from fuzzy_mpc.paper.study import Study
from fuzzy_mpc.report.page import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    chart_style,
    embed,
    new_figure,
    write_page,
)
from fuzzy_mpc.storage.saved_model import MEMBERSHIPS


def write_paper_page(path: Path, study: Study) -> None:
    """Draw the charts and write the page."""
    with chart_style():
        errors, gains = _errors(study.modelling), _gains(study.control)
    shared = study.settings.model_dump(mode="json", exclude={"controller", "seed", "transport"})
    write_page(
        path,
        "paper.html",
        study=study,
        errors_chart=errors,
        gains_chart=gains,
        settings_text=yaml.safe_dump(shared, sort_keys=False, allow_unicode=True),
    )


def _errors(modelling: Modelling) -> str:
    figure = new_figure(2.3)
    for axes, case in zip(figure.subplots(1, len(CASES), sharey=True), CASES, strict=True):
        for row, model in enumerate(MODELS):
            value, low, high = modelling.error(case, model)
            axes.barh(row, value or 0.0, 0.62, color=BLUE if model in MEMBERSHIPS else GREY)
            if low is not None:
                axes.plot([low, high], [row, row], color=INK)
        axes.set_yticks(range(len(MODELS)), list(MODELS.values()))
        axes.set(title=case.title, xlabel="Validation error (%)", ylim=(len(MODELS) - 0.4, -0.6))
        axes.set_xlim(left=0.0)
        axes.grid(axis="x")
    return embed(figure)


def _gains(control: Control) -> str:
    figure = new_figure(3.2)
    panels = figure.subplots(1, len(CONTESTS), sharey=True)
    for axes, key in zip(panels, CONTESTS, strict=True):
        _draw_contest(axes, control, key)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return embed(figure)


def _draw_contest(axes: Any, control: Control, key: str) -> None:
    contest, demands = CONTESTS[key], control.demands
    for duration_s, colour, offset in zip(DURATIONS_S, (GREY, BLUE), (-0.13, 0.13), strict=True):
        for row, demand in enumerate(demands):
            value, low, high = control.gain(duration_s, demand, contest).reduction
            label = None if row else f"Ours, {duration_s:,} s"
            axes.plot([value], [row + offset], "o", color=colour, label=label)
            if low is not None:
                axes.plot([low, high], [row + offset] * 2, color=colour)
    paper = [100 * each / (100 + each) for each in contest.paper_percent]
    axes.plot(paper, [len(demands)] * len(paper), "D", color=ORANGE, label="The paper, 300 s")
    axes.axvline(0.0, color=INK, linewidth=0.8)
    axes.set_yticks(range(len(demands) + 1), [*demands, "the paper's four"])
    axes.set(title=contest.title, xlabel="Reduction of total travel time (%)")
    axes.set_ylim(len(demands) + 0.5, -0.5)
    axes.grid(axis="x")
