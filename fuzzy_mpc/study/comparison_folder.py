"""A comparison's folder: the runs that it plans there, and the tables that it writes."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import naming
from fuzzy_mpc.plants.ode import survey_plant
from fuzzy_mpc.run.run import REPORT_FILE
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage import folder as folders
from fuzzy_mpc.storage.files import write_json
from fuzzy_mpc.storage.tables import write_csv
from fuzzy_mpc.study.before_after import BeforeAfter
from fuzzy_mpc.study.comparison import Comparison, PlantComparison, TrafficComparison
from fuzzy_mpc.study.plan import RUNS_FOLDER, AnyJob, Job, Planner
from fuzzy_mpc.study.roads import read_roads
from fuzzy_mpc.study.spreadsheets import approach_rows, class_rows, mean_rows, signal_rows
from fuzzy_mpc.study.worth import Valuation
from ode_plants.loading import find_plant, names_a_plant

FORMAT_VERSION = 1
_INDEX_FILE = "comparison.json"
_MEANS_FILE = "comparison.csv"
_RUNS_FILE = "runs.csv"
_DETAILS = {"signals.csv": signal_rows, "approaches.csv": approach_rows, "classes.csv": class_rows}
_TABLES = (REPORT_FILE, _MEANS_FILE, _RUNS_FILE, *_DETAILS)
_FILES = (*_TABLES, RUNS_FOLDER, _INDEX_FILE)

Comparisons = Sequence[Comparison[Any, Any]]


def plan_comparisons(
    folder: Path,
    scenarios: Sequence[str],
    options: Mapping[str, Settings],
    seeds: Sequence[int],
    scales: Sequence[float] = (),
    sources: Mapping[str, str] | None = None,
) -> Comparisons:
    """Check all input and lay out the runs. On bad input a new folder stays as it was.

    `sources` has, for messages, the files that each option's settings come from.
    """
    planner, scenarios = Planner(folder, by_junction=True), list(dict.fromkeys(scenarios))
    empty = {"format_version": FORMAT_VERSION, "runs": []}
    with folders.continuing(folder, _FILES, _INDEX_FILE, empty):
        plants = [each for each in scenarios if names_a_plant(each)]
        if plants and plants != scenarios:
            raise InputError(
                f"{plants[0]}: has a cost, where traffic has a delay: compare it apart"
            )
        planned: dict[str, Comparisons] = {
            each: [_plan_plant(planner, each, options, seeds)]
            if plants
            else _plan_traffic(planner, each, options, seeds, scales, sources or {})
            for each in scenarios
        }
    names = [first.name for first, *_ in planned.values()]
    return [
        replace(each, name=scenario) if names.count(each.name) > 1 else each
        for scenario, comparisons in planned.items()
        for each in comparisons
    ]


def _plan_plant(
    planner: Planner, scenario: str, options: Mapping[str, Settings], seeds: Sequence[int]
) -> PlantComparison:
    plant = find_plant(scenario)
    # A variant may start from other models, which are part of the layout.
    firsts = {each.model_files: each for each in reversed(list(options.values()))}
    layouts = {files: survey_plant(plant, each) for files, each in firsts.items()}
    jobs = {
        name: planner.plant_jobs(layouts[each.model_files], each, seeds)
        for name, each in options.items()
    }
    return PlantComparison(next(iter(layouts.values())).name, jobs)


def _plan_traffic(
    planner: Planner,
    scenario: str,
    options: Mapping[str, Settings],
    seeds: Sequence[int],
    scales: Sequence[float],
    sources: Mapping[str, str],
) -> list[TrafficComparison]:
    """One comparison for each scale of the demand."""

    def row_of(name: str, scaled: Mapping[str, float]) -> list[Job]:
        with naming(sources.get(name)):
            return planner.jobs(scenario, options[name].changed(scaled), seeds)

    planned = [
        {name: row_of(name, scaled) for name in options}
        for scaled in [{"simulation.demand_scale": scale} for scale in scales] or [{}]
    ]
    layout = next(iter(planned[0].values()))[0].layout
    roads = read_roads(layout.scenario.net_file, {junction.id for junction in layout.junctions})
    edges = tuple(sorted({edge for chain in roads.corridors for edge in chain.starts_m}))
    for row in (row for jobs in planned for row in jobs.values()):
        row[0] = replace(row[0], watched_edges=edges)
    return [TrafficComparison(layout.name, jobs, roads) for jobs in planned]


def all_jobs(comparisons: Comparisons) -> list[AnyJob]:
    """In the order of runs.csv."""
    return [job for each in comparisons for row in each.jobs.values() for job in row]


def write_tables(
    folder: Path, comparisons: Comparisons, studies: Sequence[BeforeAfter], valuation: Valuation
) -> str | None:
    """Returns the place in `folder` to which the tables of another comparison have moved."""
    runs = [str(job.folder.relative_to(folder.absolute())) for job in all_jobs(comparisons)]
    index = {"format_version": FORMAT_VERSION, "runs": runs}
    index |= {"rows": list(comparisons[0].jobs), "valuation": valuation._asdict()}
    index["before"] = studies[0].before if studies else None
    try:
        is_repeat = json.loads((folder / _INDEX_FILE).read_bytes()) == index
    except ValueError:
        is_repeat = False
    earlier = None if is_repeat else folders.set_aside(folder, _TABLES)
    write_json(folder / _INDEX_FILE, index)
    means = [row for study in studies for row in mean_rows(study, valuation)]
    means = means or [each.record(name) for each in comparisons for name in each.figures]
    write_csv(folder / _MEANS_FILE, means)
    for name, rows_of in _DETAILS.items():
        if rows := [row for study in studies for row in rows_of(study)]:
            write_csv(folder / name, rows)
    write_csv(folder / _RUNS_FILE, [row for each in comparisons for row in each.run_records()])
    return earlier
