"""SUMO scenarios: users' own, and the built-in ones."""
