"""model.json: rule bases fitted to a table, which an agent takes as its model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pydantic import Field, PositiveFloat, model_validator

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from fuzzy_agents.fuzzy.rule_base import RuleBase, affine
from fuzzy_agents.fuzzy.sets import FuzzySets, Variable
from fuzzy_agents.messages import RuleParameters
from fuzzy_agents.model import Dynamics, FuzzyModel
from fuzzy_agents.settings import Membership, Strict
from fuzzy_mpc.storage.files import read_saved

FORMAT_VERSION = 1
MEMBERSHIPS: tuple[Membership, ...] = ("type1", "probabilistic", "fuzzy-fuzzy")
MOST_PREMISES = 3
_SCALE_DEVIATIONS = 10.0
"""An agent's regressors are in this many deviations, so that the pull toward its prior is the
same in any unit, and about as strong as toward a prior over the variables' whole ranges."""
_MEND = "give the model.json that `fuzzy-mpc identify` wrote"


class SavedPremise(Strict):
    """A column that the rules ask about, and the range that its two sets cover."""

    column: str
    low: float
    high: float


class SavedRules(Strict):
    """One state's rules under one kind of sets."""

    antecedents: tuple[float, ...]
    consequents: tuple[tuple[float, ...], ...]
    """For each rule, a constant and then a factor for each column."""


class SavedState(Strict):
    """The rule bases that conclude one state's next value."""

    premises: tuple[SavedPremise, ...] = Field(min_length=1, max_length=MOST_PREMISES)
    rules: dict[Membership, SavedRules]

    def rule_base(self, membership: Membership, state: str, columns: Sequence[str]) -> RuleBase:
        """The rules on their own. Raises ValueError for numbers that misfit."""
        variables = [Variable(each.column, each.low, each.high) for each in self.premises]
        blank = RuleBase(
            FuzzySets.over(variables, membership),
            np.zeros((2 ** len(variables), 1 + len(columns))),
            output=f"the next {state}",
            regressor_names=("", *columns),
        )
        saved = self.rules[membership]
        numbers = np.array(saved.antecedents), np.array(saved.consequents).ravel()
        return blank.with_parameters(RuleParameters(state, *numbers))


@dataclass(frozen=True)
class _ColumnDynamics(Dynamics):
    """Finds a table's columns, and each state's premises, among a subsystem's variables."""

    columns: Array
    premises: Array
    centres: Array
    scales: Array

    def features(self, state: Array, control: Array, disturbance: Array) -> tuple[Array, Array]:
        variables = np.concatenate([state, control, disturbance], axis=-1)
        scaled = (variables[..., None, self.columns] - self.centres) / self.scales
        return variables[..., self.premises], affine(scaled)


