"""The agents' rules as sentences, at a run's start and at its end."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from fuzzy_mpc.run.run import AGENTS_FILE, Run
from fuzzy_mpc.storage.saved_agents import read_agents


def rule_changes(run: Run, subsystems: Sequence[str]) -> dict[str, list[dict[str, Any]]]:
    """The rule bases of those subsystems that have agents, as the macro `rule_bases` shows them."""
    names = [name for name in subsystems if name in run.names]
    saved = run.folder / AGENTS_FILE
    ended = replace(run, saved_agents=read_agents(saved)) if saved.exists() else run
    initial, final = run.make_controllers(names), ended.make_controllers(names)
    return {name: _paired(initial[name].sentences(), final[name].sentences()) for name in names}


def _paired(
    initial: Mapping[str, Sequence[str]], final: Mapping[str, Sequence[str]]
) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "initial": sentences,
            "final": final[name],
            "changed": sum(sentence not in sentences for sentence in final[name]),
        }
        for name, sentences in initial.items()
    ]
