"""Plants that differential equations describe: a user's own, and the four tanks."""
