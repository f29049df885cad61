"""The proofs that a SAT solver has found, found once more with their steps.

Such a proof keeps only the rank constraints that the search needed. A module here derives inequalities
from those and from the question. They are those of the search's own clauses, in ``core/exact``, since a
solver cannot count and would not end without them. ``formula`` turns the inequalities into clauses,
has the solver refute those, and writes the steps that the refutation uses.
"""
