"""What one agent sees of a plant."""

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from fuzzy_agents.fuzzy.rule_base import affine
from fuzzy_agents.fuzzy.sets import Variable
from ode_plants.description import Input, Unit
from ode_plants.equations import Equations
from ode_plants.objective import SYMBOL_MEND, Objective, as_batch, check_finite
from ode_plants.values import Values, call, place

MOST_SEEN = 24
SAMPLES = 400
"""How many points the first rule bases are fitted to."""


class View:
    """A unit's states x and inputs u, and as d the other variables that its equations, cost,
    constraints or rules read. A row of the view is (x, u, d); the lists hold places in a point.
    """

    def __init__(self, equations: Equations, unit: Unit) -> None:
        self.equations, self.unit = equations, unit
        self.objective = Objective(equations, unit)
        self.states = equations.positions(unit.states)
        self.inputs = equations.positions(unit.inputs)
        read = set(self.objective.read)
        self.rule_samples = {
            each.name: self._ruled(each, read) for each in unit.inputs if each.rule
        }
        """What each input's own rule gives at `equations.samples(SAMPLES)`."""
        needed = equations.dependence[self.states]
        self.others = [
            position
            for position in range(equations.measured_count)
            if (needed[:, position].any() or equations.names[position] in read)
            and position not in self.states + self.inputs
        ]
        self.row = self.states + self.inputs + self.others
        if len(self.row) > MOST_SEEN:
            raise InputError(
                f"{place(unit.cost)}: {unit.name}: depends on {len(self.row)} variables: "
                f"split it into units that depend on at most {MOST_SEEN}"
            )
        self.names = [equations.names[position] for position in self.row]
        self.low, self.high = equations.low[self.row], equations.high[self.row]
        self.start = equations.start[self.row]
        self.scale = (self.high - self.low) / 2

    def _ruled(self, variable: Input, read: set[str]) -> Array:
        assert variable.rule is not None
        equations, key = self.equations, f"{variable.name}: rule"
        columns = dict(zip(equations.names, equations.samples(SAMPLES).T, strict=True))
        own = {each.name for each in self.unit.inputs}
        known = Values({name: columns[name] for name in columns if name not in own}, read)
        result = call(variable.rule, known, key, lambda: SYMBOL_MEND)
        values = as_batch(variable.rule, key, result, (SAMPLES,))
        check_finite(variable.rule, key, values, columns)
        return values

    def regressors(self, values: Array, places: list[int] | slice = slice(None)) -> Array:
        """1, then each variable less its start over half its range, so that units do not matter.

        `values` are the `places` of a row.
        """
        return affine((values - self.start[places]) / self.scale[places])

    def regressor_names(self, places: list[int]) -> tuple[str, ...]:
        """The regressors, as the rules' sentences show them."""
        offsets = (f"{self.names[each]} - {self.start[each]:.4g}" for each in places)
        return (
            "",
            *(
                f"({offset.replace('- -', '+ ')})/{self.scale[each]:.4g}"
                for offset, each in zip(offsets, places, strict=True)
            ),
        )

    def premises(self, places: list[int]) -> list[Variable]:
        """Some variables of a row, as the premises of a rule base."""
        return [Variable(self.names[each], self.low[each], self.high[each]) for each in places]
