"""Keeps one agent going through bad input, restarts and clocks that jump back."""

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from fuzzy_agents.agent import MODEL, Agent
from fuzzy_agents.arrays import Array, is_finite
from fuzzy_agents.domain import Controller
from fuzzy_agents.errors import InputError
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
from fuzzy_agents.runtime.health import Health, Level, Trouble, judge
from fuzzy_agents.runtime.orders import Orders, Refusal
from fuzzy_agents.settings import AgentSettings
from fuzzy_agents.wire import WireLayout

_SILENT_TICKS = 3
_SILENT_S = 2.0
_RECENT_S = 10.0
_OLD_SAMPLE_STEPS = 10

_log = logging.getLogger(__name__)


class Store(Protocol):
    """Where one agent's rule bases outlast its process."""

    @property
    def trouble(self) -> str:
        """Why the last load or save failed; empty if it did not."""

    def load(self, restore: Callable[[Sequence[RuleParameters]], None]) -> bool:
        """Hand the saved rule bases to `restore`. False if there are none, or none that fit."""

    def save(self, rule_bases: Sequence[RuleParameters]) -> None:
        """Keep these. It neither waits nor raises."""

    def sync(self) -> str:
        """Wait until they are kept, and say where. Raises OSError if they are not."""


class Guard(Protocol):
    """A domain's own checks around its agent."""

    def check(self, measurement: Measurement) -> None:
        """Raise ValueError for a measurement that the agent cannot take."""

    def limit(self, measurement: Measurement, command: Command) -> Command:
        """The command within the present limits."""


