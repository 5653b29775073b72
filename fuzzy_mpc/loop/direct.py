"""The direct transport: the nodes' objects, called in one process in their lockstep order."""

from collections.abc import Generator, Sequence
from contextlib import ExitStack, closing, suppress

from fuzzy_agents.messages import Boundary, Status, Tuning
from fuzzy_mpc.bag.recorder import recording
from fuzzy_mpc.run.bridge import Bridge
from fuzzy_mpc.run.run import Run
from fuzzy_mpc.terminal.progress import progress_bar, stop_requests


class TopLayer:
    """The coordinators of all of a run's regions, if it has any."""

    def __init__(self, run: Run) -> None:
        self._regions = run.regions if run.has_coordinator else ()
        self._coordinators = [run.make_coordinator(index) for index in range(len(self._regions))]

    def round(self, statuses: Sequence[Status]) -> tuple[list[Tuning], list[Boundary]]:
        """Each region's round, and then the exchange of their boundaries."""
        by_name = {status.subsystem: status for status in statuses}
        tunings, boundaries = [], {}
        for index, coordinator in enumerate(self._coordinators):
            if own := [by_name[name] for name in self._regions[index] if name in by_name]:
                tunings += coordinator.round(own)
                boundaries[index] = coordinator.boundary()
        for coordinator in self._coordinators:
            for index in boundaries.keys() & coordinator.neighbours:
                coordinator.receive(boundaries[index])
        return tunings, list(boundaries.values())

    def close(self) -> None:
        """End the coordinators' worker processes."""
        for coordinator in self._coordinators:
            coordinator.close()


def ticks(run: Run, *, always_sense: bool = True) -> Generator[Bridge, None, None]:
    """Simulate, yielding the bridge after each tick. Closing the iterator ends the run."""
    controllers = run.make_controllers(run.names)
    with ExitStack() as stack:
        top_layer = stack.enter_context(closing(TopLayer(run)))
        bridge = stack.enter_context(closing(run.make_bridge(always_sense=always_sense)))
        record = stack.enter_context(recording(run))
        while not bridge.finished:
            measurements, commands, statuses = bridge.measure(), {}, []
            for measurement in measurements:
                name = measurement.subsystem
                commands[name], status = controllers[name].step(measurement)
                if status is not None:
                    bridge.note_status(status)
                    statuses.append(status)
            tunings, boundaries = top_layer.round(statuses) if statuses else ([], [])
            for tuning in tunings:
                bridge.note_tuning(tuning)
                controllers[tuning.subsystem].receive(tuning)
            sent = [*measurements, *statuses, *commands.values(), *tunings, *boundaries]
            record(bridge.time_s, sent)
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
