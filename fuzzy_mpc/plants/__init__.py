"""Each kind of plant as the layout of a run: a SUMO scenario, equations, or a site."""
