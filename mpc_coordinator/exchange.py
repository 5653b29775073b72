"""The planned flows that regions tell each other."""

import logging
from collections.abc import Mapping, Sequence

import numpy as np

from fuzzy_agents.arrays import Array
from fuzzy_agents.messages import Boundary
from fuzzy_agents.subsystem import Subsystem

_KEPT_ROUNDS = 4
"""A neighbour may be some rounds ahead, and its older boundary is still the one to use."""

_log = logging.getLogger(__name__)


class Exchange:
    """One region's own planned outputs, and those that it has heard from its neighbours.

    A subsystem's flows are rows: its outputs y now, then in each coming period. Past the end of
    a plan the last row holds, so a silent neighbour soon counts as steady.
    """

    def __init__(
        self, subsystems: Mapping[str, Subsystem], regions: Sequence[Sequence[str]], region: int
    ) -> None:
        self._region = region
        self._period_steps = max((each.period_steps for each in subsystems.values()), default=1)
        region_of = {name: index for index, names in enumerate(regions) for name in names}
        self._sources = {
            source: (region_of[source], gain.shape[1])
            for subsystem in subsystems.values()
            for source, gain in subsystem.couplings
            if region_of.get(source, region) != region
        }
        self.neighbours = tuple(sorted({index for index, _ in self._sources.values()}))
        self._heard: dict[int, dict[int, dict[str, Array]]] = {n: {} for n in self.neighbours}
        self._planned: Mapping[str, Array] = {}
        self._planned_step = 0

    def plan(self, step: int, flows: Mapping[str, Array]) -> None:
        """Keep this region's own flows, as planned at a step."""
        self._planned_step, self._planned = step, flows

    def boundary(self, step: int) -> Boundary:
        """The newest plan, as it stands at a step."""
        flows = [self._aged(rows, step - self._planned_step) for rows in self._planned.values()]
        sizes = np.array([rows.shape[1] for rows in flows], dtype=float)
        flat = np.concatenate([np.empty(0), *flows], axis=None)
        return Boundary(self._region, step, tuple(self._planned), sizes, flat)

    def receive(self, boundary: Boundary) -> None:
        """Keep a neighbour's flows. Those of other regions and unusable ones are dropped."""
        heard = self._heard.get(boundary.region)
        if heard is None:
            return
        try:
            heard[boundary.step] = self._read(boundary)
        except ValueError as error:
            _log.warning("the boundary of region %d is unusable: %s", boundary.region, error)
        # By arrival, not by step: a neighbour that restarts counts from zero again.
        if len(heard) > _KEPT_ROUNDS:
            del heard[next(iter(heard))]

    def changes(self, step: int, periods: int) -> dict[str, Array]:
        """y(l) - y(now) of outside subsystems for the coming periods, by earlier rounds' news."""
        changes = {}
        for heard in self._heard.values():
            newest = max((each for each in heard if each < step), default=None)
            if newest is not None:
                for name, rows in heard[newest].items():
                    aged = self._aged(rows, step - newest, 1 + periods)
                    changes[name] = aged[1:] - aged[0]
        return changes

    def _aged(self, rows: Array, age_steps: int, count: int | None = None) -> Array:
        age = max(round(age_steps / self._period_steps), 0)
        return rows[np.minimum(age + np.arange(count or len(rows)), len(rows) - 1)]

    def _read(self, boundary: Boundary) -> dict[str, Array]:
        sizes, flows = boundary.sizes, boundary.flows
        if not (np.isfinite(flows).all() and np.all((sizes >= 0) & (sizes <= flows.size))):
            raise ValueError("its numbers are out of range")
        widths = sizes.astype(int).tolist()
        count, left_over = divmod(flows.size, max(sum(widths), 1))
        if left_over or len(widths) != len(boundary.subsystems):
            raise ValueError("its sizes do not match its flows")
        parts = np.split(flows, count * np.cumsum(widths, dtype=int)[:-1]) if widths else []
        return {
            name: part.reshape(count, width)
            for name, width, part in zip(boundary.subsystems, widths, parts, strict=True)
            if count and self._sources.get(name) == (boundary.region, width)
        }
