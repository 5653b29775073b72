"""What `fuzzy-mpc inspect` says of a plant that equations describe."""

from collections.abc import Iterator

from fuzzy_mpc.plants.ode import PlantLayout
from fuzzy_mpc.storage.tables import text_table


def plant_heading(layout: PlantLayout) -> str:
    """The plant in one line."""
    plant = layout.domain.equations.plant
    return (
        f"{layout.name}: units: {len(layout.units)}, period {plant.period_s:g} s, "
        f"duration {plant.duration_s:g} s, sensors {plant.sensor_delay_s:g} s late"
    )


def unit_overview(layout: PlantLayout, name: str) -> Iterator[str]:
    """The variables that a unit was found to need, and the kinds of its constraints."""
    subsystem = layout.domain.subsystem(name)
    view = subsystem.view
    equations = view.equations
    owners = {
        equations.names[position]: f"of {unit.name}"
        for unit in equations.plant.units
        for position in equations.positions([*unit.states, *unit.inputs])
    }
    roles = ["state"] * len(view.states) + ["input"] * len(view.inputs)
    roles += [owners.get(each, "signal") for each in view.names[len(roles) :]]
    rows = [["variable", "role", "low", "high", "start"]]
    rows += [
        [variable, role, *(f"{value:g}" for value in values)]
        for variable, role, *values in zip(
            view.names, roles, view.low, view.high, view.start, strict=True
        )
    ]
    yield text_table(rows, "    ", right_from=2)
    start = subsystem.initial_input
    hard = subsystem.equalities(start).size + subsystem.inequalities(start).size
    soft = view.objective.violations(dict(zip(view.names, view.start, strict=True))).size
    yield f"  Constraints: {hard} hard, {soft} soft"
