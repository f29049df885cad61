"""The step by which a SAT solver's proof goes from clause to clause.

A *literal* is the number v of a variable, or -v for its negation. A *clause* is a set of literals, and
says that one of them is true. So the empty clause is a contradiction.
"""

from typing import Any

from .basics import require


def derived_clause(known: list[frozenset[int]], literals: Any, hints: Any) -> frozenset[int]:
    """Return the clause of these literals, which has to follow from the known clauses by unit propagation.

    Suppose that all its literals are false. Each hint is the position of a known clause. If that has
    just one literal that is not known to be false, then this literal is true. If it has none, the
    supposition is refuted, and so the clause holds.

    The proof is rejected if a hint has two or more literals that are not known to be false, or if
    the hints run out first. The data need no other test. A literal that stands for no variable can only
    make the new clause weaker, and any position that Python accepts is that of a known clause.
    """
    false = set(literals)
    is_refuted = False
    for hint in hints:
        open_literals = known[hint] - false
        if len(open_literals) != 1:
            is_refuted = not open_literals
            break
        (true_literal,) = open_literals
        false.add(-true_literal)
    require(is_refuted, "a step does not follow from its hints")
    return frozenset(literals)
