from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Outcome
from fuzzy_agents.settings import AgentSettings
from mpc_coordinator.coordinator import Coordinator
from mpc_coordinator.mpc import IntegratedMpc
from mpc_coordinator.settings import CoordinatorSettings
from mpc_coordinator.snapshot import SnapshotReader
from mpc_coordinator.tuner import Tuner

EAGER = CoordinatorSettings(horizon=4, least_gain=1e-4, largest_step=0.1)


@pytest.fixture
def row(bucket, buckets):
    """The first bucket wants a level that spoils the second's."""
    return buckets(bucket("a", target=4.0), bucket("b", "a", -3.0), bucket("c", "b", 1.0))


def solved(domain, settings=EAGER, membership="probabilistic"):
    _, log = domain.run(3, settings=AgentSettings(membership=membership))
    readers = {name: SnapshotReader(domain.subsystem(name), membership) for name in domain.names}
    snapshots = {status.subsystem: readers[status.subsystem].read(status) for status in log[-1][1]}
    return snapshots, IntegratedMpc(readers, settings).solve(snapshots)


def true_costs(inputs):
    levels, costs = np.zeros(3), np.zeros(3)
    for control in inputs.reshape(4, 3, 2):
        levels = 0.8 * levels + control @ [1.0, 0.5] + 0.3 * np.array([0.0, *levels[:2]])
        costs += (levels - [4.0, -3.0, 1.0]) ** 2 + 0.1 * (control**2).sum(1)
    return costs


@pytest.mark.parametrize("membership", ["type1", "probabilistic", "fuzzy-fuzzy"])
def test_each_phi_matches_scipy_on_the_true_coupled_equations(row, membership):
    _, plans = solved(row, membership=membership)
    best = minimize(lambda u: true_costs(u).sum(), np.zeros(24), bounds=[(-3, 3)] * 24, tol=1e-12)
    phi = [plan.optimal_cost for plan in plans.values()]
    assert phi == pytest.approx(true_costs(best.x), rel=0.01)
    assert plans["b"].disturbances[1:] == pytest.approx(plans["a"].states[:-1], abs=1e-3)


def test_equality_and_inequality_constraints_hold(bucket, buckets):
    class Constrained(bucket):
        def equalities(self, control):
            return control[..., :1] - 3.0 * control[..., 1:]

        def inequalities(self, control):
            return 1.0 - control.sum(-1, keepdims=True)

    _, plans = solved(buckets(Constrained("a", target=9.0)))
    assert plans["a"].inputs == pytest.approx(np.tile([0.75, 0.25], (4, 1)), abs=1e-3)


def test_a_tuning_nears_phi_within_the_step_limit(row):
    snapshots, plans = solved(row)
    snapshot, plan = snapshots["a"], plans["a"]
    papers = EAGER.model_copy(update={"input_weight": 0, "inertia_weight": 0, "past_weight": 0})
    tuner = Tuner(snapshot, plan, papers)
    tuned = tuner.tune(antecedent_rate=0.0)

    def distance(rules):
        level, cost = np.zeros(1), 0.0
        for _ in range(4):
            control = rules(level[None])
            level = 0.8 * level + control @ [1.0, 0.5]
            cost += (level[0] - 4.0) ** 2 + 0.1 * control @ control
        return abs(plan.optimal_cost - cost)

    assert distance(tuned) < 0.5 * distance(snapshot.controller)
    assert tuner.objective(tuned, tuned.consequents[None]) == pytest.approx(distance(tuned) / 64.0)
    assert np.abs(tuned.consequents).max() <= 0.1 * 4.0 + 1e-12


@pytest.mark.parametrize(("model_error", "is_retuned"), [(0.0, True), (0.01, True), (1.0, False)])
def test_a_gain_within_the_models_error_is_not_taken(row, model_error, is_retuned):
    snapshots, plans = solved(row)
    status = replace(snapshots["a"].status, model_error=model_error)
    tuned = Tuner(replace(snapshots["a"], status=status), plans["a"], EAGER).tune(0.0)
    assert (tuned is not None) == is_retuned


