"""`fuzzy-mpc compare`."""

import json
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.arguments import CONTROLLERS
from fuzzy_mpc.cli import INTERRUPTED
from fuzzy_mpc.commands.common import naming, settings_from, warn, warn_left_alone
from fuzzy_mpc.plants.ode import survey_plant
from fuzzy_mpc.run.run import REPORT_FILE
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, LARGEST_SEED, Settings
from fuzzy_mpc.storage import folder as folders
from fuzzy_mpc.storage.files import write_json
from fuzzy_mpc.storage.tables import write_csv
from fuzzy_mpc.study.comparison import Comparison
from fuzzy_mpc.study.plan import RUNS_FOLDER, Job, Planner
from fuzzy_mpc.study.plant_comparison import PlantComparison, PlantJob, plant_jobs
from fuzzy_mpc.study.pool import run_jobs, summaries
from fuzzy_mpc.study.roads import read_roads
from ode_plants.loading import find_plant, names_a_plant

FORMAT_VERSION = 1
_INDEX_FILE = "comparison.json"
_MEANS_FILE = "comparison.csv"
_RUNS_FILE = "runs.csv"
_TABLES = (REPORT_FILE, _MEANS_FILE, _RUNS_FILE)
_FILES = (*_TABLES, RUNS_FOLDER, _INDEX_FILE)


def execute(arguments: Namespace) -> int:
    """Check all input, do the runs that are missing, and write the tables and the report."""
    settings, folder = settings_from(arguments), arguments.out
    seeds = range(settings.seed, settings.seed + arguments.seeds)
    if seeds[-1] > LARGEST_SEED:
        raise InputError(f"{arguments.config}: seed: leaves no room for the later seeds: lower it")
    with folders.reserved(folder), naming(arguments.config):
        is_new = not folders.check_ours(folder, _FILES, _INDEX_FILE)
        try:
            if is_new:
                write_json(folder / _INDEX_FILE, {"format_version": FORMAT_VERSION, "runs": []})
            are_plants = _are_plants(arguments.scenarios)
            planned = (_plan_plants if are_plants else _plan)(arguments, settings, seeds)
        except InputError:
            if is_new:
                folders.put_back(folder, _FILES, None)
            raise
        jobs: list[Job | PlantJob] = [
            job for each in planned for row in each.jobs.values() for job in row
        ]
        if not run_jobs(jobs, arguments.jobs):
            warn("interrupted; the finished runs are kept, and the same command goes on from them")
            return INTERRUPTED
        comparisons = [
            replace(each, runs={name: summaries(row) for name, row in each.jobs.items()})
            if isinstance(each, Comparison)
            else each
            for each in planned
        ]
        for comparison in comparisons:
            print(comparison.text(), end="\n\n")
            for warning in comparison.warnings if isinstance(comparison, Comparison) else ():
                warn(f"{comparison.name}, {warning}")
        figure = "total cost" if are_plants else "delay"
        print(
            f"Paired seeds: {len(seeds)}. Means with 95 % intervals. "
            f"The ratio is {arguments.controllers[0]}'s {figure} over the row's."
        )
        _write(folder, comparisons, jobs)
    print(f"Report: {(folder / REPORT_FILE).absolute()}")
    return 0


def _are_plants(scenarios: Sequence[str]) -> bool:
    plants = [each for each in scenarios if names_a_plant(each)]
    if plants and len(plants) < len(scenarios):
        raise InputError(f"{plants[0]}: has a cost, where traffic has a delay: compare it apart")
    return bool(plants)


def _plan_plants(
    arguments: Namespace, settings: Settings, seeds: Sequence[int]
) -> list[PlantComparison]:
    controllers = (
        FUZZY_CONTROLLERS if arguments.controllers is CONTROLLERS else arguments.controllers
    )
    layouts = {each: survey_plant(find_plant(each), settings) for each in arguments.scenarios}
    names = [layout.name for layout in layouts.values()]
    return [
        PlantComparison(
            scenario if names.count(layout.name) > 1 else layout.name,
            layout,
            {
                name: plant_jobs(
                    layout, settings.changed({"controller": name}), seeds, arguments.out
                )
                for name in controllers
            },
        )
        for scenario, layout in layouts.items()
    ]


def _plan(arguments: Namespace, settings: Settings, seeds: Sequence[int]) -> list[Comparison]:
    planner = Planner(arguments.out)
    planned = []
    scenarios = list(dict.fromkeys(arguments.scenarios))
    for scenario in scenarios:
        jobs = {
            name: planner.jobs(scenario, settings.changed({"controller": name}), seeds)
            for name in arguments.controllers
        }
        layout = jobs[arguments.controllers[0]][0].layout
        warn_left_alone(layout)
        signals = {junction.id for junction in layout.network.junctions}
        roads = read_roads(layout.scenario.net_file, signals)
        edges = tuple(sorted({edge for chain in roads.corridors for edge in chain.starts_m}))
        for row in jobs.values():
            row[0] = replace(row[0], watched_edges=edges)
        is_ambiguous = [Path(each).stem for each in scenarios].count(Path(scenario).stem) > 1
        planned.append(Comparison(scenario if is_ambiguous else layout.name, roads, jobs, {}))
    return planned


def _write(
    folder: Path,
    comparisons: Sequence[Comparison | PlantComparison],
    jobs: Sequence[Job | PlantJob],
) -> None:
    # Matplotlib loads only once there is something to draw.
    from fuzzy_mpc.report.comparison_page import write_comparison_page
    from fuzzy_mpc.report.plant_page import write_plant_comparison_page

    runs = [str(job.folder.relative_to(folder.absolute())) for job in jobs]
    index = {"format_version": FORMAT_VERSION, "runs": runs}
    try:
        is_repeat = json.loads((folder / _INDEX_FILE).read_bytes()) == index
    except ValueError:
        is_repeat = False
    tables = [name for name in _TABLES if (folder / name).exists()]
    if not is_repeat and (place := folders.set_aside(folder, tables)):
        print(f"The comparison before is now in {folder / place}")
    write_json(folder / _INDEX_FILE, index)
    write_csv(folder / _MEANS_FILE, [row for each in comparisons for row in each.records()])
    write_csv(folder / _RUNS_FILE, [row for each in comparisons for row in each.run_records()])
    if traffic := [each for each in comparisons if isinstance(each, Comparison)]:
        write_comparison_page(folder / REPORT_FILE, traffic)
    else:
        plants = [each for each in comparisons if isinstance(each, PlantComparison)]
        write_plant_comparison_page(folder / REPORT_FILE, plants)
