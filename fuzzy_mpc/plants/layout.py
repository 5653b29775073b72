"""What a run knows of its plant before it starts, whatever the kind of plant."""

from abc import abstractmethod
from pathlib import Path
from typing import ClassVar

from fuzzy_agents.domain import Domain
from fuzzy_agents.settings import Strict
from fuzzy_mpc.settings import Settings
from signal_control.junction import Junction
from sim_bridge.plant import RunningPlant


class BaseLayout(Strict):
    """Plain data, kept in run.json, from which any process builds its part of the system."""

    KIND: ClassVar[str]
    """Names the subclass in run.json."""

    @property
    @abstractmethod
    def name(self) -> str:
        """What reports and progress bars call the plant."""

    @property
    def tick_s(self) -> float:
        """The plant's time from one measurement to the next."""
        return 1.0

    @property
    def junctions(self) -> tuple[Junction, ...]:
        """The controlled signals, of a plant that has any."""
        return ()

    def adapt(self, settings: Settings) -> Settings:
        """The settings with this plant's own defaults. Raises InputError if they do not suit it."""
        return settings

    @abstractmethod
    def names(self, settings: Settings) -> tuple[str, ...]:
        """The subsystems that have agents."""

    @abstractmethod
    def make_domain(self, settings: Settings) -> Domain:
        """The subsystems, as the two layers see them."""


class SimulatedLayout(BaseLayout):
    """A plant that a run starts for itself."""

    @abstractmethod
    def make_plant(self, settings: Settings, folder: Path, always_sense: bool) -> RunningPlant:
        """Start the plant, which writes its own files into `folder`."""
