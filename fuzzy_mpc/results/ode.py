"""The figures of a run on a plant that equations describe."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_mpc.plants.ode import PlantLayout
from fuzzy_mpc.results.summary import RunFigures, run_figures
from fuzzy_mpc.run.history import AgentHistory, History
from fuzzy_mpc.run.run import Run
from ode_plants.description import PERIOD_TABLE, TICK_TABLE


class PlantSummary(RunFigures):
    """A run in figures; docs/plants.md defines them."""

    total_cost: float | None
    centralized_cost: float | None
    triggered_identifications: int
    largest_violation: float | None
    out_of_range: tuple[str, ...] | None


def summarise_plant(
    run: Run, layout: PlantLayout, complete: bool, history: History, with_limit: bool
) -> PlantSummary:
    """`with_limit` also runs the centralized MPC, for a plant that asks for it."""
    equations, threshold = layout.domain.equations, run.settings.agent.error_threshold
    triggered = (triggered_steps(agent, threshold) for agent in history.agents.values())
    figures = run_figures(run, complete, history)
    figures["triggered_identifications"] = sum(map(len, triggered))
    if not history.is_whole:
        # The bridge was killed, and the tables have lost their ends. The statuses tell the time.
        steps = [agent.statuses["step"].max(initial=0) for agent in history.agents.values()]
        figures["simulated_s"] = max(steps, default=0) * run.tick_s
        unknown = ("total_cost", "centralized_cost", "largest_violation", "out_of_range")
        return PlantSummary.model_validate(figures | dict.fromkeys(unknown))
    total_cost = violation = 0.0
    for row in read_rows(run.folder / PERIOD_TABLE):
        total_cost, violation = total_cost + row[-2], max(violation, row[-1])
    outside = np.zeros(len(equations.names), dtype=bool)
    slack = 1e-6 * (equations.high - equations.low)
    for row in read_rows(run.folder / TICK_TABLE):
        outside |= (row[1:] < equations.low - slack) | (row[1:] > equations.high + slack)
    return PlantSummary(
        **figures,
        total_cost=total_cost,
        centralized_cost=limit(layout, run.settings.simulation.duration_s)
        if with_limit and complete
        else None,
        largest_violation=violation,
        out_of_range=tuple(
            equations.names[each] for each in np.flatnonzero(outside[: equations.measured_count])
        ),
    )


def limit(layout: PlantLayout, duration_s: float | None) -> float | None:
    """The centralized MPC's total cost, if the plant asks for it and all its solves succeed."""
    if not layout.domain.equations.plant.centralized:
        return None
    from ode_plants.centralized import centralized_cost

    return centralized_cost(layout.domain, duration_s)


def triggered_steps(agent: AgentHistory, threshold: float) -> Array:
    """The steps at which an agent identified its model with its error above the threshold."""
    steps = agent.statuses["step"]
    return steps[
        np.isin(steps, agent.identified_steps) & (agent.statuses["model_error"] > threshold)
    ]


def read_rows(path: Path) -> Iterator[Array]:
    """Each whole row of a plant's table. A bridge that was killed leaves a part of one, or none."""
    if path.exists():
        with path.open(encoding="utf-8", newline="") as stream:
            rows = csv.reader(line for line in stream if line.endswith("\n"))
            next(rows, None)
            yield from (np.array(row, dtype=float) for row in rows)
