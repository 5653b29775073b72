"""Two heated rooms with a wall between them. Try `fuzzy-mpc run examples/rooms.py`."""

import math

from fuzzy_mpc import Input, Parameter, Plant, Signal, State, Unit, simulate, steps

CAPACITY_KJ_PER_K = 400.0
WALL_KW_PER_K = 0.15
HOUR_S = 3600


def rates(v):
    through_wall = WALL_KW_PER_K * (v.office - v.store)
    office_kw = v.office_heat - v.office_leak * (v.office - v.outside) - through_wall
    store_kw = v.store_heat - 0.05 * (v.store - v.outside) + through_wall
    return {"office": office_kw / CAPACITY_KJ_PER_K, "store": store_kw / CAPACITY_KJ_PER_K}


# The office's heater is too small for a cold hour: it then needs warmth from the store.
office = Unit(
    "office",
    states=[State("office", low=0, high=35, start=17, noise=0.02, unit="°C")],
    inputs=[Input("office_heat", low=0, high=1.5, start=1, unit="kW")],
    cost=lambda v: (v.office - v.wanted) ** 2 + 0.1 * v.office_heat**2,
)
store = Unit(
    "store",
    states=[State("store", low=0, high=35, start=15, noise=0.02, unit="°C")],
    inputs=[Input("store_heat", low=0, high=4, start=0.5, unit="kW")],
    cost=lambda v: 0.02 * (v.store - 15) ** 2 + 0.1 * v.store_heat**2,
    inequalities=lambda v: [24 - v.store],
)

PLANT = Plant(
    "rooms",
    units=[office, store],
    rates=rates,
    period_s=300,
    duration_s=8 * HOUR_S,
    signals=[
        Signal("wanted", low=15, high=25, value=steps({0: 18, HOUR_S: 21}), unit="°C"),
        Signal(
            "outside", low=-10, high=15, value=lambda t: 4 + 3 * math.sin(t / HOUR_S / 4), unit="°C"
        ),
    ],
    # Somebody opens a window, and nobody tells the agents.
    parameters=[Parameter("office_leak", nominal=0.06, value=steps({0: 0.06, 4 * HOUR_S: 0.11}))],
)

if __name__ == "__main__":
    for controller in ("coordinated", "decentralized", "untuned"):
        print(controller, round(simulate(PLANT, controller=controller)["total_cost"], 1))
