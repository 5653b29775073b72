"""Between rings and stages: agents choose stages, and a NEMA controller times rings."""

from collections.abc import Iterator
from itertools import pairwise

from signal_control.rings import Rings
from signal_control.safety.program import Link, Phase, Program, Signal, UncontrollableError
from signal_control.safety.settings import Limits
from signal_control.safety.stage_plan import StagePlan
from sim_bridge.network.nema import (
    LONGEST_CLEARANCE_S,
    LONGEST_S,
    MOST_PHASES,
    NemaPhase,
    NemaProgram,
)

SUFFIX = "_as_stages"
"""Ends the id of a program that SUMO does not have until it is given it."""

_LEAST_YELLOW_S, _PASSAGE_S, _ZONE_M = 3.0, 1.0, 20.0


def as_stages(name: str, nema: NemaProgram) -> Program:
    """A stage is one phase of each ring, and a change is any move that the rings can make."""
    rings = Rings.of_sides(nema.rings)
    stages = rings.stages
    greens: list[Phase] = []
    changes: list[Phase] = []
    for stage in stages:
        successors, place = [], stages.index(stage)
        # The rest of its own side comes first, and then the far side.
        in_turn = stages[place:] + stages[:place]
        for target in (each for each in in_turn if rings.can_follow(each, stage)):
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


def _change(
    nema: NemaProgram, stage: frozenset[int], target: frozenset[int]
) -> Iterator[tuple[str, float]]:
    """The states between two stages, with their seconds."""
    ending = {number: nema.phases[number] for number in stage if number not in target}
    ends_s = {0.0, max(phase.yellow_s + phase.red_s for phase in ending.values())}
    ends_s |= {phase.yellow_s for phase in ending.values()}
    for from_s, until_s in pairwise(sorted(ends_s)):
        yellows = [number for number, phase in ending.items() if phase.yellow_s > from_s]
        yield nema.show(stage & target, yellows), round(until_s - from_s, 3)


def as_ring(program: Program) -> NemaProgram:
    """A program's stages as the phases 1, 2, ... of a single ring, all on recall.

    Any phase may follow any other, so each clears for as long as its longest change takes.
    """
    links = (Link(),) * len(program.phases[0].state)
    plan = StagePlan(
        Signal(id="", programs=(program,), links=links, limits=Limits(max_wait_s=3600))
    )
    staging, phases = plan.staging(), {}
    for index, state in enumerate(staging.stages):
        yellow_s = max(_LEAST_YELLOW_S, *(plan.rules.yellow[k] / 1000 for k in plan.opens[index]))
        shortest_s = min(staging.min_green_s[index], LONGEST_S)
        phases[index + 1] = phase = NemaPhase(
            state=state,
            min_green_s=shortest_s,
            max_green_s=min(max(staging.own_green_s[index], 2 * shortest_s), LONGEST_S),
            passage_s=_PASSAGE_S,
            yellow_s=yellow_s,
            red_s=round(max(max(staging.change_s[index]) - yellow_s, 0.0), 3),
        )
        if max(phase.yellow_s, phase.red_s) > LONGEST_CLEARANCE_S or index == MOST_PHASES:
            raise UncontrollableError("it has more stages or longer changes than a controller can")
    return NemaProgram(
        phases=phases,
        rings=(((1,), tuple(phases)[1:]),),
        min_recalls=frozenset(phases),
        zone_m=_ZONE_M,
        turn_zone_m=_ZONE_M,
    )
