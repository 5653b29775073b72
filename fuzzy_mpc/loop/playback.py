"""A recording in the place of the plant. It compares commands, and nothing obeys them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from fuzzy_agents.messages import Command, Measurement
from fuzzy_mpc.bag.reader import Bag
from fuzzy_mpc.bag.ticks import Tick, bag_ticks
from fuzzy_mpc.loop.decisions import DecisionLog
from fuzzy_mpc.run.run import Run

_LONGEST_GAP_STEPS = 10**7
"""Only a damaged step lies farther on, and an agent would never finish estimating up to it."""


class Playback:
    """The plant of a replay. Without `ticks` it plays the run's bag for lockstep."""

    def __init__(self, run: Run, ticks: Iterable[Tick] | None = None) -> None:
        if ticks is None:
            ticks = _without_gaps(bag_ticks(Bag(Path(str(run.replayed_bag))), run), run.names)
        self._names, self._tick_s, self._ticks = run.names, run.tick_s, iter(ticks)
        self._log = DecisionLog(run.folder)
        self.progress = None
        self.finished = False
        self.time_s = 0.0
        self._next()

    def _next(self) -> None:
        tick = next(self._ticks, None)
        if tick is None:
            self.finished, self.time_s = True, self.time_s + self._tick_s
        else:
            self.tick, self.time_s = tick, tick.time_s

    def measure(self) -> list[Measurement]:
        """This tick's measurements, already as late and lossy as they were."""
        recorded = self.tick.measurements
        return [recorded[name] for name in self._names if name in recorded]

    def advance(self, commands: Mapping[str, Command]) -> None:
        tick = self.tick
        for name, command in commands.items():
            recorded = tick.commands[name].input if name in tick.commands else None
            self._log.add(tick.time_s, tick.step, name, recorded, command.input)
        self._next()

    def close(self) -> None:
        self._log.close()


def _without_gaps(ticks: Iterable[Tick], names: Sequence[str]) -> Iterator[Tick]:
    """Ticks with a measurement for every agent, until the clock jumps back.

    One that the recorder missed is played as a lost sample, and its command is not compared.
    """
    newest: dict[str, Measurement] = {}
    for tick in ticks:
        last_step = max((each.step for each in newest.values()), default=tick.step)
        if tick.jumps or tick.step - last_step > _LONGEST_GAP_STEPS:
            return
        newest |= tick.measurements
        if len(newest) == len(names) and tick.measurements:
            lost = {
                name: Measurement(name, tick.step, actuator=newest[name].actuator)
                for name in newest.keys() - tick.measurements.keys()
            }
            commands = {name: each for name, each in tick.commands.items() if name not in lost}
            yield replace(tick, measurements=tick.measurements | lost, commands=commands)
