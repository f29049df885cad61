"""Running the proofs for all matroids: on executors, with checkpoints, and into folders."""
