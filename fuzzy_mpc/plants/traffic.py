"""A SUMO scenario as the plant of a run."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from fuzzy_agents.domain import Domain
from fuzzy_agents.errors import InputError
from fuzzy_mpc.plants.layout import BaseLayout, SimulatedLayout
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, SUMO_CONTROLLERS, Settings
from fuzzy_mpc.terminal.status import warn
from signal_control.domain import TrafficDescription, TrafficDomain
from signal_control.junction import Junction
from sim_bridge.network.network import Network, read_network
from sim_bridge.plant import RunningPlant
from sim_bridge.scenarios.scenario import Scenario, open_scenario
from sim_bridge.sumo.retiming import retime
from sim_bridge.vehicle_classes import Fleet

SCENARIO_FOLDER = "built-in"
_MOST_WARNINGS = 10
# SUMO writes no tripinfo for a vehicle that it discards, or that lacks the device.
_DROPS_TRIPS = ("max-depart-delay", "device.tripinfo.probability", "device.tripinfo.explicit")


def traffic_domain(junctions: tuple[Junction, ...], settings: Settings) -> Domain:
    """The signals as the two layers see them, in simulation and in the field alike."""
    is_peer = settings.controller not in (*FUZZY_CONTROLLERS, *SUMO_CONTROLLERS)
    agents: Any = settings.controller if is_peer else "fuzzy"
    description = TrafficDescription(junctions=junctions, settings=settings.traffic, agents=agents)
    return TrafficDomain(description.model_dump(mode="json"))


class Layout(SimulatedLayout):
    """A scenario, and what was derived from its network."""

    KIND = "traffic"

    scenario: Scenario
    network: Network

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def junctions(self) -> tuple[Junction, ...]:
        return self.network.junctions

    def controller_title(self, controller: str) -> str:
        """What reports call a controller. `fixed` would mislead where the own plan is actuated."""
        signals = self.network.signals.values()
        actuated = sum(any(each.kind != "static" for each in signal.programs) for signal in signals)
        if controller != "fixed" or not actuated:
            return controller
        share = "" if actuated == len(signals) else f" at {actuated} of {len(signals)} signals"
        return f"own plan, actuated{share}"

    def check_names(self, settings: Settings) -> None:
        """Refuse settings for a signal, a transit line or a detector that is not there."""
        people, name = settings.traffic.people, self.name
        signals = {*self.network.signals, *self.network.left_alone}
        require_known("traffic.people.signals", people.signals, name, "signal", signals)
        lines = Fleet(self.scenario).lines if people.lines else ()
        require_known("traffic.people.lines", people.lines, name, "line", lines)
        if settings.controller not in SUMO_CONTROLLERS:
            faults = settings.simulation.detector_faults
            lanes = {lane.id for junction in self.junctions for lane in junction.lanes}
            require_known("simulation.detector_faults", faults, name, "detected lane", lanes)

    def adapt(self, settings: Settings) -> Settings:
        for file in settings.model_files:
            raise InputError(
                f"{file}: --model: signals have a model of their own form: leave it out, "
                "or give --agents the agents.json that `identify` makes of a bag"
            )
        return settings

    def names(self, settings: Settings) -> tuple[str, ...]:
        if settings.controller in SUMO_CONTROLLERS:
            return ()
        return tuple(junction.id for junction in self.junctions)

    def make_domain(self, settings: Settings) -> Domain:
        return traffic_domain(self.junctions, settings)

    def make_plant(self, settings: Settings, folder: Path, always_sense: bool) -> RunningPlant:
        from sim_bridge.sumo.plant import SumoPlant

        logic: Any = settings.controller if settings.controller in SUMO_CONTROLLERS else "agents"
        return SumoPlant(
            self.scenario,
            self.network,
            settings.simulation,
            logic=logic,
            seed=settings.seed,
            out_dir=folder,
            gui=settings.gui,
            sense=always_sense or logic == "agents",
            people=settings.traffic.people,
        )


def survey(scenario: str, settings: Settings, folder: Path) -> Layout:
    """Open a scenario, generating a built-in one inside `folder`, and read its network."""
    opened = open_scenario(scenario, folder / SCENARIO_FOLDER)
    opened, warm_up_s = (
        opened.scaled(settings.simulation.demand_scale),
        settings.simulation.warm_up_s,
    )
    if (stop_s := opened.stop_s(settings.simulation)) and opened.begin_s + warm_up_s >= stop_s:
        raise InputError(
            f"{scenario}: a warm-up of {warm_up_s:g} s leaves nothing of the run's "
            f"{stop_s - opened.begin_s:g} s: lower --warm-up or simulation.warm_up_s"
        )
    network = read_network(opened, settings.signals, settings.simulation)
    if settings.controller == "retimed":
        plans = retime(opened, network, settings.simulation)
        network = network.model_copy(update={"retimed": plans})
    layout = Layout(scenario=opened, network=network)
    layout.check_names(settings)
    return layout


def require_known(
    key: str, given: Iterable[str], owner: str, noun: str, known: Collection[str]
) -> None:
    """Refuse a name under the setting `key` that the scenario or site `owner` does not have."""
    for name in sorted(set(given).difference(known)):
        nearest = ", ".join(map(repr, get_close_matches(name, sorted(known), cutoff=0)))
        mend = f"use one of its own, such as {nearest}" if nearest else "remove it"
        raise InputError(f"{key}: {owner} has no {noun} {name!r}; {mend}")


def warn_left_alone(layout: BaseLayout) -> None:
    """Say which signals stay on their own programs and why, and whether trips go uncounted."""
    if not isinstance(layout, Layout):
        return
    for option in _DROPS_TRIPS:
        if not layout.scenario.options.get(option, "-").startswith("-"):
            warn(f"{layout.scenario.config}: {option} can leave trips out of all figures")
    left_alone = list(layout.network.left_alone.items())
    for signal, reason in left_alone[:_MOST_WARNINGS]:
        warn(f"{layout.name}: signal {signal!r} stays on its own program: {reason}")
    if left_alone[_MOST_WARNINGS:]:
        warn(f"{len(left_alone) - _MOST_WARNINGS} more do too: `fuzzy-mpc inspect` lists them")
