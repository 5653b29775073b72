"""Phase timing, against times worked out by hand and against invariants under random commands."""

import random
from itertools import combinations, groupby, pairwise

import pytest

from field_bridge.emulator.controller import EmulatedController
from field_bridge.emulator.detectors import Detectors, Pulse
from field_bridge.emulator.plan import Pattern, PhaseTiming, Plan
from field_bridge.emulator.ring_timer import Interval
from test.field_bridge.plans import eight_phase


def controller_of(**changes):
    """Greens of 5 to 30 s (15 s for turns), passage 2 s, yellow 4 s, red 1 s, in 2+6 at 0 s."""
    return EmulatedController(eight_phase().model_copy(update=changes))


def run(controller, seconds, occupied=(), buttons=()):
    """The greens shown from now on, as (phases, seconds)."""
    shown = []
    for second in range(seconds):
        shown.append("+".join(map(str, sorted(controller.greens))))
        controller.step(1.0, dict.fromkeys(occupied, Pulse()), buttons if second == 0 else ())
    return [(greens, len(list(span))) for greens, span in groupby(shown)]


def test_without_calls_it_rests_in_the_main_phases():
    assert run(controller_of(), 200) == [("2+6", 200)]


def test_a_side_street_call_is_served_after_minimum_green_with_dual_entry():
    assert run(controller_of(), 30, [4]) == [("2+6", 5), ("", 5), ("4+8", 20)]


def test_a_green_ends_one_passage_time_after_the_last_vehicle():
    controller = controller_of()
    assert run(controller, 10, [2, 4]) == [("2+6", 10)]
    assert run(controller, 8, [4]) == [("2+6", 2), ("", 5), ("4+8", 1)]


def test_the_maximum_counts_from_the_conflicting_call():
    controller = controller_of()
    run(controller, 50, [2])
    assert run(controller, 33, [2, 4]) == [("2+6", 31), ("", 2)]


def test_each_ring_leaves_its_left_turn_on_its_own():
    controller = controller_of()
    run(controller, 10, [3, 7])
    assert run(controller, 30, [3, 4, 8]) == [
        ("3+7", 5),
        ("3", 5),
        ("3+8", 6),
        ("8", 5),
        ("4+8", 9),
    ]


@pytest.mark.parametrize(("backs_up", "between"), [(True, "6"), (False, "")])
def test_a_ring_backs_up_alone_only_where_that_traps_nobody(backs_up, between):
    shown = run(controller_of(backs_up=backs_up), 12, [1])
    assert shown == [("2+6", 5), (between, 5), ("1+6", 2)]


def test_a_hold_outlasts_the_maximum_and_its_release_ends_nothing_by_itself():
    controller = controller_of(backup_s=0)
    controller.commands.holds = {2}
    assert run(controller, 100, [4]) == [("2+6", 100)]
    controller = controller_of(backup_s=0)
    controller.commands.holds = {2, 6}
    run(controller, 10, [4])
    controller.commands.holds = set()
    assert run(controller, 25, [2, 4]) == [("2+6", 21), ("", 4)]


def test_a_force_off_waits_for_a_conflicting_call_and_minimum_green_and_then_clears():
    controller = controller_of()
    controller.commands.force_offs = {2, 6}
    assert run(controller, 20, [2]) == [("2+6", 20)]
    assert run(controller, 2, [2, 4]) == [("2+6", 1), ("", 1)]
    assert controller.commands.force_offs == set()
    controller.commands.force_offs = {4, 8}
    assert run(controller, 10, [2, 4]) == [("", 4), ("4+8", 5), ("", 1)]


def test_a_force_off_never_cuts_a_walk_or_its_clearance():
    controller = controller_of()
    controller.commands.force_offs = {4, 8}
    run(controller, 10, buttons=[4])
    assert controller.rings.walks == {4}
    assert run(controller, 18, [2]) == [("4+8", 17), ("", 1)]


def test_an_omitted_call_is_kept_but_is_no_conflicting_demand():
    controller = controller_of()
    controller.commands.omits = {2, 4}
    assert run(controller, 100, [4]) == [("2+6", 100)]
    assert controller.calls == {4}


def test_a_remote_call_is_served_like_a_vehicle():
    controller = controller_of()
    controller.commands.calls = {3}
    assert run(controller, 12) == [("2+6", 5), ("", 5), ("3+8", 2)]


def test_the_backup_timer_drops_all_commands_unless_it_is_refreshed():
    controller = controller_of(backup_s=10)
    controller.commands.holds, controller.commands.omits = {2, 6}, {4}
    for _ in range(5):
        controller.refresh()
        assert run(controller, 9, [4]) == [("2+6", 9)]
    assert run(controller, 2, [4]) == [("2+6", 1), ("", 1)]
    assert (controller.in_backup, controller.backups, controller.commands.omits) == (True, 1, set())


def test_preemption_outranks_commands_and_keeps_the_clearances():
    controller = controller_of(backup_s=0)
    run(controller, 20, [4])
    controller.commands.holds, controller.commands.omits = {4, 8}, {2, 6}
    controller.switches.preempt = True
    assert run(controller, 100, [4]) == [("4+8", 1), ("", 5), ("2+6", 94)]


def test_manual_control_ignores_commands_and_stop_time_freezes_a_yellow():
    controller = controller_of(backup_s=0)
    controller.commands.holds = {2, 6}
    controller.switches.manual = True
    assert run(controller, 33) == [("2+6", 31), ("", 2)]
    controller.switches.stop_time = True
    run(controller, 60)
    assert controller.rings.timing(Interval.YELLOW) == {2, 6}


