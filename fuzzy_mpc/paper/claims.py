"""The paper's claims, each with the rule that decides whether it held."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fuzzy_mpc.paper.case import CONTESTS, CYCLE_S, DURATIONS_S
from fuzzy_mpc.paper.control import Control
from fuzzy_mpc.paper.modelling import CASES, Modelling
from fuzzy_mpc.storage.tables import number
from fuzzy_mpc.study.intervals import Interval, ratio_interval

_MOST_CASES = 3
"""What counts as almost all of the four cases."""
_ALIKE = 1.5
"""Two computation times are alike while neither is this many times the other."""
_TICK_MS = 1000.0


class Claim(NamedTuple):
    """What the paper says, beside what was measured."""

    id: str
    claim: str
    paper: str
    ours: str
    rule: str
    held: bool


def judge(modelling: Modelling, control: Control) -> list[Claim]:
    """Every claim, in the paper's order."""
    claims = [*_accuracy(modelling), *_identification_times(modelling)]
    for contest in CONTESTS:
        for duration_s in DURATIONS_S:
            claims += _travel_times(control, contest, duration_s)
    return [*claims, *(_headline(control, each) for each in DURATIONS_S), *_times(control)]


def _above(interval: Interval, level: float) -> bool:
    """Whether a whole interval lies above a level. One seed has only its estimate."""
    known = [each for each in interval if each is not None]
    return bool(known) and min(known) > level


def _below(interval: Interval, level: float) -> bool:
    known = [each for each in interval if each is not None]
    return bool(known) and max(known) < level


def _span(intervals: Sequence[Interval], digits: int) -> str:
    """From the least estimate to the greatest."""
    values = [each.value for each in intervals if each.value is not None] or [math.nan]
    return " to ".join(dict.fromkeys(number(pick(values), digits) for pick in (min, max)))


def _accuracy(modelling: Modelling) -> list[Claim]:
    def ratios(model: str, other: str) -> list[Interval]:
        return [modelling.error_ratio(case, model, other) for case in CASES]

    against_type1 = ratios("probabilistic", "type1")
    lower = sum(_below(ratio, 1.0) for ratio in against_type1)
    higher = sum(_above(ratio, 1.0) for ratio in against_type1)
    rivals = [ratios("fuzzy-fuzzy", other) for other in ("type1", "probabilistic")]
    worst = sum(all(_above(ratio, 1.0) for ratio in pair) for pair in zip(*rivals, strict=True))
    rule = f"in at least {_MOST_CASES} of the {len(CASES)} cases"
    return [
        Claim(
            "probabilistic-more-accurate",
            "Probabilistic-fuzzy models are more accurate than type-1 models",
            "Lower validation error in almost all cases",
            f"Lower in {lower} of {len(CASES)} cases and higher in {higher}; "
            f"{_span(against_type1, 3)} times type-1's error",
            f"The error ratio's interval is below 1 {rule}",
            lower >= _MOST_CASES,
        ),
        Claim(
            "fuzzy-fuzzy-least-accurate",
            "Fuzzy-fuzzy models are the least accurate",
            "The highest validation error of the three classes",
            f"Highest in {worst} of {len(CASES)} cases; {_span(rivals[0], 3)} times type-1's error",
            f"Both error ratios' intervals are above 1 {rule}",
            worst >= _MOST_CASES,
        ),
    ]


def _alike(ratio: Interval) -> bool:
    return _above(ratio, 1 / _ALIKE) and _below(ratio, _ALIKE)


def _identification_times(modelling: Modelling) -> list[Claim]:
    close = modelling.time_ratio("probabilistic", "type1")
    slower = [modelling.time_ratio("fuzzy-fuzzy", other) for other in ("type1", "probabilistic")]
    return [
        Claim(
            "probabilistic-as-fast",
            "Probabilistic-fuzzy models are identified as fast as type-1 models",
            "Very close times",
            f"{close.with_range()} times type-1's time",
            f"The time ratio's interval is within a factor of {_ALIKE} of 1",
            _alike(close),
        ),
        Claim(
            "fuzzy-fuzzy-slower",
            "Fuzzy-fuzzy models take longer to identify",
            "A significantly higher time",
            f"{slower[0].with_range()} times type-1's time",
            f"Both time ratios' intervals are above {_ALIKE}",
            all(_above(ratio, _ALIKE) for ratio in slower),
        ),
    ]


