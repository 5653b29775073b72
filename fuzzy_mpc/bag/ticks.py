"""A bag's messages, gathered by step. ROS keeps no order across topics."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from fuzzy_agents.messages import Advice, Command, Measurement, Status, Tuning
from fuzzy_mpc.bag.reader import Bag
from fuzzy_mpc.run.run import Run
from signal_control.limits import SignalGuard

# A step stays open for its late messages until this many measurements have followed it.
_OPEN_MEASUREMENTS = 20_000
_FEWEST_OPEN_STEPS = 64


@dataclass
class Tick:
    """What was recorded of one step, by subsystem. An answer has the step of what it answers."""

    step: int
    time_s: float = 0.0
    jumps: int = 0
    """How often the clock had jumped back before."""
    measurements: dict[str, Measurement] = field(default_factory=dict)
    commands: dict[str, Command] = field(default_factory=dict)
    statuses: dict[str, Status] = field(default_factory=dict)
    tunings: dict[str, Tuning] = field(default_factory=dict)
    advice: dict[str, Advice] = field(default_factory=dict)

    def add(self, message: Any) -> None:
        """File a message. Of a repeated one, the first counts."""
        shelves: dict[type, dict[str, Any]] = {
            Measurement: self.measurements,
            Command: self.commands,
            Status: self.statuses,
            Tuning: self.tunings,
            Advice: self.advice,
        }
        shelves[type(message)].setdefault(message.subsystem, message)


def bag_ticks(bag: Bag, run: Run) -> Iterator[Tick]:
    """The steps in order, without the messages that the run's agents would refuse."""
    names = frozenset(run.names)
    guards = {junction.id: SignalGuard(junction) for junction in run.layout.junctions}
    most_open = max(_OPEN_MEASUREMENTS // max(len(names), 1), _FEWEST_OPEN_STEPS)
    ticks: dict[int, Tick] = {}
    steps: list[int] = []
    newest: dict[str, int] = {}
    closed_step, jumps = -1, 0
    for time_s, message in bag.messages(Measurement, Command, Status, Tuning, Advice):
        name, step = message.subsystem, message.step
        if name not in names or step < 0:
            continue
        if isinstance(message, Measurement):
            if not _admits(guards.get(name), message):
                continue
            if step < newest.get(name, step):
                yield from (ticks.pop(each) for each in sorted(steps))
                steps, newest, closed_step, jumps = [], {}, -1, jumps + 1
            newest[name] = step
        if step <= closed_step:
            continue
        if step not in ticks:
            ticks[step] = Tick(step, time_s, jumps)
            heapq.heappush(steps, step)
        ticks[step].add(message)
        if len(steps) > most_open:
            closed_step = heapq.heappop(steps)
            yield ticks.pop(closed_step)
    yield from (ticks[each] for each in sorted(steps))


def _admits(guard: SignalGuard | None, measurement: Measurement) -> bool:
    try:
        if guard is not None:
            guard.check(measurement)
    except ValueError:
        return False
    return True
