import pytest

both = pytest.mark.parametrize("peer", ["max-pressure", "max-wave"])


def test_max_wave_counts_queued_and_approaching_vehicles_within_its_reach(roadside):
    def asked(queue, **situation):
        return roadside(agents="max-wave").tick(queue, **situation)

    # At 15 m/s the 50 m are 3.3 s, and they hold under seven vehicles.
    assert [asked([1, 0], due=[(1, second)] * 2) for second in (3, 4)] == [1, 0]
    assert (asked([3, 5], exit_present=[0, 9]), asked([8, 20])) == (1, 0)


@both
def test_in_a_fixed_order_a_green_stays_until_it_serves_little(roadside, peer):
    def asked(queue):
        return roadside(("Grr", "rGr", "rrG"), agents=peer, order="fixed").tick(queue, green_s=11)

    assert (asked([3, 0, 6]), asked([1, 0, 6]), asked([0, 0, 0])) == (0, 1, 0)


@both
def test_a_turner_on_a_short_link_goes_first(roadside, peer):
    def asked(link_m):
        return roadside(("gGr", "Grr", "rrG"), link_m=link_m, agents=peer).tick([1, 20, 0], stage=2)

    assert (asked(25), asked(150)) == (1, 0)


@both
def test_a_stranded_turner_gets_a_protected_stage(roadside, peer):
    signal = roadside(("gGr", "Grr", "rrG"), agents=peer)
    asked = [signal.tick([0, 20, 0], inside=[1, 0, 0]) for _ in range(60)]
    assert (asked[0], asked[-1]) == (0, 1)


@both
def test_turning_shares_are_learned(roadside, peer):
    def asked(straight, left):
        signal = roadside(("Grr", "rGr", "rrG"), shared=True, agents=peer)
        for second in range(130):
            departed = [straight * second // 3, left * second // 3, 0]
            signal.tick([0, 0], departed=departed)
        return signal.tick([6, 0], stage=2, departed=departed)

    assert (asked(1, 0), asked(0, 1)) == (0, 1)


@both
def test_a_shared_lane_gets_the_stage_in_which_all_its_turns_go(roadside, peer):
    # Three in four turn left, but their own stage ends at the first who goes straight on.
    signal = roadside(("Ggr", "rGr", "rrG"), shared=True, agents=peer)
    for second in range(130):
        departed = [second // 9, second // 3, 0]
        signal.tick([0, 0], departed=departed)
    assert signal.tick([6, 0], stage=2, departed=departed) == 0
