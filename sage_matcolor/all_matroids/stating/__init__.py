"""From the arguments of a call to the statement that the prover decides."""
