"""What the bridge needs of a plant."""

from collections.abc import Mapping, Sequence
from typing import Protocol, runtime_checkable

from fuzzy_agents.messages import Command, Measurement


class RunningPlant(Protocol):
    """A simulation, a recording or the field. It advances one tick at a time."""

    @property
    def time_s(self) -> float:
        """The simulation's own clock."""

    @property
    def progress(self) -> float | None:
        """The share of the run that is done, or None where its end is not known."""

    @property
    def finished(self) -> bool:
        """Whether the run has reached its end."""

    def measure(self) -> list[Measurement]:
        """One measurement per subsystem, once a tick. It is fresh until a channel delays it."""

    def advance(self, commands: Mapping[str, Command]) -> None:
        """Apply the commands, by subsystem, and simulate one tick. Some may be missing."""

    def close(self) -> None:
        """Stop and finish the output files. It may be called twice."""


@runtime_checkable
class DetectsFaults(Protocol):
    """A plant that watches its own sensors."""

    @property
    def faults(self) -> Mapping[str, Sequence[str]]:
        """The present faults as sentences, by subsystem."""
