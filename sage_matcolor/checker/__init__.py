"""The checker of exported proofs. It uses Python's standard library and nothing else.

Read the modules in this order:

basics      sets as bits, and the one way in which a proof is rejected
statement   the hypotheses, the ranks that have to be checked, and the symmetries
questions   the three questions that a statement may claim an answer to
conditions  conditions on the unknown matroids
instance    real matroids, and whether they meet the hypotheses
clauses     the clause that each reason stands for
cases       the division into cases, and the steps that refute each
theorem     the statement in words
folder      reading the two files, and the verdict
"""
