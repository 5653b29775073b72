"""Traffic signals behind the two layers' `Domain` protocol."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np

from fuzzy_agents.domain import Controller
from fuzzy_agents.settings import AgentSettings, Strict
from fuzzy_agents.wire import WireLayout
from mpc_coordinator.coordinator import Adviser, Advisers
from mpc_coordinator.foresight import Foresight
from mpc_coordinator.settings import CoordinatorSettings
from signal_control.agent import AdaptiveAgent, SplitAgent
from signal_control.junction import Junction
from signal_control.look_ahead.adviser import RollOuts
from signal_control.look_ahead.agent import LookingAgent
from signal_control.look_ahead.turns import Turn, turns
from signal_control.model.subsystem import SignalSubsystem
from signal_control.peers.greedy import MaxPressure, MaxWave
from signal_control.platoons.agent import PlatoonAgent
from signal_control.platoons.coupling import Coupling
from signal_control.retuning.marginal_costs import MarginalCosts
from signal_control.retuning.rule_search import RuleSearch
from signal_control.retuning.spillback import Spillback
from signal_control.settings import TrafficSettings
from signal_control.split.progression import Progression
from signal_control.wire import signal_layout


class TrafficDescription(Strict):
    """All that agents and coordinator know of a network before it runs."""

    junctions: tuple[Junction, ...]
    settings: TrafficSettings = TrafficSettings()
    agents: Literal["fuzzy", "max-pressure", "max-wave"] = "fuzzy"


class TrafficDomain:
    """One subsystem for each controlled signal."""

    def __init__(self, description: Mapping[str, Any]) -> None:
        self._description = TrafficDescription.model_validate(description)
        self._junctions = {junction.id: junction for junction in self._description.junctions}
        traffic = self._description.settings
        junctions, control = self._description.junctions, traffic.control
        is_adaptive = traffic.timing == "adaptive"
        # The roll-outs do not know a ring-and-barrier controller's rules.
        has_rings = [bool(junction.staging.successors) for junction in junctions]
        futures = control.look_ahead.futures + control.retuning.futures
        self._rolls_out = is_adaptive and not any(has_rings) and futures > 0
        has_platoons = control.platoons.weight > 0.0 and any(each.fed.any() for each in junctions)
        self._couples = is_adaptive and all(has_rings) and has_platoons
        self.looks_ahead = self._rolls_out or self._couples

    @property
    def names(self) -> Sequence[str]:
        """The signals' ids."""
        return list(self._junctions)

    def subsystem(self, name: str) -> SignalSubsystem:
        """The variables, prior model, cost and constraints of one signal."""
        return SignalSubsystem(self._junctions[name], self._junctions, self._description.settings)

    def wire_layout(self, name: str) -> WireLayout:
        """The entries of one signal's measurements and commands."""
        return signal_layout(self._junctions[name], self._description.settings.period_s)

    def controller(self, name: str, settings: AgentSettings) -> Controller:
        """A fresh agent for one signal."""
        traffic = self._description.settings
        if self._description.agents == "max-pressure":
            return MaxPressure(self.subsystem(name))
        if self._description.agents == "max-wave":
            return MaxWave(self.subsystem(name))
        if self._couples:
            return PlatoonAgent(self.subsystem(name), settings)
        if self._rolls_out:
            return LookingAgent(self.subsystem(name), settings, self._turns[name])
        kind = AdaptiveAgent if traffic.timing == "adaptive" else SplitAgent
        return kind(self.subsystem(name), settings)

    @cached_property
    def _turns(self) -> dict[str, Turn]:
        own = self._description.settings.control.look_ahead
        return turns(self._description.junctions, own.most_signals)

    def adviser(
        self, settings: CoordinatorSettings, agents: AgentSettings
    ) -> Adviser[SignalSubsystem]:
        """The part of the top layer that only traffic has."""
        traffic = self._description.settings
        if traffic.timing == "adaptive":
            spillback = Spillback(traffic.control)
            if not self._rolls_out:
                return spillback
            search = RuleSearch(self._junctions, traffic.control, settings, agents.membership)
            return Advisers(spillback, MarginalCosts(settings.horizon), search)
        if traffic.cycle_s is not None:
            return Progression(np.array([traffic.cycle_s]), traffic.control.offsets)
        return Progression(np.arange(20.0, traffic.max_cycle_s + 1.0, 4.0), traffic.control.offsets)

    def foresight(self, names: Sequence[str], integrated: bool, agents: AgentSettings) -> Foresight:
        """The roll-outs of one region, or the coupling of its ring controllers."""
        traffic = self._description.settings
        junctions = [self._junctions[name] for name in names]
        if self._couples:
            return Coupling(junctions, traffic.control, integrated)
        return RollOuts(junctions, traffic.control, agents.membership, integrated)