def _both_ways(paper_measure: str, reduction: str) -> str:
    return f"{paper_measure} % in the paper's measure (a reduction of {reduction} %)"


def _paper_figures(percent: Sequence[float]) -> str:
    reductions = [Interval(100 * each / (100 + each)) for each in percent]
    return _both_ways(_span([Interval(each) for each in percent], 1), _span(reductions, 1))


def _travel_times(control: Control, key: str, duration_s: int) -> list[Claim]:
    contest = CONTESTS[key]
    gains = [control.gain(duration_s, demand, contest) for demand in control.demands]
    measures, count = [gain.paper_measure for gain in gains], len(gains)
    less, more = (sum(side(each, 0.0) for each in measures) for side in (_above, _below))
    least = min(contest.paper_percent)
    return [
        Claim(
            f"{key}-wins-{duration_s}",
            f"{contest.title}, {duration_s:,} s: less travel time on every demand",
            f"Less on all {len(contest.paper_percent)}",
            f"Less on {less} of {count}, more on {more}, no clear difference on "
            f"{count - less - more}",
            "The gain's interval is above 0 on every demand",
            less == count,
        ),
        Claim(
            f"{key}-size-{duration_s}",
            f"{contest.title}, {duration_s:,} s: a gain of {least:g} % or more",
            _paper_figures(contest.paper_percent),
            _both_ways(_span(measures, 1), _span([gain.reduction for gain in gains], 1)),
            f"On every demand the interval is above 0, and the estimate at least {least:g} %",
            less == count and all((each.value or 0.0) >= least for each in measures),
        ),
    ]


def _headline(control: Control, duration_s: int) -> Claim:
    contest = CONTESTS["coordination"]
    gains = {demand: control.gain(duration_s, demand, contest) for demand in control.demands}
    demand = max(gains, key=lambda each: gains[each].paper_measure.value or 0.0)
    reduction, measure = gains[demand]
    most = max(contest.paper_percent)
    return Claim(
        f"headline-{duration_s}",
        f"Coordination gains up to {most:g} %, {duration_s:,} s",
        f"On one scenario, {_paper_figures([most])}",
        f"At best, on {demand}, {_both_ways(number(measure.value), number(reduction.value))}",
        f"On some demand the interval is above 0, and the estimate at least {most:g} %",
        _above(measure, 0.0) and (measure.value or 0.0) >= most,
    )


def _times(control: Control) -> list[Claim]:
    ours, theirs = (control.effort(each) for each in ("coordinated", "decentralized"))
    ratio = ratio_interval(*map(control.decisions_ms, ("coordinated", "decentralized")))
    rounds_s = [number(effort["round_median_s"], 3) for effort in (ours, theirs)]
    slowest_ms, longest_s = ours["decision_p99_ms"] or 0.0, ours["round_max_s"] or 0.0
    return [
        Claim(
            "comparable-time",
            "Coordinated agents compute about as long as decentralized ones",
            "Comparable; no figure",
            f"A decision takes {ratio.with_range()} times as long. A retuning round takes "
            f"{rounds_s[0]} s against {rounds_s[1]} s",
            f"The interval of the decision times' ratio is within a factor of {_ALIKE} of 1",
            _alike(ratio),
        ),
        Claim(
            "real-time",
            "The architecture is fast enough for real time",
            "A very low computation time; no figure",
            f"99 % of decisions within {number(slowest_ms, 2)} ms, and every round within "
            f"{number(longest_s, 2)} s",
            "Those decisions fit in a second, and every round in a cycle",
            slowest_ms < _TICK_MS and longest_s < CYCLE_S,
        ),
    ]
