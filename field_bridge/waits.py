"""How long a ring-and-barrier controller may take to reach a phase."""

from collections.abc import Iterable

from field_bridge.phases import PhaseTimers
from field_bridge.site import Phase, SiteController


def time_to_serve_s(timers: PhaseTimers, phase: int) -> float:
    """At most how long until `phase` next starts, if every green from now on is forced off.

    Each phase on the way is taken to be called, by pedestrians too, since it may yet be.
    """
    rings, timings, view = timers.rings, timers.timings, timers.view
    clearing = (view.on | view.yellow) - view.green
    clearing_s = max((timings[each].clearance_s for each in clearing), default=0.0)

    def whole_s(phases: Iterable[int]) -> float:
        return sum(least_green_s(timings[each]) + timings[each].clearance_s for each in phases)

    def finish_s(ring: tuple[int, ...]) -> float:
        for green in view.green.intersection(ring):
            # A green that no call opposes starts a new walk whenever somebody asks for one.
            is_opposed = rings.blockers(green, view.calls | view.ped_calls)
            owed_s = _longest_owed_s(timers, green) if is_opposed else least_green_s(timings[green])
            return owed_s + timings[green].clearance_s
        return clearing_s

    own = rings.ring_of[phase]
    if phase in (coming := timers.still_to_come(own)):
        return finish_s(own) + whole_s(coming[: coming.index(phase)])
    time_s = max(finish_s(ring) + whole_s(timers.still_to_come(ring)) for ring in rings.rings)
    side = timers.side
    while (side := (side + 1) % len(rings.sides)) != rings.side_of[phase]:
        time_s += max(whole_s(rings.sides[side].intersection(ring)) for ring in rings.rings)
    return time_s + whole_s(each for each in own if rings.is_ahead(phase, each))


def round_s(controller: SiteController, *, extended: bool) -> float:
    """The longest wait of a call, with every green at its least or, if `extended`, its most.

    The next phases are fixed as a green ends. A call that comes just too late for its turn waits
    for that clearance, and then for a whole cycle.
    """
    rings, timings = controller.ring_plan, controller.timings
    greens_s = {
        number: max(least_green_s(phase), phase.max_green_s if extended else 0.0)
        for number, phase in timings.items()
    }
    cycle_s = sum(
        max(
            sum(greens_s[phase] + timings[phase].clearance_s for phase in side & set(ring))
            for ring in rings.rings
        )
        for side in rings.sides
    )
    return cycle_s + max(phase.clearance_s for phase in timings.values())


def least_green_s(phase: Phase) -> float:
    """How long a green lasts in spite of a force-off, if pedestrians have called."""
    crossing_s = phase.walk_s + phase.ped_clear_s + phase.ped_extra_s
    return max(phase.min_green_s, phase.max_initial_s, crossing_s)


def _longest_owed_s(timers: PhaseTimers, green: int) -> float:
    """What a green is owed if all that can lengthen it does. The controller does not tell."""
    timing, view, age_s = timers.timings[green], timers.view, timers.green_s[green]
    owed_s = timers.owed_s(green)
    if green in view.walk | view.ped_clear:
        owed_s += timing.ped_extra_s
    elif green in view.ped_calls and age_s <= timing.ped_extra_s:
        owed_s = least_green_s(timing) - age_s
    return max(owed_s, timing.max_initial_s - age_s)
