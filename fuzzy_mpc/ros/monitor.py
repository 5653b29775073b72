"""The newest diagnostics of a graph, as the tables of `fuzzy-mpc monitor`."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rich import box
from rich.console import Group
from rich.table import Table
from rich.text import Text

from fuzzy_agents.runtime.health import Health, Level

FORMAT_VERSION = 1
_STALE_S = 5.0
_STYLES = {Level.OK: "green", Level.WARN: "yellow", Level.ERROR: "bold red", Level.STALE: "red"}
_FRAME_LINES = 10


def printable(text: str) -> str:
    """Text from outside, without anything that a terminal would obey."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


class Board:
    """Keeps each entry's last report, and marks those that have fallen silent."""

    def __init__(self, title: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._title, self._clock = title, clock
        self._heard: dict[str, tuple[float, Health]] = {}

    def __len__(self) -> int:
        return len(self._heard)

    def note(self, health: Health) -> None:
        """Take one entry of `/diagnostics`."""
        self._heard[health.name] = self._clock(), health

    def entries(self) -> dict[str, Health]:
        """All entries by name."""
        entries = {}
        for name, (heard_s, health) in sorted(self._heard.items()):
            if (silent_s := self._clock() - heard_s) > _STALE_S:
                message = f"{name.partition('/')[0]} silent for {silent_s:.0f} s"
                health = replace(health, level=Level.STALE, message=message, values={})
            entries[name] = health
        return entries

    def to_json(self) -> dict[str, Any]:
        """The entries as plain data. Their values are text, as on the topic."""
        entries = {
            name: {
                "subsystem": each.subsystem,
                "level": each.level.name,
                "message": each.message,
                "values": each.values,
            }
            for name, each in self.entries().items()
        }
        return {"format_version": FORMAT_VERSION, "graph": self._title, "entries": entries}

    def render(self, height: int | None = None) -> Group:
        """The nodes and the subsystems. If not all fit into `height`, the worst come first."""
        title = Text(self._title, style="bold")
        if not self._heard:
            return Group(title, Text("Waiting for the nodes. Ctrl-C ends the monitor."))
        nodes: list[Health] = []
        subsystems: dict[str, list[Health]] = {}
        for name, each in self.entries().items():
            is_ours = name in (f"agent/{each.subsystem}", f"bridge/{each.subsystem}")
            (subsystems.setdefault(each.subsystem, []) if is_ours else nodes).append(each)
        rows, notes = sorted(subsystems.values(), key=lambda row: row[0].subsystem), []
        if height is not None:
            room = max(height - _FRAME_LINES, 2)
            shown = max(room // 4, room - len(rows), 2)
            if len(nodes) > shown:
                notes.append(f"{len(nodes) - shown} more nodes")
                nodes = sorted(nodes, key=lambda each: -each.level)[:shown]
            if len(rows) > (shown := max(room - len(nodes), 1)):
                notes.append(f"{len(rows) - shown} more rows")
                rows = sorted(rows, key=lambda row: -max(each.level for each in row))[:shown]
        more = [Text(f"{' and '.join(notes)}, none worse: --once prints all")] if notes else []
        return Group(title, _node_table(nodes), _subsystem_table(rows), *more)


def _node_table(nodes: Iterable[Health]) -> Table:
    table = _table("Node", "Health", "Details")
    for each in nodes:
        details = ", ".join(
            f"{key} {_number(value, '.3g') if '.' in str(value) else value}"
            for key, value in each.values.items()
            if value not in ("", "none")
        )
        table.add_row(_cell(each.name), _health([each]), _cell(details))
    return table


def _subsystem_table(rows: Sequence[Sequence[Health]]) -> Table:
    keys = {key for row in rows for each in row for key in each.values}
    # Only our own bridges report the plant, so with another there are no such columns.
    has_stages, has_states = "stage" in keys, "state" in keys
    first = ["Signal", "Stage", "Queue"] if has_stages else ["Subsystem", *["State"] * has_states]
    table = _table(*first, "Data age", "Error", "Retuned", "Missed", "Health")
    for row in rows:
        by_side = {each.name.partition("/")[0]: each.values for each in row}
        agent, bridge = by_side.get("agent", {}), by_side.get("bridge", {})
        shown = [bridge.get("stage", "-"), _number(bridge.get("queue"), ".0f")]
        cells = [
            row[0].subsystem,
            *(shown if has_stages else [_named_state(bridge)] * has_states),
            _number(agent.get("data_age_s"), ".0f", " s"),
            _number(agent.get("model_error"), ".3f"),
            _number(agent.get("retuned_ago_s"), ".0f", " s ago"),
            bridge.get("missed_deadlines", "-"),
        ]
        table.add_row(*map(_cell, cells), _health(row))
    return table


def _named_state(bridge: Mapping[str, object]) -> str:
    values, names = (str(bridge.get(key, "")).split() for key in ("state", "state_names"))
    if len(names) != len(values):
        return " ".join(values) or "-"
    return ", ".join(map("{} {}".format, names, values)) or "-"


def _table(*headings: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    return table


def _health(parts: Sequence[Health]) -> Text:
    ranked = sorted(parts, key=lambda each: -each.level)
    level = ranked[0].level
    troubles = "; ".join(each.message for each in ranked if each.level != Level.OK)
    return Text(printable(f"{level.name} {troubles}".strip()), style=_STYLES[level])


def _cell(value: object) -> Text:
    return Text(printable(str(value)))


def _number(value: object, form: str, unit: str = "") -> str:
    try:
        return f"{float(str(value)):{form}}{unit}"
    except ValueError:
        return "-"
