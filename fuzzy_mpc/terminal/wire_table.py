"""An agent's layout, as `fuzzy-mpc inspect` prints it."""

from fuzzy_agents.wire import WireLayout
from fuzzy_mpc.storage.tables import text_table


def wire_table(layout: WireLayout) -> str:
    """One row for each entry, in wire order."""
    rows = [["entry", "name", "unit", "low", "high"]]
    rows += [
        [f"{key}[{place}]", each.name, each.unit or "-", f"{each.low:g}", f"{each.high:g}"]
        for key, entries in layout.arrays.items()
        for place, each in enumerate(entries)
    ]
    return text_table(rows, "    ", right_from=3)
