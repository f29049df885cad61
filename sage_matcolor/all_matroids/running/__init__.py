"""Running the prover on a statement: here or on an executor, and with a checkpoint."""
