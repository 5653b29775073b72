from dataclasses import replace

import numpy as np
import pytest

from fuzzy_agents.fuzzy.rule_base import RuleBase, affine
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.identification import identify
from fuzzy_agents.model import Evidence


def blank(kind="type1", **options):
    sets = FuzzySets.over([Variable("x", 0, 1), Variable("u", 0, 1)], kind)
    return RuleBase(sets, np.zeros((4, 3)), **options)


def evidence(premises, targets):
    return [Evidence(premises, affine(premises), targets)]


@pytest.mark.parametrize("kind", ["type1", "probabilistic", "fuzzy-fuzzy"])
def test_a_fit_predicts_samples_that_it_has_not_seen(kind):
    random, prior = np.random.default_rng(1), blank(kind)
    truth = replace(prior, consequents=random.normal(size=(4, 3)))
    seen, unseen = random.uniform(size=(2, 200, 2))
    fitted = identify(prior, prior, evidence(seen, truth(seen)), 1e-6, 0.0)
    assert fitted(unseen) == pytest.approx(truth(unseen), abs=0.02)


def test_the_fit_equals_ridge_regression_solved_another_way():
    random = np.random.default_rng(2)
    prior = replace(blank(), consequents=random.normal(size=(4, 3)))
    premises, targets = random.uniform(size=(30, 2)), random.normal(size=30)
    design = np.array(
        [np.kron(np.outer([1 - x, x], [1 - u, u]).ravel(), [1, x, u]) for x, u in premises]
    )
    expected = np.linalg.lstsq(
        np.vstack([design, 2 * np.eye(12)]), [*targets, *(2 * prior.consequents.ravel())]
    )[0]
    fitted = identify(prior, prior, evidence(premises, targets), 4.0, 0.0)
    assert fitted.consequents.ravel() == pytest.approx(expected)


def test_closed_loop_data_cannot_flip_the_inputs_sign():
    # The controller gives more green to longer queues, so green seems to lengthen them.
    queue = np.random.default_rng(3).uniform(size=200)
    premises = np.column_stack([queue, queue])
    prior = replace(
        blank(bounds=(-np.inf, np.array([np.inf, np.inf, 0.0]))),
        consequents=np.tile([0.0, 1.0, -0.1], (4, 1)),
    )
    data = evidence(premises, 2.0 * queue)
    unbounded = replace(prior, bounds=(-np.inf, np.inf))
    assert identify(unbounded, unbounded, data, 0.1, 0.0).consequents[:, 2].max() > 0
    fitted = identify(prior, prior, data, 0.1, 0.0)
    assert fitted.consequents[:, 2].max() <= 0
    assert fitted(premises) == pytest.approx(2.0 * queue, abs=0.03)


def test_sets_and_probabilities_move_toward_the_data():
    premises = np.tile([0.3, 0.5], (999, 1))
    prior = blank("probabilistic")
    sets = identify(prior, prior, evidence(premises, np.zeros(999)), 1.0, 0.5).sets
    assert sets.crossovers[:, 0] == pytest.approx([0.4, 0.5], abs=1e-3)
    assert sets.weights[0].argmax() == 0
    assert sets.weights[1, 0] == pytest.approx(sets.weights[1, 2])
    sets.check()


def test_a_users_own_consequents_are_fitted():
    sets = FuzzySets.over([Variable("x", 0, 4)], "type1")
    prior = RuleBase(
        sets, np.ones((2, 1)), function=lambda theta, phi: phi[..., 1] ** theta[..., 0]
    )
    premises = np.linspace(0.2, 4, 40)[:, None]
    fitted = identify(prior, prior, evidence(premises, np.sqrt(premises[:, 0])), 1e-9, 0.0)
    assert fitted.consequents.ravel() == pytest.approx([0.5, 0.5], abs=1e-4)
