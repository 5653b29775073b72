"""Simulated plants and the bridge that joins them to the agents."""