def test_a_restart_forgets_commands_flashes_and_starts_from_all_red():
    controller = controller_of()
    controller.commands.omits = {2}
    controller.restart()
    assert controller.is_flashing
    assert run(controller, 12) == [("", 10), ("2+6", 2)]
    assert controller.commands.omits == set()


def test_a_pattern_keeps_its_cycle_and_offset_and_gives_spare_time_to_the_main_street():
    pattern = Pattern(cycle_s=110, offset_s=40, phases=(2, 6))
    busy, quiet = controller_of(pattern=pattern), controller_of(pattern=pattern)
    run(busy, 260, range(1, 9))
    assert run(busy, 110, range(1, 9))[::2] == [("2+6", 30), ("3+7", 15), ("4+8", 30), ("1+5", 15)]
    run(quiet, 260, [4])
    assert run(quiet, 111, [4])[::2] == [("2+6", 30), ("4+8", 30), ("2+6", 41)]


def test_overlapping_vehicles_are_one_pulse():
    forever = float("inf")
    assert Pulse.of([(9.5, 10.25), (10.5, 10.75)], 10, 11) == (0.5, 1, 0.25)
    assert Pulse.of([(10.5, forever), (10.25, 10.75)], 10, 11) == (0.75, 1, 0.0)


def test_reports_sum_their_period_and_their_number_wraps():
    detectors = Detectors(2)
    detectors.period_s, detectors.sequence = 2, 255
    for _ in range(4):
        detectors.step(0.5, {2: Pulse(0.25, 1)})
    assert (detectors.sequence, detectors.volumes, detectors.occupancies) == (0, [0, 4], [0, 50])


def random_plan(chance):
    sizes = [[chance.randint(1, 2), chance.randint(1, 2)], [chance.randint(0, 2) for _ in "ab"]]
    numbers = iter(chance.sample(range(1, 17), 8))
    rings = tuple(tuple(tuple(next(numbers) for _ in range(n)) for n in ring) for ring in sizes)
    phases = {
        phase: PhaseTiming(
            min_green_s=chance.choice([4, 7.5]),
            passage_s=chance.choice([0, 2.5]),
            max_green_s=chance.choice([10, 20]),
            yellow_s=chance.choice([3, 4.3]),
            red_clearance_s=chance.choice([0, 1.5]),
            walk_s=(walk_s := chance.choice([0, 5])),
            pedestrian_clearance_s=2 * walk_s,
            recall=chance.choice(["none", "none", "minimum", "maximum"]),
            locking=chance.random() < 0.3,
            dual_entry=chance.random() < 0.5,
        )
        for ring in rings
        for side in ring
        for phase in side
    }
    main = tuple(ring[0][-1] for ring in rings if ring[0])
    pattern = Pattern(cycle_s=120, offset_s=chance.randrange(120), phases=main)
    return Plan(
        phases=phases,
        rings=rings,
        main_phases=main,
        detectors=tuple(phases),
        backs_up=chance.random() < 0.5,
        pattern=pattern if chance.random() < 0.2 else None,
    )


@pytest.mark.parametrize("seed", range(40))
def test_no_commands_make_it_unsafe_and_none_outlive_the_backup_timer(seed):
    chance = random.Random(seed)
    plan, step_s = random_plan(chance), chance.choice([0.5, 1.0])
    controller, log = EmulatedController(plan), []

    def some(items, share):
        return {item for item in items if chance.random() < share}

    channels = range(1, len(plan.phases) + 1)
    for _ in range(600):
        if chance.random() < 0.2:
            name = chance.choice(["holds", "omits", "force_offs", "calls", "pedestrian_calls"])
            setattr(controller.commands, name, some(range(1, 17), chance.choice([0, 0.3, 1])))
            controller.refresh()
        if chance.random() < 0.02:
            controller.switches.preempt = chance.random() < 0.3
            controller.switches.manual = chance.random() < 0.2
        controller.step(
            step_s, dict.fromkeys(some(channels, 0.3), Pulse()), some(plan.phases, 0.01)
        )
        rings = controller.rings
        log.append((controller.greens, rings.timing(Interval.YELLOW), rings.walks))

    for phase, timing in plan.phases.items():
        foes = plan.phases.keys() - {phase, *plan.ring_plan.concurrent[phase]}
        letters = "".join(
            "W" if phase in walks else "G" if phase in greens else "y" if phase in yellows else
            "X" if foes & (greens | yellows) else "r"
            for greens, yellows, walks in log
        )  # fmt: skip
        spans = [(key, len(list(span)) * step_s) for key, span in groupby(letters)][:-1]
        for (letter, seconds), (following, then_s) in pairwise(spans[1:]):
            assert following in {"W": "G", "G": "Wy", "y": "rXGW"}.get(letter, following)
            if letter == "W":
                assert seconds >= timing.walk_s and then_s >= timing.pedestrian_clearance_s
            if letter == "y":
                assert timing.yellow_s <= seconds < timing.yellow_s + step_s
                assert timing.red_clearance_s <= (then_s if following == "r" else 0)
        lengths = [len(list(s)) for key, s in groupby(letters.replace("W", "G")) if key == "G"]
        assert min(lengths[1:-1], default=99) * step_s >= timing.min_green_s
    for greens, yellows, _ in log:
        assert all(a in plan.ring_plan.concurrent[b] for a, b in combinations(greens | yellows, 2))

    controller.switches.preempt = controller.switches.manual = False
    served = set()
    for _ in range(300):
        controller.step(1.0, dict.fromkeys(channels, Pulse()))
        served |= controller.greens
    assert served == plan.phases.keys()
