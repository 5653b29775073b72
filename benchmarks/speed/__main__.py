"""Measure speed and scale, and regenerate the tables in docs/scale.md."""

import argparse
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from fuzzy_agents.errors import InputError
from fuzzy_mpc.cli import BAD_INPUT, INTERRUPTED, use_one_thread

ROOT = Path(__file__).resolve().parents[2]
SECTIONS = ("rules", "mpc", "decision", "runs", "grids", "nodes")
_PEERS = {"rules": "pyit2fls", "mpc": "do_mpc"}


def main() -> int:
    """Read the command line and return the exit status."""
    use_one_thread()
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
    from fuzzy_mpc.storage.files import write_text
    from fuzzy_mpc.storage.tables import between_markers

    page = ROOT / "docs" / "scale.md"
    try:
        with TemporaryDirectory() as scratch:
            cache = ROOT / "results" / "benchmarks"
            bench = Workbench(Path(scratch), cache, options.resco)
            for name in chosen:
                setting = machine()
                text = f"{import_module(f'benchmarks.speed.{name}').measure(bench)}\n\n{setting}"
                print(f"## {name}\n\n{text}\n", flush=True)
                write_text(page, between_markers(page, f"benchmark:speed-{name}", text))
    except InputError as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


if __name__ == "__main__":
    sys.exit(main())
