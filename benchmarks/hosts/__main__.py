"""Spoil the links of a running deployment, and regenerate the table in docs/deployment.md."""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.hosts.namespaces import obstacle
from benchmarks.hosts.town import NODES, SIGNALS, Town, town
from benchmarks.script import publish
from fuzzy_mpc.commands import count
from fuzzy_mpc.settings import Settings

_EVERY = ("left", "right", "centre")
_SETTLE_S = 15
_OWN = "own program"


class Fault(NamedTuple):
    """What happens to some machines' cables."""

    label: str
    hosts: tuple[str, ...] = ()
    loss: float = 0.0
    jitter_ms: float = 0.0


FAULTS = (
    Fault("None"),
    Fault("200 ms of jitter", _EVERY, jitter_ms=200),
    Fault("20 % loss", _EVERY, loss=0.2),
    Fault("Both", _EVERY, loss=0.2, jitter_ms=200),
    Fault("L's computer cut off", ("left",), loss=1.0),
    Fault("The coordinator cut off", ("centre",), loss=1.0),
)
_HEADER = (
    "| Fault | Commands in time, L and R | Own program (s), L and R | First report "
    "| Agents in control after (s) | All clear after (s) |\n| --- | --- | --- | --- | --- | --- |"
)


def main() -> int:
    """Read the command line and return the exit status. Only the defaults go into the docs."""
    parser = argparse.ArgumentParser("python -m benchmarks.hosts", description=__doc__)
    parser.add_argument("--seconds", type=count, default=100, help="the length of each fault")
    seconds = parser.parse_args().seconds
    if reason := obstacle():
        print(f"benchmarks: this one {reason}", file=sys.stderr)
        return 1
    settings = Settings().changed({"simulation.duration_s": 100_000})
    with TemporaryDirectory() as folder, town(Path(folder), settings, seconds + 300) as running:
        running.wait(running.is_whole)
        rows = [_row(running, fault, seconds) for fault in FAULTS]
        summary = running.finish()
    audit = (
        f"Safety violations in all {summary['simulated_s']:.0f} s: {summary['safety_violations']}."
    )
    print(text := "\n".join([_HEADER, *rows, "", audit]))
    if seconds == parser.get_default("seconds"):
        publish("deployment.md", "hosts", text)
    return 0


def _row(running: Town, fault: Fault, seconds: int) -> str:
    def counters() -> list[float]:
        missed = (running.value(f"bridge/{name}", "missed_deadlines") for name in SIGNALS)
        return [running.value("bridge", "time_s"), *missed]

    def watch() -> bool:
        after_s = time.monotonic() - began_s
        troubles = (each for each in running.board.entries().values() if each.level)
        reports.extend(f'"{e.message}" after {after_s:.0f} s' for e in troubles if e.name in NODES)
        return after_s >= seconds

    def seconds_until(condition: Callable[[], bool]) -> str:
        running.wait(condition)
        return f"{time.monotonic() - mended_s:.0f}" if fault.hosts else ""

    settled_s = time.monotonic() + _SETTLE_S
    running.wait(lambda: time.monotonic() >= settled_s)
    before, began_s, reports = counters(), time.monotonic(), list[str]()
    for host in fault.hosts:
        running.cables.spoil(host, fault.loss, fault.jitter_ms)
    running.wait(watch)
    ticks, *missed = (now - then for now, then in zip(counters(), before, strict=True))
    during = (each for at_s, each in running.heard if at_s > began_s)
    own = Counter(each.subsystem for each in during if each.values.get("fallback") == _OWN)
    for host in fault.hosts:
        running.cables.spoil(host)
    mended_s, links = time.monotonic(), [f"bridge/{name}" for name in SIGNALS]
    cells = (
        fault.label,
        ", ".join(f"{100 * max(1 - each / ticks, 0):.0f} %" for each in missed),
        ", ".join(str(own[name]) for name in SIGNALS),
        reports[0] if reports else "none",
        seconds_until(lambda: all(running.health[n].values["fallback"] != _OWN for n in links)),
        seconds_until(lambda: running.is_whole(mended_s)),
    )
    print(row := f"| {' | '.join(cells)} |", file=sys.stderr, flush=True)
    return row


if __name__ == "__main__":
    sys.exit(main())
