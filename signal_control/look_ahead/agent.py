"""An adaptive agent that also tells the coordinator, each second, what it sees."""

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Measurement, Outlook, Tuning
from fuzzy_agents.settings import AgentSettings
from signal_control.agent import AdaptiveAgent
from signal_control.look_ahead.lookout import FLOW, Lookout
from signal_control.look_ahead.turns import Turn
from signal_control.model.subsystem import SignalSubsystem


class LookingAgent(AdaptiveAgent):
    """It decides as any other, and only the coordinator's offsets make a difference."""

    def __init__(self, subsystem: SignalSubsystem, settings: AgentSettings, turn: Turn) -> None:
        super().__init__(subsystem, settings)
        self._lookout, self._turn = Lookout(subsystem, settings), turn
        self._keeps_order = subsystem.junction.staging.order == "fixed"
        self.controllers[FLOW] = self._lookout.prior
        self._step = self._headed_for = 0
        self._newest = self._reported = np.empty(0)

    def sense(self, measurement: Measurement) -> None:
        """A status may be made some ticks late, and is to hold the outlook before its own tick."""
        super().sense(measurement)
        if measurement.step % self.subsystem.period_steps == 0:
            self._reported = self._newest
        self._newest = np.empty(0)

    def context(self) -> Array:
        """The turning shares, then the outlook if there is one."""
        return np.concatenate([super().context(), self._reported])

    def choose_stage(self, step: int) -> int:
        """The stage that the switching rules want."""
        stage, shown = super().choose_stage(step), self.signal.stage
        passes_on = self._keeps_order and stage != shown
        self._step, self._headed_for = step, (shown + 1) % self.input.size if passes_on else stage
        return stage

    def outlook(self) -> Outlook | None:
        """The junction once this tick's command has acted.

        None while the own program runs, and out of turn. A status gets its outlook even then.
        """
        lookout, step = self._lookout, self._step
        lookout.watch(self.observer.newest, self.signal, step)
        if self._sight.is_blind or self.signal.stage < 0:
            return None
        if step % (self.settings.identify_every * self.subsystem.period_steps) == 0:
            self.controllers[FLOW] = lookout.identified(self.controllers[FLOW], self.settings)
        may_end = lookout.note_command(self.signal, self._headed_for)
        has_turn = self._turn.is_on(step)
        if has_turn or (step + 1) % self.subsystem.period_steps == 0:
            self._newest = lookout.outlook(
                self.controllers, self.scene(step), self.observer.turns, self._urgency.waited_s
            )
        return Outlook(self.subsystem.name, step, self._newest, may_end) if has_turn else None

    def retune(self, tuning: Tuning) -> None:
        """Adopt the rules, and the lanes' marginal costs if there are any."""
        costs_s = tuning.context
        is_fit = costs_s.shape == self.subsystem.initial_state.shape and np.isfinite(costs_s).all()
        if costs_s.size and not (is_fit and costs_s.min() >= 0.0):
            raise ValueError("its marginal costs are not one finite number for each lane")
        super().retune(tuning)
        if costs_s.size:
            self._lookout.note_marginal_costs(costs_s)
