"""A share of a network's detectors, made to fail."""

from random import Random
from typing import Any, NamedTuple

from fuzzy_mpc.study.plan import Job

DEAD = "simulation.detector_faults"


class Dead(NamedTuple):
    """Stands for the value of that setting, which depends on the network and the seed."""

    kind: str
    from_s: float
    """Counted from the scenario's begin."""
    share: float

    def faults(self, job: Job) -> dict[str, Any]:
        """The setting for one run. Its seed draws the lanes."""
        junctions = job.layout.junctions
        lanes = [lane.id for each in junctions for lane in each.lanes if not lane.crossing]
        chosen = Random(job.settings.seed).sample(lanes, round(self.share * len(lanes)))
        from_s = job.layout.scenario.begin_s + self.from_s
        return {lane: {"kind": self.kind, "from_s": from_s} for lane in chosen}
