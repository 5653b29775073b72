"""The application around the field bridge: site files, field runs and their results."""
