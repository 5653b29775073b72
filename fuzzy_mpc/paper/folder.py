"""Do what is missing of the paper's study in a folder, and write its files."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from fuzzy_agents.arrays import Array
from fuzzy_mpc.paper.control import Control, plan_jobs
from fuzzy_mpc.paper.modelling import CASES, Modelling, fit_case
from fuzzy_mpc.paper.study import FORMAT_VERSION, Study
from fuzzy_mpc.run.run import REPORT_FILE
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage import folder as folders
from fuzzy_mpc.storage.files import write_json
from fuzzy_mpc.storage.tables import write_csv
from fuzzy_mpc.study.plan import RUNS_FOLDER
from fuzzy_mpc.study.pool import run_jobs, summaries
from fuzzy_mpc.terminal.progress import progress_bar

_MARK_FILE = "study.json"
_RESULTS_FILE = "results.json"
_DATA_FOLDER = "cycles"
_RESULTS = (_RESULTS_FILE, REPORT_FILE, _DATA_FOLDER)
_FILES = (*_RESULTS, RUNS_FOLDER, _MARK_FILE)


def complete_study(
    folder: Path,
    settings: Settings,
    seeds: range,
    demands: Sequence[str],
    cycles: int,
    workers: int | None,
) -> Study | None:
    """The study, or None if Ctrl-C cut it short."""
    with folders.reserved(folder):
        with folders.continuing(folder, _FILES, _MARK_FILE, {"format_version": FORMAT_VERSION}):
            jobs = plan_jobs(folder, settings, demands, seeds)
        if not run_jobs([job for row in jobs.values() for job in row], workers):
            return None
        control = Control({cell: summaries(row) for cell, row in jobs.items()})
        data = _record(cycles, seeds)
        fits = {case: [fit_case(columns, case) for columns in data.values()] for case in CASES}
        study = Study(settings, seeds, Modelling(cycles, fits), control)
        _write(folder, study, data)
    return study


def _record(cycles: int, seeds: Sequence[int]) -> dict[int, dict[str, Array]]:
    # SUMO takes long to load, and bad input is refused without it.
    from fuzzy_mpc.paper.excitation import record_cycles

    print(f"Simulating {cycles} cycles to identify from, for each seed", file=sys.stderr)
    data = {}
    with progress_bar("modelling") as update:
        for seed in seeds:
            data[seed] = record_cycles(cycles, seed)
            update(len(data) / len(seeds), f"seed {seed}")
    return data


def _write(folder: Path, study: Study, data: Mapping[int, Mapping[str, Array]]) -> None:
    # Matplotlib loads only once there is something to draw.
    from fuzzy_mpc.paper.page import write_paper_page

    if place := folders.set_aside(folder, _RESULTS):
        print(f"The results before are now in {folder / place}")
    write_json(folder / _RESULTS_FILE, study.record())
    (folder / _DATA_FOLDER).mkdir()
    for seed, columns in data.items():
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        records = [dict(zip(columns, row, strict=True)) for row in rows]
        write_csv(folder / _DATA_FOLDER / f"seed-{seed}.csv", records)
    write_paper_page(folder / REPORT_FILE, study)
