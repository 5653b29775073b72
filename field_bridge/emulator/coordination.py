"""A background cycle, kept as controllers keep it: by holds, force-offs and omits."""

from field_bridge.emulator.plan import Pattern, Plan
from field_bridge.emulator.ring_timer import Inputs, Interval, RingTimer
from signal_control.safety.program import milliseconds

_GRACE = 1000
"""The longest step. Without it a phase whose split is its minimum could never be reached."""


class Coordination:
    """Coordinated phases stay green until their split ends; the others keep within theirs.

    Times are milliseconds since the yield point, at which the first coordinated green ends.
    """

    def __init__(self, plan: Plan, pattern: Pattern) -> None:
        self._plan, self._pattern = plan, pattern
        self._cycle = milliseconds(pattern.cycle_s)
        starts = green_starts_s(plan)
        ends = {phase: start + plan.phases[phase].max_green_s for phase, start in starts.items()}
        yield_s = min(ends[phase] for phase in pattern.phases)
        first_s = min(starts[phase] for phase in pattern.phases)
        self._zero = milliseconds(pattern.offset_s - first_s + yield_s)
        self._ends = {p: milliseconds(end - yield_s) % self._cycle for p, end in ends.items()}
        change_s = min(each.yellow_s + each.red_clearance_s for each in plan.phases.values())
        self._last_chances = {
            phase: end + _GRACE - milliseconds(change_s + plan.phases[phase].min_green_s)
            for phase, end in self._ends.items()
            if phase not in pattern.phases
        }

    def apply(self, clock: int, rings: RingTimer, inputs: Inputs) -> None:
        """Add the pattern's commands at a time of the controller's clock."""
        now = (clock - self._zero) % self._cycle
        coordinated = set(self._pattern.phases)
        inputs.calls |= coordinated
        inputs.unlimited |= set(self._ends) if self._pattern.fixed_force_off else coordinated
        # Once the main street has yielded nobody is passed over, and it makes up for any overrun.
        if coordinated <= rings.timing(Interval.GREEN):
            inputs.omits |= {phase for phase, last in self._last_chances.items() if now > last}
        for ring in rings.rings:
            if ring.interval is not Interval.GREEN:
                continue
            end, shown = self._ends[ring.phase], rings.now - ring.since
            if ring.phase not in coordinated:
                if now >= end or shown > now:
                    inputs.force_offs.add(ring.phase)
            elif shown > (now - end) % self._cycle:
                inputs.force_offs.add(ring.phase)
            else:
                inputs.holds.add(ring.phase)


def green_starts_s(plan: Plan) -> dict[int, float]:
    """When each green starts in a cycle in which every phase runs to its maximum."""
    starts, barrier_s = {}, 0.0
    for side in (0, 1):
        entered_s = barrier_s
        for ring in plan.rings:
            time_s = entered_s
            for phase in ring[side]:
                timing = plan.phases[phase]
                starts[phase] = time_s
                time_s += timing.max_green_s + timing.yellow_s + timing.red_clearance_s
            barrier_s = max(barrier_s, time_s)
    return starts
