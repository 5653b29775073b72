"""The figures of a run, from the files that it left in its folder."""
