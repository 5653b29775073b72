"""The four tanks under each controller: `python -m benchmarks.plants` writes docs/plants.md."""

from argparse import ArgumentParser
from pathlib import Path

from benchmarks.script import publish, run_script
from fuzzy_mpc.cli import INTERRUPTED
from fuzzy_mpc.commands import count

SEEDS = 3
_NEVER = 10**6
VARIANTS = {
    "`coordinated`": {},
    "`decentralized`": {"controller": "decentralized"},
    "`untuned`": {"controller": "untuned"},
    "`decentralized`, tuned as boldly as other plants": {
        "controller": "decentralized",
        "coordinator.inertia_weight": 0.1,
    },
    "`coordinated`, triggered identification only": {"agent.identify_every": _NEVER},
    "`coordinated`, regular identification only": {"agent.error_threshold": _NEVER},
    "`coordinated`, no identification": {
        "agent.identify_every": _NEVER,
        "agent.error_threshold": _NEVER,
    },
}


def main() -> int:
    """Do the runs that are missing, print the table, and put it into the docs."""
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("results/benchmark-plants"))
    parser.add_argument("--seeds", type=count, default=SEEDS)
    parser.add_argument("--jobs", type=count, help="default: one per core")
    options = parser.parse_args()
    from fuzzy_mpc.plants.ode import survey_plant
    from fuzzy_mpc.settings import Settings
    from fuzzy_mpc.storage.folder import reserved
    from fuzzy_mpc.storage.tables import markdown_table
    from fuzzy_mpc.study.comparison import PlantComparison
    from fuzzy_mpc.study.plan import Planner
    from fuzzy_mpc.study.pool import run_jobs
    from ode_plants.loading import find_plant

    layout, seeds = survey_plant(find_plant("tanks"), Settings()), range(1, options.seeds + 1)
    with reserved(options.out):
        jobs = {
            name: Planner(options.out).plant_jobs(layout, Settings().changed(changes), seeds)
            for name, changes in VARIANTS.items()
        }
        if not run_jobs([job for row in jobs.values() for job in row], options.jobs):
            return INTERRUPTED
        table = markdown_table(PlantComparison("Controller", jobs).rows())
    over = f"Means of seeds 1 to {len(seeds)}, with 95 % intervals" if seeds[1:] else "Seed 1"
    text = (
        f"{table}\n\n{over}, from `python -m benchmarks.plants --seeds {len(seeds)}`. "
        "The ratio is the first row's cost over that row's."
    )
    print(text)
    publish("plants.md", "plants", text)
    return 0


if __name__ == "__main__":
    run_script(main)
