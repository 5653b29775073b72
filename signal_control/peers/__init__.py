"""Other controllers, on the agents' detection and behind the same safety layer."""
