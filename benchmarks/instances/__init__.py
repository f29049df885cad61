"""The inputs of the benchmarks. Each is built from a seed, with its elements shuffled."""
