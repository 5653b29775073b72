"""A comparison's folder: the runs that it plans there, and the tables that it writes."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fuzzy_agents.errors import InputError
from fuzzy_mpc.plants.ode import survey_plant
from fuzzy_mpc.run.run import REPORT_FILE
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage import folder as folders
from fuzzy_mpc.storage.files import write_json
from fuzzy_mpc.storage.tables import write_csv
from fuzzy_mpc.study.comparison import Comparison, PlantComparison, TrafficComparison
from fuzzy_mpc.study.plan import RUNS_FOLDER, AnyJob, Planner
from fuzzy_mpc.study.roads import read_roads
from ode_plants.loading import find_plant, names_a_plant

FORMAT_VERSION = 1
_INDEX_FILE = "comparison.json"
_MEANS_FILE = "comparison.csv"
_RUNS_FILE = "runs.csv"
_TABLES = (REPORT_FILE, _MEANS_FILE, _RUNS_FILE)
_FILES = (*_TABLES, RUNS_FOLDER, _INDEX_FILE)

Comparisons = Sequence[Comparison[Any, Any]]


def plan_comparisons(
    folder: Path,
    scenarios: Sequence[str],
    settings: Settings,
    controllers: Sequence[str],
    seeds: Sequence[int],
) -> Comparisons:
    """Check all input and lay out the runs. On bad input a new folder stays as it was."""
    planner, scenarios = Planner(folder), list(dict.fromkeys(scenarios))
    variants = {name: settings.changed({"controller": name}) for name in controllers}
    empty = {"format_version": FORMAT_VERSION, "runs": []}
    with folders.continuing(folder, _FILES, _INDEX_FILE, empty):
        plants = [each for each in scenarios if names_a_plant(each)]
        if plants and plants != scenarios:
            raise InputError(
                f"{plants[0]}: has a cost, where traffic has a delay: compare it apart"
            )
        plan = _plan_plant if plants else _plan_traffic
        planned = {each: plan(planner, each, variants, seeds) for each in scenarios}
    names = [each.name for each in planned.values()]
    return [
        replace(each, name=scenario) if names.count(each.name) > 1 else each
        for scenario, each in planned.items()
    ]


def _plan_plant(
    planner: Planner, scenario: str, variants: dict[str, Settings], seeds: Sequence[int]
) -> PlantComparison:
    layout = survey_plant(find_plant(scenario), next(iter(variants.values())))
    jobs = {name: planner.plant_jobs(layout, each, seeds) for name, each in variants.items()}
    return PlantComparison(layout.name, jobs)


def _plan_traffic(
    planner: Planner, scenario: str, variants: dict[str, Settings], seeds: Sequence[int]
) -> TrafficComparison:
    jobs = {name: planner.jobs(scenario, each, seeds) for name, each in variants.items()}
    layout = next(iter(jobs.values()))[0].layout
    roads = read_roads(layout.scenario.net_file, {junction.id for junction in layout.junctions})
    edges = tuple(sorted({edge for chain in roads.corridors for edge in chain.starts_m}))
    for row in jobs.values():
        row[0] = replace(row[0], watched_edges=edges)
    return TrafficComparison(layout.name, jobs, roads)


def all_jobs(comparisons: Comparisons) -> list[AnyJob]:
    """In the order of runs.csv."""
    return [job for each in comparisons for row in each.jobs.values() for job in row]


def write_tables(folder: Path, comparisons: Comparisons) -> str | None:
    """Returns the place in `folder` to which the tables of another comparison have moved."""
    runs = [str(job.folder.relative_to(folder.absolute())) for job in all_jobs(comparisons)]
    index = {"format_version": FORMAT_VERSION, "runs": runs}
    try:
        is_repeat = json.loads((folder / _INDEX_FILE).read_bytes()) == index
    except ValueError:
        is_repeat = False
    earlier = None if is_repeat else folders.set_aside(folder, _TABLES)
    write_json(folder / _INDEX_FILE, index)
    write_csv(
        folder / _MEANS_FILE, [each.record(name) for each in comparisons for name in each.figures]
    )
    write_csv(folder / _RUNS_FILE, [row for each in comparisons for row in each.run_records()])
    return earlier
