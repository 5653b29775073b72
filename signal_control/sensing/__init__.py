"""What roadside detection reports, and how far it can be trusted."""
