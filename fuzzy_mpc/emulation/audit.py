"""Checks SUMO's log of a signal against its NEMA program, knowing nothing of the rings' state."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, permutations, product
from math import inf

from fuzzy_mpc.emulation.wiring import WALK_S, Wiring
from signal_control.safety.audit import Kind, Violation
from signal_control.safety.program import OPEN, YELLOW

_PRINTED_S = 0.0101
"""SUMO prints times to two decimals."""

Log = Sequence[tuple[float, str]]


def audit_signal(signal: str, wiring: Wiring, log: Log) -> list[Violation]:
    """The conflicts, and the greens, walks and clearances that were cut short.

    Flash cuts into any interval, as it does on the street, so the spans between flashes are
    judged one by one.
    """
    rules = _Rules(wiring)
    return [
        Violation(signal=signal, time_s=time_s, kind=kind, links=links, detail=detail)
        for flashing, span in groupby(log, lambda entry: set(entry[1]) == {"s"})
        if not flashing
        for time_s, kind, links, detail in rules.breaches(list(span))
    ]


_Breach = tuple[float, Kind, tuple[int, ...], str]


class _Rules:
    """A link that several phases open needs only the least that any of them gives it."""

    def __init__(self, wiring: Wiring) -> None:
        program = wiring.program
        self.walks = {link: each for each in wiring.crossings for link in each.links}
        # The audit reads the barriers for itself, so that a fault in the ring model shows.
        together = {(number, number) for number in program.phases}
        for ring, other_ring in permutations(program.rings, 2):
            for side, beside in zip(ring, other_ring, strict=True):
                together.update(product(side, beside))
        owners = {
            link: [n for n, phase in program.phases.items() if phase.state[link] in OPEN]
            for link in range(len(program.show(())))
        }
        owners |= {link: [crossing.phase] for link, crossing in self.walks.items()}
        self.foes = {
            link: {other for other in owners if together.isdisjoint(product(own, owners[other]))}
            for link, own in owners.items()
        }
        self.green_s, self.yellow_s, self.red_s = (
            {
                link: min((getattr(program.phases[n], key) for n in own), default=0.0)
                for link, own in owners.items()
            }
            for key in ("min_green_s", "yellow_s", "red_s")
        )
        for link, crossing in self.walks.items():
            self.red_s[link] += crossing.clearance_s + self.yellow_s[link]
            self.green_s[link], self.yellow_s[link] = WALK_S, 0.0

    def breaches(self, log: Log) -> Iterator[_Breach]:
        opened: dict[int, float] = {}
        closed: dict[int, float] = {}
        cleared: dict[int, float] = {}
        old = "r" * len(self.foes)
        for time_s, state in log:
            greens = [link for link, letter in enumerate(state) if letter in OPEN]
            for link, other in combinations(greens, 2):
                if other in self.foes[link] and not (old[link] in OPEN and old[other] in OPEN):
                    yield time_s, "conflict", (link, other), "green together"
            for link, letter in enumerate(state):
                if old[link] in OPEN and letter not in OPEN:
                    closed[link], cleared[link] = time_s, inf
                    green_s = time_s - opened[link]
                    yield from self._short(time_s, "minimum green", (link,), green_s, self.green_s)
                if link in closed and letter not in YELLOW:
                    cleared[link], yellow_s = time_s, time_s - closed.pop(link)
                    if letter not in OPEN:
                        yield from self._short(time_s, "yellow", (link,), yellow_s, self.yellow_s)
            for link in (link for link in greens if old[link] not in OPEN):
                opened[link] = time_s
                for foe in self.foes[link] & cleared.keys():
                    red_s = max(time_s - cleared[foe], -1.0)
                    yield from self._short(time_s, "red clearance", (foe, link), red_s, self.red_s)
            old = state

    def _short(
        self,
        time_s: float,
        kind: Kind,
        links: tuple[int, ...],
        actual_s: float,
        least_s: dict[int, float],
    ) -> Iterator[_Breach]:
        if actual_s < least_s[links[0]] - _PRINTED_S:
            detail = f"{round(max(actual_s, 0), 2):g} s where {least_s[links[0]]:g} s are needed"
            yield time_s, "pedestrian" if links[0] in self.walks else kind, links, detail
