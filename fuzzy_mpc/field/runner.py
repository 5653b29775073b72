"""A field run: the field bridge between the controllers and the usual agents."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, fields
from typing import NamedTuple

from field_bridge.clock import Clock
from field_bridge.journal import Journal
from field_bridge.ntcip.snmp.client import Client
from field_bridge.plant import FieldPlant
from field_bridge.site import Site
from fuzzy_mpc.field.summary import FieldSummary, summarise
from fuzzy_mpc.loop.direct import ticks
from fuzzy_mpc.run.bridge import Bridge
from fuzzy_mpc.run.run import AGENTS_FILE, TRACE_FILE, Run
from fuzzy_mpc.run.trace import TraceWriter
from fuzzy_mpc.terminal.progress import progress_bar, stop_requests
from sim_bridge.channel import Channel


class Field(NamedTuple):
    """The controllers of a run, and what may be done with them."""

    site: Site
    clients: Mapping[str, Client]
    clock: Clock
    control: bool
    duration_s: float | None = None
    bridge_only: bool = False


@dataclass(frozen=True)
class _Bridged(Run):
    """A run whose bridge exists already."""

    bridge: Bridge | None = None

    def make_bridge(self, *, always_sense: bool = True) -> Bridge:
        assert self.bridge is not None
        return self.bridge


def run_field(
    run: Run, field: Field, tell: Callable[[str], None], show_progress: bool = False
) -> FieldSummary:
    """Run to the end, or until Ctrl-C. However it ends, the masks are cleared first."""
    journal = Journal(run.folder, field.site, tell)
    plant = FieldPlant(
        field.site,
        field.clients,
        field.clock,
        journal,
        control=field.control,
        duration_s=field.duration_s,
    )
    trace = TraceWriter(run.folder / TRACE_FILE, run.layout.junctions, 0.0)
    bridge = Bridge(
        plant, Channel(0, 0.0, 0), trace, run.names, run.settings, run.folder / AGENTS_FILE
    )
    running: Generator[object, None, None]
    if run.settings.transport == "ros":
        from fuzzy_mpc.field.ros_ticks import ros_ticks

        running = ros_ticks(run, plant, bridge, field.bridge_only)
    else:
        parts = {entry.name: getattr(run, entry.name) for entry in fields(run)}
        running = ticks(_Bridged(**parts, bridge=bridge))
    with (
        suppress(KeyboardInterrupt),  # A second Ctrl-C, which does not wait for the tick's end.
        stop_requests() as asked_to_stop,
        closing(bridge),
        progress_bar(run.layout.name, show_progress) as update,
        closing(running),
    ):
        for _ in running:
            update(plant.progress, f"{plant.time_s:.0f} s")
            if asked_to_stop():
                break
    return summarise(run, plant, field.control)
