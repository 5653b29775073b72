"""The tick loop of one process, for a simulation, a replay and the field alike."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress

from fuzzy_agents.messages import Command, Measurement, Status, Tuning
from fuzzy_mpc.run.bridge import Bridge
from fuzzy_mpc.terminal.progress import progress_bar, stop_requests

Ticks = Generator[Bridge, None, None]
"""Yields the bridge after each tick. Closing it ends the run."""
Answers = Iterable[Command | Status | Tuning | None]


def tick_loop(bridge: Bridge, answer: Callable[[Sequence[Measurement]], Answers]) -> Ticks:
    """Measure, let the two layers `answer`, and advance on their commands."""
    while not bridge.finished:
        commands = {}
        for message in answer(bridge.measure()):
            if isinstance(message, Command):
                commands[message.subsystem] = message
            elif message is not None:
                bridge.note(message)
        bridge.advance(commands)
        yield bridge


def follow(ticks: Ticks, title: str, show_progress: bool) -> bool:
    """Run to the end, or until Ctrl-C. Returns whether the end was reached."""
    with (
        suppress(KeyboardInterrupt),  # A second Ctrl-C, which does not wait for the tick's end.
        stop_requests() as asked_to_stop,
        progress_bar(title, show_progress) as update,
        closing(ticks),
    ):
        for bridge in ticks:
            update(bridge.progress, f"{bridge.time_s:.0f} s")
            if asked_to_stop():
                return bridge.finished
        return True
    return False
