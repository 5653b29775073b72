"""A field run: the field bridge between the controllers and the usual agents."""

from collections.abc import Callable, Mapping
from contextlib import closing
from typing import NamedTuple

from field_bridge.clock import Clock
from field_bridge.journal import Journal
from field_bridge.link import Link
from field_bridge.plant import FieldPlant
from field_bridge.site import Site
from fuzzy_mpc.field.summary import FieldSummary, summarise
from fuzzy_mpc.loop.direct import ticks
from fuzzy_mpc.loop.ticks import Ticks, follow
from fuzzy_mpc.run.run import Run
from sim_bridge.channel import Channel


class Field(NamedTuple):
    """The controllers of a run, and what may be done with them."""

    site: Site
    links: Mapping[str, Link]
    clock: Clock
    control: bool
    duration_s: float | None = None
    bridge_only: bool = False


def run_field(
    run: Run, field: Field, tell: Callable[[str], None], show_progress: bool = False
) -> FieldSummary:
    """Run to the end, or until Ctrl-C. However it ends, the masks are cleared first."""
    journal = Journal(run.folder, field.site, tell)
    plant = FieldPlant(
        field.site,
        field.links,
        field.clock,
        journal,
        control=field.control,
        duration_s=field.duration_s,
    )
    follow(_ticks(run, plant, field.bridge_only), run.layout.name, show_progress)
    return summarise(run, plant, field.control)


def _ticks(run: Run, plant: FieldPlant, bridge_only: bool) -> Ticks:
    with closing(run.bridge_to(plant, Channel(0, 0.0, 0))) as bridge:
        if run.settings.transport == "ros":
            from fuzzy_mpc.field.ros_ticks import ros_ticks

            yield from ros_ticks(run, plant, bridge, bridge_only)
        else:
            yield from ticks(run, lambda: bridge)
