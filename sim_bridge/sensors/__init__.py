"""Roadside sensors, emulated in SUMO."""
