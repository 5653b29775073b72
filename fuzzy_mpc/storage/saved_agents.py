"""agents.json: the agents' rule bases as a run left them, to start the next run from."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from pydantic import Field

from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import RuleParameters
from fuzzy_agents.settings import Membership, Strict
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, Settings
from fuzzy_mpc.storage.files import read_saved, write_json
from signal_control.settings import Timing

FORMAT_VERSION = 1
_MEND = "give the agents.json of an earlier run"


class SavedRuleBase(Strict):
    """One rule base's numbers, in agents.json and in an agent's state."""

    name: str
    antecedents: tuple[float, ...]
    consequents: tuple[float, ...]

    def parameters(self) -> RuleParameters:
        """As `Agent.restore` takes them."""
        return RuleParameters(self.name, np.array(self.antecedents), np.array(self.consequents))


def as_saved(rule_bases: Sequence[RuleParameters]) -> list[dict[str, object]]:
    """The JSON form of `SavedRuleBase`s."""
    return [
        {
            "name": base.name,
            "antecedents": np.ravel(base.antecedents).tolist(),
            "consequents": np.ravel(base.consequents).tolist(),
        }
        for base in rule_bases
    ]


class SavedAgents(Strict):
    """Each agent's parameters, with the two settings that give them their meaning."""

    format_version: int = Field(ge=1, le=FORMAT_VERSION)
    membership: Membership
    timing: Timing
    agents: dict[str, tuple[SavedRuleBase, ...]]

    def rule_bases(self, name: str) -> list[RuleParameters]:
        """One agent's parameters."""
        return [saved.parameters() for saved in self.agents[name]]

    def check(self, path: Path, settings: Settings, names: Sequence[str]) -> None:
        """Raise InputError unless these agents suit the settings and the signals."""
        if settings.controller not in FUZZY_CONTROLLERS:
            raise InputError(
                f"{path}: --agents: controller {settings.controller} has no rule bases: "
                f"leave the file out, or choose one of {', '.join(FUZZY_CONTROLLERS)}"
            )
        for key, saved, wanted in (
            ("membership", self.membership, settings.agent.membership),
            ("timing", self.timing, settings.traffic.timing),
        ):
            if saved != wanted:
                raise InputError(
                    f"{path}: {key}: the agents were saved with {saved}, but this run uses "
                    f"{wanted}: add --{key} {saved}"
                )
        for name in sorted(set(names) ^ set(self.agents)):
            fault = "has no saved agent" if name in names else "is not controlled in this run"
            raise InputError(
                f"{path}: agents: signal {name!r} {fault}: "
                "give agents saved on the same network, with the same signals controlled"
            )


def read_agents(path: Path) -> SavedAgents:
    """Read an agents.json, or raise InputError."""
    return read_saved(path, SavedAgents, "agents", FORMAT_VERSION, _MEND)


def write_agents(
    path: Path, settings: Settings, rule_bases: Mapping[str, Sequence[RuleParameters]]
) -> None:
    """Save the parameters of each agent, by its name."""
    content = {
        "format_version": FORMAT_VERSION,
        "membership": settings.agent.membership,
        "timing": settings.traffic.timing,
        "agents": {name: as_saved(rule_bases[name]) for name in sorted(rule_bases)},
    }
    write_json(path, content, indent=None)
