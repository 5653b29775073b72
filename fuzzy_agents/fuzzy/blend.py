"""The quick way to the output of one rule base whose premises have two terms each.

`firing` serves every case: banks, symbols and any number of terms. But on a few samples NumPy
spends its time on calls, and on many, on short last axes. So here a few samples are plain
floats, and many lie along the last axis. The results are the same.
"""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fuzzy_agents.arrays import Array


class Ramp:
    """A premise's grade of its upper term: a polyline from 0 to 1. The lower term has the rest."""

    def __init__(self, corners: Array, grades: Array) -> None:
        self.corners, self.grades = corners, grades
        slopes = np.diff(grades) / np.diff(corners)
        lines = list(zip(corners.tolist(), grades.tolist(), slopes.tolist(), strict=False))
        self.table = (corners[0].item(), corners[-1].item(), corners[1:-1].tolist(), lines)

    def many(self, values: Array) -> Array:
        """The grade of each value."""
        return np.interp(values, self.corners, self.grades)


class Blend:
    """Blends the rules' outputs by their product firing: multilinear interpolation."""

    def __init__(self, ramps: Sequence[Ramp]) -> None:
        self._ramps = ramps
        count = len(ramps)
        # The first premise's terms divide the rules in halves, the next those in halves, ...
        halves = [2**power for power in reversed(range(count))]
        self._steps = [
            (*ramp.table, [(rule, rule + half) for rule in range(half)])
            for ramp, half in zip(ramps, halves, strict=True)
        ]

    def one(self, premises: list[float], outputs: list[float]) -> float:
        """The output for one sample. It overwrites `outputs`."""
        index = 0
        for low, high, bends, lines, pairs in self._steps:
            value = premises[index]
            index += 1  # Quicker than zip, which shows in a call this short.
            if value <= low:
                continue
            start, grade, slope = lines[bisect(bends, value)]
            grade = 1.0 if value >= high else grade + slope * (value - start)
            for lower, upper in pairs:
                outputs[lower] += grade * (outputs[upper] - outputs[lower])
        return outputs[0]

    def many(self, premises: Array, outputs: Array) -> Array:
        """The outputs for premises by variable and sample, and outputs by rule and sample."""
        for ramp, values in zip(self._ramps, premises, strict=True):
            lower, upper = outputs.reshape(2, -1, outputs.shape[-1])
            outputs = lower + ramp.many(values) * (upper - lower)
        return outputs[0]


class ReducedBlend:
    """`Blend` for fuzzy-fuzzy sets of two interpretations, as `reduced_firing` defines it."""

    def __init__(self, first: Sequence[Ramp], second: Sequence[Ramp], levels: Array) -> None:
        # The first interpretation crosses over sooner, so its ramp is the higher one throughout.
        self._ramps = list(zip(first, second, strict=True))
        self._share = (levels[1] / levels.sum()).item()

    def one(self, premises: list[float], outputs: list[float]) -> float:
        """The output for one sample."""
        firings = [(1.0, 1.0, 1.0)]
        for (first, second), value in zip(self._ramps, premises, strict=True):
            most, least = _grade(first, value), _grade(second, value)
            terms = ((1.0 - most, 1.0 - most, 1.0 - least), (most, least, most))
            firings = [
                (a if a < x else x, b if b < y else y, c if c < z else z)
                for a, b, c in firings
                for x, y, z in terms
            ]
        crisp = crisp_mass = moment = mass = 0.0
        gains = []
        for output, (sure, lower, upper) in zip(outputs, firings, strict=True):
            crisp += sure * output
            crisp_mass += sure
            moment += lower * output
            mass += lower
            gains.append((output, upper - lower))
        gains.sort()
        ends = _sweep(gains, moment, mass, 1.0) + _sweep(gains[::-1], moment, mass, -1.0)
        return (1.0 - self._share) * crisp / crisp_mass + self._share * 0.5 * ends

    def many(self, premises: Array, outputs: Array) -> Array:
        """The outputs for premises by variable and sample, and outputs by rule and sample."""
        count = outputs.shape[-1]
        firings = np.ones((3, 1, count))
        for (first, second), values in zip(self._ramps, premises, strict=True):
            most, least = first.many(values), second.many(values)
            terms = np.array([[1.0 - most, most], [1.0 - most, least], [1.0 - least, most]])
            firings = np.minimum(firings[:, :, None], terms[:, None]).reshape(3, -1, count)
        moments, masses = (firings[:2] * outputs).sum(1), firings[:2].sum(1)
        order = outputs.argsort(0) * count + np.arange(count)
        gains = (firings[2] - firings[1]).take(order)
        sums = np.array([gains * outputs.take(order), gains])
        for before, after in pairwise(sums.swapaxes(0, 1)):
            after += before
        at_lower = np.array([moments[1], masses[1]])[:, None]
        left = np.divide(*(at_lower + sums)).min(0)
        right = np.divide(*(at_lower + sums[:, -1:] - sums)).max(0)
        return (1.0 - self._share) * moments[0] / masses[0] + self._share * 0.5 * (left + right)


def _grade(ramp: Ramp, value: float) -> float:
    low, high, bends, lines = ramp.table
    if value <= low:
        return 0.0
    start, grade, slope = lines[bisect(bends, value)]
    return 1.0 if value >= high else grade + slope * (value - start)


def _sweep(gains: list[tuple[float, float]], moment: float, mass: float, sign: float) -> float:
    """EIASC: rules switch to their upper firing for as long as that moves the mean outward."""
    for output, gain in gains:
        if sign * (output * mass - moment) >= 0.0:
            break
        moment += gain * output
        mass += gain
    return moment / mass
