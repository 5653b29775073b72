"""The direct transport: the nodes' objects, called in one process in their lockstep order."""

from collections.abc import Generator
from contextlib import closing, suppress

from fuzzy_mpc.bridge import Bridge
from fuzzy_mpc.progress import progress_bar, stop_requests
from fuzzy_mpc.run import Run


def ticks(run: Run, *, always_sense: bool = True) -> Generator[Bridge, None, None]:
    """Simulate, yielding the bridge after each tick. Closing the iterator ends the run."""
    controllers = run.make_controllers(run.names)
    coordinator = run.make_coordinator() if run.has_coordinator else None
    with closing(run.make_bridge(always_sense=always_sense)) as bridge:
        while not bridge.finished:
            commands, statuses = {}, []
            for measurement in bridge.measure():
                name = measurement.subsystem
                commands[name], status = controllers[name].step(measurement)
                if status is not None:
                    bridge.note_status(status)
                    statuses.append(status)
            if statuses and coordinator is not None:
                for tuning in coordinator.round(statuses):
                    bridge.note_tuning(tuning)
                    controllers[tuning.subsystem].receive(tuning)
            bridge.advance(commands)
            yield bridge


def run_direct(run: Run, show_progress: bool) -> bool:
    """Run to the end, or until Ctrl-C. Returns whether the end was reached."""
    with (
        suppress(KeyboardInterrupt),  # A second Ctrl-C, which does not wait for the tick's end.
        stop_requests() as asked_to_stop,
        progress_bar(run.layout.name, show_progress) as update,
        closing(ticks(run)) as simulation,
    ):
        for bridge in simulation:
            update(bridge.progress, f"{bridge.time_s:.0f} s")
            if asked_to_stop():
                return bridge.finished
        return True
    return False