class AgentKeeper:
    """One subsystem's controller, made anew from its saved rule bases whenever it has to be."""

    def __init__(
        self,
        subsystem: str,
        make: Callable[[], Controller],
        *,
        tick_s: float = 1.0,
        realtime: float | None = None,
        store: Store | None = None,
        guard: Guard | None = None,
        looks_ahead: bool = False,
        layout: WireLayout | None = None,
        own_plan: Array | None = None,
    ) -> None:
        """`make` gives a fresh controller. Without a `store`, nothing learned is kept.

        `tick_s` is the plant's time per step, and `realtime` its speed, or None in lockstep.
        `looks_ahead` says that a coordinator takes outlooks. Measurements must fit `layout`.
        While inactive it commands `own_plan`, or without one holds its last input.
        """
        self._name, self._make, self.looks_ahead = subsystem, make, looks_ahead
        self.layout, self._newest_is_dropped = layout, False
        self.orders, self._own_plan = Orders(), own_plan
        self._renew()
        self._idle_input = own_plan
        if own_plan is None and self._agent:
            self._idle_input = self._agent.subsystem.initial_input
        self._tick_s, self._realtime, self._store, self._guard = tick_s, realtime, store, guard
        self._settings: AgentSettings | None = None
        self._changes = ""
        agent = self._agent
        self._resumed = agent is not None and store is not None and store.load(agent.resume)
        self._kept = () if agent is None else agent.parameters()
        self._rejected = self._restarts = self._retunes = self._dropped_advice = 0
        self._rejection = (-np.inf, "")
        self._heard_at_s: float | None = None

    def _renew(self) -> None:
        self._controller = self._make()
        self._agent = self._controller if isinstance(self._controller, Agent) else None
        """None for a peer, which has no statuses, tunings or parameters to look after."""
        if self._agent:
            self._agent.shares_outlooks = self.looks_ahead
        self._trust: float | None = None
        self._step = self._sampled_step = -1
        self._status: Status | None = None
        self._tuning: Tuning | None = None
        self._retuned_step: int | None = None
        self._unanswered = self._sequence = 0
        self._announced = self._announcement = ""
        self.orders = Orders(active=self.orders.active)
        self._wants_retuning, self._reset_step = False, -1

    @property
    def in_lockstep(self) -> bool:
        """Whether the bridge waits for each command."""
        return self._realtime is None

    @property
    def period_steps(self) -> int:
        """The ticks of a control period."""
        return self._agent.subsystem.period_steps if self._agent else 1

    @property
    def outlook(self) -> Outlook | None:
        """What goes out with the newest command, in a run that looks ahead."""
        return self._agent.shared_outlook if self._agent else None

    def admits(self, measurement: Measurement) -> bool:
        """Whether a measurement is fit to decide on. One that is not is counted."""
        try:
            if measurement.subsystem != self._name or measurement.step < 0:
                raise ValueError("it is of another subsystem, or its step is negative")
            if self._guard is not None:
                self._guard.check(measurement)
            if self.layout is not None:
                self.layout.check(measurement)
        except ValueError as error:
            self.drop(error)
            return False
        self._newest_is_dropped = False
        return True

    def drop(self, reason: object) -> None:
        """Reject a measurement. The report lasts until a good one, as its sender may have ended."""
        self.reject("measurement", reason)
        self._newest_is_dropped = True

    def awaits_tuning(self, step: int) -> bool:
        """Whether lockstep has to hold back the decision of this step."""
        return self.in_lockstep and step > self._step and self._controller.awaits_tuning(step)

    def awaits_advice(self, step: int) -> bool:
        """Likewise, for advice."""
        agent = self._agent if self.in_lockstep and step > self._step else None
        return agent is not None and agent.awaits_advice(step)

    def step(
        self, measurement: Measurement, *, in_a_hurry: bool = False
    ) -> tuple[Command | None, Status | None]:
        """Decide on an admitted measurement. There is no command for a repeated one.

        `in_a_hurry` leaves an agent's status to `report`, until `must_report_before` a step.
        """
        if measurement.step == self._step:
            return None, None
        if measurement.step < self._step:
            self._restart()
        idle_input = None if self.orders.active else self._idle_input
        if idle_input is not None and not measurement.actuator.size:
            # The agent would assume that its own commands are applied, and learn from that.
            measurement = replace(measurement, actuator=idle_input)
        try:
            if in_a_hurry and self._agent:
                command, status = self._agent.answer(measurement), None
            else:
                command, status = self._controller.step(measurement)
            if not (self.in_lockstep or is_finite(command.input)):
                raise ValueError("it has led to a command that is not finite")
        except Exception as error:
            self._recover(error)
            return None, None
        self._step, self._heard_at_s = measurement.step, time.monotonic()
        if self._sampled_step < measurement.sampled_step <= measurement.step:
            self._sampled_step = measurement.sampled_step
        if self._agent:
            self._follow_tuning(self._agent)
            advice = self._agent.advice
            if advice is not None and np.isfinite(advice.trust):
                self._trust = advice.trust
        if idle_input is not None:
            command = replace(command, input=idle_input)
        elif self._own_plan is None:
            self._idle_input = command.input
        if self._guard is not None:
            command = self._guard.limit(measurement, command)
        return self._annotated(command), self._outgoing(status)

    @property
    def owes_status(self) -> bool:
        """Whether a step in a hurry has left work for `report`."""
        return self._agent is not None and self._agent.owes_status

    def must_report_before(self, step: int) -> bool:
        """Whether this step would replace a status that is still owed."""
        if not (self._agent and self._agent.owes_status):
            return False
        period_steps = self.period_steps
        return step < self._step or step // period_steps > self._step // period_steps

    def report(self) -> Status | None:
        """Finish a step that was in a hurry, and give its status."""
        try:
            status = self._agent.report() if self._agent else None
        except Exception as error:
            self._recover(error)
            return None
        return self._outgoing(status)

    def _recover(self, error: Exception) -> None:
        # Lockstep would wait for ever; in real time the plant's fallback covers the gap.
        if self.in_lockstep:
            raise error
        self.reject("measurement", error)
        self._restart()

    def _annotated(self, command: Command) -> Command:
        changes = "" if self._announcement == self._announced else self._announcement or "{}"
        self._announced, self._sequence = self._announcement, self._sequence + 1
        advice = self._agent.advice if self._agent else None
        return replace(
            command,
            sequence=self._sequence - 1,
            tuning_step=-1 if self._tuning is None else self._tuning.step,
            changed_settings=changes,
            advice_step=-1 if advice is None else advice.step,
        )

    def _follow_tuning(self, agent: Agent) -> None:
        if agent.refusal:
            self.reject("tuning", agent.refusal)
        if agent.adopted is not None and agent.adopted.outcome == Outcome.RETUNED:
            self._retunes, self._retuned_step = self._retunes + 1, self._step
            self._save(agent.parameters())

    def _outgoing(self, status: Status | None) -> Status | None:
        """Save what a status shows, and give it back unless it is not to go out."""
        if status is None:
            return None
        if agent := self._agent:
            self._save(status.rule_bases)
            if self.in_lockstep and status.step % agent.subsystem.period_steps:
                # It has joined in mid-period. The others do not report now: no round would come.
                agent.receive(Tuning(self._name, status.step, Outcome.IDLE))
                return None
        if self._wants_retuning and status.past_states.size:
            status, self._wants_retuning = replace(status, wants_tuning=True), False
        self._status, self._unanswered = status, self._unanswered + 1
        return status

    def _save(self, rule_bases: tuple[RuleParameters, ...]) -> None:
        if self._store is not None:
            self._kept = rule_bases
            self._store.save(rule_bases)

    def receive(self, tuning: Tuning) -> None:
        """Pass on the answer to the newest status. Any other is stale."""
        if tuning.subsystem != self._name:
            self.reject("tuning", "it is for another subsystem")
        elif self._status is not None and tuning.step == self._status.step:
            if tuning.step <= self._reset_step:
                tuning = Tuning(self._name, tuning.step, Outcome.IDLE, "it is from before a reset")
            self._tuning, self._unanswered = tuning, 0
            self._controller.receive(tuning)

    def receive_advice(self, advice: Advice) -> None:
        """Pass on the answer to an outlook, or count it as dropped: the rules do without it."""
        try:
            if self._agent:
                self._agent.receive_advice(advice)
        except ValueError:
            self._dropped_advice += 1

    def reconfigure(self, settings: AgentSettings, changes: str) -> None:
        """Go on with other weights and thresholds. The next command announces `changes`."""
        self._settings, self._changes = settings, changes
        self._announcement = self.orders.added_to(changes)
        if self._agent:
            self._agent.reconfigure(settings)

    def obey(self, orders: Orders) -> None:
        """Carry out what is new in an operator's orders. The next command announces them."""
        if orders.resets > self.orders.resets:
            self._reset(self._fuzzy_agent())
        self._wants_retuning |= orders.retunings > self.orders.retunings
        self.orders, self._announcement = orders, orders.added_to(self._changes)

    def ask_for_retuning(self) -> str:
        """Have the next status ask for a round, whatever the schedule and the cost."""
        self._fuzzy_agent()
        self.obey(self.orders.changed(retunings=self.orders.retunings + 1))
        # A status that is still owed is the next. The very first has no past to tune on.
        period = max(self._step // self.period_steps + (not self.owes_status), 1)
        return f"its status of step {period * self.period_steps} asks for a retuning"

    def reset_tuning(self) -> str:
        """Go back to the control rules that the run began with. The model stays as identified."""
        self.obey(self.orders.changed(resets=self.orders.resets + 1))
        return "its control rules are those that the run began with"

    def save_state(self) -> str:
        """Save the rule bases now, and wait for that."""
        agent = self._fuzzy_agent()
        if self._store is None:
            raise Refusal("it was started with --no-state")
        self._save(agent.parameters())
        try:
            return f"saved in {self._store.sync()}"
        except OSError as error:
            raise Refusal(str(error)) from error

    def _fuzzy_agent(self) -> Agent:
        if self._agent is None:
            raise Refusal("this run's controller has no rules")
        return self._agent

    def _reset(self, agent: Agent) -> None:
        fresh = self._make()
        initial = fresh.parameters() if isinstance(fresh, Agent) else ()
        rules = tuple(each for each in initial if each.name != MODEL)
        agent.retune(Tuning(self._name, self._step, Outcome.RETUNED, rule_bases=rules))
        self._save(agent.parameters())
        # A tuning that is under way began from the old rules, and would bring them back.
        self._reset_step = self._step
        if self._tuning is not None and self._status and self._tuning.step == self._status.step:
            self.receive(self._tuning)

    def reject(self, kind: str, reason: object) -> None:
        """Count a bad message, and log the first of a series."""
        now_s, text = time.monotonic(), f"rejected a {kind}: {reason}"
        if now_s - self._rejection[0] > _RECENT_S:
            _log.warning("agent %r %s", self._name, text)
        self._rejected, self._rejection = self._rejected + 1, (now_s, text)

    def _restart(self) -> None:
        self._renew()
        self._restarts += 1
        self._announcement = self.orders.added_to(self._changes)
        if self._settings is not None:
            self.reconfigure(self._settings, self._changes)
        if self._agent and self._store is not None and self._kept:
            try:
                self._agent.resume(self._kept)
            except InputError as error:
                _log.warning("%s: it starts from its initial parameters", error)

    def health(self, has_coordinator: bool) -> Health:
        """The agent's entry of `/diagnostics`. Another thread may ask for it."""
        status, tuning, step, retuned = self._status, self._tuning, self._step, self._retuned_step
        now_s, troubles = time.monotonic(), list[Trouble]()
        silent_s = None if self._heard_at_s is None else now_s - self._heard_at_s
        late_steps = step - self._sampled_step
        age_s = late_steps * self._tick_s
        if silent_s is None:
            troubles.append((Level.WARN, "no measurement yet"))
        elif self._realtime is not None and silent_s * self._realtime > self._tick_s:
            age_s += silent_s * self._realtime
            if silent_s > max(_SILENT_S, _SILENT_TICKS * self._tick_s / self._realtime):
                troubles.append((Level.ERROR, "no measurements from the bridge"))
        if not self.orders.active:
            troubles.append((Level.WARN, "inactive"))
        if (agent := self._agent) and agent.trouble:
            troubles.append((Level.WARN, agent.trouble))
        if late_steps > _OLD_SAMPLE_STEPS:
            troubles.append((Level.WARN, "samples are old"))
        alone = has_coordinator and self._unanswered > 1
        if alone:
            troubles.append((Level.WARN, "no answer from the coordinator"))
        elif tuning is not None and tuning.outcome == Outcome.FAILED:
            troubles.append((Level.WARN, f"the last solve failed: {tuning.detail}"))
        if self._newest_is_dropped or now_s - self._rejection[0] < _RECENT_S:
            troubles.append((Level.WARN, self._rejection[1]))
        if self._store is not None and self._store.trouble:
            troubles.append((Level.WARN, self._store.trouble))
        values = {
            "step": step,
            "data_age_s": None if self._sampled_step < 0 else age_s,
            "model_error": None if status is None else status.model_error,
            "solver": None if tuning is None else tuning.outcome.name.lower(),
            "fallback": "last tuning" if alone else "none",
            "retunes": self._retunes,
            "retuned_ago_s": None if retuned is None else (step - retuned) * self._tick_s,
            "resumed": self._resumed,
            "restarts": self._restarts,
            "rejected": self._rejected,
        }
        if self.looks_ahead and agent:
            values["advised"] = agent.advice is not None
            values |= {"trust": self._trust, "dropped_advice": self._dropped_advice}
        return judge(f"agent/{self._name}", self._name, troubles, values)
