"""Controller databases that several tests use."""

from field_bridge.emulator.plan import PhaseTiming, Plan


def eight_phase():
    """The usual dual ring with leading left turns. Channel n calls phase n."""
    through = PhaseTiming(walk_s=7, pedestrian_clearance_s=10, dual_entry=True)
    return Plan(
        phases={n: PhaseTiming(max_green_s=15) if n % 2 else through for n in range(1, 9)},
        rings=(((1, 2), (3, 4)), ((5, 6), (7, 8))),
        main_phases=(2, 6),
        detectors=tuple(range(1, 9)),
    )


def changed(plan, phases, **timings):
    """`plan` with other timings for some of its phases."""
    others = {n: plan.phases[n].model_copy(update=timings) for n in phases}
    return plan.model_copy(update={"phases": plan.phases | others})
