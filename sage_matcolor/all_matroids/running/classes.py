"""The *general* form of a statement, which speaks of all matroids and not only of those in a class.

The classes are the hypotheses ``binary``, ``field``, ``graphic``, ``cographic``, ``regular`` and
``excluded_minors``. A proof of the general form is a proof of the statement, and is often the easier one.
"""

from __future__ import annotations

from ..stating.full_statement import FullStatement
from ..stating.size_checks import is_small_statement

#: About what it costs to make a clause, to hand it to the solver, and to run a first slice on it.
_STEPS_PER_CLAUSE = 30
#: The clauses that tie a set of a binary matroid to the vectors, for each coordinate.
_CLAUSES_PER_COORDINATE = 6


def without_classes(statement: FullStatement) -> FullStatement:
    """Return the general form of the statement."""
    return statement._replace(unknown_part=statement.unknown_part.without_classes())


def needs_general_search(statement: FullStatement) -> bool:
    """Return whether the general form has another formula than the statement, and can be encoded.

    The formulas differ if a matroid is binary, and so has vectors, or if a class makes more ranks
    count. Otherwise the search of the statement *is* that of its general form until a counterexample
    to that turns up, since minors are forbidden only then.
    """
    general = without_classes(statement)
    n = statement.n
    formulas_differ = any(
        unknown.binary or unknown.ranks(n) != in_general.ranks(n)
        for unknown, in_general in zip(statement.unknowns, general.unknowns, strict=True)
    )
    return formulas_differ and is_small_statement(general)


def steps_to_write(statement: FullStatement) -> int:
    """Return about how many steps it takes to write the formula of the whole statement."""
    n = statement.n
    clauses = 0
    for unknown in statement.unknowns:
        clauses_per_set = unknown.largest_rank(n)  # which say that its subsets are independent
        if unknown.binary:
            clauses_per_set += _CLAUSES_PER_COORDINATE * unknown.largest_rank(n)
        clauses += unknown.number_of_sets(n) * clauses_per_set
    return _STEPS_PER_CLAUSE * clauses
