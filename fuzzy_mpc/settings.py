"""All that a user can set for a run. Each section is the model of the part that reads it."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import ConfigDict, Field, field_validator

from fuzzy_agents.settings import AgentSettings, Strict, with_changes
from mpc_coordinator.settings import CoordinatorSettings
from signal_control.safety.settings import SignalSettings
from signal_control.settings import TrafficSettings
from sim_bridge.settings import SimulationSettings

FORMAT_VERSION = 1
LARGEST_SEED = 2**31 - 1

ControllerName = Literal[
    "coordinated", "decentralized", "untuned", "fixed", "actuated", "delay-based", "max-pressure"
]
Transport = Literal["ros", "direct"]

TUNED_CONTROLLERS = ("coordinated", "decentralized")
FUZZY_CONTROLLERS = (*TUNED_CONTROLLERS, "untuned")
SUMO_CONTROLLERS = ("fixed", "actuated", "delay-based")


class Settings(Strict):
    """The options of a run."""

    model_config = ConfigDict(protected_namespaces=())

    format_version: int = Field(
        default=FORMAT_VERSION,
        ge=1,
        le=FORMAT_VERSION,
        description="The version of this file's format.",
    )
    controller: ControllerName = Field(
        default="coordinated", description="What controls the signals."
    )
    transport: Transport = Field(
        default="ros", description="ROS 2 nodes in separate processes, or the same objects in one."
    )
    seed: int = Field(
        default=1, ge=0, le=LARGEST_SEED, description="Seeds the traffic and the losses."
    )
    delay_s: float = Field(
        default=0.0,
        ge=0,
        le=3600,
        description="How late measurements arrive; rounded up to seconds.",
    )
    loss: float = Field(
        default=0.0, ge=0, le=1, description="The probability that a measurement is lost."
    )
    record: bool = Field(default=False, description="Write all topics to the rosbag2 `bag/`.")
    realtime: float | None = Field(
        default=None,
        ge=0.01,
        le=1000,
        description="Run free of lockstep, at this multiple of real time.",
    )
    gui: bool = Field(default=False, description="Show the run in sumo-gui.")
    agents_file: str | None = Field(
        default=None,
        min_length=1,
        description="An earlier run's agents.json to start the agents from.",
    )
    model_files: tuple[str, ...] = Field(
        default=(), description="Models that `identify` saved, for a plant's units to start from."
    )
    agent: AgentSettings = AgentSettings()
    coordinator: CoordinatorSettings = CoordinatorSettings()
    traffic: TrafficSettings = TrafficSettings()
    signals: SignalSettings = SignalSettings()
    simulation: SimulationSettings = SimulationSettings()

    @field_validator("model_files", mode="before")
    @classmethod
    def _one_file_needs_no_list(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value

    def changed(self, changes: Mapping[str, Any]) -> "Settings":
        """A checked copy with new values, by keys such as `seed` or `traffic.timing`."""
        return with_changes(self, changes)

    def has(self, key: str) -> bool:
        """Whether a key such as `agent.membership` was given, rather than left at its default."""
        section, _, name = key.rpartition(".")
        return name in (getattr(self, section) if section else self).model_fields_set
