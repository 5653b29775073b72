from dataclasses import replace

import numpy as np
import pytest

from fuzzy_mpc.identify.fitting import Steps, fit_models, relative_error_percent
from fuzzy_mpc.storage.saved_model import MEMBERSHIPS


def steps_of(law, columns=3, count=300, noise=0.0):
    random = np.random.default_rng(11)
    before = random.uniform(0.0, 4.0, (count, columns))
    after = law(*before.T) + random.normal(0.0, noise, count)
    return Steps(("x",), tuple(f"u{i}" for i in range(1, columns)), (), before, after[:, None])


def test_relative_error_by_hand():
    assert relative_error_percent(np.array([3.0, 5.0]), np.array([3.0, 4.0])) == 20.0
    assert relative_error_percent(np.ones(2), np.zeros(2)) is None


def test_every_rule_finds_a_linear_law_in_the_table_s_units():
    _, saved = fit_models(steps_of(lambda x, u, v: 1 + 0.8 * x + 2 * u - 0.5 * v))
    for rules in saved.rule_bases[0].rules.values():
        np.testing.assert_allclose(rules.consequents, [[1, 0.8, 2, -0.5]] * 8, atol=1e-4)


def test_the_plain_models_are_no_change_and_least_squares():
    steps = steps_of(lambda x, u, v: x * u + v)
    validation, _ = fit_models(steps)
    design = np.column_stack([np.ones(300), steps.before])
    theta = np.linalg.lstsq(design[:240], steps.after[:240], rcond=None)[0]
    np.testing.assert_allclose(validation.predicted["linear"], design[240:] @ theta, atol=0.05)
    np.testing.assert_array_equal(validation.predicted["no-change"], steps.before[240:, :1])


def test_premises_are_the_columns_that_bend_the_law():
    law = lambda x, a, b, c, d, e: 0.5 * x + a + b * d + e**2  # noqa: E731
    validation, saved = fit_models(steps_of(law, columns=6, noise=0.01))
    assert [premise.column for premise in saved.rule_bases[0].premises] == ["u2", "u4", "u5"]
    linear = validation.rms_errors("linear")
    assert validation.rms_errors("type1") < 0.02
    assert all(validation.rms_errors(model) < 0.3 * linear for model in MEMBERSHIPS)


def test_validation_steps_do_not_reach_the_fit():
    steps = steps_of(lambda x, u, v: x * u + v, noise=0.1)
    before, after = steps.before.copy(), steps.after.copy()
    before[240:] *= 7.0
    after[240:] = 0.0
    assert fit_models(replace(steps, before=before, after=after))[1] == fit_models(steps)[1]


def test_units_and_offsets_do_not_change_the_result():
    steps = steps_of(lambda x, u, v: x * u + v, noise=0.1)
    scale, offset = np.array([1e6, 1e-6, 1.0]), np.array([1e7, 0.0, 273.0])
    other = replace(steps, before=steps.before * scale + offset, after=steps.after * 1e6 + 1e7)
    plain, scaled = fit_models(steps)[0], fit_models(other)[0]
    for model in plain.predicted:
        assert scaled.rms_errors(model) == pytest.approx(1e6 * plain.rms_errors(model), rel=1e-4)


def test_few_noisy_steps_do_not_overfit_and_a_constant_input_does_no_harm():
    steps = steps_of(lambda x, u, v: 0.5 * x + u, count=30, noise=0.3)
    steps.before[:, 2] = 0.1
    validation, _ = fit_models(steps)
    assert all(validation.rms_errors(model) < 0.6 for model in MEMBERSHIPS)
