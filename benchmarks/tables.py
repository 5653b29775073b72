"""The benchmark's results as Markdown. A dash stands for runs that are not done."""

from collections.abc import Sequence
from statistics import geometric_mean

from fuzzy_mpc.results.traffic import Summary
from fuzzy_mpc.settings import FUZZY_CONTROLLERS
from fuzzy_mpc.storage.tables import markdown_table, number
from fuzzy_mpc.study.comparison import DELAY, Metric, total, values
from fuzzy_mpc.study.intervals import Interval, mean_interval, ratio_interval

Row = dict[str, list[Summary]]
"""By variant, a scenario's runs in the order of their seeds; empty unless all are done."""
Results = dict[str, Row]

ACTUATED = ("actuated (defaults)", "actuated (quick)")
_PEERS = ("fixed", "actuated", "delay-based", "max-pressure")
_OURS = "coordinated"
_FAULTS = {
    "safety_violations": "Safety violations",
    "gridlock": "Gridlocked runs",
    "trips_stuck": "Stuck vehicles",
    "collisions": "Collisions",
    "emergency_brakings": "Emergency brakings",
    "emergency_stops": "Emergency stops",
    "teleports": "Teleports",
}


def _mean(runs: Sequence[Summary], metric: Metric = DELAY) -> Interval:
    return mean_interval(values(runs, metric))


def _best(row: Row, variants: Sequence[str]) -> str | None:
    """The variant with the least delay. It is not known until all have been run."""
    means = {name: mean for name in variants if (mean := _mean(row[name]).value) is not None}
    return min(means, key=means.__getitem__) if len(means) == len(variants) else None


def _with_best_peers(row: Row) -> Row:
    row = row | {"actuated": row.get(_best(row, ACTUATED) or "", [])}
    return row | {"best peer": row.get(_best(row, _PEERS) or "", [])}


def _ratio(rows: Sequence[Row], above: str, below: str, metric: Metric = DELAY) -> Interval:
    """The paired ratio. Over several scenarios, each seed gives the geometric mean of them."""
    sides = []
    for variant in (above, below):
        figures = [[value or 0.0 for value in values(row[variant], metric)] for row in rows]
        if not all(each and all(each) for each in figures):
            return Interval()
        sides.append([geometric_mean(seed) for seed in zip(*figures, strict=True)])
    return ratio_interval(*sides)


def _groups(results: Results) -> dict[str, list[Row]]:
    groups = {name: [row] for name, row in results.items()}
    return groups | {"**Geometric mean**": list(results.values())} if len(groups) > 1 else groups


def _titled(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return f"{title}:\n\n{markdown_table([['Scenario', *header], *rows])}"


def _means(results: Results, variants: Sequence[str], metric: Metric) -> str:
    seeds = max(len(runs) for row in results.values() for runs in row.values())
    rows = [
        [name, *(_mean(row[variant], metric).plus_minus(metric.digits) for variant in variants)]
        for name, row in results.items()
    ]
    return _titled(f"{metric.title}, mean of {seeds} seeds with 95 % interval", variants, rows)


def _ratios(results: Results, pairs: Sequence[tuple[str, str]], metric: Metric) -> str:
    rows = [
        [name, *(_ratio(group, *pair, metric).with_range(3) for pair in pairs)]
        for name, group in _groups(results).items()
    ]
    return _titled("Ratios, paired by seed", [" / ".join(pair) for pair in pairs], rows)


def _faults(results: Results, variants: Sequence[str]) -> str:
    rows = [["Summed over all runs", *_FAULTS.values()]]
    for variant in variants:
        runs = [run for row in results.values() for run in row[variant]]
        is_done = all(row[variant] for row in results.values())
        rows.append([variant, *(number(total(runs, k), 0) if is_done else "-" for k in _FAULTS)])
    return markdown_table(rows)


def against_peers(results: Results) -> str:
    """Every controller's delay, and ours over the best peer's and over our own lesser forms."""
    results = {name: _with_best_peers(row) for name, row in results.items()}
    pairs = [(_OURS, other) for other in ("best peer", "fixed", "untuned", "decentralized")]
    variants = (*FUZZY_CONTROLLERS, "fixed", *ACTUATED, "delay-based", "max-pressure")
    parts = _means(results, variants, DELAY), _ratios(results, pairs, DELAY)
    return "\n\n".join([*parts, _faults(results, variants)])


def headline(results: Results) -> str:
    """The README's table: mean delay in seconds, with actuated in its better setting."""
    variants = (*_PEERS, _OURS)
    rows = [["Scenario", "Own plan", "Actuated", "Delay-based", "Max-pressure", "fuzzy_mpc"]]
    rows[0].append("Ratio to the best peer")
    for name, group in _groups({n: _with_best_peers(row) for n, row in results.items()}).items():
        means = [
            number(_mean(group[0][each]).value) if name in results else "" for each in variants
        ]
        rows.append([name, *means, number(_ratio(group, _OURS, "best peer").value, 2)])
    return markdown_table(rows)


def first_against_others(metric: Metric, results: Results) -> str:
    """Each variant's figure, and the first one's over each of the others'."""
    first, *others = next(iter(results.values()))
    return _overview(results, [(first, other) for other in others], metric)


def others_against_first(results: Results) -> str:
    """Each variant's delay, and that over the first one's."""
    first, *others = next(iter(results.values()))
    return _overview(results, [(other, first) for other in others], DELAY)


def over_own_plan(results: Results) -> str:
    """By variant and scenario: the delay over the own plan's."""
    variants = [name for name in next(iter(results.values())) if name != "fixed"]
    rows = [
        [variant, *(number(_ratio([row], variant, "fixed").value, 2) for row in results.values())]
        for variant in variants
    ]
    runs = [run for row in results.values() for each in row.values() for run in each]
    violations = number(total(runs, "safety_violations"), 0)
    table = markdown_table([["Delay over the own plan's", *results], *rows])
    return f"{table}\n\nSafety violations in these {len(runs)} runs: {violations}."


def _overview(results: Results, pairs: Sequence[tuple[str, str]], metric: Metric) -> str:
    variants = list(next(iter(results.values())))
    parts = _means(results, variants, metric), _ratios(results, pairs, metric)
    return "\n\n".join([*parts, _faults(results, variants)])
