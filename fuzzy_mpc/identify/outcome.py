"""Fit the models on a table or a bag, and write them with their comparison."""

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
REPORT_FILE = "report.html"
_MODEL_FILE = "model.json"
_AGENTS_FILE = "agents.json"
_FILES = (_MODEL_FILE, _AGENTS_FILE, REPORT_FILE, _RESULTS_FILE)
_BAG_SUFFIXES = {".mcap", ".db3"}


class Outcome(NamedTuple):
    """What was found, and the file that holds the models."""

    findings: list[Finding]
    notes: list[str]
    file: str
    save: Callable[[Path], None]
    usage: str
    """How to start agents from that file, which stands for `{}`."""


def identify(
    data: Path, folder: Path, choices: Choices, scenario: str | None
) -> tuple[Outcome, str | None]:
    """Returns the outcome, and where in `folder` the results before now are."""
    with folders.reserved(folder):
        folders.check_ours(folder, _FILES, _RESULTS_FILE)
        outcome = (
            _from_bag(data, choices, scenario) if _is_bag(data) else _from_table(data, choices)
        )
        with folders.replacing(folder, _FILES, _RESULTS_FILE) as earlier:
            _write(folder, data, outcome)
    return outcome, earlier


def _is_bag(path: Path) -> bool:
    """Told without the bag reader, which takes long to load."""
    return path.is_dir() or path.name == "metadata.yaml" or bool(_BAG_SUFFIXES & {*path.suffixes})


def _from_bag(data: Path, choices: Choices, scenario: str | None) -> Outcome:
    from fuzzy_mpc.bag.reader import Bag
    from fuzzy_mpc.identify.recorded import fit_recorded
    from fuzzy_mpc.storage.saved_agents import write_agents

    for flag, columns in choices.named.items():
        if columns:
            raise InputError(f"{data}: --{flag}: a bag has no columns: leave it out")
    settings, findings, rule_bases, notes = fit_recorded(Bag(data), scenario)
    return Outcome(
        findings,
        notes,
        _AGENTS_FILE,
        lambda path: write_agents(path, settings, rule_bases),
        "fuzzy-mpc run SCENARIO --agents {}",
    )


def _from_table(data: Path, choices: Choices) -> Outcome:
    steps, notes = steps_of(read_table(data), choices)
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
    return Outcome(
        [Finding(data.name, validation, rules)],
        notes,
        _MODEL_FILE,
        lambda path: write_json(path, saved.model_dump(mode="json")),
        "fuzzy-mpc run PLANT --model {}",
    )


def _write(folder: Path, data: Path, outcome: Outcome) -> None:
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
    write_identify_page(folder / REPORT_FILE, data, outcome.findings, outcome.notes, usage)
