"""What a command shows in a terminal, and how it is stopped from there."""
