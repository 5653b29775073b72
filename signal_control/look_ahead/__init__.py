"""The model and the agents' rules in a loop, second by second."""
