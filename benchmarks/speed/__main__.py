"""Measure speed and scale, and regenerate the tables in docs/scale.md."""

import argparse
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.script import ROOT, publish, run_script

SECTIONS = ("rules", "mpc", "decision", "look_ahead", "runs", "grids", "nodes", "study")
_PEERS = {"rules": "pyit2fls", "mpc": "do_mpc"}


def main() -> int:
    """Read the command line and return the exit status."""
    parser = argparse.ArgumentParser("python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; default: all")
    add("--resco", type=Path, metavar="DIR", help="holds NAME/NAME.sumocfg; default: download")
    options = parser.parse_args()
    chosen = options.sections or SECTIONS
    for name in chosen:
        if name not in SECTIONS:
            parser.error(f"{name!r} is no section: choose from {', '.join(SECTIONS)}")
        if name in _PEERS and find_spec(_PEERS[name]) is None:
            parser.error(f"{name} needs {_PEERS[name]}: pip install '.[benchmark]'")

    from benchmarks.speed.workbench import Workbench, machine

    with TemporaryDirectory() as scratch:
        cache = ROOT / "results" / "benchmarks"
        bench = Workbench(Path(scratch), cache, options.resco)
        for name in chosen:
            setting = machine()
            text = f"{import_module(f'benchmarks.speed.{name}').measure(bench)}\n\n{setting}"
            print(f"## {name}\n\n{text}\n", flush=True)
            publish("scale.md", f"speed-{name}", text)
    return 0


if __name__ == "__main__":
    run_script(main)
