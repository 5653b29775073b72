"""`python -m fuzzy_mpc`, the same as `fuzzy-mpc`."""

import sys

from fuzzy_mpc.cli import main

if __name__ == "__main__":
    sys.exit(main())
