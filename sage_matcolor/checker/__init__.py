"""The checker of exported proofs. It uses Python's standard library and nothing else.

Every "true" rests on these modules. Read them in this order:

basics      sets as bits, and the one way in which a proof is rejected
statement   the hypotheses, the ranks that have to be checked, and the symmetries
questions   the three questions that a statement may claim an answer to
clauses     the clause that each reason stands for
cases       the division into cases, and the steps that refute each
theorem     the statement in words
folder      reading the two files, and the verdict

If the statement has conditions, a "true" also rests on these:

conditions          what they mean, and when a permutation keeps them
condition_clauses   their clauses

No "true" rests on the others:

instance    real matroids: a counterexample, or an example that shows that a "true" is not empty
no_answer   why a counterexample has no answer
"""
