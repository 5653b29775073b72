"""How a domain, such as traffic, reaches the two layers."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from fuzzy_agents.messages import Command, Measurement, Status, Tuning
from fuzzy_agents.settings import AgentSettings
from fuzzy_agents.subsystem import Subsystem
from fuzzy_agents.wire import WireLayout


class Controller(Protocol):
    """What decides for one subsystem: an `Agent`, or a peer that learns nothing."""

    def step(self, measurement: Measurement) -> tuple[Command, Status | None]:
        """Decide on one tick. A status comes with the first tick of each control period."""

    def receive(self, tuning: Tuning) -> None:
        """Take a tuning. It takes effect a fixed number of ticks after its status."""

    def awaits_tuning(self, step: int) -> bool:
        """Whether a tuning that is due by `step` has yet to come. Only lockstep waits for it."""

    def sentences(self) -> Mapping[str, Sequence[str]]:
        """Each rule base as if-then sentences, by its name."""


class Domain(Protocol):
    """A plant's subsystems."""

    @property
    def names(self) -> Sequence[str]:
        """The subsystems' names, as the plant knows them."""

    def subsystem(self, name: str) -> Subsystem:
        """The variables, prior model, cost and constraints of one subsystem."""

    def wire_layout(self, name: str) -> WireLayout:
        """The entries of one subsystem's measurements and commands."""

    def controller(self, name: str, settings: AgentSettings) -> Controller:
        """A fresh agent for one subsystem."""
