"""A search in classes that nothing tells apart, which may be taken to appear in order.

The checker allows that only if all that is known of the classes is said of any class, or of totals. So
those facts are gathered first, and are spelt out for the single classes afterwards.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import islice

from ...checker.one_instance.case import ANY, TOTAL
from ...checker.one_instance.facts import Fact
from ...checker.one_instance.inequalities import Inequality
from ..writer import AT_LEAST, AT_MOST, Writer
from .formula import Formula


def refuted_in_order(
    writer: Writer,
    facts: Sequence[Fact],
    order: Sequence[int],
    first_alike: int = 0,
    options: dict[str, int] | None = None,
) -> Fact:
    """Return a contradiction from the facts, by a search in which the classes appear along the ``order``.

    That is a list of features, and concerns the classes from ``first_alike`` on. Each fact is about any
    class, or about the total of one feature, or about the earlier classes. The totals come first, since
    the solver numbers its variables as it meets them.
    """
    for fact in facts:
        if writer.is_contradiction(fact) and fact.basis.scope is None:
            return fact
    alike = writer.case.classes[first_alike:]
    premises = [fact.number for fact in facts]
    copies = writer.record("alike", alike, order, premises)
    formula = Formula(writer)
    for copy in copies:
        _spell_out(formula, copy)
    supposition = copies[0].number
    for j in range(1, len(alike)):
        _appears_after_previous(formula, supposition, order, alike, j)
    return writer.fact("by symmetry", supposition, formula.refuted(options).number)


def _spell_out(formula: Formula, fact: Fact) -> None:
    """Add the clauses of a fact, in the variables of the single classes."""
    writer = formula.writer
    case = writer.case
    terms, bound = fact.inequality
    places = case.places_in(fact.inequality)
    if places == {TOTAL}:
        ((total, sign),) = terms.items()
        feature = case.feature_of(total)
        by_class = {writer.in_class(feature, c): sign for c in case.classes}
        side = AT_MOST if sign > 0 else AT_LEAST
        formula.add(
            Inequality(by_class, bound),
            lambda: writer.add(fact, writer.fact("total", side, feature)),
        )
    elif places == {ANY} or fact.basis.scope is not None:
        for c in case.classes:
            in_class = {writer.in_class(case.feature_of(v), c): a for v, a in terms.items()}
            formula.add(Inequality(in_class, bound), partial(writer.one_class, fact, c))
    else:
        formula.add_fact(fact)


def _appears_after_previous(
    formula: Formula, supposition: int, order: Sequence[int], alike: Sequence[int], j: int
) -> None:
    """Add clauses by which the j-th of the alike classes has a feature only if the previous has one as early.

    For each position in the order, a new variable says that the previous class has appeared by then.
    """
    writer = formula.writer
    in_previous = [writer.in_class(feature, alike[j - 1]) for feature in order]

    def by_symmetry(i: int, by_now: int) -> list[Fact]:
        return [*formula.meaning(-by_now), writer.fact("first use", supposition, i, j)]

    def by_definition(earlier: list[int], by_now: int) -> list[Fact]:
        not_earlier = [fact for number in earlier for fact in formula.meaning(-number)]
        return [*not_earlier, *formula.meaning(by_now)]

    earlier: list[int] = []  # the variable of the position before, if there is one
    for i, feature in enumerate(order):
        by_now = formula.at_least(partial(islice, in_previous, i + 1), 1)
        has_feature = formula.number(writer.in_class(feature, alike[j]))
        formula.add_clause([-has_feature, by_now], partial(by_symmetry, i, by_now))
        now = formula.number(in_previous[i])
        formula.add_clause([-by_now, now, *earlier], partial(by_definition, earlier, by_now))
        earlier = [by_now]
