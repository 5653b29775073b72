"""Many runs on paired seeds: `fuzzy-mpc compare` and the benchmarks."""
