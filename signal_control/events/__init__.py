"""Indiana high-resolution event logs."""
