"""A SUMO `tlLogic` of type NEMA: its phases, rings and barriers."""

from collections.abc import Collection, Iterable
from math import isfinite
from xml.etree.ElementTree import Element

from fuzzy_agents.settings import Strict
from signal_control.rings import Sides
from signal_control.safety.program import OPEN, RED, UncontrollableError

LONGEST_S, LONGEST_CLEARANCE_S, MOST_PHASES = 255.0, 25.5, 40
"""What a controller can be set to."""
_PRECEDENCE = "GOgoyYsur"


class NemaPhase(Strict):
    """One numbered phase. `state` has the links that it opens."""

    state: str
    min_green_s: float
    max_green_s: float
    passage_s: float
    yellow_s: float
    red_s: float

    def yellow_state(self) -> str:
        """What it shows after its green."""
        return "".join("y" if letter in OPEN else letter for letter in self.state)


class NemaProgram(Strict):
    """A dual ring. The first side of the barrier is the main street's."""

    phases: dict[int, NemaPhase]
    rings: tuple[Sides, ...]
    """Each ring's phases on either side. One that SUMO repeats in both is in the first alone."""
    min_recalls: frozenset[int]
    max_recalls: frozenset[int] = frozenset()
    latching: frozenset[int] = frozenset()
    zone_m: float
    turn_zone_m: float
    """The length of the stop-bar detectors, and of those in left-turn lanes."""
    cycle_s: float | None = None
    """None unless it is coordinated."""
    offset_s: float = 0.0
    offset_marks_yellow: bool = False
    """Whether the offset is that of the coordinated phases' end, as on a Type 170."""
    fixed_force_off: bool = False

    @property
    def main_phases(self) -> tuple[int, ...]:
        """The last of each ring on the main street, which are the coordinated phases."""
        return tuple(ring[0][-1] for ring in self.rings if ring[0])

    def show(self, greens: Collection[int], yellows: Collection[int] = ()) -> str:
        """The links' state. As in SUMO, one phase's green outranks another's yellow."""
        states = [self.phases[phase].state for phase in greens]
        states += [self.phases[phase].yellow_state() for phase in yellows]
        # A turn that may go on red in every phase may do so between them too.
        every = zip(*(phase.state for phase in self.phases.values()), strict=True)
        states.append("".join("r" if set(letters) & set(RED) else "s" for letters in every))
        return "".join(min(letters, key=_PRECEDENCE.index) for letters in zip(*states, strict=True))


def read_nema(logic: Element) -> NemaProgram:
    """Read a `tlLogic` with SUMO's defaults; UncontrollableError says why it cannot be used."""
    params = {item.get("key", ""): item.get("value", "") for item in logic.findall("param")}
    phases = _phases(logic.findall("phase"))
    rings = _rings(params, phases.keys())
    coordinated = _is_true(params.get("coordinate-mode"))
    cycle = params.get(
        "total-cycle-length", params.get("cycle-length", params.get("cycleTime", "60"))
    )
    offset = logic.get("offset", "0")
    return NemaProgram(
        phases=phases,
        rings=rings,
        min_recalls=frozenset(_numbers(params, "minRecall", "1,2,3,4,5,6,7,8")),
        max_recalls=frozenset(_numbers(params, "maxRecall")),
        latching=frozenset(_numbers(params, "latchingDetectors")),
        zone_m=_amount(params.get("detector-length", "20"), "detector-length"),
        turn_zone_m=_amount(
            params.get("detector-length-leftTurnLane", "20"), "detector-length-leftTurnLane"
        ),
        cycle_s=_amount(cycle, "total-cycle-length", 1.0) if coordinated else None,
        offset_s=_amount(offset, "offset", -1e9, 1e9) if coordinated else 0.0,
        offset_marks_yellow="170" in params.get("controllerType", ""),
        fixed_force_off=_is_true(params.get("fixForceOff")),
    )


