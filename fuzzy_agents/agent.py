"""The fuzzy agent of one subsystem."""

import logging
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from time import perf_counter

import numpy as np

from fuzzy_agents.advice_inbox import AdviceInbox
from fuzzy_agents.arrays import Array, flat_copy
from fuzzy_agents.average_cost import AverageCost
from fuzzy_agents.errors import InputError
from fuzzy_agents.estimator import Estimator
from fuzzy_agents.fuzzy.rule_base import RuleBase
from fuzzy_agents.messages import (
    Advice,
    Command,
    Measurement,
    Outcome,
    Outlook,
    RuleParameters,
    Status,
    Tuning,
)
from fuzzy_agents.settings import AgentSettings
from fuzzy_agents.subsystem import Situation, Subsystem
from fuzzy_agents.tuning_inbox import TuningInbox

MODEL = "model"
CONTROLLER = "controller"
ADJUSTABLE = ("identify_every", "error_threshold", "prior_weight", "antecedent_rate", "tune_every")
"""The settings that can change while an agent runs."""

_log = logging.getLogger(__name__)


class Agent:
    """Estimates, decides and reports once a control period, and holds its input in between.

    A domain that acts within the period overrides `sense` and `act`, and keeps its further
    rule bases in `controllers`, where tunings and saved parameters reach them by name. Where
    its command does not depend on a period's slow work, it says so in `can_act_first`.
    One that looks ahead overrides `outlook`, and heeds `advice` when it acts.
    """

    def __init__(self, subsystem: Subsystem, settings: AgentSettings) -> None:
        self.subsystem, self.settings = subsystem, settings
        self.estimator = Estimator(subsystem, settings)
        self.controllers = {CONTROLLER: subsystem.initial_controller(settings.membership)}
        self.input = self._earlier_input = subsystem.initial_input
        self._average_cost = AverageCost(settings.forgetting)
        self._inbox = TuningInbox(min(settings.tuning_latency_steps, subsystem.period_steps))
        self._estimates: deque[tuple[int, Array]] = deque(maxlen=settings.tuning_window)
        self._period = -1
        self._undecided_step: int | None = None
        self._status: Status | None = None
        self.adopted: Tuning | None = None
        """The tuning that took effect on the newest tick, if any."""
        self.refusal = ""
        """Why a tuning that was due on the newest tick did not take effect, or ""."""
        self.trouble = ""
        """What keeps a domain's agent from controlling on the newest tick, or ""."""
        self._advice_inbox = AdviceInbox(settings.advice_latency_steps)
        self._advice_to_report: Advice | None = None
        self.advice: Advice | None = None
        """The advice in force on the newest tick, if any."""
        self.shares_outlooks = False
        """Whether a coordinator takes outlooks. Whoever runs the agent sets it."""
        self.shared_outlook: Outlook | None = None
        """What is to go out for the newest tick. With `shares_outlooks` there is always one."""

    def step(self, measurement: Measurement) -> tuple[Command, Status | None]:
        """Decide on one tick. A status comes with the first tick of each control period."""
        started_s = perf_counter()
        control, status = self._control(measurement), self.report()
        return self._command(measurement, control, started_s), status

    def answer(self, measurement: Measurement) -> Command:
        """The command of `step`, as soon as it is known.

        `report` does the rest, on any tick before the next period begins.
        """
        started_s = perf_counter()
        return self._command(measurement, self._control(measurement), started_s)

    @property
    def owes_status(self) -> bool:
        """Whether `report` will give one."""
        return self._undecided_step is not None or self._status is not None

    def report(self) -> Status | None:
        """Do the work that was put off, and give the period's status if it has yet to go out."""
        self._catch_up()
        status, self._status = self._status, None
        return status

    def _command(self, measurement: Measurement, control: Array, started_s: float) -> Command:
        return Command(self.subsystem.name, measurement.step, control, perf_counter() - started_s)

    def _control(self, measurement: Measurement) -> Array:
        step = measurement.step
        period = step // self.subsystem.period_steps
        if period > self._period:
            self._catch_up()
        tuning = self._inbox.take(step)
        self.adopted, self.refusal = None, ""
        if tuning is not None and tuning.outcome in (Outcome.RETUNED, Outcome.KEPT):
            try:
                self.retune(tuning)
                self.adopted = tuning
            except ValueError as error:
                self.refusal = str(error)
                _log.warning("%s rejects a tuning: %s", self.subsystem.name, error)
        self.advice = self._advice_inbox.in_force(step)
        self.sense(measurement)
        if period > self._period:
            self._period, self._undecided_step = period, step
            self._inbox.expect(step)
            # The status may be made some ticks later, when other advice has come.
            self._advice_to_report = self._advice_inbox.newest
        if not self.can_act_first(measurement):
            self._catch_up()
        control = self.act(measurement)
        if self.shares_outlooks:
            self._share_outlook(step)
        return control

    def _share_outlook(self, step: int) -> None:
        name = self.subsystem.name
        # Lockstep waits for every agent's outlook, under this name and step.
        outlook = self.outlook() or Outlook(name, step, np.empty(0), False)
        self.shared_outlook = Outlook(name, step, flat_copy(outlook.values), outlook.wants_advice)
        if outlook.wants_advice:
            self._advice_inbox.expect(step)

    def _catch_up(self) -> None:
        self.digest()
        if self._undecided_step is not None:
            step, self._undecided_step = self._undecided_step, None
            self._status = self._decide(step)

    def sense(self, measurement: Measurement) -> None:
        """Store what a tick's measurement says of the control periods."""
        history = self.estimator.history
        if self._period >= 0:
            history.inputs.record(self._period, measurement.actuator)
        period, ticks_in = divmod(measurement.sampled_step, self.subsystem.period_steps)
        if 0 <= measurement.sampled_step <= measurement.step and ticks_in == 0:
            history.disturbances.record(period, measurement.disturbance)
            self.estimator.observe(period, measurement.state)

    def digest(self) -> None:
        """Do what `sense` has left for later."""

    def can_act_first(self, measurement: Measurement) -> bool:
        """Whether this tick's `sense`, `act` and `outlook` commute with `digest` and the period's
        decision.
        """
        return False

    def act(self, measurement: Measurement) -> Array:
        """The command for this tick."""
        return self.input

    def outlook(self) -> Outlook | None:
        """What the coordinator is told after this tick's `act`. None counts as knowing nothing."""
        return None

    def context(self) -> Array:
        """Figures for the domain's own part of the top layer, sent with each status."""
        return np.empty(0)

    def _decide(self, step: int) -> Status:
        subsystem, estimator, period = self.subsystem, self.estimator, self._period
        inputs = estimator.history.inputs
        estimator.identify_if_due(period)
        situation = self._situation()
        state, disturbance = situation.estimate, situation.disturbances[0]
        applied = inputs.held(period - 1, self.input)
        cost = float(
            subsystem.step_cost(
                state, applied, self._earlier_input, estimator.disturbance(period - 1)
            )
        )
        self._average_cost.add(cost)
        self._earlier_input = applied
        self.input = applied
        if subsystem.rules_set_input:
            self.input = subsystem.control(self.controllers[CONTROLLER], situation)
        inputs.record(period, self.input)
        past = [
            (estimate, inputs[earlier], estimator.disturbance(earlier))
            for earlier, estimate in self._estimates
        ]
        self._estimates.append((period, state))
        states, controls, disturbances = (
            np.array([row[part] for row in past], dtype=float).ravel() for part in range(3)
        )
        regular = period % self.settings.tune_every == 0
        status = Status(
            subsystem=subsystem.name,
            step=step,
            state=state,
            measured_state=estimator.measured,
            predicted_state=estimator.predicted,
            disturbance=disturbance,
            input=applied,
            step_cost=cost,
            average_cost=self._average_cost.value,
            model_error=estimator.error,
            identifications=estimator.identifications,
            wants_tuning=bool(past) and (regular or cost > subsystem.cost_threshold),
            rule_bases=self.parameters(),
            past_states=states,
            past_inputs=controls,
            past_disturbances=disturbances,
            context=self.context(),
        )
        if (advice := self._advice_to_report) is None:
            return status
        return replace(status, forecast_errors=advice.forecast_errors, trust=advice.trust)

    def _situation(self) -> Situation:
        estimator, period, count = self.estimator, self._period, self.subsystem.past_measurements
        states, estimate = estimator.history.states, estimator.estimate(period)
        steps = states.recent_steps(period, count)
        # Until there are enough measurements, the oldest stands in for the missing ones.
        steps += (steps[-1:] or [period]) * (count - len(steps))
        return Situation(
            estimate,
            np.array([states.held(step, estimate) for step in steps]),
            np.array([estimator.disturbance(step) for step in (period, *steps)]),
            np.array([self._average_cost.value]),
        )

    def receive(self, tuning: Tuning) -> None:
        """Take a tuning. It takes effect a fixed number of ticks after its status."""
        self._inbox.put(tuning)

    def awaits_tuning(self, step: int) -> bool:
        """Whether a tuning that is due by `step` has yet to come. Only lockstep waits for it."""
        return self._inbox.awaits(step)

    def receive_advice(self, advice: Advice) -> None:
        """Take the answer to an outlook, or raise ValueError with the reason to drop it."""
        if advice.subsystem != self.subsystem.name:
            raise ValueError("it is for another subsystem")
        self._advice_inbox.put(advice)

    def awaits_advice(self, step: int) -> bool:
        """Whether advice that is due by `step` has yet to come. Only lockstep waits for it."""
        return self._advice_inbox.awaits(step)

    def retune(self, tuning: Tuning) -> None:
        """Adopt a tuning whole, or raise ValueError and change nothing."""
        self.controllers.update(_reloaded(self.controllers, tuning.rule_bases))

    def reconfigure(self, settings: AgentSettings) -> None:
        """Go on with other values of the settings in `ADJUSTABLE`."""
        self._catch_up()
        self.settings = self.estimator.settings = settings

    def parameters(self) -> tuple[RuleParameters, ...]:
        """The present parameters of all rule bases, as `restore` takes them."""
        return tuple(rules.parameters(name) for name, rules in self._rule_bases().items())

    def restore(self, rule_bases: Sequence[RuleParameters]) -> None:
        """Start from saved parameters, or raise InputError and change nothing."""
        try:
            loaded = _reloaded(self._rule_bases(), rule_bases)
        except ValueError as error:
            raise InputError(f"agent {self.subsystem.name!r}: {error}") from error
        if MODEL in loaded:
            self.estimator.resume_from(loaded.pop(MODEL))
        self.controllers.update(loaded)

    def resume(self, rule_bases: Sequence[RuleParameters]) -> None:
        """`restore` for parameters that the run itself has led to."""
        self.restore(rule_bases)

    def sentences(self) -> Mapping[str, Sequence[str]]:
        """Each rule base as if-then sentences, by its name."""
        in_use = self._rule_bases()
        if not self.subsystem.rules_set_input:
            del in_use[CONTROLLER]
        return {name: rules.sentences() for name, rules in in_use.items()}

    def _rule_bases(self) -> dict[str, RuleBase]:
        return {**self.controllers, MODEL: self.estimator.model.rules}


def _reloaded(
    present: Mapping[str, RuleBase], parameters: Sequence[RuleParameters]
) -> dict[str, RuleBase]:
    for each in parameters:
        if each.name not in present:
            raise ValueError(f"there is no rule base {each.name!r}, only {', '.join(present)}")
    return {each.name: present[each.name].with_parameters(each) for each in parameters}
