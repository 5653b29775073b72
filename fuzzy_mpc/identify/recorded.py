"""Fits the agents' own models to what a bag shows of their subsystems."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuzzy_agents.agent import MODEL, Agent
from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from fuzzy_agents.estimator import Estimator
from fuzzy_agents.identification import identify
from fuzzy_agents.messages import RuleParameters
from fuzzy_agents.model import Evidence
from fuzzy_agents.settings import with_changes
from fuzzy_agents.subsystem import Subsystem
from fuzzy_mpc.bag.reader import Bag
from fuzzy_mpc.bag.ticks import bag_ticks
from fuzzy_mpc.identify.findings import Finding
from fuzzy_mpc.identify.fitting import Steps, Validation, plain_models, timed
from fuzzy_mpc.run.run import Run
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, Settings
from fuzzy_mpc.storage.saved_model import MEMBERSHIPS
from fuzzy_mpc.terminal.progress import progress_bar
from ode_plants.subsystem import UnitSubsystem

_LEAST_STEPS = 3
_FEW_STEPS = 20
_MOST_STEPS, _MOST_STEPS_IN_ALL = 2000, 10_000
"""A signal's step holds each of its seconds, so these bound the memory."""
_NEVER_IDENTIFY = {"identify_every": 10**9, "error_threshold": 1e9}


class Recorded(NamedTuple):
    """The models of a recorded run."""

    settings: Settings
    findings: list[Finding]
    rule_bases: dict[str, list[RuleParameters]]
    """By agent, its model under the run's own kind of sets."""
    notes: list[str]


class _Step(NamedTuple):
    state: Array
    control: Array
    disturbance: Array
    after: Array
    evidence: Evidence


def _overhear(estimator: Estimator, steps: deque[_Step]) -> None:
    """Keep each step that an estimator sees. It is wrapped, as a domain may have its own kind."""
    observe, states, inputs = estimator.observe, estimator.history.states, estimator.history.inputs

    def observe_and_keep(period: int, state: Array, evidence: Evidence | None = None) -> None:
        is_new = period not in states
        observe(period, state, evidence)
        if is_new and period in states and period - 1 in states and period - 1 in inputs:
            start = states[period - 1], inputs[period - 1]
            used = estimator.disturbance(period - 1)
            evidence = evidence or estimator.model.dynamics.evidence(*start, used, state)
            # A disturbance that was refined with hindsight could give the answer away.
            measured = estimator.history.disturbances.get(period - 1, used)
            steps.append(_Step(*start, measured, state, evidence))

    estimator.observe = observe_and_keep  # type: ignore[method-assign]


def fit_recorded(bag: Bag, scenario: str | None = None) -> Recorded:
    """Play the measurements to fresh agents, and fit each one's model to all that it saw."""
    run = bag.run(bag.folder, scenario)
    if run is None:
        raise InputError(
            f"{bag.path}: does not say which plant it shows: record the topic /run too, or put "
            "the bag into the folder of its run"
        )
    if run.settings.controller not in FUZZY_CONTROLLERS:
        # Agents in adaptive timing learn from the lights that they see, whoever set them.
        changes = {"controller": "untuned", "traffic.timing": "adaptive"}
        run = replace(run, settings=run.settings.changed(changes))
    most = max(min(_MOST_STEPS, _MOST_STEPS_IN_ALL // max(len(run.names), 1)), _FEW_STEPS)
    seen = {name: deque[_Step](maxlen=most) for name in run.names}
    _listen(bag, run, seen)
    counts = {name: len(steps) for name, steps in seen.items() if len(steps) >= _LEAST_STEPS}
    if not counts:
        raise InputError(
            f"{bag.path}: shows no agent for {_LEAST_STEPS} whole control periods: "
            "record the measurements of a longer run with agents"
        )
    findings, rule_bases = [], {name: list[RuleParameters]() for name in seen}
    for name in counts:
        finding, parameters = _fit(run, name, list(seen[name]))
        findings.append(finding)
        rule_bases[name].append(parameters)
    notes = [
        f"The bag shows {run.layout.name}. A step is one control period.",
        "The fuzzy models are the agents' own, with their physics, bounds and prior.",
        f"The {run.settings.agent.membership} ones are saved, as the run had those sets.",
    ]
    if left := [name for name in seen if name not in counts]:
        notes.append(f"Left on their prior, for want of data: {', '.join(left)}.")
    if max(counts.values()) == most:
        notes.append(f"Only the newest {most} steps of each agent are used.")
    if min(counts.values()) < _FEW_STEPS:
        notes.append(f"With only {min(counts.values())} steps, chance may decide the comparison.")
    if bag.cut_short:
        notes.append("The recording was cut short, and is read as far as it goes.")
    return Recorded(run.settings, findings, rule_bases, notes)


def _listen(bag: Bag, run: Run, seen: dict[str, deque[_Step]]) -> None:
    agents: dict[str, Agent] = {}
    jumps = -1
    with progress_bar("reading") as update:
        for tick in bag_ticks(bag, run):
            if tick.jumps != jumps:
                agents, jumps = _listeners(run, seen), tick.jumps
            for name, agent in agents.items():
                if name in tick.statuses:
                    # What was applied is the recorded agent's decision, not this one's.
                    period = tick.step // agent.subsystem.period_steps
                    agent.estimator.history.inputs.record(period - 1, tick.statuses[name].input)
                if name in tick.measurements:
                    agent.step(tick.measurements[name])
            update(None, f"step {tick.step}")


def _listeners(run: Run, seen: dict[str, deque[_Step]]) -> dict[str, Agent]:
    controllers = run.make_controllers(run.names)
    agents = {name: each for name, each in controllers.items() if isinstance(each, Agent)}
    for name, agent in agents.items():
        agent.reconfigure(with_changes(agent.settings, _NEVER_IDENTIFY))
        _overhear(agent.estimator, seen[name])
    return agents


def _fit(run: Run, name: str, seen: list[_Step]) -> tuple[Finding, RuleParameters]:
    subsystem, settings = run.domain.subsystem(name), run.settings.agent
    *parts, after = (np.array([step[part] for step in seen]) for part in range(4))
    step_s = subsystem.period_steps * run.tick_s
    steps = Steps(*_variable_names(run, subsystem), np.hstack(parts), after, step_s)
    evidence = [step.evidence for step in seen[: steps.training]]
    plain = plain_models(steps)
    predicted, fit_s, rules = dict(plain.predicted), dict(plain.fit_s), {}
    for membership in MEMBERSHIPS:
        prior = subsystem.prior_model(membership)
        rules[membership], fit_s[membership] = timed(
            identify, prior.rules, prior.rules, evidence, settings.prior_weight, 0.0
        )
        model = replace(prior, rules=rules[membership])
        stepped = model.step(*(part[steps.training :] for part in parts))
        predicted[membership] = np.clip(stepped, *subsystem.state_bounds)
    sentences: dict[str, list[str]] = {key: each.sentences() for key, each in rules.items()}
    finding = Finding(name, Validation(steps, predicted, fit_s), sentences)
    return finding, rules[settings.membership].parameters(MODEL)


def _variable_names(
    run: Run, subsystem: Subsystem
) -> tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
    """Of the states, the inputs and the disturbances."""
    if isinstance(subsystem, UnitSubsystem):
        return subsystem.variable_names
    (junction,) = (each for each in run.layout.junctions if each.id == subsystem.name)
    return (
        tuple(lane.id for lane in junction.lanes),
        tuple(f"green {stage}" for stage in range(subsystem.initial_input.size)),
        tuple(f"load {place}" for place in range(subsystem.initial_disturbance.size)),
    )
