"""Our rule bases, rebuilt from PyIT2FLS's own parts."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
import pyit2fls

from fuzzy_agents.fuzzy.rule_base import RuleBase

Peer = Callable[[Sequence[float]], float]
_POINTS = np.linspace(0.0, 1.0, 21)
"""Along a premise's range. They include every corner of the sets as they start."""


def type1_system(rules: RuleBase) -> Peer:
    """A T1TSK for a two-term type-1 rule base whose sets are as they start."""
    system, names = pyit2fls.T1TSK(), [each.name for each in rules.sets.variables]
    terms = []
    for each in rules.sets.variables:
        span, domain = each.high - each.low, np.array([each.low, each.high])
        corners = [[peak - span, peak, peak + span, 1.0] for peak in (each.low, each.high)]
        terms.append([(each.name, pyit2fls.T1FS(domain, pyit2fls.tri_mf, c)) for c in corners])
        system.add_input_variable(each.name)
    system.add_output_variable("y")
    for condition, row in zip(product(*terms), rules.consequents.tolist(), strict=True):
        system.add_rule(list(condition), [("y", _affine(*row))])
    return lambda sample: system.evaluate(dict(zip(names, sample, strict=True)), sample)["y"]


def _affine(constant: float, a: float, b: float, c: float) -> Callable[..., float]:
    return lambda x, y, z: constant + a * x + b * y + c * z


def interval_system(rules: RuleBase, interpretations: int) -> Peer:
    """An IT2TSK, reduced by EIASC, whose footprints span the first `interpretations`."""
    sets, system = rules.sets, pyit2fls.IT2TSK(pyit2fls.min_t_norm, pyit2fls.max_s_norm)
    names = [each.name for each in sets.variables]
    domains = np.array([each.low + _POINTS * (each.high - each.low) for each in sets.variables])
    grades = sets.grades(domains.T)[:, :, :interpretations]
    terms = []
    for index, (name, domain) in enumerate(zip(names, domains, strict=True)):
        footprints = [_footprint(domain, grades[:, index, :, t]) for t in range(sets.term_count)]
        terms.append([(name, each) for each in footprints])
        system.add_input_variable(name)
    system.add_output_variable("y")
    for condition, row in zip(product(*terms), rules.consequents.tolist(), strict=True):
        system.add_rule(list(condition), [("y", dict(zip(["const", *names], row, strict=True)))])
    return lambda sample: system.evaluate(dict(zip(names, sample, strict=True)))["y"]


def _footprint(domain: Any, grades: Any) -> Any:
    upper, lower = (np.column_stack([domain, g]).ravel() for g in (grades.max(-1), grades.min(-1)))
    return pyit2fls.IT2FS(domain, pyit2fls.points_mf, upper, pyit2fls.points_mf, lower)
