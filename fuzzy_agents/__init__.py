"""Bottom layer: type-2 fuzzy agents that cope with late measurements."""
