from dataclasses import replace

import pytest

from fuzzy_mpc import Input, Parameter, Plant, Signal, State, Unit, steps


@pytest.fixture
def make_lag():
    """dx/dt = -a x + u, whose solution is known. Keywords replace those of the unit or plant."""

    def make(**changes):
        unit = Unit(
            "lag",
            states=[State("x", -10, 10, 1)],
            inputs=[Input("u", -2, 2, 0)],
            cost=lambda v: (v.x - v.r) ** 2 + 0.5 * v.u**2,
        )
        unit = replace(unit, **{key: changes.pop(key) for key in vars(unit) if key in changes})
        plant = Plant(
            "lag",
            [unit],
            lambda v: {"x": -v.a * v.x + v.u},
            period_s=1,
            duration_s=4,
            signals=[Signal("r", -5, 5, steps({0: 0, 2: 3}))],
            parameters=[Parameter("a", 0.5, 0.5)],
        )
        return replace(plant, **changes)

    return make
