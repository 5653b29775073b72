import math
from dataclasses import fields

import numpy as np
import pytest

from fuzzy_agents.messages import Command, Outcome, Status, Tuning
from fuzzy_mpc.results.summary import _quantile_ms
from fuzzy_mpc.run.history import read_history
from fuzzy_mpc.run.trace import TraceWriter


def status(step, step_cost):
    values = dict.fromkeys((field.name for field in fields(Status)), np.empty(0))
    given = {"subsystem": "a", "step": step, "step_cost": step_cost, "identifications": step // 60}
    return Status(**values | given | {"model_error": 0.0, "trust": math.nan})


def test_the_realised_cost_sums_the_horizon_that_follows(tmp_path):
    trace = TraceWriter(tmp_path / "trace", [], begin_s=0)
    # Over ROS, a tuning can overtake its status.
    trace.note_tuning(Tuning("a", 60, Outcome.RETUNED, optimal_cost=7.0, horizon=3))
    for period in range(5):
        trace.note_status(status(60 * period, 10.0**period))
    trace.note_tuning(Tuning("a", 0, Outcome.FAILED, "no solution"))
    trace.note_tuning(Tuning("a", 120, Outcome.KEPT, optimal_cost=8.0, horizon=3))
    trace.close()
    history = read_history(tmp_path / "trace")
    whole, cut_off = history.agents["a"].costs()
    assert whole == (60, 7, 100 + 1000 + 10000)
    assert cut_off[:2] == (120, 8) and math.isnan(cut_off[2])
    assert history.failures == [(0, "a", "no solution")]
    assert (history.count("retuned"), history.agents["a"].identifications) == (1, 4)


def test_decision_times_keep_their_quantiles_in_little_space(tmp_path):
    times_s = np.random.default_rng(1).lognormal(-8, 1, 20000)
    trace = TraceWriter(tmp_path / "trace", [], begin_s=0)
    trace.note_tick(1, (Command("a", 0, np.empty(0), time_s) for time_s in times_s))
    trace.close()
    counts = read_history(tmp_path / "trace").decisions_s
    assert len(counts) < 400
    for share in (0.5, 0.99):
        expected_ms = 1000 * np.quantile(times_s, share)
        assert _quantile_ms(counts, share) == pytest.approx(expected_ms, rel=0.05)
