"""One run: its folder, its bridge and its trace."""
