"""A described plant on SciPy's integrator, as the bridge drives it."""

import csv
import math
from collections import deque
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Command, Measurement
from ode_plants.description import PERIOD_TABLE, PERIOD_TICKS, TICK_TABLE
from ode_plants.domain import OdeDomain
from ode_plants.values import place, shown

# Keeps the noise apart from any other stream that is drawn from the same seed.
_STREAM = 0x0DE


def whole_ticks(seconds: float, tick_s: float) -> int:
    """A time in ticks, rounded up."""
    return math.ceil(round(seconds / tick_s, 9))


class OdePlant:
    """Holds inputs, signals and parameters over each tick, and scores each control period.

    A command that is missing, not finite or of the wrong size leaves the input as it was, and
    any other is brought within the bounds and the hard constraints.
    """

    def __init__(
        self, domain: OdeDomain, seed: int, duration_s: float | None, folder: Path | None
    ) -> None:
        """The tables go into `folder`, if there is one. A run lasts whole periods."""
        self._subsystems, self._equations = domain.subsystems, domain.equations
        equations, plant = domain.equations, domain.equations.plant
        self._tick_s = plant.period_s / PERIOD_TICKS
        periods = max(whole_ticks(duration_s or plant.duration_s, plant.period_s), 1)
        self._last_step, self._step = periods * PERIOD_TICKS, 0
        self.point = equations.start.copy()
        """The truth, which no agent sees."""
        equations.follow_schedules(self.point, 0.0)
        self.total_cost = 0.0
        self._period_start = self.point.copy()
        self._random = np.random.default_rng([_STREAM, seed])
        self._noise = np.array([each.noise for each in equations.states])
        self._delay_steps = whole_ticks(plant.sensor_delay_s, self._tick_s)
        self._samples: deque[Array] = deque(maxlen=self._delay_steps + 1)
        self._period_sample = self._sense()
        self._files = ExitStack()
        measured = equations.names[: equations.measured_count]
        self._ticks = self._table(folder, TICK_TABLE, equations.names)
        self._periods = self._table(folder, PERIOD_TABLE, [*measured, "cost", "violation"])

    @property
    def time_s(self) -> float:
        """The simulation's own clock."""
        return round(self._step * self._tick_s, 12)

    @property
    def progress(self) -> float:
        """The share of the run that is done."""
        return self._step / self._last_step

    @property
    def finished(self) -> bool:
        """Whether the run has reached its end."""
        return self._step >= self._last_step

    def measure(self) -> list[Measurement]:
        """Each unit's sample, as late as the sensors are."""
        sample, sampled_step = self._samples[0], self._step - self._delay_steps
        measurements = []
        for name, unit in self._subsystems.items():
            each = Measurement(name, self._step, actuator=self.point[unit.view.inputs])
            if sampled_step >= 0:
                state, others = sample[unit.view.states], sample[unit.disturbances]
                each = replace(each, sampled_step=sampled_step, state=state, disturbance=others)
            measurements.append(each)
        return measurements

    def advance(self, commands: Mapping[str, Command]) -> None:
        """Apply the commands, by unit, and simulate one tick."""
        equations, point, states = self._equations, self.point, len(self._noise)
        for name, command in commands.items():
            unit = self._subsystems[name]
            if command.input.shape == unit.initial_input.shape and np.isfinite(command.input).all():
                point[unit.view.inputs] = unit.admissible(command.input)
        self._write(self._ticks, self.time_s, point)
        point[:states] = equations.flow(point, range(states), self._tick_s)
        self._step += 1
        ends_period = self._step % PERIOD_TICKS == 0
        if ends_period:
            self._score()
        equations.follow_schedules(point, self.time_s)
        sample = self._sense()
        if ends_period:
            self._period_start, self._period_sample = point.copy(), sample

    def close(self) -> None:
        """Finish the tables. It may be called twice."""
        self._files.close()

    def _sense(self) -> Array:
        """A sensor saturates at the ends of its range."""
        equations, sample, states = self._equations, self.point.copy(), len(self._noise)
        noisy = sample[:states] + self._noise * self._random.standard_normal(states)
        sample[:states] = np.clip(noisy, equations.low[:states], equations.high[:states])
        self._samples.append(sample)
        return sample

    def _score(self) -> None:
        """The cost of the period that ends, with the signals as they were when it began."""
        equations, before = self._equations, self._period_start
        inputs = equations.positions(equations.inputs)
        scored = np.concatenate([self.point[: inputs[-1] + 1], before[inputs[-1] + 1 :]])
        columns = dict(zip(equations.names[: equations.measured_count], scored, strict=False))
        cost = violation = 0.0
        for unit in self._subsystems.values():
            objective = unit.view.objective
            cost += float(objective.total(columns, before[unit.view.inputs]))
            violation = np.abs(objective.violations(columns)).max(initial=violation)
            if not math.isfinite(self.total_cost + cost):
                raise InputError(
                    f"{place(objective.unit.cost)}: {unit.name}: cost: is not finite at "
                    f"{shown(columns)}: make it so, or keep the plant from running away"
                )
        self.total_cost += cost
        row = self._period_sample[: equations.measured_count].copy()
        row[inputs] = self.point[inputs]
        self._write(self._periods, self.time_s - equations.plant.period_s, [*row, cost, violation])

    def _table(self, folder: Path | None, name: str, columns: list[str]) -> Any:
        if folder is None:
            return None
        stream = self._files.enter_context((folder / name).open("w", encoding="utf-8", newline=""))
        table = csv.writer(stream, lineterminator="\n")
        table.writerow(["time_s", *columns])
        return table

    def _write(self, table: Any, time_s: float, values: Iterable[float]) -> None:
        if table is not None:
            table.writerow(f"{value:.10g}" for value in (time_s, *values))
