"""Adaptive timing's part of the top layer."""