class SavedModel(Strict):
    """x_i(k + 1) = sum_r w_r(p_i(k)) theta_ir . (1, x(k), u(k), v(k)), in the table's units.

    x, u and v are the columns `states`, `inputs` and `disturbances`, and p_i are the premises
    of state i.
    """

    format_version: int = Field(ge=1, le=FORMAT_VERSION)
    step_s: float | None = Field(gt=0)
    """The time from one row to the next, where the table said in which unit."""
    states: tuple[str, ...] = Field(min_length=1)
    inputs: tuple[str, ...]
    disturbances: tuple[str, ...]
    means: tuple[float, ...]
    deviations: tuple[PositiveFloat, ...]
    """Of each column in the data, as are the means."""
    rule_bases: tuple[SavedState, ...]
    """One for each state."""

    @model_validator(mode="after")
    def _check(self) -> "SavedModel":
        if len(self.rule_bases) != len(self.states):
            raise ValueError("each state needs one rule base")
        if not len(self.means) == len(self.deviations) == len(self.columns):
            raise ValueError("each column needs one mean and one deviation")
        if len({len(saved.premises) for saved in self.rule_bases}) > 1:
            raise ValueError("all states need the same number of premises")
        for state, saved in zip(self.states, self.rule_bases, strict=True):
            if not {premise.column for premise in saved.premises} <= set(self.columns):
                raise ValueError(f"a premise of {state!r} is no column")
            for membership in MEMBERSHIPS:
                if membership not in saved.rules:
                    raise ValueError(f"{state!r} has no {membership} rules")
                saved.rule_base(membership, state, self.columns)
        return self

    @property
    def columns(self) -> tuple[str, ...]:
        """All that the rules read, in the order of their factors."""
        return (*self.states, *self.inputs, *self.disturbances)

    def describes(self, states: Sequence[str]) -> bool:
        """Whether the model predicts all these states. Letter case does not count."""
        return set(_keys(states)) <= set(_keys(self.states))

    def model(
        self,
        membership: Membership,
        states: Sequence[str],
        inputs: Sequence[str] = (),
        disturbances: Sequence[str] = (),
        period_s: float | None = None,
    ) -> FuzzyModel:
        """The model of a subsystem whose variables have these names, or an InputError."""
        self._check_suits(states, inputs, disturbances, period_s)
        names = _keys([*states, *inputs, *disturbances])
        chosen = [self.rule_bases[_keys(self.states).index(key)] for key in _keys(states)]
        members = [
            saved.rule_base(membership, state, self.columns)
            for state, saved in zip(states, chosen, strict=True)
        ]
        asked = [[premise.column for premise in saved.premises] for saved in chosen]
        ranges = np.array([[(each.low, each.high) for each in saved.premises] for saved in chosen])
        variables = tuple(
            Variable(" / ".join(dict.fromkeys(row[place] for row in asked)), *ranges[:, place].T)
            for place in range(len(asked[0]))
        )
        sets = FuzzySets(
            variables,
            membership,
            np.stack([member.sets.crossovers for member in members]),
            np.stack([member.sets.weights for member in members]),
        )
        centres, scales = np.array(self.means), _SCALE_DEVIATIONS * np.array(self.deviations)
        plain = np.stack([member.consequents for member in members])
        at_centre = plain @ np.append(1.0, centres)
        consequents = np.concatenate([at_centre[..., None], plain[..., 1:] * scales], axis=-1)
        terms = zip(self.columns, centres, scales, strict=True)
        bank = RuleBase(
            sets,
            consequents,
            output="its next value",
            regressor_names=(
                "",
                *(f"({z} {-mean:+.3g}) / {scale:.3g}" for z, mean, scale in terms),
            ),
            bounds=_signs(consequents, np.isin(["", *_keys(self.columns)], _keys(inputs))),
            labels=tuple(
                f"{state} (by {', '.join(row)})" for state, row in zip(states, asked, strict=True)
            ),
        )
        columns, *premises = (
            [names.index(key) for key in _keys(row)] for row in (self.columns, *asked)
        )
        dynamics = _ColumnDynamics(np.array(columns), np.array(premises), centres, scales)
        return FuzzyModel(bank, dynamics)

    def _check_suits(
        self,
        states: Sequence[str],
        inputs: Sequence[str],
        disturbances: Sequence[str],
        period_s: float | None,
    ) -> None:
        mend = (
            f"identify with --states {','.join(states)}, and with no other columns than some of "
            f"{', '.join([*inputs, *disturbances]) or 'these'}"
        )
        if not self.describes(states):
            raise InputError(f"states: the model predicts only {', '.join(self.states)}: {mend}")
        known = _keys([*states, *inputs, *disturbances])
        for column in self.columns:
            if column.casefold() not in known:
                raise InputError(f"the model reads {column!r}, which the agent lacks: {mend}")
        if period_s and self.step_s and not math.isclose(period_s, self.step_s, rel_tol=0.02):
            raise InputError(
                f"step_s: the model steps by {self.step_s:g} s, but the agent by {period_s:g} s: "
                f"identify from rows that are {period_s:g} s apart"
            )


def _signs(consequents: Array, is_input: Array) -> tuple[Array, Array]:
    """Bounds that keep an input's effect the way round that all rules have it.

    Under feedback, the agent's own data cannot show that effect.
    """
    rises, falls = ((sign * consequents > 0).all(-2, keepdims=True) & is_input for sign in (1, -1))
    return np.where(rises, 0.0, -np.inf), np.where(falls, 0.0, np.inf)


def _keys(names: Sequence[str]) -> list[str]:
    return [name.casefold() for name in names]


def read_model(path: Path | str) -> SavedModel:
    """Read a model.json, or raise InputError."""
    return read_saved(Path(path), SavedModel, "rule_bases", FORMAT_VERSION, _MEND)
