"""`fuzzy-mpc identify`."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fuzzy_agents.errors import InputError
from fuzzy_mpc.identify.findings import Finding
from fuzzy_mpc.identify.fitting import fit_models
from fuzzy_mpc.identify.roles import ROLES, Choices, steps_of
from fuzzy_mpc.identify.table import read_table
from fuzzy_mpc.storage import folder as folders
from fuzzy_mpc.storage.files import write_json
from fuzzy_mpc.storage.saved_model import MEMBERSHIPS

FORMAT_VERSION = 1
_RESULTS_FILE = "results.json"
_REPORT_FILE = "report.html"
_MODEL_FILE = "model.json"
_AGENTS_FILE = "agents.json"
_FILES = (_MODEL_FILE, _AGENTS_FILE, _REPORT_FILE, _RESULTS_FILE)
_BAG_SUFFIXES = {".mcap", ".db3"}
_COLUMN_FLAGS = (*ROLES, "time", "ignore")


class _Outcome(NamedTuple):
    findings: list[Finding]
    notes: list[str]
    file: str
    save: Callable[[Path], None]
    usage: str
    """How to start agents from that file, which stands for `{}`."""


def execute(arguments: Namespace) -> int:
    """Read the data, fit the models, and write them with their comparison."""
    folder = arguments.out
    with folders.reserved(folder):
        present = folders.check_ours(folder, _FILES, _RESULTS_FILE)
        outcome = _from_bag(arguments) if _is_bag(arguments.data) else _from_table(arguments)
        earlier = folders.set_aside(folder, present)
        try:
            _write(folder, arguments.data, outcome)
        except BaseException:
            folders.put_back(folder, _FILES, earlier)
            raise
    print(*outcome.notes, sep="\n", end="\n\n")
    for finding in outcome.findings:
        print(finding.text(), end="\n\n")
    print("Errors are one step ahead. The score is their mean as a share of those of no change.")
    if earlier is not None:
        print(f"The results before are now in {folder / earlier}")
    print(f"Model: {outcome.usage.format(folder / outcome.file)}")
    print(f"Report: {(folder / _REPORT_FILE).absolute()}")
    return 0


def _is_bag(path: Path) -> bool:
    """Told without the bag reader, which takes long to load."""
    return path.is_dir() or path.name == "metadata.yaml" or bool(_BAG_SUFFIXES & {*path.suffixes})


def _from_bag(arguments: Namespace) -> _Outcome:
    from fuzzy_mpc.bag.reader import Bag
    from fuzzy_mpc.identify.recorded import fit_recorded
    from fuzzy_mpc.storage.saved_agents import write_agents

    for flag in _COLUMN_FLAGS:
        if getattr(arguments, flag):
            raise InputError(f"{arguments.data}: --{flag}: a bag has no columns: leave it out")
    settings, findings, rule_bases, notes = fit_recorded(Bag(arguments.data), arguments.scenario)
    return _Outcome(
        findings,
        notes,
        _AGENTS_FILE,
        lambda path: write_agents(path, settings, rule_bases),
        "fuzzy-mpc run SCENARIO --agents {}",
    )


def _from_table(arguments: Namespace) -> _Outcome:
    named = {flag: getattr(arguments, flag) for flag in _COLUMN_FLAGS}
    decimal = None if arguments.decimal == "auto" else arguments.decimal
    steps, notes = steps_of(read_table(arguments.data), Choices(named, decimal))
    notes += [
        f"{role.capitalize()} (--{role}): {', '.join(getattr(steps, role)) or 'none'}."
        for role in ROLES
    ]
    validation, saved = fit_models(steps)
    rules: dict[str, list[str]] = {
        membership: [
            sentence
            for state, fitted in zip(saved.states, saved.rule_bases, strict=True)
            for sentence in fitted.rule_base(membership, state, saved.columns).sentences()
        ]
        for membership in MEMBERSHIPS
    }
    return _Outcome(
        [Finding(arguments.data.name, validation, rules)],
        notes,
        _MODEL_FILE,
        lambda path: write_json(path, saved.model_dump(mode="json")),
        "fuzzy-mpc run PLANT --model {}",
    )


def _write(folder: Path, data: Path, outcome: _Outcome) -> None:
    # Matplotlib loads only once there is something to draw.
    from fuzzy_mpc.identify.page import write_identify_page

    results = {
        "format_version": FORMAT_VERSION,
        "data": str(data),
        "assumed": outcome.notes,
        "series": [finding.record() for finding in outcome.findings],
    }
    write_json(folder / _RESULTS_FILE, results)
    outcome.save(folder / outcome.file)
    usage = outcome.usage.format(outcome.file)
    write_identify_page(folder / _REPORT_FILE, data, outcome.findings, outcome.notes, usage)
