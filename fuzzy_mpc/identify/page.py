"""The report.html of `identify`, with its charts."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fuzzy_mpc.identify.findings import Finding
from fuzzy_mpc.identify.fitting import LINEAR, MODELS
from fuzzy_mpc.report.page import (
    BLUE,
    INK,
    ORANGE,
    chart_style,
    embed,
    new_figure,
    short,
    write_page,
)

_MOST_CHARTED_SERIES = 8
_MOST_CHARTED_STATES = 6
_MOST_CHARTED_STEPS = 200


def write_identify_page(
    path: Path, data: Path, findings: Sequence[Finding], notes: Sequence[str], usage: str
) -> None:
    """Draw the charts and write the page."""
    with chart_style():
        charts = {each.name: _chart(each) for each in findings[:_MOST_CHARTED_SERIES]}
    write_page(
        path,
        "identify.html",
        data=data.name,
        findings=findings,
        charts=charts,
        notes=notes,
        usage=usage,
        titles=MODELS,
        settings_text=f"data: {data}",
    )


def _chart(finding: Finding) -> str:
    """Left, the measured states and the best fuzzy model's predictions; right, the errors."""
    validation = finding.validation
    fuzzy = min(finding.rules, key=lambda model: finding.score(model) or 0.0)
    states = validation.steps.states[:_MOST_CHARTED_STATES]
    measured = validation.measured[:_MOST_CHARTED_STEPS]
    steps = np.arange(1, len(measured) + 1)
    figure = new_figure(0.8 + 1.6 * len(states))
    rows = figure.subplots(len(states), 2, sharex=True, squeeze=False)
    for place, (state, (values, errors)) in enumerate(zip(states, rows, strict=True)):
        values.plot(steps, measured[:, place], ".", color=INK, markersize=4, label="Measured")
        for model, colour in ((LINEAR, ORANGE), (fuzzy, BLUE)):
            predicted = validation.predicted[model][: len(steps), place]
            values.plot(steps, predicted, color=colour, linewidth=1, label=MODELS[model])
            errors.plot(steps, predicted - measured[:, place], color=colour, linewidth=1)
        values.set_title(short(state, 40))
        errors.set_title("Predicted less measured", fontweight="normal")
        errors.grid(axis="y")
    for axes in rows[-1]:
        axes.set_xlabel("Validation step")
        axes.locator_params("x", integer=True)
    figure.legend(*rows[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return embed(figure)
