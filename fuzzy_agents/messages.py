"""What bridge, agents and coordinator tell each other, free of ROS.

Each class mirrors the message of the same name in `fuzzy_mpc_msgs`, field by field.
Arrays are flat and of float64. A `step` counts the plant's ticks from 0.
"""

from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from fuzzy_agents.arrays import Array

NO_SAMPLE = -1


def _empty() -> Array:
    return np.empty(0)


@dataclass(frozen=True)
class Measurement:
    """Bridge to agent, once a tick, whether or not a sample came through."""

    subsystem: str
    step: int
    sampled_step: int = NO_SAMPLE
    """When `state` and `disturbance` were sensed, or NO_SAMPLE if nothing arrived."""
    state: Array = field(default_factory=_empty)
    disturbance: Array = field(default_factory=_empty)
    actuator: Array = field(default_factory=_empty)
    """What the actuator did over the tick just ended. It is local, so never late or lost."""


@dataclass(frozen=True)
class Command:
    """Agent to bridge, in answer to each measurement."""

    subsystem: str
    step: int
    input: Array
    decision_s: float = 0.0
    """Wall-clock time that the decision took."""
    sequence: int = -1
    """Measurements decided on before this one, since the agent last began anew; -1 if unknown."""
    tuning_step: int = -1
    """The step of the newest tuning that the agent had accepted, or -1."""
    changed_settings: str = ""
    """JSON: the agent's settings that differ from the run's, when they are new; else empty."""
    advice_step: int = -1
    """The step of the advice that was in force, or -1."""


@dataclass(frozen=True)
class Outlook:
    """Agent to coordinator, after each command, in a run that looks ahead."""

    subsystem: str
    step: int
    values: Array
    """The agent's state, in the domain's own layout; empty if it knows nothing on this tick."""
    wants_advice: bool


@dataclass(frozen=True)
class Advice:
    """Coordinator to agent, in answer to each outlook that wants it."""

    subsystem: str
    step: int
    """The step of the outlook that this answers."""
    until_step: int
    """It lapses after this step. Each tick of latency beyond the first puts that off by one."""
    offsets: Array
    """To the consequents of the agent's rules, in the domain's own layout."""
    trust: float = float("nan")
    """How far the model has lately been right at this subsystem."""
    forecast_errors: Array = field(default_factory=_empty)
    """The model's recent errors, in the domain's own layout."""


@dataclass(frozen=True)
class RuleParameters:
    """The adjustable numbers of one of an agent's rule bases."""

    name: str
    antecedents: Array
    consequents: Array


@dataclass(frozen=True)
class Status:
    """Agent to coordinator, once a control period. All agents report at the same steps."""

    subsystem: str
    step: int
    state: Array
    """The estimate of the present state."""
    measured_state: Array
    """The newest reliable measurement; empty before the first."""
    predicted_state: Array
    """What the model had estimated for `measured_state`; empty before the second."""
    disturbance: Array
    """The disturbance expected over the coming period."""
    input: Array
    """The input applied over the last period."""
    step_cost: float
    average_cost: float
    model_error: float
    identifications: int
    """How often the agent has re-identified its model so far."""
    wants_tuning: bool
    rule_bases: tuple[RuleParameters, ...]
    past_states: Array
    """The tuning window, oldest period first, as are the next two."""
    past_inputs: Array
    past_disturbances: Array
    context: Array = field(default_factory=_empty)
    """Further figures for the domain's own part of the top layer."""
    forecast_errors: Array = field(default_factory=_empty)
    """Those of the newest advice that had been in force by `step`, as is `trust`."""
    trust: float = float("nan")


class Outcome(IntEnum):
    """What a coordination round did for one agent."""

    IDLE = 0
    """No retuning was asked for."""
    RETUNED = 1
    KEPT = 2
    """No parameters with a predicted gain were found."""
    FAILED = 3
    """A solve failed; the agent stays as it was."""


@dataclass(frozen=True)
class Tuning:
    """Coordinator to agent, in answer to each status."""

    subsystem: str
    step: int
    """The step of the status that this answers."""
    outcome: Outcome
    detail: str = ""
    optimal_cost: float = float("nan")
    """phi_s: the subsystem's cost over the horizon in the MPC's optimum; NaN without one."""
    horizon: int = 0
    """The number of control periods that `optimal_cost` covers."""
    rule_bases: tuple[RuleParameters, ...] = ()
    context: Array = field(default_factory=_empty)
    """Further figures from the domain's own part of the top layer."""
    coordination_s: float = 0.0
    """Wall-clock time of the whole round."""
    changed_settings: str = ""
    """JSON: the coordinator's settings that differ from the run's, when they are new."""

    def adding(self, rules: RuleParameters) -> "Tuning":
        """The same tuning, with one more rule base retuned."""
        return replace(self, outcome=Outcome.RETUNED, rule_bases=(*self.rule_bases, rules))


@dataclass(frozen=True)
class Boundary:
    """One region's coordinator to those of the neighbouring regions, after each round."""

    region: int
    step: int
    """The step of that round's statuses."""
    subsystems: tuple[str, ...] = ()
    """The sender's subsystems that feed other regions."""
    sizes: Array = field(default_factory=_empty)
    """How `flows` divides among `subsystems`."""
    flows: Array = field(default_factory=_empty)
    """Their planned outputs over the horizon."""
