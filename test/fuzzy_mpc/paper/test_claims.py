"""The verdicts follow the data, whichever way those fall."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from fuzzy_mpc.paper.case import CONTESTS, DURATIONS_S
from fuzzy_mpc.paper.claims import judge
from fuzzy_mpc.paper.control import Cell, Control
from fuzzy_mpc.paper.modelling import CASES, Fit, Modelling

CLASSES = ("type1", "probabilistic", "fuzzy-fuzzy")
VARIANTS = ("type1", "decentralized", "coordinated")
PAPER = {
    "a": (1600, 1400, 1290),
    "b": (1700, 1500, 790),
    "c": (1310, 1200, 1100),
    "d": (1800, 1600, 1400),
}
"""The travel times of the paper's two tables, within their rounding."""


def modelling(errors=(12, 10, 15), times=(1.0, 1.1, 9.0)):
    fit = Fit(dict(zip(CLASSES, errors, strict=True)), dict(zip(CLASSES, times, strict=True)))
    return Modelling(200, dict.fromkeys(CASES, (fit,) * 3))


def control(table=PAPER, scatter=(0.0, 0.0, 0.0), decision_ms=0.1, round_s=0.2):
    def run(minutes, variant):
        median_ms = decision_ms if variant == "coordinated" else 0.1
        return SimpleNamespace(
            total_travel_time_min=minutes,
            decision_ms=SimpleNamespace(median=median_ms, p99=1.0),
            coordination_s=SimpleNamespace(median=round_s, max=round_s),
            retunes=1,
        )

    return Control(
        {
            Cell(duration_s, demand, variant): [
                run(minutes * (1 + share * (variant == "decentralized")), variant)
                for share in scatter
            ]
            for duration_s in DURATIONS_S
            for demand, row in table.items()
            for variant, minutes in zip(VARIANTS, row, strict=True)
        }
    )


def failed(*results):
    return {claim.id for claim in judge(*results) if not claim.held}


def both_durations(*names):
    return {f"{name}-{duration_s}" for name in names for duration_s in DURATIONS_S}


def test_the_paper_s_own_figures_pass():
    assert failed(modelling(), control()) == set()


@pytest.mark.parametrize(
    ("changes", "claims"),
    [
        ({"errors": (10, 10, 15)}, {"probabilistic-more-accurate"}),
        ({"errors": (12, 10, 11)}, {"fuzzy-fuzzy-least-accurate"}),
        ({"times": (1.0, 2.0, 9.0)}, {"probabilistic-as-fast"}),
        ({"times": (1.0, 1.1, 1.2)}, {"fuzzy-fuzzy-slower"}),
    ],
)
def test_each_modelling_claim_can_fail(changes, claims):
    assert failed(modelling(**changes), control()) == claims


@pytest.mark.parametrize(
    ("changes", "claims"),
    [
        ({"table": PAPER | {"a": (1400, 1400, 1290)}}, both_durations("sets-wins", "sets-size")),
        ({"table": PAPER | {"a": (1600, 1400, 1350)}}, both_durations("coordination-size")),
        ({"table": PAPER | {"b": (1700, 1500, 900)}}, both_durations("headline")),
        ({"decision_ms": 0.2}, {"comparable-time"}),
        ({"round_s": 100.0}, {"real-time"}),
    ],
)
def test_each_control_claim_can_fail(changes, claims):
    assert failed(modelling(), control(**changes)) == claims


def test_a_gain_within_the_scatter_does_not_hold():
    assert both_durations("sets-wins", "coordination-wins") <= failed(
        modelling(), control(scatter=(-0.1, 0.0, 0.1))
    )


def test_the_headline_is_given_both_ways():
    results = control({"b": (1700, 1500, 800)})
    gain = results.gain(300, "b", CONTESTS["coordination"])
    assert gain.paper_measure.value == pytest.approx(87.5)
    assert gain.reduction.value == pytest.approx(100 * 700 / 1500)
    (headline,) = (claim for claim in judge(modelling(), results) if claim.id == "headline-300")
    for text in (headline.paper, headline.ours):
        assert "87.5 %" in text and "46.7 %" in text


def test_the_interval_is_that_of_a_paired_t_test():
    scatter = np.array([-0.02, 0.01, 0.04])
    gain = control(scatter=scatter).gain(300, "a", CONTESTS["coordination"])
    logs = stats.ttest_rel(np.log(1400 * (1 + scatter)), np.log([1290] * 3)).confidence_interval()
    assert gain.paper_measure[1:] == pytest.approx(100 * (np.exp(logs) - 1))
