"""Split timing: greens set once a cycle, on cycles and offsets that neighbours share."""
