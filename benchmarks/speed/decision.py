"""An agent's whole decision, with and without a coordinator at work beside it."""

import multiprocessing
from itertools import cycle
from multiprocessing.synchronize import Event

import numpy as np
import psutil

from benchmarks.speed.workbench import CITY, Recording, Workbench, table, verdict
from fuzzy_agents.arrays import Array

_CASES = (("arterial", "adaptive"), ("cross", "split"), (CITY, "adaptive"))
_SPELLS = 20
_TRIALS = 15
"""One can be over in under a second, which a passing slowdown of the host would decide."""
_UNCHANGED = 1.1


def measure(bench: Workbench) -> str:
    """The table."""
    rows = []
    for name, timing in _CASES:
        trials = np.array([_decisions_ms(bench.recording(name, timing)) for _ in range(_TRIALS)])
        medians = np.median(trials, axis=(0, 2))
        ratios = np.median(trials[:, 1], axis=1) / np.median(trials[:, 0], axis=1)
        ratio = float(np.median(ratios))
        rows.append(
            [
                f"{name}, {timing} timing",
                f"{medians[0]:.3f}",
                f"{medians[1]:.3f}, {verdict(max(medians) <= 0.3)}",
                f"{ratio:.2f}, {verdict(ratio <= _UNCHANGED)}",
                f"{ratios.max():.2f}",
                " and ".join(f"{each:.1f}" for each in np.quantile(trials, 0.99, axis=(0, 2))),
            ]
        )
    header = ["Agents of", "Median alone (ms)", "Beside a coordinator (ms; target 0.3)"]
    header += [f"Ratio, median of {_TRIALS} trials (target {_UNCHANGED})", "Highest ratio"]
    return table([*header, "99th percentiles (ms)"], rows)


def _decisions_ms(recording: Recording) -> Array:
    """Two sets of agents take the same ticks in turns: the coordinator paused, then running."""
    run, context = recording.run, multiprocessing.get_context("fork")
    ready = context.Event()
    worker = context.Process(target=_coordinate, args=(recording, ready), daemon=True)
    worker.start()
    try:
        while not ready.wait(0.5):
            if not worker.is_alive():
                raise RuntimeError("the coordinator's process has ended")
        process, times_s = psutil.Process(worker.pid), ([], [])
        turns = [
            (switch, run.make_controllers(run.names), times)
            for switch, times in zip((process.suspend, process.resume), times_s, strict=True)
        ]
        for spell in np.array_split(np.array(recording.measurements), _SPELLS):
            for switch, agents, times in turns:
                switch()
                times.extend(agents[each.subsystem].step(each)[0].decision_s for each in spell)
        return 1e3 * np.array(times_s)
    finally:
        worker.kill()
        worker.join()


def _coordinate(recording: Recording, ready: Event) -> None:
    coordinator, parent = recording.run.make_coordinator(), multiprocessing.parent_process()
    for statuses in cycle(recording.rounds):
        coordinator.round(statuses)
        ready.set()
        if parent is None or not parent.is_alive():
            return
