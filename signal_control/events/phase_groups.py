"""Numbered phases for a signal that has only links, as an event log needs them."""

from collections import defaultdict
from typing import NamedTuple

from signal_control.junction import Junction, Lane, turn_weight
from signal_control.safety.program import OPEN, Signal


class PhaseGroup(NamedTuple):
    """The links of one approach, or crossing, that the signal's programs open together."""

    approach: str
    crossing: bool
    links: tuple[int, ...]
    turns: str
    """SUMO's letters."""


def phase_groups(junction: Junction, signal: Signal) -> dict[int, PhaseGroup]:
    """The phases, numbered from 1 in the order of their links. They depend on no run."""
    states = [phase.state for program in signal.programs for phase in program.phases]
    members = defaultdict(list)
    for lane, move in sorted(junction.movements, key=lambda each: each[1].link):
        approach = junction.lanes[lane].edge or junction.lanes[lane].id
        opening = tuple(state[move.link] in OPEN for state in states)
        members[approach, junction.lanes[lane].crossing, opening].append(move)
    return {
        number: PhaseGroup(
            approach,
            crossing,
            tuple(dict.fromkeys(move.link for move in moves)),
            "".join(dict.fromkeys(move.direction for move in moves)),
        )
        for number, ((approach, crossing, _), moves) in enumerate(members.items(), start=1)
    }


def phase_of(lane: Lane, groups: dict[int, PhaseGroup]) -> int:
    """The phase of a lane's commonest movement."""
    link = max(lane.movements, key=lambda move: turn_weight(move.direction)).link
    return next(
        number
        for number, group in groups.items()
        if group.approach == (lane.edge or lane.id) and link in group.links
    )
