"""The tick loop, with the agents and the recording that it can drive in one process."""
