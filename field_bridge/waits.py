"""How long a ring-and-barrier controller may take to reach a phase."""

from collections.abc import Iterable

from field_bridge.phases import PhaseTimers
from field_bridge.rings import Rings
from field_bridge.site import Phase


def time_to_serve_s(timers: PhaseTimers, phase: int) -> float:
    """At most how long until `phase` next starts, if every green from now on is forced off.

    Each phase on the way is taken to be called, by pedestrians too, since it may yet be.
    """
    rings = timers.rings
    stage = rings.stages[timers.stage]
    side, goal = rings.side_of[min(stage)], rings.side_of[phase]

    def whole_s(phases: Iterable[int]) -> float:
        timings = (rings.timings[each] for each in phases)
        return sum(least_green_s(timing) + timing.clearance_s for timing in timings)

    def finish_s(present: int) -> float:
        if present in timers.green_s:
            return timers.owed_s(present) + rings.timings[present].clearance_s
        return clearing_s + whole_s([present])

    def after(present: int) -> list[int]:
        return [each for each in rings.ring_of[present] if rings.is_ahead(each, present)]

    view = timers.view
    clearing = (view.on | view.yellow) - view.green
    clearing_s = max((rings.timings[each].clearance_s for each in clearing), default=0.0)
    if phase in view.next:
        return clearing_s
    for present in stage:
        if rings.is_ahead(phase, present):
            return finish_s(present) + whole_s(after(present)[: after(present).index(phase)])
    time_s = max(finish_s(present) + whole_s(after(present)) for present in stage)
    while (side := (side + 1) % len(rings.sides)) != goal:
        time_s += max(whole_s(rings.sides[side].intersection(ring)) for ring in rings.rings)
    return time_s + whole_s(each for each in rings.ring_of[phase] if rings.is_ahead(phase, each))


def round_s(rings: Rings, *, extended: bool) -> float:
    """The longest red of any phase, with every green at its least or, if `extended`, its most."""
    greens_s = {
        number: max(least_green_s(phase), phase.max_green_s if extended else 0.0)
        for number, phase in rings.timings.items()
    }
    cycle_s = sum(
        max(
            sum(greens_s[phase] + rings.timings[phase].clearance_s for phase in side & set(ring))
            for ring in rings.rings
        )
        for side in rings.sides
    )
    return cycle_s - min(greens_s.values())


def least_green_s(phase: Phase) -> float:
    """How long a green lasts in spite of a force-off, if pedestrians have called."""
    return max(phase.min_green_s, phase.walk_s + phase.ped_clear_s)
