"""Running the prover on a statement: here or on an executor, and with a checkpoint.

- ``example`` finds unknowns that meet the hypotheses.
- ``search`` decides a statement, and ``listing`` lists all of its counterexamples.
- ``classes`` gives the form of a statement that leaves out the classes of matroids.
- ``checked_cases`` shows the cases of a proof to the checker.
- ``workers`` and ``checkpoint`` serve those.
"""
