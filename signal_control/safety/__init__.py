"""From a signal's own program to the layer that keeps its rules, and the audit of both."""
