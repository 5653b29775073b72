"""Files and folders: users' input, and what outlasts a run."""
