"""A site for an event log that comes without one: what the log and its detector map show."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, zip_longest
from math import prod
from pathlib import Path
from statistics import fmean, median, quantiles

from field_bridge.site import Lane, Phase, Site, SiteController, Snmp
from fuzzy_agents.errors import InputError
from fuzzy_mpc.replay.event_files import Detector, Events
from fuzzy_mpc.replay.event_states import GREEN_ENDS, SECOND_MS, green_at_start
from signal_control.events.event_log import Code

ADVANCE_M = 100.0
_USUAL_MINIMUM_S = 5.0
_SHORT_ZONE_M, _LONG_ZONE_M = 2.0, 15.0
_SHORT_PULSE_S = 0.8
"""A car at speed is over a short loop for less than this, and over a presence zone for more."""
_PHASES, _CHANNELS = range(1, 41), range(1, 256)
_LONGEST_S, _LONGEST_CLEARANCE_S = 255.0, 25.5
_TOGETHER_MS = 2000
_NEMA = (((1, 2), (5, 6)), ((3, 4), (7, 8)))
_MOST_STAGES = 64
_SNMP_PORT = 161

_Rows = Sequence[tuple[int, int, int]]
_Side = list[list[int]]
"""Each ring's phases between two barriers."""


def infer_site(
    path: Path, logs: Mapping[str, Events], detectors: Mapping[str, Sequence[Detector]]
) -> Site:
    """One controller for each device that shows at least two stages."""
    controllers: list[SiteController] = []
    for device, events in logs.items():
        rows = events.rows()
        if sides := _sides(path, device, rows):
            snmp = Snmp(host="127.0.0.1", port=_SNMP_PORT + len(controllers))
            controllers.append(_controller(device, snmp, rows, sides, detectors.get(device, ())))
    if not controllers:
        raise InputError(
            f"{path}: EventId: no controller changes between two phases (codes 1 and 7 to 12): "
            "give a longer log, or add --site"
        )
    return Site(name=_printable(path.stem), controllers=tuple(controllers))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)[:100] or "?"


def _controller(
    device: str, snmp: Snmp, rows: _Rows, sides: list[_Side], detectors: Sequence[Detector]
) -> SiteController:
    greens_s = _spans_s(rows, Code.GREEN, GREEN_ENDS)
    minimums_s = _spans_s(rows, Code.GREEN, (Code.MINIMUM_DONE,))
    yellows_s = _spans_s(rows, Code.YELLOW, GREEN_ENDS[2:])
    reds_s = _spans_s(rows, Code.RED_CLEARANCE, GREEN_ENDS[4:])
    walks_s = _spans_s(rows, Code.WALK, (Code.PEDESTRIAN_CLEARANCE, Code.DONT_WALK))
    flashes_s = _spans_s(rows, Code.PEDESTRIAN_CLEARANCE, (Code.DONT_WALK,))
    pulses_s = _spans_s(rows, Code.DETECTOR_ON, (Code.DETECTOR_OFF,))
    phases = [
        Phase(
            number=number,
            concurrent=tuple(other for rest in side if rest is not ring for other in rest),
            min_green_s=min(
                *(minimums_s[number] or [_USUAL_MINIMUM_S]), *greens_s[number], _LONGEST_S
            ),
            max_green_s=min(max(greens_s[number], default=0.0), _LONGEST_S),
            yellow_s=min(median(yellows_s[number] or [0.0]), _LONGEST_CLEARANCE_S),
            red_clear_s=min(median(reds_s[number] or [0.0]), _LONGEST_CLEARANCE_S),
            walk_s=min(min(walks_s[number], default=0.0), _LONGEST_S),
            ped_clear_s=min(median(flashes_s[number] or [0.0]), _LONGEST_S),
        )
        for side in sides
        for ring in side
        for number in ring
    ]
    phases.sort(key=lambda phase: phase.number)
    rings = zip_longest(*sides, fillvalue=list[int]())
    return SiteController(
        id=_printable(device),
        device_id=int(device) if device.isdecimal() and len(device) < 10 else None,
        snmp=snmp,
        rings=tuple(tuple(number for part in ring for number in part) for ring in rings),
        phases=tuple(phases),
        lanes=tuple(lane for each in phases for lane in _lanes(each.number, detectors, pulses_s)),
    )


def _spans_s(rows: _Rows, start: int, ends: Sequence[int]) -> defaultdict[int, list[float]]:
    """By parameter: the times from each `start` to the first of `ends` after it."""
    spans_s, started_ms = defaultdict(list), {}
    for time_ms, code, number in rows:
        if code == start:
            started_ms[number] = time_ms
        elif code in ends and number in started_ms:
            spans_s[number].append((time_ms - started_ms.pop(number)) / SECOND_MS)
    return spans_s


