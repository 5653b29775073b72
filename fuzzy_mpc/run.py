"""A run: checked input in a folder, from which any process can build its part of the system."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from fuzzy_agents.domain import Controller, Domain, load_domain
from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import Strict
from fuzzy_mpc import folder as folders
from fuzzy_mpc.bridge import Bridge
from fuzzy_mpc.files import check_version, read_text, write_json, write_text
from fuzzy_mpc.saved_agents import SavedAgents, read_agents
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, SUMO_CONTROLLERS, TUNED_CONTROLLERS, Settings
from fuzzy_mpc.trace import TraceWriter
from signal_control.domain import DOMAIN, TrafficDescription
from sim_bridge.channel import Channel
from sim_bridge.network import Network, read_network
from sim_bridge.scenario import Scenario, open_scenario
from sim_bridge.signal_log import CALL_LOG, SIGNAL_LOG
from sim_bridge.sumo_launch import SUMO_LOG, TRIPS

if TYPE_CHECKING:
    from mpc_coordinator.coordinator import Coordinator

FORMAT_VERSION = 1
TICK_S = 1.0

RUN_FILE = "run.json"
SETTINGS_FILE = "settings-used.yaml"
SUMMARY_FILE = "summary.json"
REPORT_FILE = "report.html"
AGENTS_FILE = "agents.json"
TRACE_FILE = "trace.jsonl"
TRAJECTORIES_FILE = "trajectories.json"
_INITIAL_AGENTS_FILE = "initial-agents.json"
_SCENARIO_FOLDER = "built-in"
# The run file is the mark of our folder, so it is the last to be moved or deleted.
RUN_FILES = (
    SUMMARY_FILE,
    REPORT_FILE,
    AGENTS_FILE,
    SETTINGS_FILE,
    TRACE_FILE,
    TRIPS,
    SIGNAL_LOG,
    CALL_LOG,
    SUMO_LOG,
    "scenario-outputs",
    "node-parameters.yaml",
    TRAJECTORIES_FILE,
    _INITIAL_AGENTS_FILE,
    _SCENARIO_FOLDER,
    RUN_FILE,
)


class Layout(Strict):
    """A scenario, and what was derived from its network."""

    scenario: Scenario
    network: Network

    @property
    def name(self) -> str:
        """The scenario's name."""
        return self.scenario.name


def survey(scenario: str, settings: Settings, folder: Path) -> Layout:
    """Open a scenario, generating a built-in one inside `folder`, and read its network."""
    opened = open_scenario(scenario, folder / _SCENARIO_FOLDER)
    network = read_network(opened, settings.signals, settings.simulation)
    return Layout(scenario=opened, network=network)


