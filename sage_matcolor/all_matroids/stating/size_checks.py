"""Refusing a statement whose formula would not fit into memory, before any of it is built.

The prover has a variable for each set that may be independent in an unknown matroid, and clauses
for the matroid axioms and the hypotheses. The counts here are estimates of those. They decide only
whether a statement is tried, and never what its answer is.

``require_small(count, most, what, subject)`` raises the ``ValueError`` if the count is above
``most``. An ``Unknown`` has the hypotheses on one matroid, and gives these counts for n elements:

- ``largest_rank`` is the largest rank that has to be checked, ``number_of_sets`` counts the sets up
  to that size, and ``number_of_axioms`` counts the clauses that make them a matroid.
- ``colors_to_encode`` is the number of colors if the hypothesis ``colorable`` is written as a
  coloring with variables, and else 0. Then ``dense_literals`` counts the literals that say it by
  ranks instead, if it has to be said at all.
"""

from __future__ import annotations

from math import ceil, comb

from ..language.unknown import MAX_STATEMENT_ELEMENTS, require_small
from ..prover.statement import Unknown
from .full_statement import FullStatement

#: The most sets with a variable, in one unknown matroid.
MAX_SUBSETS = 200_000
#: The most clauses of one kind, and the most literals in the long clauses for ``colorable``.
MAX_CLAUSES = 3_000_000
MAX_LITERALS = 10 * MAX_CLAUSES
#: The most cells of an arrangement, and the most lines.
MAX_CELLS = 300
#: Allows for the sets near a class of an answer, whose axioms are written with those of the class.
_SETS_NEAR_A_CLASS = 10
#: The clauses that tie a set of a binary matroid to the vectors, for each coordinate.
_CLAUSES_PER_COORDINATE = 6


def require_small_statement(statement: FullStatement, needs_all_axioms: bool = False) -> None:
    """Raise a ``ValueError`` if the statement is too large to encode.

    ``needs_all_axioms`` says that the prover will not get by with a part of the matroid axioms.
    """
    require_small(statement.n, MAX_STATEMENT_ELEMENTS, "elements", "the statement")
    for unknown in statement.unknowns:
        require_small_unknown(statement.n, unknown, needs_all_axioms)
    layout = statement.problem.layout
    if layout is not None:
        # pool_of has an entry for each cell.
        require_small(len(layout.pool_of), MAX_CELLS, "cells", "the arrangement")
        require_small(len(layout.lines), MAX_CELLS, "lines", "the arrangement")


def is_small_statement(statement: FullStatement) -> bool:
    """Return whether the statement can be encoded."""
    try:
        require_small_statement(statement)
    except ValueError:
        return False
    return True


def require_small_unknown(n: int, unknown: Unknown, needs_all_axioms: bool = False) -> None:
    """Raise a ``ValueError`` if an unknown matroid on ``n`` elements is too large to encode.

    Each kind of variable or clause has a cap of its own. ``needs_all_axioms`` says that the prover
    will not get by with a part of the matroid axioms.
    """
    rank = unknown.largest_rank(n)
    subject = f"rank {rank} on {n:,} elements"
    require_small(n, MAX_STATEMENT_ELEMENTS, "elements", subject)
    sets = unknown.number_of_sets(n)
    require_small(sets, MAX_SUBSETS, "sets", subject)

    if not unknown.binary:  # a binary matroid is given by vectors, and needs no axioms
        axioms = _axioms_to_write(n, unknown, needs_all_axioms)
        require_small(axioms, MAX_CLAUSES, "clauses for the axioms", subject)

    # Each set has a clause for each color of the matroid's coloring, if that has variables.
    colors = min(n, unknown.colors_to_encode(n))  # n colors always do
    clauses_per_set = colors
    if unknown.binary:
        clauses_per_set += _CLAUSES_PER_COORDINATE * rank
    require_small(sets * clauses_per_set, MAX_CLAUSES, "clauses", subject)
    if colors == 0:
        require_small(unknown.dense_literals(n), MAX_LITERALS, "literals for colorable", subject)


def _axioms_to_write(n: int, unknown: Unknown, needs_all_axioms: bool) -> int:
    """Return about how many clauses for the matroid axioms the prover cannot do without.

    If all of them are too many, those near the classes of one answer may refute a case. But the
    prover also has to show a matroid that meets the hypotheses, and needs all axioms to build one.
    It is spared that if ``has_uniform_example``: then the uniform matroid meets them, if any does.
    """
    axioms = unknown.number_of_axioms(n)
    if axioms <= MAX_CLAUSES or needs_all_axioms or not unknown.has_uniform_example():
        return axioms
    # Count as if an answer had about n / rank classes, each of them a basis.
    rank = unknown.largest_rank(n)
    classes = ceil(n / rank)  # the rank is positive, since there are axioms
    # An axiom of the largest size is on a class less two elements, and three elements outside that.
    axioms_per_class = comb(rank, 2) * comb(n - rank + 2, 3)
    return _SETS_NEAR_A_CLASS * classes * axioms_per_class
