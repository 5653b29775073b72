"""Top layer: one MPC over all the agents' models, and the tuner that it guides."""
