"""Rule evaluation beside PyIT2FLS."""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import numpy as np

from benchmarks.speed.pyit2fls_peer import interval_system, type1_system
from benchmarks.speed.timing import side_by_side
from benchmarks.speed.workbench import Workbench, table
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.settings import Membership

_SINGLES, _BATCH = 20, 2000


def measure(_bench: Workbench) -> str:
    """The table, after checking that both libraries give the same outputs."""
    random = np.random.default_rng(1)
    variables = [Variable(name, 0.0, 40.0) for name in ("vehicles", "green", "inflow")]
    consequents, batch = random.normal(size=(8, 4)), random.uniform(0.0, 40.0, (_BATCH, 3))
    ours = {k: RuleBase(FuzzySets.over(variables, k), consequents) for k in get_args(Membership)}
    arrays, lists = list(batch[:_SINGLES]), batch[:_SINGLES].tolist()
    type1 = type1_system(ours["type1"])
    levels = [interval_system(ours["fuzzy-fuzzy"], count) for count in (1, 2)]
    blended = np.average([_each(level, lists) for level in levels], 0, (1.0, 0.6))
    np.testing.assert_allclose(_each(ours["type1"], arrays), _each(type1, lists))
    np.testing.assert_allclose(_each(ours["fuzzy-fuzzy"], arrays), blended, rtol=1e-4)

    calls = [partial(_each, peer, lists) for peer in (type1, levels[1])]
    calls += [partial(_each, rules, arrays) for rules in ours.values()]
    calls += [partial(rules, batch) for rules in ours.values()]
    times_us = 1e6 * np.array(side_by_side(calls)) / np.repeat([_SINGLES, _BATCH], [5, 3])
    one, many = (dict(zip(ours, part, strict=True)) for part in (times_us[2:5], times_us[5:]))
    peers = {"type1": times_us[0], "probabilistic": times_us[0], "fuzzy-fuzzy": times_us[1]}
    rows = [
        [
            kind,
            f"{peer:.0f}",
            f"{one[kind]:.1f}",
            f"{peer / one[kind]:.0f}",
            f"{many[kind]:.3f}",
            f"{peer / many[kind]:,.0f}",
        ]
        for kind, peer in peers.items()
    ]
    header = ["Sets", "PyIT2FLS (µs)", "One input (µs)", "Times faster"]
    header += [f"Per sample of {_BATCH:,} (µs)", "Times faster"]
    return table(header, rows)


def _each(evaluate: Callable[[Any], Any], samples: list[Any]) -> list[Any]:
    return [evaluate(sample) for sample in samples]
