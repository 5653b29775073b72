"""The runs that a study needs, each in a folder named after all that decides its result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from fuzzy_mpc.plants.layout import BaseLayout
from fuzzy_mpc.plants.ode import PlantLayout
from fuzzy_mpc.plants.traffic import Layout, survey
from fuzzy_mpc.results.ode import PlantSummary
from fuzzy_mpc.results.summary import RunFigures
from fuzzy_mpc.results.traffic import Summary
from fuzzy_mpc.run.run import SUMMARY_FILE, TRAJECTORIES_FILE, Run, read_saved_agents
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, Settings
from fuzzy_mpc.study.fingerprint import plant_run_digest, run_digest, scenario_digest
from ode_plants.loading import code_digest

RUNS_FOLDER = "runs"
_UNWATCHED = {"transport": "direct", "gui": False, "realtime": None, "record": False}

LayoutT = TypeVar("LayoutT", bound=BaseLayout)
SummaryT = TypeVar("SummaryT", bound=RunFigures)


@dataclass(frozen=True)
class BaseJob(Generic[LayoutT, SummaryT]):
    """One run of a study."""

    scenario: str
    layout: LayoutT
    summary_type: type[SummaryT]
    settings: Settings
    folder: Path
    watched_edges: tuple[str, ...] | None = None
    """The edges on which to record trajectories, if this run is to."""

    def result(self) -> SummaryT | None:
        """The run's summary, if it has been run to its end."""
        if self.watched_edges is not None and not (self.folder / TRAJECTORIES_FILE).exists():
            return None
        try:
            summary = self.summary_type.model_validate_json(
                (self.folder / SUMMARY_FILE).read_bytes()
            )
        except (OSError, ValueError):
            return None
        return summary if summary.complete else None


Job = BaseJob[Layout, Summary]
AnyJob = BaseJob[Any, Any]


def _folder_name(name: str) -> str:
    """A scenario's name, made safe for any file system."""
    return re.sub(r"[^\w-]", "_", name, flags=re.ASCII)[:60] or "_"


class Planner:
    """Checks each scenario once, and lays out its runs below `folder`.

    Only with `by_junction` may SUMO spend time on the outputs behind the figures by junction.
    """

    def __init__(self, folder: Path, *, by_junction: bool = False) -> None:
        self._by_junction = by_junction
        self._folder = folder.absolute() / RUNS_FOLDER
        self._surveys: dict[tuple[str | bool, ...], tuple[Layout, str]] = {}

    def jobs(self, scenario: str, settings: Settings, seeds: Sequence[int]) -> list[Job]:
        """One job per seed, on the direct transport and with teleporting off."""
        settings = settings.changed(
            {**_UNWATCHED, "simulation.teleport_s": 0, "simulation.attach_port": None}
        )
        if not self._by_junction:
            settings = settings.changed({"simulation.measure_junctions": False})
        if settings.controller not in FUZZY_CONTROLLERS:
            settings = settings.changed({"agents_file": None})
        home = self._folder / _folder_name(Path(scenario).stem)
        limits = settings.signals.model_dump_json(), settings.simulation.model_dump_json()
        key = (scenario, *limits, settings.controller == "retimed")
        if key not in self._surveys:
            layout = survey(scenario, settings, home)
            self._surveys[key] = layout, scenario_digest(layout.scenario)
        layout, digest = self._surveys[key]
        layout.check_names(settings)
        Run(home, settings, layout, read_saved_agents(settings)).check_saved_agents()
        folder = home / f"{settings.controller}-{run_digest(digest, settings)}"
        return _seeded(BaseJob(scenario, layout, Summary, settings, folder), seeds)

    def plant_jobs(
        self, layout: PlantLayout, settings: Settings, seeds: Sequence[int]
    ) -> list[BaseJob[PlantLayout, PlantSummary]]:
        """One job per seed, for a plant that equations describe."""
        settings = layout.adapt(settings.changed(_UNWATCHED))
        home = self._folder / _folder_name(layout.name)
        Run(home, settings, layout, read_saved_agents(settings)).check_saved_agents()
        digest = plant_run_digest(code_digest(layout.source), settings)
        folder = home / f"{settings.controller}-{digest}"
        return _seeded(BaseJob("", layout, PlantSummary, settings, folder), seeds)


def _seeded(
    job: BaseJob[LayoutT, SummaryT], seeds: Sequence[int]
) -> list[BaseJob[LayoutT, SummaryT]]:
    return [
        replace(
            job, settings=job.settings.changed({"seed": seed}), folder=job.folder / f"seed-{seed}"
        )
        for seed in seeds
    ]
