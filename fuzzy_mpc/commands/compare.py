"""`fuzzy-mpc compare`."""

from argparse import Namespace

from fuzzy_agents.errors import InputError
from fuzzy_mpc.arguments import CONTROLLERS
from fuzzy_mpc.cli import INTERRUPTED
from fuzzy_mpc.commands.common import naming, settings_from, warn, warn_left_alone
from fuzzy_mpc.run.run import REPORT_FILE
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, LARGEST_SEED
from fuzzy_mpc.storage import folder as folders
from fuzzy_mpc.storage.tables import text_table
from fuzzy_mpc.study.comparison_folder import all_jobs, plan_comparisons, write_tables
from fuzzy_mpc.study.pool import run_jobs
from ode_plants.loading import names_a_plant


def execute(arguments: Namespace) -> int:
    """Check all input, do the runs that are missing, and write the tables and the report."""
    settings, folder = settings_from(arguments), arguments.out
    seeds = range(settings.seed, settings.seed + arguments.seeds)
    if seeds[-1] > LARGEST_SEED:
        raise InputError(f"{arguments.config}: seed: leaves no room for the later seeds: lower it")
    scenarios, controllers = arguments.scenarios, arguments.controllers
    are_plants = names_a_plant(scenarios[0])
    if are_plants and controllers is CONTROLLERS:
        controllers = FUZZY_CONTROLLERS
    with folders.reserved(folder), naming(arguments.config):
        comparisons = plan_comparisons(folder, scenarios, settings, controllers, seeds)
        for comparison in comparisons:
            warn_left_alone(comparison.first_job.layout)
        if not run_jobs(all_jobs(comparisons), arguments.jobs):
            warn("interrupted; the finished runs are kept, and the same command goes on from them")
            return INTERRUPTED
        for comparison in comparisons:
            print(text_table(comparison.rows()), end="\n\n")
            for warning in comparison.warnings:
                warn(f"{comparison.name}, {warning}")
        figure = "total cost" if are_plants else "delay"
        print(
            f"Paired seeds: {len(seeds)}. Means with 95 % intervals. "
            f"The ratio is {controllers[0]}'s {figure} over the row's."
        )
        if earlier := write_tables(folder, comparisons):
            print(f"The comparison before is now in {folder / earlier}")
        # Matplotlib loads only once there is something to draw.
        from fuzzy_mpc.report.comparison_page import write_comparison_page

        write_comparison_page(folder / REPORT_FILE, comparisons)
    print(f"Report: {(folder / REPORT_FILE).absolute()}")
    return 0
