import numpy as np
import pytest

from fuzzy_agents.messages import Advice, Outlook
from signal_control.adaptive.effects import Effects
from signal_control.control_settings import Switching
from signal_control.service import Service

PROTECTED = ("Ggr", "rGr", "rrG")


@pytest.mark.parametrize(
    "situation, stage",
    [
        ({"queue": [0, 0]}, 0),
        ({"queue": [0, 1]}, 1),
        ({"queue": [0, 1], "green_s": 4}, 0),
        ({"queue": [0, 0], "due": [(1, 6)]}, 1),
        ({"queue": [0, 0], "due": [(1, 15)]}, 0),
        ({"queue": [0, 2], "due": [(0, 1)]}, 0),
        ({"queue": [0, 2], "due": [(0, 12)]}, 1),
        ({"queue": [8, 20]}, 0),
        ({"queue": [8, 1], "green_s": 90}, 1),
        ({"queue": [8, 0], "green_s": 90}, 0),
        ({"queue": [1, 5]}, 0),
        ({"queue": [1, 5], "exit_room": [0, 8]}, 1),
    ],
)
def test_the_green_is_held_or_ended_as_an_engineer_would(roadside, situation, stage):
    assert roadside().tick(**situation) == stage


def test_a_setting_changes_the_choice(roadside):
    situation = {"queue": [0, 0], "due": [(1, 12)]}
    further = {"switching": {"due_within_s": 8}}
    assert (roadside().tick(**situation), roadside(control=further).tick(**situation)) == (0, 1)


def test_the_next_stage_is_the_one_with_most_demand_that_can_leave(roadside):
    stages = ("Grr", "rGr", "rrG")
    assert roadside(stages).tick([0, 3, 5]) == 2
    assert roadside(stages).tick([0, 3, 5], exit_room=[8, 8, 0]) == 1


def test_a_queue_that_does_not_use_its_green_stops_holding_it(roadside):
    signal = roadside()
    assert [signal.tick([9, 2], stalled=[1, 1]) for _ in range(4)] == [0, 0, 1, 1]


def test_turners_inside_the_junction_get_their_stage_before_cross_traffic(roadside):
    assert roadside(PROTECTED).tick([0, 0, 9], inside=[0, 1, 0]) == 2
    assert roadside(PROTECTED).tick([0, 0, 9], inside=[0, 3, 0]) == 1


def test_a_turner_locked_inside_the_junction_is_released_from_any_stage(roadside):
    signal = roadside(PROTECTED)
    asked = [signal.tick([0, 0, 9], stage=2, inside=[0, 1, 0]) for _ in range(30)]
    assert asked == [2] * 29 + [1]


def test_a_full_short_link_from_another_signal_is_emptied_first(roadside):
    situation = {"queue": [3, 0], "stage": 1, "due": [(1, 1)]}
    assert [roadside(link_m=length).tick(**situation) for length in (25, 150)] == [0, 1]


def test_a_protected_stage_waits_a_while_for_a_turner_from_a_short_link(roadside):
    def asked(link_m, green_s, inside):
        signal = roadside(("gGr", "Grr", "rrG"), link_m=link_m)
        return signal.tick([0, 9, 0], stage=1, green_s=green_s, inside=[inside, 0, 0])

    assert asked(25, 6, 1) == 1
    assert (asked(25, 6, 0), asked(25, 10, 1), asked(150, 6, 1)) == (0, 0, 0)


def test_a_long_link_from_another_signal_is_served_sooner_once_it_fills(roadside):
    # 14 vehicles are 70 % of 150 m, and 18 % of 600 m. An entry lane blocks no signal.
    situation = {"queue": [14, 1], "stage": 1, "due": [(1, 1), (1, 2)]}
    asked = [roadside(link_m=length).tick(**situation) for length in (150, 600, None)]
    assert asked == [0, 1, 1]


