"""An agent's whole decision, with and without a coordinator at work beside it."""

import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import cycle
from multiprocessing.synchronize import Event

import numpy as np
import psutil

from benchmarks.speed.workbench import CITY, Recording, Workbench, table
from fuzzy_agents.arrays import Array

_CASES = (("arterial", "adaptive"), ("cross", "split"), (CITY, "adaptive"))
_SPELLS = 20
_TRIALS = 15
"""One can be over in under a second, which a passing slowdown of the host would decide."""


def measure(bench: Workbench) -> str:
    """The table."""
    rows = []
    for name, timing in _CASES:
        trials = np.array([_decisions_ms(bench.recording(name, timing)) for _ in range(_TRIALS)])
        alone, beside = np.median(trials, axis=2).T
        rows.append(
            [
                f"{name}, {timing} timing",
                *(f"{each:.3f}" for each in np.median(trials, axis=(0, 2))),
                f"{np.median(beside / alone):.2f}",
                " and ".join(f"{each:.1f}" for each in np.quantile(trials, 0.99, axis=(0, 2))),
            ]
        )
    header = ["Agents of", "Median alone (ms)", "Beside a coordinator (ms)"]
    return table([*header, f"Ratio, median of {_TRIALS} trials", "99th percentiles (ms)"], rows)


def _decisions_ms(recording: Recording) -> Array:
    """Two sets of agents take the same ticks in turns: alone, and beside a coordinator."""
    run = recording.run
    agents = [run.make_controllers(run.names) for _ in range(2)]
    times_s: list[list[float]] = [[], []]
    with _paused(partial(_coordinate, recording)) as coordinator:
        for spell in np.array_split(np.array(recording.measurements), _SPELLS):
            for other, own, times in zip((None, coordinator), agents, times_s, strict=True):
                if other:
                    other.resume()
                times.extend(own[each.subsystem].step(each)[0].decision_s for each in spell)
                if other:
                    other.suspend()
    return 1e3 * np.array(times_s)


@contextmanager
def _paused(work: Callable[[], Iterator[object]]) -> Iterator[psutil.Process]:
    """A process that has done the first piece of some endless work."""
    context = multiprocessing.get_context("fork")
    ready = context.Event()
    worker = context.Process(target=_keep_working, args=(work, ready), daemon=True)
    worker.start()
    try:
        while not ready.wait(0.5):
            if not worker.is_alive():
                raise RuntimeError("the process beside the agents has ended")
        process = psutil.Process(worker.pid)
        process.suspend()
        yield process
    finally:
        worker.kill()
        worker.join()


def _keep_working(work: Callable[[], Iterator[object]], ready: Event) -> None:
    parent = multiprocessing.parent_process()
    for _ in work():
        ready.set()
        if parent is None or not parent.is_alive():
            return


def _coordinate(recording: Recording) -> Iterator[object]:
    return map(recording.run.make_coordinator().round, cycle(recording.rounds))
