"""A ring-and-barrier controller's phases, as the stages that an agent chooses between."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations, pairwise, product

Sides = tuple[tuple[int, ...], tuple[int, ...]]
"""A ring's phases in service order, on either side of the barrier."""


class Rings:
    """A stage is one phase from each ring that has any on one side of the barriers.

    The eight-phase plan gives 1+5, 1+6, 2+5, 2+6, 3+7, 3+8, 4+7 and 4+8.
    """

    def __init__(
        self,
        rings: Sequence[tuple[int, ...]],
        concurrent: Mapping[int, tuple[int, ...]],
        sides: Sequence[frozenset[int]] = (),
    ) -> None:
        """`concurrent` has the phases that may be green with each, which imply the `sides`."""
        self.rings, self.concurrent = rings, concurrent
        self.ring_of = {phase: ring for ring in rings for phase in ring}
        self.sides = sides or self._sides()
        """The phases between each two barriers, in their order of service."""
        self.side_of = {phase: index for index, side in enumerate(self.sides) for phase in side}
        self.stages = tuple(stage for side in self.sides for stage in self._stages(side))

    @classmethod
    def of_sides(cls, rings: Sequence[Sides]) -> "Rings":
        """Rings in which a phase may be green with any of another ring on its own side."""
        sides = [frozenset[int]().union(*parts) for parts in zip(*rings, strict=True)]
        concurrent = {
            phase: tuple(sorted(side.difference(part)))
            for ring in rings
            for side, part in zip(sides, ring, strict=True)
            for phase in part
        }
        return cls([first + second for first, second in rings], concurrent, sides)

    def conflict(self, phase: int, other: int) -> bool:
        """Whether two phases may not be green together."""
        return phase != other and other not in self.concurrent[phase]

    def blockers(self, phase: int, among: Collection[int]) -> set[int]:
        """Those of `among` that must end before `phase` can start."""
        return {other for other in among if self.conflict(phase, other)}

    def is_ahead(self, phase: int, of: int) -> bool:
        """Whether `phase` follows `of` in its ring with no barrier between them."""
        ring = self.ring_of[of]
        return phase in ring[ring.index(of) + 1 :] and self.side_of[phase] == self.side_of[of]

    def can_follow(self, stage: frozenset[int], of: frozenset[int]) -> bool:
        """Whether the rings can change from `of` to `stage` without any of them backing up."""
        return stage != of and not any(self.is_ahead(old, new) for old, new in product(of, stage))

    def successors(self, stage: int) -> tuple[int, ...]:
        """The stages in which one ring has moved on by a phase; else the next side's first."""
        present = self.stages[stage]
        moves = (
            present - {phase} | {following}
            for ring in self.rings
            for phase, following in pairwise(ring)
            if phase in present and self.is_ahead(following, phase)
        )
        return tuple(sorted(map(self.stages.index, moves))) or ((stage + 1) % len(self.stages),)

    def problem(self) -> str | None:
        """Why these phases cannot be driven, if they cannot."""
        for ring in self.rings:
            sides = [self.side_of[phase] for phase in ring]
            if sides != sorted(sides):
                return (
                    f"rings: {list(ring)} does not cross the barriers in the first ring's order: "
                    "start every ring just after the same barrier"
                )
        for side in self.sides:
            for phase, other in combinations(side, 2):
                if other not in self.ring_of[phase] and self.conflict(phase, other):
                    return (
                        f"phases: {phase} and {other} lie between the same barriers but are not "
                        "concurrent: only plain ring-and-barrier plans can be driven"
                    )
        if len(self.stages) < 2:
            return "phases: they give fewer than two stages: list all the phases in use"
        return None

    def _sides(self) -> list[frozenset[int]]:
        sides: list[frozenset[int]] = []
        for first in self.ring_of:
            side, found = set[int](), {first}
            while found:
                side |= found
                found = {other for each in found for other in self.concurrent[each]} - side
            if side not in sides:
                sides.append(frozenset(side))
        # A later ring may have a phase of its own between two sides of the first.
        for ring in self.rings[1:]:
            for before, phase in pairwise(ring):
                if (alone := frozenset({phase})) in sides:
                    sides.remove(alone)
                    place = next(k for k, each in enumerate(sides) if before in each)
                    sides.insert(place + 1, alone)
        return sides

    def _stages(self, side: frozenset[int]) -> list[frozenset[int]]:
        choices = ([phase for phase in ring if phase in side] for ring in self.rings)
        return [frozenset(phases) for phases in product(*filter(None, choices))]
