"""An emulation that serves until it ends, with the events that were asked for."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from field_bridge.emulator.agent import EVENTS
from field_bridge.emulator.server import HOST
from fuzzy_agents.errors import InputError
from fuzzy_mpc.emulation import Emulation, EmulatorSettings
from fuzzy_mpc.emulation.summary import summary_line
from fuzzy_mpc.run.run import SUMMARY_FILE
from fuzzy_mpc.terminal.progress import stop_requests
from fuzzy_mpc.terminal.status import warn

_MOST_LINES = 10


class _Switch(NamedTuple):
    after_s: float
    on: bool
    signal: str
    event: str


def serve(scenario: str, folder: Path, settings: EmulatorSettings, events: Sequence[str]) -> bool:
    """Serve to the end or a stop signal, and write the results. Returns whether it ended."""
    switches = sorted(switch for text in events for switch in _switches(text))
    with stop_requests() as asked_to_stop:
        with Emulation(scenario, folder, settings) as emulation:
            _check_signals(emulation, switches)
            _announce(emulation)
            _serve(emulation, deque(switches), asked_to_stop)
        _show(emulation)
    return emulation.summary.complete


def _switches(text: str) -> list[_Switch]:
    # SUMO allows no comma in an id.
    words = [word.strip() for word in text.split(",")]
    try:
        times_s = [float(word) for word in (words[0], *words[3:])]
    except ValueError:
        times_s = [math.nan]
    if len(words) not in (3, 4) or not all(0 <= time_s < math.inf for time_s in times_s):
        raise InputError(
            f"--event: {text!r} is not allowed: give TIME,SIGNAL,KIND[,SECONDS], such as "
            "60,J1,preempt,30"
        )
    if words[2] not in EVENTS:
        raise InputError(f"--event: {words[2]!r} is no event: choose from {', '.join(EVENTS)}")
    if 0 in times_s[1:]:
        raise InputError(f"--event: {text!r} lasts for no time: raise its last number")
    start = _Switch(times_s[0], True, words[1], words[2])
    return [start, *(start._replace(after_s=start.after_s + s, on=False) for s in times_s[1:])]


def _check_signals(emulation: Emulation, switches: list[_Switch]) -> None:
    for switch in switches:
        if switch.signal not in emulation.agents:
            some = ", ".join(map(repr, list(emulation.agents)[:_MOST_LINES]))
            raise InputError(
                f"--event: signal {switch.signal!r} is not emulated: name one of {some}"
            )


def _announce(emulation: Emulation) -> None:
    for name, reason in list(emulation.left_alone.items())[:_MOST_LINES]:
        warn(f"signal {name!r} is not emulated, and stays on its own program: {reason}")
    if len(emulation.left_alone) > _MOST_LINES:
        warn(f"nor are {len(emulation.left_alone) - _MOST_LINES} more: {SUMMARY_FILE} lists them")
    for name, port in list(emulation.ports.items())[:_MOST_LINES]:
        rings = " and ".join(
            " | ".join(" ".join(map(str, side)) or "-" for side in ring)
            for ring in emulation.controllers[name].plan.rings
        )
        print(f"{name}: SNMP {emulation.settings.snmp} on {HOST}:{port}, phases {rings}")
    if emulation.earlier is not None:
        print(f"The emulation before is now in {emulation.folder / emulation.earlier}")
    print(f"Site: {emulation.site_file}", flush=True)


def _serve(
    emulation: Emulation, switches: deque[_Switch], asked_to_stop: Callable[[], bool]
) -> None:
    begin_s = emulation.time_s
    while not emulation.finished and not asked_to_stop():
        while switches and begin_s + switches[0].after_s <= emulation.time_s:
            _, on, name, event = switches.popleft()
            emulation.provoke(name, event, on)
        emulation.advance()


def _show(emulation: Emulation) -> None:
    summary = emulation.summary
    if not summary.complete:
        warn(f"stopped after {summary.simulated_s:.0f} simulated seconds; the results cover those")
    print(summary_line(summary))
    print(f"Summary: {emulation.folder / SUMMARY_FILE}")
