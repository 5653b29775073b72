"""A plant that equations describe, as the plant of a run."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuzzy_agents.errors import InputError
from fuzzy_agents.model import FuzzyModel
from fuzzy_agents.settings import Membership
from fuzzy_mpc.config_file import changed_settings
from fuzzy_mpc.plants.layout import SimulatedLayout
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, Settings
from fuzzy_mpc.storage.saved_model import SavedModel, read_model
from ode_plants.description import PERIOD_TICKS
from ode_plants.loading import PlantSource, load_plant
from sim_bridge.plant import RunningPlant

if TYPE_CHECKING:
    from ode_plants.domain import OdeDomain
    from ode_plants.subsystem import UnitSubsystem

PLANT_DEFAULTS: Mapping[str, Any] = {
    "agent.identify_every": 20,
    "agent.error_threshold": 0.004,
    "agent.identification_window": 4,
    "agent.prior_weight": 0.01,
    "agent.antecedent_rate": 0.0,
    "agent.tune_every": 1,
    "agent.tuning_window": 1,
    "coordinator.horizon": 20,
    "coordinator.past_weight": 0.0,
    "coordinator.least_gain": 0.0,
    "coordinator.largest_step": 1.0,
}
"""In place of the defaults for traffic, whose counts are far noisier than a process's sensors."""
LONE_DEFAULTS = {
    "coordinator.inertia_weight": 1e5,
    "coordinator.least_gain": 0.001,
    "coordinator.largest_step": 0.15,
}
"""For `decentralized`. An agent tuned alone cannot see whom it harms, so it hardly moves."""


class PlantLayout(SimulatedLayout):
    """Where the plant's description is, and the little that is needed without loading it."""

    KIND = "plant"

    source: PlantSource
    title: str
    units: tuple[str, ...]
    period_s: float
    models: dict[str, SavedModel]
    """What `identify` saved, for the units that start from it."""

    @property
    def name(self) -> str:
        return self.title

    @property
    def tick_s(self) -> float:
        return self.period_s / PERIOD_TICKS

    @property
    def domain(self) -> "OdeDomain":
        """The subsystems, which no setting changes."""
        return _domain(self.model_dump_json())

    def adapt(self, settings: Settings) -> Settings:
        self._refuse_what_needs_sumo(settings)
        if settings.transport == "ros" and not self.source.is_importable:
            raise InputError(
                f"{self.source}: transport: each node loads the plant for itself: make it a "
                'variable at the top level of a file, or use transport="direct"'
            )
        own, source = load_plant(self.source).settings, f"{self.source}: settings"
        for key in own:
            if not str(key).startswith(("agent.", "coordinator.")):
                raise InputError(f"{source}: {key}: give only keys under agent. or coordinator.")
        changed_settings(settings, own, source)
        lone = LONE_DEFAULTS if settings.controller == "decentralized" else {}
        defaults = {**PLANT_DEFAULTS, **lone, **own}
        return settings.changed({key: defaults[key] for key in defaults if not settings.has(key)})

    def names(self, settings: Settings) -> tuple[str, ...]:
        return self.units

    def make_domain(self, settings: Settings) -> "OdeDomain":
        return self.domain

    def make_plant(self, settings: Settings, folder: Path, always_sense: bool) -> RunningPlant:
        from ode_plants.simulation import OdePlant

        return OdePlant(self.domain, settings.seed, settings.simulation.duration_s, folder)

    def model(self, unit: "UnitSubsystem", membership: Membership) -> FuzzyModel | None:
        """A unit's saved model, if it has one."""
        if unit.name not in self.models:
            return None
        return self.models[unit.name].model(membership, *unit.variable_names, self.period_s)

    def _refuse_what_needs_sumo(self, settings: Settings) -> None:
        if settings.controller not in FUZZY_CONTROLLERS:
            raise InputError(
                f"{self.name}: controller: {settings.controller} is for traffic signals: "
                f"choose one of {', '.join(FUZZY_CONTROLLERS)}"
            )
        given, usual = (
            each.model_dump(include={"gui", "traffic", "signals", "simulation"})
            for each in (settings, Settings())
        )
        keys = ["gui"] * given.pop("gui") + ["rules"] * (settings.rules != "free")
        keys += [
            f"{at}.{key}" for at in given for key in given[at] if given[at][key] != usual[at][key]
        ]
        for key in keys:
            if key != "simulation.duration_s":
                raise InputError(f"{self.name}: {key}: is for SUMO scenarios: leave it out")


@lru_cache(maxsize=4)
def _domain(layout_json: str) -> "OdeDomain":
    """Kept outside the layout, which has to be sent to other processes."""
    # SciPy's integrators take long to load, and a traffic run does without them.
    from ode_plants.domain import OdeDomain

    layout = PlantLayout.model_validate_json(layout_json)
    reads = {name: saved.columns for name, saved in layout.models.items()}
    domain = OdeDomain(load_plant(layout.source), layout.model, reads)
    if tuple(domain.names) != layout.units:
        raise InputError(f"{layout.source}: units: have changed since the run began: restore them")
    return domain


def survey_plant(source: PlantSource, settings: Settings) -> PlantLayout:
    """Try all of a plant's functions, so that its mistakes show before anything is written."""
    from ode_plants.symbols import check_on_symbols

    plant = load_plant(source)
    files: dict[str, tuple[str, SavedModel]] = {}
    for file in settings.model_files:
        saved = read_model(file)
        units = [each for each in plant.units if saved.describes([x.name for x in each.states])]
        if not units:
            raise InputError(
                f"{file}: states: {', '.join(saved.states)} are not all the states of any unit "
                f"of {plant.name}: identify with --states as `fuzzy-mpc inspect` lists them"
            )
        files |= {unit.name: (file, saved) for unit in units}
    for each in plant.units:
        if plant.rates is None and each.name not in files:
            raise InputError(
                f"{source}: {each.name}: has no model, and rates is None: give rough rates, or a "
                f"--model from `identify --states {','.join(x.name for x in each.states)}`"
            )
    layout = PlantLayout(
        source=source,
        title=plant.name,
        units=tuple(unit.name for unit in plant.units),
        period_s=plant.period_s,
        models={name: saved for name, (_, saved) in files.items()},
    )
    check_on_symbols(layout.domain)
    for name, unit in layout.domain.subsystems.items():
        try:
            layout.model(unit, settings.agent.membership)
        except InputError as error:
            raise InputError(f"{files[name][0]}: {name}: {error}") from error
        unit.initial_controller(settings.agent.membership)
    return layout