@dataclass(frozen=True)
class Run:
    """One simulation's folder, settings and layout."""

    folder: Path
    settings: Settings
    layout: Layout
    saved_agents: SavedAgents | None = None
    earlier: str | None = None
    """Where in the folder the results of the run before were moved to."""

    @classmethod
    def load(cls, folder: Path | str) -> "Run":
        """Read back what `prepare` wrote."""
        folder = Path(folder).absolute()
        path = folder / RUN_FILE
        text = read_text(path)
        try:
            content = json.loads(text)
            check_version(path, content["format_version"], FORMAT_VERSION)
            settings = Settings.model_validate(content["settings"])
            layout = Layout.model_validate(content["layout"])
            earlier = content["earlier"]
        except InputError:
            raise
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{path}: is damaged: start the run again") from error
        saved = read_agents(folder / _INITIAL_AGENTS_FILE) if settings.agents_file else None
        return cls(folder, settings, layout, saved, earlier)

    @property
    def names(self) -> tuple[str, ...]:
        """The subsystems that have agents."""
        if self.settings.controller in SUMO_CONTROLLERS:
            return ()
        return tuple(junction.id for junction in self.layout.network.junctions)

    @property
    def has_coordinator(self) -> bool:
        """Whether the agents' statuses are answered with tunings."""
        return bool(self.names) and self.settings.controller in TUNED_CONTROLLERS

    @cached_property
    def _domain(self) -> Domain:
        description = TrafficDescription(
            junctions=self.layout.network.junctions,
            settings=self.settings.traffic,
            agents="fuzzy" if self.settings.controller in FUZZY_CONTROLLERS else "max-pressure",
        )
        return load_domain(DOMAIN, description.model_dump(mode="json"))

    def make_controllers(self, names: Sequence[str]) -> dict[str, Controller]:
        """Fresh agents by name, on their saved parameters if the run has any."""
        controllers = {name: self._domain.controller(name, self.settings.agent) for name in names}
        if self.saved_agents is not None:
            for name, controller in controllers.items():
                try:
                    controller.restore(self.saved_agents.rule_bases(name))
                except InputError as error:
                    raise InputError(
                        f"{self.settings.agents_file}: agents.{name}: {error}"
                    ) from error
        return controllers

    def make_coordinator(self) -> "Coordinator":
        """The top layer, for a run that has one."""
        # CasADi takes long to load, and only the coordinator's process needs it.
        from mpc_coordinator.coordinator import Coordinator

        integrated = self.settings.controller == "coordinated"
        return Coordinator(self._domain, self.settings.coordinator, self.settings.agent, integrated)

    def make_bridge(self, *, always_sense: bool = True) -> Bridge:
        """Start SUMO. Without `always_sense`, a run that has no agents records no queues."""
        from sim_bridge.sumo_plant import SumoPlant

        settings, network = self.settings, self.layout.network
        logic: Any = settings.controller if settings.controller in SUMO_CONTROLLERS else "agents"
        plant = SumoPlant(
            self.layout.scenario,
            network,
            settings.simulation,
            logic=logic,
            seed=settings.seed,
            out_dir=self.folder,
            gui=settings.gui,
            sense=always_sense or logic == "agents",
        )
        channel = Channel(math.ceil(settings.delay_s / TICK_S), settings.loss, settings.seed)
        trace = TraceWriter(self.folder / TRACE_FILE, network.junctions, plant.time_s)
        return Bridge(plant, channel, trace, self.names, settings, self.folder / AGENTS_FILE)

    def withdraw(self) -> None:
        """Leave the folder as it was before `prepare`, once the input has turned out bad."""
        folders.put_back(self.folder, RUN_FILES, self.earlier)


def read_saved_agents(settings: Settings) -> SavedAgents | None:
    """The agents that the settings ask to start from."""
    return read_agents(Path(settings.agents_file)) if settings.agents_file else None


def check_saved_agents(run: Run) -> None:
    """Raise InputError unless the run's saved agents, if any, fit its agents."""
    if run.saved_agents is not None:
        run.saved_agents.check(Path(str(run.settings.agents_file)), run.settings, run.names)
        run.make_controllers(run.names)


def prepare(
    scenario: str, settings: Settings, out_dir: Path | str, layout: Layout | None = None
) -> Run:
    """Check all input and set up the run's folder. On bad input the folder stays as it was.

    An earlier run's files move to `earlier/N`. A `layout` from `survey` saves reading the
    network again.
    """
    folder = Path(out_dir).absolute()
    saved = read_saved_agents(settings)
    if Path(scenario).resolve().is_relative_to(folder.resolve() / _SCENARIO_FOLDER):
        raise InputError(f"{scenario}: --out: would replace this scenario: name another folder")
    folders.make_folder(folder)
    earlier = folders.set_aside(folder, folders.check_ours(folder, RUN_FILES, RUN_FILE))
    try:
        write_json(folder / RUN_FILE, {"format_version": FORMAT_VERSION})
        run = Run(folder, settings, layout or survey(scenario, settings, folder), saved, earlier)
        check_saved_agents(run)
        _write(run)
    except BaseException:
        folders.put_back(folder, RUN_FILES, earlier)
        raise
    return run


def _write(run: Run) -> None:
    settings = run.settings.model_dump(mode="json")
    content = {
        "format_version": FORMAT_VERSION,
        "earlier": run.earlier,
        "settings": settings,
        "layout": run.layout.model_dump(mode="json"),
    }
    write_json(run.folder / RUN_FILE, content, indent=None)
    if run.saved_agents is not None:
        write_json(run.folder / _INITIAL_AGENTS_FILE, run.saved_agents.model_dump(), indent=None)
        # The file that was named may be tuned further or moved; this copy repeats the run.
        settings["agents_file"] = _INITIAL_AGENTS_FILE
    text = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)
    write_text(run.folder / SETTINGS_FILE, text)
