"""Faults on real processes: `python -m benchmarks.operation`."""
