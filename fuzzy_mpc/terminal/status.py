"""Exit statuses and warnings."""

import sys

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def warn(message: str) -> None:
    """Tell the user of something that does not stop the command."""
    print(f"fuzzy-mpc: warning: {message}", file=sys.stderr)
