"""SUMO's own record of what the signals showed, and its audit."""

from collections import defaultdict
from pathlib import Path
from typing import Literal

from fuzzy_agents.settings import Strict
from signal_control.audit import Call, Shown, Violation, audit
from sim_bridge.network import Network
from sim_bridge.sumo_files import seconds, top_elements

SIGNAL_LOG = "signals.xml"
CALL_LOG = "calls.json"
_SET_FROM_OUTSIDE = "online"
"""SUMO's program id for a state that a client has set."""


class CallLog(Strict):
    """When links had detected demand, by signal. Spans within `max_wait_s` are left out."""

    format_version: Literal[1] = 1
    calls: dict[str, list[Call]]


def _read_entries(path: Path) -> dict[str, list[Shown]]:
    entries = defaultdict(list)
    for element in top_elements(path):
        fields = element.attrib
        time_s = seconds(fields["time"], f"{path}: time")
        own = fields["programID"] != _SET_FROM_OUTSIDE
        entries[fields["id"]].append(Shown(time_s, fields["state"], own))
    return dict(entries)


def read_signal_log(path: Path) -> dict[str, list[tuple[float, str]]]:
    """Each signal's states, with the times at which they began."""
    return {
        signal: [(entry.time_s, entry.state) for entry in entries]
        for signal, entries in _read_entries(path).items()
    }


def audit_run(network: Network, out_dir: Path) -> list[Violation]:
    """Every violation at the controlled signals of a closed run."""
    log = _read_entries(out_dir / SIGNAL_LOG)
    calls = CallLog.model_validate_json((out_dir / CALL_LOG).read_bytes()).calls
    return [
        violation
        for name, signal in network.signals.items()
        for violation in audit(signal, log.get(name, []), calls.get(name, []))
    ]
