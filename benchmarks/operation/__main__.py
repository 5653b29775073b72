"""Put real processes through faults, and regenerate the tables in docs/operation.md."""

import argparse
from pathlib import Path

from benchmarks.script import ROOT, publish, run_script
from fuzzy_mpc.commands import count

SECTIONS = ("coordinator", "agent", "soak")


def main() -> int:
    """Read the command line and return the exit status. Only the defaults go into the docs."""
    from benchmarks.operation import outages, soak

    parser = argparse.ArgumentParser("python -m benchmarks.operation", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; default: all")
    add("--scenario", default="arterial", help="for the outages; it must last 1,800 s")
    add("--seeds", type=count, default=3, metavar="N")
    add("--realtime", type=count, default=20, metavar="FACTOR")
    add("--hours", type=count, default=24, metavar="N", help="the length of the soak")
    add("--out", type=Path, default=ROOT / "results" / "operation", metavar="DIR")
    options = parser.parse_args()
    if not set(options.sections) <= set(SECTIONS):
        parser.error(f"choose sections from {', '.join(SECTIONS)}")
    scenario, factor, out = options.scenario, options.realtime, options.out
    tables = {
        "coordinator": lambda: outages.coordinator_table(scenario, options.seeds, factor, out),
        "agent": lambda: outages.agent_table(scenario, factor, out),
        "soak": lambda: soak.soak_table(options.hours, out),
    }
    flags = ("scenario", "seeds", "realtime", "hours")
    for section in options.sections or SECTIONS:
        print(text := tables[section](), end="\n\n", flush=True)
        if all(getattr(options, flag) == parser.get_default(flag) for flag in flags):
            publish("operation.md", f"operation-{section}", text)
    return 0


if __name__ == "__main__":
    run_script(main)
