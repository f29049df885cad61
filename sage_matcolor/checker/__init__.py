"""The checker of exported proofs. It uses Python's standard library and nothing else.

Every "true" rests on these modules. Read them in this order:

basics      sets as bits, and the one way in which a proof is rejected
statement   the hypotheses, the ranks that have to be checked, and the symmetries
questions   the three questions that a statement may claim an answer to
clauses     the clause that each reason stands for
cases       the division into cases, and the steps that refute each
theorem     the statement in words
folder      reading the two files, and the verdict

The others matter only to some proofs:

conditions  conditions on the unknown matroids, if the statement has any; with condition_clauses
instance    real matroids: a counterexample, or an example that shows that a "true" is not empty
no_answer   why a counterexample has no answer
"""
