"""The fuzzy agent of one signal."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fuzzy_agents.agent import CONTROLLER, Agent
from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Measurement, RuleParameters, Tuning
from fuzzy_agents.settings import AgentSettings
from signal_control.adaptive.older_rules import up_to_date
from signal_control.adaptive.short_links import ShortLinkTurns
from signal_control.adaptive.spillback_rules import SPILLBACK, spillback_rules
from signal_control.adaptive.stage_choice import StageChoice
from signal_control.adaptive.switching_rules import SWITCHING, switching_rules, with_sensor_error
from signal_control.adaptive.urgency import Urgency
from signal_control.adaptive.walkers import Walkers
from signal_control.junction import SignalStatus
from signal_control.model.observer import Observer, Scene
from signal_control.model.period_log import Period, PeriodLog
from signal_control.model.persons import Persons
from signal_control.model.subsystem import SignalSubsystem
from signal_control.safety.layer import OWN_PROGRAM
from signal_control.sensing.detection import PREVIEW_S
from signal_control.sensing.sight import Sight
from signal_control.split.cycle_timer import Beat, CycleTimer

NO_FRESH_DETECTION = "no fresh detection: the signal is handed back to its own program"
_LEAST_SHOWINGS = 0.1
_FADED = 0.05


class SignalAgent(Agent, ABC):
    """An agent that is fed by the second, and whose command is a stage."""

    def __init__(self, subsystem: SignalSubsystem, settings: AgentSettings) -> None:
        super().__init__(subsystem, settings)
        self.service, self.rule_settings = subsystem.service, subsystem.settings.control
        self.observer = Observer(
            subsystem.junction, self.service, self.rule_settings, settings.estimator
        )
        self.persons = Persons(subsystem.junction, subsystem.settings.people)
        self._log = PeriodLog(self.observer, subsystem)
        self._sight = Sight(subsystem.settings.max_data_age_s)
        self._closed: tuple[int, Period, Array] | None = None
        self.signal: SignalStatus
        """What the signal showed on the newest tick."""

    def sense(self, measurement: Measurement) -> None:
        """Store the second, and close the period that it finishes."""
        self.signal = SignalStatus.from_vector(measurement.actuator)
        sample = self.observer.observe(measurement, self.signal)
        self._sight.update(measurement.step, self.observer.newest.step)
        seen = self._log.add(sample) if sample else None
        if sample and seen:
            period = sample.step // self.subsystem.period_steps
            self._closed = period, seen, self.close_period(period - 1)

    def act(self, measurement: Measurement) -> Array:
        """The stage to show, or OWN_PROGRAM while detection is too old."""
        stage = self.choose_stage(measurement.step)
        self.trouble = NO_FRESH_DETECTION if self._sight.is_blind else ""
        return np.array([OWN_PROGRAM if self._sight.is_blind else stage], dtype=float)

    @abstractmethod
    def choose_stage(self, step: int) -> int:
        """The stage that the rules want on this tick."""

    def digest(self) -> None:
        """Hand a closed period to the estimator."""
        if self._closed is not None:
            (period, seen, visits), self._closed = self._closed, None
            state, traffic, evidence = self._log.summarise(seen)
            load = np.concatenate([traffic, visits, self.persons.mean_weights(seen.samples) - 1.0])
            self.estimator.history.disturbances.record(period - 1, load)
            self.estimator.observe(period, state, evidence)

    def close_period(self, period: int) -> Array:
        """The share of a finished period's cycles that showed each stage."""
        return np.ones(self.input.size)


class SplitAgent(SignalAgent):
    """Sets the greens once a cycle."""

    def __init__(self, subsystem: SignalSubsystem, settings: AgentSettings) -> None:
        super().__init__(subsystem, settings)
        self._timer = CycleTimer(subsystem)

    def choose_stage(self, step: int) -> int:
        """The stage that the cycle has reached."""
        begins = self._timer.begins_cycle(self.signal)
        greens_s = self._greens_now(step) if begins else self.input
        return self._timer.request(step, self.signal, greens_s)

    def _greens_now(self, step: int) -> Array:
        """The rules' greens for the vehicles there now, rather than the last period's mean."""
        sample = self.observer.newest
        # Beyond the preview nothing is known of arrivals by the second.
        if sample.step < 0 or step - sample.step > PREVIEW_S:
            return self.input
        growth = self.observer.scene(step, self.estimator.model.rules).queue - sample.queue
        present = np.maximum(sample.detection.present + growth, 0.0)
        situation = self._situation()._replace(estimate=present)
        return self.subsystem.control(self.controllers[CONTROLLER], situation)

    def context(self) -> Array:
        """When the cycle began, then the turning shares."""
        return np.concatenate([[self._timer.start_step], self.observer.turns])

    def retune(self, tuning: Tuning) -> None:
        """Adopt the rules, and the cycle and offset if there are any."""
        context = tuning.context
        if context.size and not (
            context.size == 3 and np.isfinite(context).all() and context[0] > 0
        ):
            raise ValueError("its cycle and offset are not three finite numbers")
        super().retune(tuning)
        self._timer.beat = Beat(*context) if context.size else None


