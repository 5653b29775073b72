from dataclasses import replace
from itertools import product

import casadi
import numpy as np
import pyit2fls
import pytest

from benchmarks.speed.pyit2fls_peer import interval_system, type1_system
from fuzzy_agents.errors import InputError
from fuzzy_agents.fuzzy.firing import extreme_weights
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable

KINDS = ["type1", "probabilistic", "fuzzy-fuzzy"]
SHIFTS = {"type1": [0.0], "probabilistic": [-0.15, 0.0, 0.15], "fuzzy-fuzzy": [-0.05, 0.1]}


def random_rules(kind, seed, variables=3, terms=2, t_norm="product"):
    random = np.random.default_rng(seed)
    names = tuple(f"t{term}" for term in range(terms))
    sets = FuzzySets.over([Variable(f"p{k}", -k, k + 2.0, names) for k in range(variables)], kind)
    sets = replace(sets, crossovers=random.uniform(0.3, 0.7, sets.crossovers.shape))
    if kind == "probabilistic":
        sets = replace(sets, weights=random.dirichlet([2, 2, 2], variables))
    consequents = random.normal(size=(terms**variables, variables + 1))
    return RuleBase(sets, consequents, t_norm=t_norm), random.uniform(-3, 5, (12, variables))


def grade(sets, index, pick, term, value):
    """One triangle, drawn through its corner points."""
    variable = sets.variables[index]
    peaks = np.linspace(variable.low, variable.high, sets.term_count)
    shares = sets.crossovers[index] + SHIFTS[sets.membership][pick]
    points = [(peak, float(k == term)) for k, peak in enumerate(peaks)]
    points += [
        (peaks[k] + share * (peaks[1] - peaks[0]), 0.5 * (term in (k, k + 1)))
        for k, share in enumerate(shares)
    ]
    return np.interp(value, *zip(*sorted(points), strict=True))


def combined(sets, sample):
    """Per rule, every combination of interpretations with its primary grades and weights."""
    count = len(sample)
    return [
        [
            (
                [grade(sets, k, picks[k], terms[k], sample[k]) for k in range(count)],
                [sets.weights[k, picks[k]] for k in range(count)],
            )
            for picks in product(range(sets.weights.shape[1]), repeat=count)
        ]
        for terms in product(range(sets.term_count), repeat=count)
    ]


def centroids(outputs, lower, upper):
    corners = np.array(list(product(*zip(lower, upper, strict=True))))
    corners = corners[corners.sum(1) > 0]
    values = corners @ outputs / corners.sum(1)
    return values.min(), values.max()


def test_a_type1_output_matches_a_hand_calculation():
    sets = FuzzySets.over([Variable("x", 0, 10), Variable("u", 0, 4)], "type1")
    rules = RuleBase(sets, np.array([[1.0, 0, 0], [0, 1, 0], [0, 0, 1], [10, 0, 0]]))
    # x = 2 is 0.8 low, and u = 3 is 0.25 low.
    assert rules(np.array([2.0, 3.0])) == pytest.approx(0.2 * 1 + 0.6 * 2 + 0.05 * 3 + 0.15 * 10)


@pytest.mark.parametrize("t_norm, meet", [("product", np.prod), ("minimum", np.min)])
@pytest.mark.parametrize("kind, terms", [("type1", 3), ("probabilistic", 2), ("probabilistic", 3)])
def test_firing_is_the_expectation_over_interpretations(kind, terms, t_norm, meet):
    rules, samples = random_rules(kind, terms, 2, terms, t_norm)
    for sample, output in zip(samples, rules(samples), strict=True):
        firing = [
            sum(meet(grades) * np.prod(weights) for grades, weights in rule)
            for rule in combined(rules.sets, sample)
        ]
        assert output == pytest.approx(np.average(rules.consequents @ [1, *sample], weights=firing))


def test_under_the_product_probabilistic_sets_are_a_type1_system_on_the_mean_sets():
    rules, samples = random_rules("probabilistic", 4, variables=2)
    sets = rules.sets
    for sample in samples:
        mean = [
            [
                sum(sets.weights[k, i] * grade(sets, k, i, t, sample[k]) for i in range(3))
                for t in (0, 1)
            ]
            for k in (0, 1)
        ]
        expected = np.outer(*mean).ravel() @ (rules.consequents @ [1, *sample])
        assert rules(sample) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_fuzzy_fuzzy_output_matches_brute_force_over_all_combinations(seed):
    rules, samples = random_rules("fuzzy-fuzzy", seed)
    for sample, output in zip(samples, rules(samples), strict=True):
        by_rule, middles = combined(rules.sets, sample), []
        for level in (1.0, 0.6):
            cuts = [
                [min(p) for p, secondary in rule if min(secondary) >= level] for rule in by_rule
            ]
            outputs = rules.consequents @ [1, *sample]
            middles.append(np.mean(centroids(outputs, map(min, cuts), map(max, cuts))))
        assert output == pytest.approx(np.average(middles, weights=(1.0, 0.6)))


def test_type_reduction_is_exact_with_ties_and_zero_lower_firings():
    random = np.random.default_rng(0)
    for _ in range(200):
        outputs, upper = random.integers(-3, 4, 6).astype(float), random.uniform(0.1, 1, 6)
        lower = upper * random.uniform(size=6) * (random.uniform(size=6) < random.uniform())
        found = [extreme_weights(sign * outputs, lower, upper) @ outputs for sign in (1, -1)]
        assert found == pytest.approx(centroids(outputs, lower, upper))


