"""A bound on an objective by multipliers, case by case.

A ``Duals`` proof speaks of the integer program of ``core/model/program.py``. Its tree fixes variables
to 0 or 1, and each leaf has multipliers for *rows*, which ``rows.py`` turns into facts. The supposed
solution is better than the bound, so the sum of those multiples is a contradiction in each leaf.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..checker.basics import Invalid
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality, sum_of_multiples
from ..core.model import proofs
from ..core.model.program import Multipliers
from .rows import Rows
from .writer import AT_MOST, Multiple


class _Branching(NamedTuple):
    """A variable that the tree has fixed on the way to the present node."""

    #: The fact that gives its value. For the value 1 it is a supposition.
    value: Fact
    is_supposed: bool


def duals_refuted(rows: Rows, proof: proofs.Duals) -> Fact:
    """Return a contradiction from the tree of the proof, which lists its nodes in preorder.

    A variable is first supposed to be 1. Once that is refuted, it is known to be 0 for the second
    subtree, whose contradiction is then that of the node.
    """
    writer = rows.writer
    at_once = rows.contradiction_without_rows()
    if at_once is not None:
        return at_once
    path: list[_Branching] = []
    for position, node in enumerate(proof.tree):
        if isinstance(node, int):
            is_one = writer.suppose(Inequality({rows.variable(node): -1}, -1))
            path.append(_Branching(is_one, is_supposed=True))
            continue
        contradiction = _leaf(rows, node, [branching.value for branching in path])
        if not writer.is_contradiction(contradiction):
            raise Invalid("its multipliers give a weaker bound")
        while path and not path[-1].is_supposed:
            path.pop()
        if not path:
            if position + 1 < len(proof.tree):
                raise Invalid("it has too many cases")
            return contradiction
        path[-1] = _Branching(writer.refuted(path[-1].value, contradiction), is_supposed=False)
    raise Invalid("its cases do not cover every solution")


def _leaf(rows: Rows, multipliers: Multipliers, values: Sequence[Fact]) -> Fact:
    """Return the sum of the multiples of the rows, with the ``values`` of the fixed variables put in.

    Those values, and the zeros of the variables that the program lacks, are added with a multiplier
    that outweighs every coefficient. The range of each variable then leaves it just that value.
    """
    multiples = rows.multiples(multipliers)
    outweighing = 1 + sum(
        multiplier * rows.largest_coefficient(fact) for multiplier, fact in multiples
    )
    multiples += [(outweighing, fact) for fact in [*values, *rows.zeros]]
    if rows.program.is_merged and rows.program.copies > 1:
        multiples += _totals_at_most_one(rows, multiples)
    return rows.writer.sum(multiples)


def _totals_at_most_one(rows: Rows, multiples: Sequence[Multiple]) -> list[Multiple]:
    """Return the multiples of "e is in at most one set" that cancel the negative terms of this sum.

    The variables of a merged program are totals, whose ranges go up to the number of sets.
    """
    case = rows.writer.case
    terms = sum_of_multiples((multiplier, fact.inequality) for multiplier, fact in multiples).terms
    negative = [(case.feature_of(v), -a) for v, a in terms.items() if a < 0]
    return [(a, rows.in_one_set(e, AT_MOST)) for e, a in negative if e != case.used]