class AdaptiveAgent(SignalAgent):
    """Decides every second whether to hold the green, and which stage is next."""

    def __init__(self, subsystem: SignalSubsystem, settings: AgentSettings) -> None:
        super().__init__(subsystem, settings)
        junction, control = subsystem.junction, self.rule_settings
        self._choice = StageChoice(junction, self.service, control)
        self._short_links = ShortLinkTurns(junction, self.service, control.duties)
        self._walkers = Walkers(junction, self.service, control.duties)
        self._urgency = Urgency(junction, self.service, control.duties)
        self._dynamics, self._staging = subsystem.dynamics, junction.staging
        self._shown_s, self._showings = np.zeros((2, self.input.size))
        self._stage = -1
        self.controllers[SWITCHING] = switching_rules(junction, settings.membership)
        if junction.weighs_spillback:
            self.controllers[SPILLBACK] = spillback_rules(
                junction, settings.membership, control.links
            )
        self._initial, self._unanswered_s = dict(self.controllers), 0

    def restore(self, rule_bases: Sequence[RuleParameters]) -> None:
        """Start from saved parameters, of this release or an earlier one."""
        super().restore(up_to_date(rule_bases, self._staging))
        self._initial = dict(self.controllers)

    def resume(self, rule_bases: Sequence[RuleParameters]) -> None:
        """The saved tunings still fade to the rules that the run began with."""
        initial = self._initial
        self.restore(rule_bases)
        self._initial = initial

    def retune(self, tuning: Tuning) -> None:
        """Adopt a tuning, which in a replay may be an earlier release's."""
        rule_bases = up_to_date(tuning.rule_bases, self._staging)
        super().retune(replace(tuning, rule_bases=rule_bases))
        self._unanswered_s = 0

    def _fade(self) -> None:
        """theta <- theta_0 + r (theta - theta_0) each period, once the coordinator has gone."""
        own, period_s = self.rule_settings.retuning, self.subsystem.period_steps
        self._unanswered_s += 1
        periods, seconds = divmod(self._unanswered_s, period_s)
        if seconds or periods < own.lasts_periods + self.settings.tune_every:
            return
        for name in {SWITCHING, SPILLBACK} & self._initial.keys():
            rules, initial = self.controllers[name], self._initial[name]
            if rules is not initial:
                left = own.fading * (rules.consequents - initial.consequents)
                faded = replace(rules, consequents=initial.consequents + left)
                self.controllers[name] = faded if np.abs(left).max() > _FADED else initial

    def can_act_first(self, measurement: Measurement) -> bool:
        """Only a late sample needs the model, to be rolled forward."""
        return self.observer.newest.step == measurement.step

    def choose_stage(self, step: int) -> int:
        """The stage that the switching rules want."""
        signal = self.signal
        stage = max(signal.stage, 0)
        self._urgency.count(stage, self.observer.newest)
        self._walkers.count(signal, self.observer.newest.queue)
        self._tally(signal)
        self._fade()
        if signal.may_end and not self._sight.is_blind:
            scene, waited_s = self.scene(step), self._urgency.waited_s
            chosen = self._choice.choose(
                self.controllers, signal, scene, waited_s, self.offsets(step)
            )
            chosen = self._walkers.overrule(signal.stage, chosen, scene.queue)
            chosen = self._short_links.overrule(signal, chosen, scene)
            stage = self._urgency.overrule(signal, chosen, scene)
            if scene.riders["is_emergency"].any():
                stage = self._choice.riders.preempt(signal.stage, stage, scene)
        return stage

    def scene(self, step: int) -> Scene:
        """The junction on this tick, rolled forward from the newest sample."""
        scene = self.observer.scene(step, self.estimator.model.rules)
        return self.persons.weighed(scene, self.observer.newest, step)

    def offsets(self, step: int) -> Array:
        """By rival: those of the advice in force, if the stage was green when it was asked for."""
        advice = self.advice
        if (
            advice is None
            or advice.offsets.shape != self.input.shape
            or self.signal.green_s < step - advice.step
        ):
            return np.zeros(self.input.size)
        return advice.offsets

    def context(self) -> Array:
        """The turning shares."""
        return self.observer.turns

    def _tally(self, signal: SignalStatus) -> None:
        if signal.stage >= 0 and not signal.changing:
            self._shown_s[signal.stage] += 1.0
            if signal.stage != self._stage:
                self._showings[signal.stage] += 1.0
            self._stage = signal.stage

    def close_period(self, period: int) -> Array:
        """Store the greens that were really shown, as the period's input."""
        self._choice.set_turns(self.observer.turns)
        self._urgency.set_turns(self.observer.turns)
        if self.observer.filter:
            error_share = self.observer.filter.error_share
            for banks in (self.controllers, self._initial):
                banks[SWITCHING] = with_sensor_error(banks[SWITCHING], error_share)
        arrivals = self._dynamics.load(self.estimator.disturbance(period)).arrivals
        self._short_links.set_flows(arrivals * 3600.0 / self.subsystem.period_steps)
        # A period holds few cycles, so older ones count too; and every stage stays possible.
        showings = self._showings + _LEAST_SHOWINGS
        greens_s = np.clip(self._shown_s / showings, *self.subsystem.input_bounds)
        self.input = greens_s
        self.estimator.history.inputs.record(period, greens_s)
        self._shown_s *= self.rule_settings.model.forecast_memory
        self._showings *= self.rule_settings.model.forecast_memory
        return showings / showings.max()
