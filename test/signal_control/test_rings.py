"""The ring-and-barrier model against plans worked out by hand."""

from signal_control.rings import Rings


def test_barriers_and_concurrency_describe_the_same_rings():
    concurrent = {1: (6,), 2: (6,), 6: (1, 2), 4: (7, 8), 7: (4,), 8: (4,)}
    by_sides = Rings.of_sides([((2, 1), (4,)), ((6,), (7, 8))])
    assert by_sides.concurrent == concurrent
    for rings in (by_sides, Rings([(2, 1, 4), (6, 7, 8)], concurrent)):
        assert rings.stages == ({2, 6}, {1, 6}, {4, 7}, {4, 8})
        assert [rings.successors(stage) for stage in range(4)] == [(1,), (2,), (3,), (0,)]


def test_a_change_crosses_the_barrier_or_moves_on_but_never_backs_up():
    rings = Rings.of_sides([((1, 2), (3, 4)), ((5, 6), (7, 8))])
    following = [stage for stage in rings.stages if rings.can_follow(stage, frozenset({1, 6}))]
    assert following == [{2, 6}, {3, 7}, {3, 8}, {4, 7}, {4, 8}]
