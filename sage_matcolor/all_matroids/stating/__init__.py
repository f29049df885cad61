"""From the arguments of a call to the statement in numbers, and from there to its file.

- ``arguments`` reads a call, with the help of ``stand_ins``, ``unknown_colors`` and ``gates``.
- ``written_conditions`` keeps the conditions as they were written, beside the prover's ``gates``.
- ``full_statement`` is what it returns, and ``size_checks`` refuses what is too large.
- ``given`` puts the given matroids and the question into the prover's terms.
- ``substitution`` puts real objects in the places of the unknowns.
- ``statement_file`` writes the statement for the checker.
"""
