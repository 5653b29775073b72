"""A junction's fuzzy model, by the second and by the control period."""
