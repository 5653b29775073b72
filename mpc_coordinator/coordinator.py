"""One round of the top layer: look ahead over all agents, then retune each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from time import perf_counter
from typing import Protocol, runtime_checkable

from fuzzy_agents.agent import CONTROLLER
from fuzzy_agents.domain import Domain
from fuzzy_agents.messages import Outcome, Status, Tuning
from fuzzy_agents.settings import AgentSettings
from mpc_coordinator.mpc import IntegratedMpc, Plan, SolveError
from mpc_coordinator.settings import CoordinatorSettings
from mpc_coordinator.snapshot import Snapshot, SnapshotReader
from mpc_coordinator.tuner import Tuner


class Adviser(Protocol):
    """A domain's own part of the top layer."""

    def advise(
        self,
        snapshots: Mapping[str, Snapshot],
        plans: Mapping[str, Plan] | None,
        tunings: Mapping[str, Tuning],
    ) -> Mapping[str, Tuning]:
        """The round's tunings with the domain's own added. `plans` is None when decentralized."""


@runtime_checkable
class Advised(Protocol):
    """A domain that has an adviser."""

    def adviser(self, settings: CoordinatorSettings, agents: AgentSettings) -> Adviser:
        """A fresh adviser, for one coordinator."""


class Coordinator:
    """Answers each round of statuses with tunings. It never commands the plant.

    When `integrated` is false there is no MPC, and each agent is tuned alone.
    """

    def __init__(
        self,
        domain: Domain,
        settings: CoordinatorSettings,
        agent_settings: AgentSettings,
        integrated: bool,
    ) -> None:
        self._settings, self._antecedent_rate = settings, agent_settings.antecedent_rate
        self._readers = {
            name: SnapshotReader(domain.subsystem(name), agent_settings.membership)
            for name in domain.names
        }
        self._mpc = IntegratedMpc(self._readers, settings) if integrated else None
        self._adviser = (
            domain.adviser(settings, agent_settings) if isinstance(domain, Advised) else None
        )

    def round(self, statuses: Sequence[Status]) -> list[Tuning]:
        """One tuning for each status. A request from any agent retunes all of them."""
        started_s = perf_counter()
        if not any(status.wants_tuning for status in statuses):
            return [Tuning(status.subsystem, status.step, Outcome.IDLE) for status in statuses]
        try:
            tuned = self._retune({status.subsystem: status for status in statuses})
            tunings = [tuned[status.subsystem] for status in statuses]
        except SolveError as error:
            tunings = [
                Tuning(status.subsystem, status.step, Outcome.FAILED, str(error))
                for status in statuses
            ]
        return [replace(each, coordination_s=perf_counter() - started_s) for each in tunings]

    def _retune(self, statuses: Mapping[str, Status]) -> Mapping[str, Tuning]:
        odd = sorted(statuses.keys() ^ self._readers.keys())
        if odd:
            raise SolveError(f"the statuses and the plant's subsystems differ in {', '.join(odd)}")
        snapshots = {}
        for name, reader in self._readers.items():
            try:
                snapshots[name] = reader.read(statuses[name])
            except ValueError as error:
                raise SolveError(f"the status of {name} is unusable: {error}") from error
        plans = self._mpc.solve(snapshots) if self._mpc else None
        tunings = {
            name: self._tune(snapshot, plans[name] if plans else None)
            for name, snapshot in snapshots.items()
        }
        return self._adviser.advise(snapshots, plans, tunings) if self._adviser else tunings

    def _tune(self, snapshot: Snapshot, plan: Plan | None) -> Tuning:
        tuning = Tuning(snapshot.status.subsystem, snapshot.status.step, Outcome.KEPT)
        if plan is not None:
            tuning = replace(tuning, optimal_cost=plan.optimal_cost, horizon=len(plan.inputs))
        if not snapshot.subsystem.rules_set_input:
            return tuning
        rules = Tuner(snapshot, plan, self._settings).tune(self._antecedent_rate)
        if rules is None:
            return tuning
        return replace(tuning, outcome=Outcome.RETUNED, rule_bases=(rules.parameters(CONTROLLER),))
