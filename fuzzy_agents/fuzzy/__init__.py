"""Type-1 and type-2 fuzzy sets, and the rule bases over them."""