def test_type_reduction_matches_the_eiasc_of_pyit2fls():
    random = np.random.default_rng(1)
    for _ in range(100):
        outputs, upper = random.normal(size=8), random.uniform(0.1, 1, 8)
        lower = upper * random.uniform(size=8)
        found = [extreme_weights(sign * outputs, lower, upper) @ outputs for sign in (1, -1)]
        intervals = np.column_stack([outputs, outputs, lower, upper])
        assert found == pytest.approx(pyit2fls.EIASC_algorithm(intervals), abs=1e-4)


def test_whole_rule_bases_match_pyit2fls():
    random = np.random.default_rng(2)
    variables = [Variable(name, -1.0, 4.0) for name in "abc"]
    consequents, samples = random.normal(size=(8, 4)), random.uniform(-1, 4, (30, 3))
    type1, fuzzy = (RuleBase(FuzzySets.over(variables, k), consequents) for k in KINDS[::2])
    assert type1(samples) == pytest.approx(list(map(type1_system(type1), samples)))
    levels = [list(map(interval_system(fuzzy, count), samples)) for count in (1, 2)]
    assert fuzzy(samples) == pytest.approx(np.average(levels, 0, (1.0, 0.6)), abs=1e-4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("batch", [(), (0,), (5,), (2, 3), (40,), (7, 9)])
@pytest.mark.parametrize("variables", [1, 2, 4])
def test_the_quick_evaluation_equals_the_general_one(kind, batch, variables):
    rules, _ = random_rules(kind, variables, variables)
    random = np.random.default_rng(len(batch))
    premises = random.uniform(-4, 6, (*batch, variables)).round(1)
    for regressors in (None, random.normal(size=(*batch, variables + 1))):
        outputs = rules.rule_outputs(premises, regressors)
        general = (rules.firing(premises, outputs) * outputs).sum(-1)
        assert rules(premises, regressors).shape == batch
        np.testing.assert_allclose(rules(premises, regressors), general, atol=1e-12)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [1, 20])
def test_an_infinite_premise_saturates_and_nan_is_not_hidden(kind, count):
    rules, _ = random_rules(kind, 5, variables=2)
    regressors = np.ones((count, 3))
    far, infinite, unknown = (
        rules(np.tile([value, -value], (count, 1)), regressors) for value in (99.0, np.inf, np.nan)
    )
    assert infinite == pytest.approx(far)
    assert np.isnan(unknown).all()


def test_too_many_rules_are_refused():
    with pytest.raises(InputError, match="40 premises of 2 terms make more than 1,024 rules"):
        FuzzySets.over([Variable(f"p{k}", 0, 1) for k in range(40)], "type1")


@pytest.mark.parametrize("kind", KINDS)
def test_some_rule_fires_far_outside_the_range(kind):
    rules, _ = random_rules(kind, 1)
    constant = replace(rules, consequents=np.tile([7.0, 0, 0, 0], (8, 1)))
    assert constant(np.array([[-1e9, 0, 1e9], [0, -1, 4]])) == pytest.approx([7, 7])


@pytest.mark.parametrize(
    "kind, tolerance", [("type1", 0.05), ("probabilistic", 0.05), ("fuzzy-fuzzy", 0.3)]
)
def test_the_same_rules_evaluate_on_casadi_symbols(kind, tolerance):
    rules, samples = random_rules(kind, 2)
    symbols, row = casadi.SX.sym("p", 3), np.empty((1, 3), dtype=object)
    for index in range(3):
        row[0, index] = symbols[index]
    function = casadi.Function("rules", [symbols], [rules(row)[0]])
    assert [float(function(each)) for each in samples] == pytest.approx(
        rules(samples), abs=tolerance
    )


def test_a_users_own_consequents():
    sets = FuzzySets.over([Variable("x", 0, 4)], "type1")
    rules = RuleBase(
        sets, np.array([[1.0], [3.0]]), function=lambda theta, phi: phi[..., 1] ** theta[..., 0]
    )
    assert rules(np.array([[2.0], [1.0]])) == pytest.approx([0.5 * 2 + 0.5 * 8, 1.0])


def test_rules_print_as_sentences():
    sets = FuzzySets.over([Variable("the queue", 0, 9, ("short", "long"))], "type1")
    rules = RuleBase(sets, np.array([[5.0, 0.0], [8.0, -0.25]]), output="green")
    assert rules.sentences() == [
        "If the queue is short, then green = 5.",
        "If the queue is long, then green = 8 - 0.25 * the queue.",
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_parameters_round_trip_and_bad_ones_are_refused(kind):
    rules, samples = random_rules(kind, 3)
    other = replace(random_rules(kind, 4)[0], bounds=(-9.0, 9.0))
    good = rules.parameters("r")
    assert other.with_parameters(good)(samples) == pytest.approx(rules(samples))
    for field, value in product(("antecedents", "consequents"), (np.nan, np.inf, 99.0)):
        for position in (0, -1):
            numbers = getattr(good, field).copy()
            numbers[position] = value
            with pytest.raises(ValueError, match=r"must|bounds"):
                other.with_parameters(replace(good, **{field: numbers}))
    with pytest.raises(ValueError, match="needs"):
        other.with_parameters(replace(good, consequents=good.consequents[1:]))
