"""Exit statuses and warnings."""

import sys

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def complain(trouble: object) -> None:
    """Tell the user what has gone wrong."""
    print(f"fuzzy-mpc: {trouble}", file=sys.stderr)


def warn(message: str) -> None:
    """Tell the user of something that does not stop the command."""
    complain(f"warning: {message}")
