"""Writing the SAT solver's refutation as steps of the checker."""

from __future__ import annotations

from collections.abc import Callable

from ..checker.one_instance.facts import Fact
from ..core.exact.frat import Trimmed
from .writer import Writer


def follow_refutation(
    writer: Writer,
    refutation: Trimmed,
    derive_given: Callable[[list[int]], Fact],
    checkers_literal: Callable[[int], int],
) -> Fact:
    """Write the refutation, and return the contradiction that ends it.

    ``derive_given`` returns the fact for a clause that the solver was given, and ``checkers_literal``
    translates one of the solver's literals. The checker keeps one list of clauses: first the given ones,
    then those that it derives. A step names its hints by their positions in that list.
    """
    given = [derive_given(literals) for literals in refutation.given.values()]
    # Translating a literal may define a variable, which has to happen before the list begins.
    steps = [list(map(checkers_literal, step.literals)) for step in refutation.steps]
    writer.record("clauses", [fact.number for fact in given])
    position = {number: k for k, number in enumerate(refutation.given)}
    for literals, step in zip(steps, refutation.steps, strict=True):
        added = writer.record("clause", literals, list(map(position.__getitem__, step.hints)))
        position[step.number] = len(position)
    (contradiction,) = added
    return contradiction
