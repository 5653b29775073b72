"""Running SUMO as a plant, and reading its logs."""