def _lanes(
    phase: int, detectors: Sequence[Detector], pulses_s: Mapping[int, list[float]]
) -> list[Lane]:
    """One lane per stop-bar detector, each with the advance detector of the same rank."""

    def channels(function: str) -> list[int]:
        own = (each for each in detectors if each.phase == phase and function in each.function)
        return sorted({each.channel for each in own if each.channel in _CHANNELS})

    stops, ahead = channels("presence") or channels("stop"), channels("advance")
    pairs = list(zip_longest(stops, ahead[-len(stops) :])) or [(None, None)]
    return [
        Lane(
            id=f"phase {phase} lane {number}",
            phase=phase,
            stop_detector=stop,
            stop_zone_m=_zone_m(pulses_s.get(stop or 0, [])),
            advance_detector=advance,
            advance_m=None if advance is None else ADVANCE_M,
        )
        for number, (stop, advance) in enumerate(pairs, start=1)
    ]


def _zone_m(pulses_s: list[float]) -> float:
    short = len(pulses_s) > 1 and quantiles(pulses_s, n=10)[0] < _SHORT_PULSE_S
    return _SHORT_ZONE_M if short else _LONG_ZONE_M


def _sides(path: Path, device: str, rows: _Rows) -> list[_Side]:
    """The standard eight-phase plan if the log fits it, or else a plan that it does fit."""
    served, together = _services(rows)
    phases = list(dict.fromkeys(served))
    standard = {frozenset((one, two)) for first, second in _NEMA for one in first for two in second}
    if max(phases, default=0) <= 8 and together <= standard and (together or len(phases) > 4):
        sides = [[[p for p in ring if p in phases] for ring in side] for side in _NEMA]
        sides = [[ring for ring in side if ring] for side in sides if any(side)]
    else:
        sides = [_rings(group, together) for group in _connected(phases, together)]
    for side in sides:
        _order_as_served(side, served)
    stages = sum(prod(map(len, side)) for side in sides)
    if stages > _MOST_STAGES:
        raise InputError(
            f"{path}: DeviceId: the phases of {device!r} fit no plain ring-and-barrier plan: "
            "describe them in a site file, and add --site"
        )
    return sides if stages > 1 else []


def _services(rows: _Rows) -> tuple[list[int], set[frozenset[int]]]:
    """The phases in the order of their greens, and the pairs that were green together."""
    green = dict.fromkeys(sorted(green_at_start(list(rows)) & set(_PHASES)), rows[0][0])
    served, times = list(green), defaultdict[frozenset[int], int](int)
    for time_ms, code, phase in rows:
        if code == Code.GREEN and phase in _PHASES:
            green[phase] = time_ms
            served.append(phase)
        elif code in GREEN_ENDS and phase in green:
            began_ms = green.pop(phase)
            for other, other_ms in green.items():
                times[frozenset((phase, other))] += time_ms - max(began_ms, other_ms) > _TOGETHER_MS
    # A green whose end was lost overlaps others once; a real pair does so regularly.
    rarest = {pair: min(map(served.count, pair)) for pair in times}
    return served, {pair for pair, count in times.items() if count > rarest[pair] // 20}


def _connected(phases: Sequence[int], together: set[frozenset[int]]) -> list[list[int]]:
    group_of = {phase: index for index, phase in enumerate(phases)}
    for one, two in combinations(phases, 2):
        if frozenset((one, two)) in together:
            kept, joined = sorted((group_of[one], group_of[two]))
            group_of = {phase: kept if at == joined else at for phase, at in group_of.items()}
    return [[p for p in phases if group_of[p] == at] for at in sorted(set(group_of.values()))]


def _rings(phases: Sequence[int], together: set[frozenset[int]]) -> _Side:
    rings: _Side = []
    for phase in phases:
        for ring in rings:
            if not any({phase, other} in together for other in ring):
                ring.append(phase)
                break
        else:
            rings.append([phase])
    return rings


def _order_as_served(side: _Side, served: Sequence[int]) -> None:
    """Sort each ring by how soon after the barrier its phases come, for leading or lagging."""
    members = {phase for ring in side for phase in ring}
    places, place = defaultdict(list), 0
    for phase in served:
        place = place + 1 if phase in members else 0
        places[phase].append(place)
    for ring in side:
        ring.sort(key=lambda phase: fmean(places[phase]))
