from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Boundary, Outcome
from fuzzy_agents.settings import AgentSettings
from fuzzy_agents.subsystem import Coupling
from mpc_coordinator.coordinator import Coordinator
from mpc_coordinator.exchange import Exchange
from mpc_coordinator.regions import split_into_regions
from mpc_coordinator.settings import CoordinatorSettings

REGIONS = (("a",), ("b",))


@pytest.fixture
def linked(bucket, buckets):
    def build(sources):
        members = [bucket(name) for name in sources]
        for each in members:
            each.couplings = [Coupling(name, np.ones((1, 1))) for name in sources[each.name]]
        return buckets(*members)

    return build


@pytest.fixture
def pair(bucket, buckets):
    return buckets(bucket("a", target=8.0), bucket("b", "a", 0.0))


def test_a_shuffled_grid_splits_into_compact_regions(linked):
    cells = np.random.default_rng(1).permutation(list(product(range(20), repeat=2))).tolist()
    sources = {f"{x},{y}": [f"{x - 1},{y}", f"{x},{y - 1}"] for x, y in cells}
    regions = split_into_regions(linked(sources), CoordinatorSettings())
    assert [len(each) for each in regions] == [25] * 16
    place = {name: index for index, names in enumerate(regions) for name in names}
    cut = sum(place.get(s, place[name]) != place[name] for name in sources for s in sources[name])
    assert cut <= 1.25 * 120  # Sixteen squares of five by five cut 120 of the 760 links.


@pytest.mark.parametrize("seed", range(20))
def test_any_plant_is_covered_once_by_the_fewest_regions(linked, seed):
    random = np.random.default_rng(seed)
    names, size = [str(n) for n in range(random.integers(1, 60))], int(random.integers(1, 12))
    sources = {name: random.choice(names, random.integers(1 + seed % 3)) for name in names}
    regions = split_into_regions(linked(sources), CoordinatorSettings(region_size=size))
    assert sorted(name for each in regions for name in each) == sorted(names)
    assert len(regions) == -(-len(names) // size)
    assert all(1 <= len(each) <= size for each in regions)


def test_unconnected_pieces_stay_whole(linked):
    sources = {str(n): [str(n - 2)] for n in range(8)}
    regions = split_into_regions(linked(sources), CoordinatorSettings(region_size=4))
    assert regions == (("0", "2", "4", "6"), ("1", "3", "5", "7"))


def test_flows_are_aged_to_the_round_that_uses_them_and_then_hold(pair):
    sender, receiver = (Exchange({n: pair.subsystem(n)}, REGIONS, i) for i, n in enumerate("ab"))
    assert (sender.neighbours, receiver.neighbours) == ((), (0,))
    sender.plan(10, {"a": np.array([[1.0], [2.0], [4.0], [8.0]])})
    receiver.receive(sender.boundary(10))
    assert receiver.changes(10, 2) == {}
    assert receiver.changes(11, 2)["a"].tolist() == [[2.0], [6.0]]
    receiver.receive(sender.boundary(11))
    assert receiver.changes(11, 2)["a"].tolist() == [[2.0], [6.0]]
    assert receiver.changes(12, 2)["a"].tolist() == [[4.0], [4.0]]
    assert receiver.changes(13, 2)["a"].tolist() == [[0.0], [0.0]]


@pytest.mark.parametrize(
    "changes",
    [
        {"flows": np.array([1.0, np.nan, 3.0, 4.0])},
        {"sizes": np.array([3.0])},
        {"sizes": np.array([2.0])},
        {"sizes": np.array([np.nan])},
        {"sizes": np.array([1.0, 1.0])},
        {"subsystems": ("z",)},
        {"region": 7},
        {"subsystems": (), "sizes": np.empty(0), "flows": np.empty(0)},
    ],
)
def test_a_boundary_that_misfits_counts_as_steady(pair, changes):
    receiver = Exchange({"b": pair.subsystem("b")}, REGIONS, 1)
    receiver.receive(replace(Boundary(0, 0, ("a",), np.ones(1), np.arange(4.0)), **changes))
    assert receiver.changes(1, 2) == {}


def test_a_region_plans_against_the_flow_that_its_neighbour_announced(pair):
    log = pair.run(4)[1]
    upper, lower, deaf = (
        Coordinator(pair, CoordinatorSettings(), AgentSettings(), True, REGIONS, region)
        for region in (0, 1, 1)
    )
    assert upper.round(log[2][1][:1])[0].outcome != Outcome.FAILED
    lower.receive(upper.boundary())
    status = replace(log[3][1][1], wants_tuning=True)
    levels = upper.boundary().flows
    inflows = 0.3 * np.array([0.0, *(levels[2:] - levels[1])])
    # Regularised least squares for x' = 0.8 x + u1 + 0.5 u2 + inflow, from and toward zero.
    response = np.tril(0.8 ** np.subtract.outer(np.arange(3), np.arange(3)))
    design = np.vstack([np.kron(response, [1.0, 0.5]), 0.1**0.5 * np.eye(6)])
    wanted = np.linalg.lstsq(design, np.append(-response @ inflows, np.zeros(6)), rcond=None)[1]
    assert wanted[0] > 0.05
    assert lower.round([status])[0].optimal_cost == pytest.approx(wanted[0], rel=0.01)
    assert deaf.round([status])[0].optimal_cost == pytest.approx(0.0, abs=1e-6)


def test_an_mpc_beyond_the_limit_is_refused_before_it_is_built(bucket, buckets):
    large = bucket("a")
    large.initial_state = np.zeros(7000)
    with pytest.raises(InputError, match=r"region_size.*21,006.*limit is 20,000"):
        Coordinator(buckets(large), CoordinatorSettings(), AgentSettings(), True)