def _phases(elements: Iterable[Element]) -> dict[int, NemaPhase]:
    phases: dict[int, NemaPhase] = {}
    for element in elements:
        name = element.get("name", "").strip()
        if not name.isdecimal() or not 1 <= int(name[:9]) <= MOST_PHASES or int(name) in phases:
            raise UncontrollableError(
                f"its NEMA phase named {name!r} needs a number of its own from 1 to 40 as its name"
            )

        def time_s(key: str, least_s: float, most_s: float, at: Element = element) -> float:
            return _amount(at.get(key, ""), f"{key} of phase {at.get('name')}", least_s, most_s)

        shortest_s = time_s("minDur", 0.1, LONGEST_S)
        phases[int(name)] = NemaPhase(
            state=element.get("state", ""),
            min_green_s=shortest_s,
            max_green_s=max(min(time_s("maxDur", 0.0, 1e9), LONGEST_S), shortest_s),
            passage_s=time_s("vehext", 0.0, LONGEST_CLEARANCE_S),
            yellow_s=time_s("yellow", 0.0, LONGEST_CLEARANCE_S),
            red_s=time_s("red", 0.0, LONGEST_CLEARANCE_S),
        )
    states = [phase.state for phase in phases.values()]
    if len(set(map(len, states))) != 1 or not set("".join(states)) <= set(_PRECEDENCE):
        raise UncontrollableError("its NEMA phases do not all have one known letter for each link")
    return phases


def _rings(params: dict[str, str], known: Collection[int]) -> tuple[Sides, ...]:
    orders = [[n for n in _numbers(params, key) if n] for key in ("ring1", "ring2")]
    if odd := set(known) ^ {number for order in orders for number in order}:
        raise UncontrollableError(f"NEMA phase {min(odd)} is in only one of its rings and phases")
    second = "coordinatePhases" if "coordinatePhases" in params else "barrier2Phases"
    ends = [_numbers(params, key) for key in (second, "barrierPhases")]
    if any(len(pair) != 2 for pair in ends):
        raise UncontrollableError(f"its barrierPhases and {second} do not each name two phases")
    rings: list[Sides] = []
    for order, main, side in zip(orders, *ends, strict=True):
        if main == side or main not in order or side not in order:
            raise UncontrollableError(f"its ring {order} does not have a phase at each barrier")
        order = [*order[order.index(side) + 1 :], *order[: order.index(side) + 1]]
        rings.append((tuple(order[: order.index(main) + 1]), tuple(order[order.index(main) + 1 :])))
    # Programs differ on which of the two keys has the main street, which is phase 2's.
    if any(2 in ring[1] for ring in rings) and not _is_true(params.get("coordinate-mode")):
        rings = [(ring[1], ring[0]) for ring in rings]
    first, other = rings
    kept = tuple(() if ours == theirs else ours for ours, theirs in zip(other, first, strict=True))
    numbers = [number for phases in (*first, *kept) for number in phases]
    if len(numbers) != len(set(numbers)):
        raise UncontrollableError(
            "a NEMA phase comes twice in its rings, other than as a whole side of the barrier"
        )
    return (first, (kept[0], kept[1])) if any(kept) else (first,)


def _numbers(params: dict[str, str], key: str, default: str = "") -> list[int]:
    words = params.get(key, default).replace(",", " ").split()
    if not all(word.isdecimal() and len(word) < 9 for word in words):
        raise UncontrollableError(f"its {key} is not a list of phase numbers")
    return list(map(int, words))


def _amount(text: str, what: str, least: float = 0.0, most: float = LONGEST_S) -> float:
    try:
        value = float(text)
    except ValueError:
        value = float("nan")
    if not (isfinite(value) and least <= value <= most):
        raise UncontrollableError(
            f"its {what} is {text!r}, not a number from {least:g} to {most:g}"
        )
    return value


def _is_true(text: str | None) -> bool:
    return (text or "").lower() in ("true", "yes", "on", "1", "x", "t")
