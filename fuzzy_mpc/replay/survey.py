"""A first pass over a bag: whether it fits the run, and whether lockstep can repeat it."""

from collections import Counter
from dataclasses import dataclass

from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Measurement
from fuzzy_mpc.bag.reader import Bag
from fuzzy_mpc.bag.ticks import bag_ticks
from fuzzy_mpc.run.run import Run


@dataclass(frozen=True)
class Survey:
    """What a bag holds."""

    first_step: int
    joined_late: bool
    """Whether the agents had been deciding before that step."""
    commands: int
    absent: tuple[str, ...]
    """The subsystems that have no measurement at all."""
    missing_measurements: int
    restarts: int
    jumps: int
    own_settings: bool
    """Whether some node had settings of its own, from the start or from some step on."""

    @property
    def regular(self) -> bool:
        """Whether it is one whole run, on one set of settings."""
        gaps = self.first_step or self.absent or self.missing_measurements
        return not (gaps or self.restarts or self.jumps or self.own_settings)


def survey_bag(bag: Bag, run: Run) -> Survey:
    """Read the whole bag. Raises InputError if it has nothing for the run's agents."""
    counts: Counter[str] = Counter()
    sequences: dict[str, int] = {}
    samples: dict[str, Measurement] = {}
    first_step, last_step, last_count = None, -1, 0
    commands = restarts = jumps = steps = 0
    own_settings = joined_late = False
    for tick in bag_ticks(bag, run):
        if not tick.measurements:
            continue
        if first_step is None:
            first_step, last_step = tick.step, tick.step - 1
        steps += tick.step - last_step if tick.jumps == jumps else 1
        last_step, last_count, jumps = tick.step, len(tick.measurements), tick.jumps
        counts.update(tick.measurements.keys())
        if len(samples) < len(run.names):
            samples |= {name: each for name, each in tick.measurements.items() if each.state.size}
        commands += len(tick.commands)
        for name, command in tick.commands.items():
            restarts += 0 <= command.sequence <= sequences.get(name, -1)
            joined_late |= name not in sequences and command.sequence != 0 and first_step > 0
            sequences[name] = command.sequence
        announcing = (*tick.commands.values(), *tick.tunings.values())
        own_settings |= any(getattr(each, "changed_settings", "") for each in announcing)
    if first_step is None:
        raise InputError(
            f"{bag.path}: holds no measurement for the agents of {run.layout.name}: "
            "record the topics /<subsystem>/measurement of a run that has agents"
        )
    _check_sizes(bag, run, samples)
    # A recording may end in the middle of its last tick.
    missing = (steps - 1) * len(counts) + last_count - counts.total()
    absent = tuple(name for name in run.names if name not in counts)
    return Survey(first_step, joined_late, commands, absent, missing, restarts, jumps, own_settings)


def _check_sizes(bag: Bag, run: Run, samples: dict[str, Measurement]) -> None:
    for name, sample in samples.items():
        expected = run.domain.subsystem(name).initial_state.size
        if sample.state.size != expected:
            raise InputError(
                f"{bag.path}: {name!r} was measured with {sample.state.size} states, but has "
                f"{expected} in {run.layout.name}: give the scenario that was recorded"
            )
