"""The plant as the agents see it, with a record of all that passes by."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from fuzzy_agents.messages import Command, Measurement, RuleParameters, Status, Tuning
from fuzzy_mpc.run.trace import TraceWriter
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.saved_agents import write_agents
from sim_bridge.channel import Channel
from sim_bridge.plant import DetectsFaults, RunningPlant


class Bridge:
    """Joins a plant, the late and lossy channel, and the trace. Both transports drive one."""

    def __init__(
        self,
        plant: RunningPlant,
        channel: Channel | None,
        trace: TraceWriter,
        names: Sequence[str],
        settings: Settings,
        agents_path: Path,
    ) -> None:
        """Without a `channel` the plant is a recording, whose samples have been through one."""
        self._plant = plant
        self._channel = channel
        self.trace = trace
        self._names = frozenset(names)
        self._settings = settings
        self._agents_path = agents_path
        self._rule_bases: dict[str, tuple[RuleParameters, ...]] = {}
        self._closed = False

    @property
    def time_s(self) -> float:
        """The simulation's own clock."""
        return self._plant.time_s

    @property
    def progress(self) -> float | None:
        """The share of the run that is done, or None where its end is not known."""
        return self._plant.progress

    @property
    def finished(self) -> bool:
        """Whether the run has reached its end."""
        return self._plant.finished

    @property
    def faults(self) -> Mapping[str, Sequence[str]]:
        """The sensors' present faults as sentences, by subsystem, if the plant detects any."""
        return self._plant.faults if isinstance(self._plant, DetectsFaults) else {}

    def measure(self) -> list[Measurement]:
        """What reaches each agent on this tick. Call it once a tick."""
        fresh = self._plant.measure()
        if self._channel is None:
            return fresh
        self.trace.note_measurements(fresh)
        return self._channel.transmit([each for each in fresh if each.subsystem in self._names])

    def advance(self, commands: Mapping[str, Command]) -> None:
        """Apply the commands, by subsystem, and simulate one tick."""
        self._plant.advance(commands)
        self.trace.note_tick(self._plant.time_s, commands.values())

    def note(self, message: Status | Tuning) -> None:
        """Record a status or its answer. A status's rule bases are kept for the saved agents."""
        if isinstance(message, Tuning):
            self.trace.note_tuning(message)
        else:
            self.trace.note_status(message)
            self._rule_bases[message.subsystem] = message.rule_bases

    def close(self) -> None:
        """Stop the plant, finish the trace and save the agents. It may be called twice."""
        if self._closed:
            return
        self._closed = True
        try:
            self._plant.close()
        finally:
            self.trace.close()
            if self._names and self._names == self._rule_bases.keys():
                write_agents(self._agents_path, self._settings, self._rule_bases)
