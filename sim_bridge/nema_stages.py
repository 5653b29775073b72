"""A NEMA program as an actuated program of stages, from which the safety rules follow."""

from collections.abc import Iterator
from itertools import pairwise, product

from signal_control.program import Phase, Program
from sim_bridge.nema import NemaProgram

SUFFIX = "_as_stages"
"""Ends the id of a program that SUMO does not have until it is given it."""

_Stage = tuple[int, ...]


def as_stages(name: str, nema: NemaProgram) -> Program:
    """A stage is one phase of each ring, and a change is any move that the rings can make.

    The eight-phase plan has the stages 1+5, 1+6, 2+5, 2+6, 3+7, 3+8, 4+7 and 4+8.
    """
    sides = [list(product(*filter(None, side))) for side in zip(*nema.rings, strict=True)]
    stages = [*sides[0], *sides[1]]
    greens: list[Phase] = []
    changes: list[Phase] = []
    for stage in stages:
        own, other = sides if stage in sides[0] else reversed(sides)
        successors = []
        for target in [*(each for each in own if _is_ahead(nema, each, stage)), *other]:
            steps = list(_change(nema, stage, target))
            first = len(stages) + len(changes)
            path = [*range(first, first + len(steps)), stages.index(target)]
            successors.append(path[0])
            changes += [
                Phase(state=state, duration_s=s, shortest_s=s, longest_s=s, successors=(then,))
                for (state, s), then in zip(steps, path[1:], strict=True)
            ]
        shortest_s = max(nema.phases[phase].min_green_s for phase in stage)
        longest_s = max(min(nema.phases[phase].max_green_s for phase in stage), shortest_s + 1)
        greens.append(
            Phase(
                state=nema.show(stage),
                duration_s=(shortest_s + longest_s) / 2,
                shortest_s=shortest_s,
                longest_s=longest_s,
                successors=tuple(successors),
            )
        )
    return Program(id=name + SUFFIX, kind="actuated", phases=(*greens, *changes))


def _is_ahead(nema: NemaProgram, stage: _Stage, of: _Stage) -> bool:
    order = [phase for ring in nema.rings for side in ring for phase in side]
    pairs = zip(stage, of, strict=True)
    return stage != of and all(order.index(one) >= order.index(other) for one, other in pairs)


def _change(nema: NemaProgram, stage: _Stage, target: _Stage) -> Iterator[tuple[str, float]]:
    """The states between two stages, with their seconds."""
    ending = {number: nema.phases[number] for number in stage if number not in target}
    ends_s = {0.0, max(phase.yellow_s + phase.red_s for phase in ending.values())}
    ends_s |= {phase.yellow_s for phase in ending.values()}
    for from_s, until_s in pairwise(sorted(ends_s)):
        yellows = [number for number, phase in ending.items() if phase.yellow_s > from_s]
        yield nema.show(set(stage) - ending.keys(), yellows), round(until_s - from_s, 3)
