"""Speed and scale, each measured beside its yardstick in one run."""