def test_a_busy_green_ends_early_enough_for_both_rivals_to_clear(roadside):
    signal = roadside(("Grr", "rGr", "rrG"))
    asked = [signal.tick([20, 10, 10], departed=[second // 2, 0, 0]) for second in range(100)]
    # 120 s, less a margin of 5 s, two changes of 4 s, and 22 s for the first rival's queue.
    assert asked.index(1) + 1 == 85


def test_late_detection_is_rolled_forward_through_the_green_shown_since(roadside):
    late, naive = roadside(), roadside(agent={"estimator": False})
    for signal in (late, naive):
        for _ in range(6):
            signal.tick([np.nan, np.nan])
    situation = {"queue": [2, 1], "due": [(1, 2), (1, 7)], "age": 5}
    assert (late.tick(**situation), naive.tick(**situation)) == (1, 0)
    scene = late.agent.observer.scene(6, late.agent.estimator.model.rules)
    assert scene.queue == pytest.approx([0, 2])
    assert np.argwhere(scene.arriving).tolist() == [[2, 1]]


def test_an_older_or_faulty_sample_does_not_replace_the_newest(roadside):
    signal = roadside()
    signal.tick([3, 0])
    signal.tick([4, 0])
    signal.tick([9, 9], age=2)
    signal.tick([9, 9], exit_room=[np.nan, 1])
    signal.tick([-1, 9])
    assert signal.agent.observer.newest.queue.tolist() == [4, 0]


def test_max_pressure_weighs_upstream_against_downstream_at_its_interval(roadside):
    def asked(**situation):
        return roadside(agents="max-pressure").tick([3, 5], **situation)

    assert (asked(), asked(green_s=11), asked(exit_present=[0, 6])) == (1, 0, 0)


def test_a_turner_waiting_on_a_short_link_goes_before_the_oncoming_traffic(roadside):
    def asked(link_m):
        return roadside(("gGr", "Grr", "rrG"), link_m=link_m).tick([1, 20, 0], stage=2)

    assert (asked(25), asked(150)) == (1, 0)


def test_a_turner_coming_onto_a_short_link_ends_the_green_only_if_such_turners_are_rare(roadside):
    def asked(every_s):
        signal = roadside(("gGr", "Grr", "rrG"), link_m=25)
        for second in range(130):
            signal.tick([0, 9, 0], departed=[second // every_s, second, 0])
        return signal.tick([0, 9, 0], due=[(0, 1)], departed=[130 // every_s, 130, 0])

    assert (asked(every_s=60), asked(every_s=10)) == (1, 0)


def test_a_driver_who_faces_red_stands_for_the_whole_queue_behind(roadside):
    # Lane 0 goes straight on in stage 0 and left in stage 1. Lane 1 is the cross street.
    def asked(stalled):
        signal = roadside(("Grr", "rGr", "rrG"), shared=True)
        for _ in range(4):
            stage = signal.tick([12, 4], stalled=[stalled, 0])
        return stage

    assert (asked(stalled=0), asked(stalled=1)) == (0, 1)


def test_a_pause_to_give_way_does_not_end_a_green_but_a_standstill_does(roadside):
    signal = roadside(("gr", "rG"))
    asked = [signal.tick([9, 2], stalled=[1, 1]) for _ in range(12)]
    # The green settles in 2 s, and a pause may last 8 s.
    assert asked.index(1) == 9


def test_a_vehicle_that_stops_short_of_the_line_neither_holds_a_green_nor_calls_one(roadside):
    signal = roadside()
    assert [signal.tick([1, 1], stalled=[0, 1]) for _ in range(12)].index(1) == 9
    assert [signal.tick([1, 0], stage=1) for _ in range(40)].index(0) == 29
    assert signal.tick([1, 0], stage=1, stalled=[1, 0]) == 0


def test_a_queue_that_has_waited_long_may_clear(roadside):
    def asked(waited_s):
        signal = roadside(("Gr", "rg"))
        for second in range(waited_s):
            signal.tick([25, 3], departed=[second, 0])
        return [
            signal.tick([25, 1], stage=1, departed=[waited_s, gone], present=[25, 4])
            for gone in range(4)
        ]

    assert (asked(30), asked(100)) == ([0, 0, 0, 0], [1, 1, 1, 0])


@pytest.mark.parametrize(
    "options", [{}, {"timing": "split"}, {"agents": "max-pressure"}, {"agents": "max-wave"}]
)
def test_old_detection_hands_the_signal_back_until_it_has_stayed_fresh(roadside, options):
    signal = roadside(max_data_age_s=10, **options)
    lost = [np.nan, np.nan]
    asked = [signal.tick(lost if step < 2 or 5 <= step < 25 else [1, 0]) for step in range(70)]
    # The sample of second 4 is too old from 15 to 24, and the trial takes three times 10 s.
    assert [second for second, stage in enumerate(asked) if stage == -1] == [0, 1, *range(15, 55)]


def test_in_a_fixed_order_a_stopped_lane_loses_the_whole_round(junction):
    one = junction(stages=("Grr", "rGr", "rrG"))
    one = one.model_copy(update={"staging": one.staging.model_copy(update={"order": "fixed"})})
    effects = Effects(one, Service(one), Switching())
    assert [rivals.tolist() for rivals in effects.rivals] == [[1], [2], [0]]
    # Three changes of 4 s, and the 5 s of the stage that nobody asked for, there and back.
    assert effects.table["lost_s"][0, 1, 0] == (3 * 4 + 5) / 2
    assert effects.table["betters"][0, 1].tolist() == [False, True, True]
    assert effects.table["ahead_s"][0, 1, 1:].tolist() == [4 + 5, 15]


def test_advice_biases_the_rules_until_it_lapses(roadside):
    signal = roadside()
    signal.agent.shares_outlooks = True
    signal.agent.outlook = lambda: Outlook("j", 0, np.empty(0), True)
    asked = [signal.tick([0, 3])]
    signal.agent.receive_advice(Advice("j", 0, 1, np.array([0.0, -1000.0])))
    asked += [signal.tick([0, 3]) for _ in range(2)]
    assert asked == [1, 0, 1]
