"""What the benchmarks' commands share."""

import sys
from collections.abc import Callable
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.cli import BAD_INPUT, INTERRUPTED, use_one_thread
from fuzzy_mpc.storage.files import write_text
from fuzzy_mpc.storage.tables import between_markers

ROOT = Path(__file__).resolve().parents[1]


def run_script(main: Callable[[], int]) -> None:
    """Exit with the status of `main`. NumPy keeps to one thread if it is only imported there."""
    use_one_thread()
    try:
        sys.exit(main())
    except InputError as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def publish(page: str | Path, name: str, text: str) -> None:
    """Put a benchmark's text between its markers on a page of docs/."""
    path = ROOT / "docs" / page
    write_text(path, between_markers(path, f"benchmark:{name}", text))
