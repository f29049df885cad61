"""Taking stages and settings out of the solver, to see which the benchmarks need."""
