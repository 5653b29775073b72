"""What is derived from a SUMO network before it runs."""
