"""Running the prover on a statement: here or on an executor, and with a checkpoint.

- ``example`` finds unknowns that meet the hypotheses.
- ``search`` decides a statement, and ``listing`` lists all of its counterexamples.
- ``checked_cases`` shows the cases of a proof to the checker.
- ``workers`` and ``checkpoint`` serve those.
"""
