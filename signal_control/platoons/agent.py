"""A ring controller's adaptive agent that tells the coordinator when its greens will come."""

from fuzzy_agents.messages import Measurement, Outlook
from fuzzy_agents.settings import AgentSettings
from signal_control.agent import AdaptiveAgent
from signal_control.model.subsystem import SignalSubsystem
from signal_control.platoons.rhythm import Rhythm


class PlatoonAgent(AdaptiveAgent):
    """It decides as any other, and only the coordinator's offsets make a difference."""

    def __init__(self, subsystem: SignalSubsystem, settings: AgentSettings) -> None:
        super().__init__(subsystem, settings)
        self._rhythm = Rhythm(subsystem.junction, self.service, self.rule_settings.platoons)
        self._step = 0

    def sense(self, measurement: Measurement) -> None:
        """Store the second, and follow the rings."""
        super().sense(measurement)
        self._step = measurement.step
        self._rhythm.watch(measurement.step, self.signal, self.observer.newest)

    def outlook(self) -> Outlook | None:
        """Its timetable, once it has one."""
        if self._sight.is_blind or (timetable := self._rhythm.timetable()) is None:
            return None
        wants_advice = not self.signal.changing
        return Outlook(self.subsystem.name, self._step, timetable.to_vector(), wants_advice)
