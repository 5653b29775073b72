"""The measurements behind the README and docs/results.md: `python -m benchmarks --help`."""