def test_rules_that_are_already_optimal_are_kept(bucket, buckets):
    snapshots, plans = solved(buckets(bucket("a", target=0.0)))
    assert Tuner(snapshots["a"], plans["a"], EAGER).tune(antecedent_rate=0.1) is None


@pytest.mark.parametrize("integrated", [True, False])
def test_tuning_in_the_loop_lowers_the_cost_and_moves_the_sets(row, integrated):
    coordinator = Coordinator(row, EAGER, AgentSettings(), integrated)
    agents, tuned = row.run(30, coordinator)
    _, untuned = row.run(30)
    costs = [sum(status.step_cost for status in log[-1][1]) for log in (tuned, untuned)]
    assert costs[0] < 0.15 * costs[1]
    assert agents[0].controllers["controller"].sets.crossovers.min() > 0.5


def test_only_the_integrated_coordinator_gives_phi_and_only_on_request(row):
    _, log = row.run(3)
    alone, joined = (Coordinator(row, EAGER, AgentSettings(), each) for each in (False, True))
    assert {tuning.outcome for tuning in joined.round(log[1][1])} == {Outcome.IDLE}
    assert all(np.isnan(tuning.optimal_cost) for tuning in alone.round(log[2][1]))
    assert all(tuning.optimal_cost > 0 for tuning in joined.round(log[2][1]))


@pytest.mark.parametrize("solver", ["centralized", "decomposed"])
def test_a_failed_solve_is_reported_and_carries_no_parameters(bucket, buckets, solver):
    class Impossible(bucket):
        def inequalities(self, control):
            return control - 4.0

    row = buckets(bucket("a"), Impossible("b", "a"))
    statuses = row.run(3)[1][2][1]
    settings = CoordinatorSettings(solver=solver, solver_iterations=2)
    tunings = Coordinator(row, settings, AgentSettings(), True).round(statuses)
    assert len(tunings) == len(statuses)
    for tuning in tunings:
        assert (tuning.outcome, tuning.rule_bases) == (Outcome.FAILED, ())
        assert "Maximum_Iterations_Exceeded" in tuning.detail


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"state": np.array([np.nan])}, "state is not finite"),
        ({"input": np.zeros(5)}, "input has the wrong size"),
        ({"subsystem": "z"}, "z is not in this region"),
    ],
)
def test_an_unusable_status_fails_its_own_agent_alone(row, changes, cause):
    first, *others = row.run(3)[1][2][1]
    coordinator = Coordinator(row, EAGER, AgentSettings(), True)
    spoilt, *rest = coordinator.round([replace(first, **changes), *others])
    assert (spoilt.outcome, spoilt.rule_bases) == (Outcome.FAILED, ())
    assert cause in spoilt.detail
    assert [tuning.outcome for tuning in rest] == [Outcome.RETUNED] * 2


def test_a_round_without_one_agent_equals_a_plant_without_it(row, bucket, buckets):
    first, _, last = row.run(3)[1][2][1]
    apart = buckets(bucket("a", target=4.0), bucket("c", target=1.0))
    lacking, wanted = (
        [
            t.optimal_cost
            for t in Coordinator(each, EAGER, AgentSettings(), True).round([first, last])
        ]
        for each in (row, apart)
    )
    assert lacking == pytest.approx(wanted, rel=1e-3)


def test_new_settings_hold_from_the_next_round_but_regions_stay(row):
    statuses = row.run(3)[1][2][1]
    coordinator = Coordinator(row, EAGER, AgentSettings(), True)
    coordinator.reconfigure(EAGER.model_copy(update={"horizon": 6, "least_gain": 1e6}))
    with pytest.raises(InputError, match="region_size"):
        coordinator.reconfigure(EAGER.model_copy(update={"region_size": 2}))
    assert {(t.horizon, t.outcome) for t in coordinator.round(statuses)} == {(6, Outcome.KEPT)}
