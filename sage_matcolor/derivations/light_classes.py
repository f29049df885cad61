"""A bound on a balance, by the checker's list of the classes in a narrow window.

The proof holds only its bound. ``LightSearch`` sorts the colors into *kinds* again, and gives each element
a *share*, as ``core/optimization/waste.py`` explains. The checker's *price* of an element is its share
with the other sign. It gets a budget for all classes and facts about each kind, and does the search itself.

In the formulas, t is the largest load of a better solution, u is 1 if a class is used, and T(e) is the
number of classes that hold e.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..checker.basics import require
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality
from ..core.model import proofs
from ..core.model.constraints import KnownConstraints
from ..core.model.needed_colors import needed_colors
from ..core.model.proofs import RankConstraint
from ..core.optimization.light_classes import LightSearch
from ..problem.problem import Problem
from .classes import Classes
from .writer import AT_LEAST, AT_MOST, Multiple, Writer


def refute_light_classes(writer: Writer, problem: Problem, proof: proofs.NoLighterClasses) -> None:
    """Write the one case of a solution in which every load is below the proof's bound."""
    objective = None if problem.goal is None else problem.goal.objective
    is_balance = objective is not None and objective.is_balance and problem.layout is None
    require(is_balance, "it is about balance, and that was not asked for")
    assert objective is not None
    if writer.skips_searches:
        writer.begin_case()
        writer.end_case(writer.taken_on_trust())
        return
    part = problem.restricted(proof.elements)
    instance = part.instance(exact=True)._replace(size=proof.size)
    writer.begin_case(chosen=needed_colors(instance))
    if objective.has_empty_class and proof.bound <= 0:
        writer.end_case(writer.fact("empty class"))
        return
    lists = _Lists(Classes(writer, problem), LightSearch(instance), proof)
    kinds = [lists.kind(k) for k in range(len(lists.search.kinds))]
    writer.end_case(writer.fact("selection", lists.budget().number, kinds))


class _Lists:
    """What the checker has to know for its lists. The search calls the k-th of the proof's elements k."""

    def __init__(
        self, classes: Classes, search: LightSearch, proof: proofs.NoLighterClasses
    ) -> None:
        self.search = search
        self._classes = classes
        self._writer = classes.writer
        self._elements = proof.elements
        self._is_packing = proof.size is not None
        self._places = len(proof.elements)
        if proof.size is not None:
            self._places = proof.size * search.objective.classes
        #: The largest share that the elements with the least shares need, to fill all places.
        self._threshold = max(sorted(search.waste.shares)[: self._places], default=0)
        #: The share of each element of the problem. A loop is in no class, so any share will do for it.
        self._shares = [self._threshold] * len(classes.elements)
        for e, share in zip(proof.elements, search.waste.shares, strict=True):
            self._shares[e] = share
        self._known = KnownConstraints(search.instance, self._writer.monitor)
        self._for_all_kinds = list(self._common_premises())

    def budget(self) -> Fact:
        """Return that the shares in all classes add up to at least those of the cheapest elements.

        With d for the threshold, that is d times the number of places, less d - share for each element
        below d, since T(e) ≤ 1.
        """
        writer = self._writer
        threshold = self._threshold
        multiples = [(abs(threshold), self._held(AT_LEAST if threshold > 0 else AT_MOST))]
        for e, share in enumerate(self._shares):
            if share < threshold:
                multiples.append((threshold - share, self._classes.disjoint([e])))
        total = writer.sum(multiples)
        prices = {writer.total(e): -share for e, share in enumerate(self._shares) if share}
        return writer.weaken(total, Inequality(prices, total.inequality.bound))

    def _held(self, side: str) -> Fact:
        """Return one side of: the classes together hold as many elements as there are places."""
        writer = self._writer
        if self._is_packing:
            return writer.all_classes(writer.without_used(writer.fact("size", None, side)))
        return writer.fact("totals", side, self._classes.elements)

    def _common_premises(self) -> Iterator[Fact]:
        """Yield the known rank constraints of all colors, and what the other colors leave of each.

        The conflicts are among them. The others only make the listing quicker.
        """
        largest = self.search.largest_size_of_any
        # The checker tries every reason for a constraint, and so finds the right one for each color.
        not_larger = RankConstraint(0, range(len(self._elements)), largest)
        for constraint in [not_larger, *self._known.listed]:
            constraint = self._in_problem(constraint)
            yield self._classes.holds(constraint)
            in_others = constraint.rank * (self._classes.most - 1)
            if not self._is_packing and len(constraint.elements) > in_others:
                yield self._classes.fills(constraint)

    def _in_problem(self, constraint: RankConstraint) -> RankConstraint:
        return constraint.on([self._elements[x] for x in constraint.elements])

    def kind(self, number: int) -> list[Any]:
        """Return this kind of color as the record has it: its classes, its premises, and a first half."""
        writer, search = self._writer, self.search
        colors = search.kinds[number]
        c = colors[0]
        takers = {self._elements[x] for x in search.program.in_class[c]}
        others = [e for e in self._classes.elements if e not in takers]
        none_of_others = writer.add(*[writer.fact("holds", colors, [e], 0, "room") for e in others])
        loads = [] if c in search.objective.unweighed else [writer.fact("load", colors)]
        premises = [self._bounded_share(c, loads, none_of_others), none_of_others, *loads]
        premises += [writer.fact("size", colors, side) for side in (AT_MOST, AT_LEAST)]
        for constraint in self._known.listed_by_color:
            if constraint.color == c:
                _, elements, rank = self._in_problem(constraint)
                premises.append(writer.fact("holds", colors, elements, rank, "room"))
        numbers = [premise.number for premise in [*premises, *self._for_all_kinds]]
        return [colors, numbers, [self._elements[x] for x in search.first_half(number)]]

    def _bounded_share(self, c: int, loads: Sequence[Fact], none_of_others: Fact) -> Fact:
        """Return that the share of a class of the color c is at most m · t · u, for its multiplier m.

        An element that may take c has at most m times its value as its share. The class has no others,
        and a large multiple of that fact outweighs their terms. An unweighed color has no ``loads``.
        """
        writer = self._writer
        multiplier = self.search.waste.multipliers[c]
        multiples: list[Multiple] = [(multiplier, load) for load in loads]
        values = [a for load in loads for a in load.inequality.terms.values()]
        outweighing = sum(map(abs, self._shares)) + multiplier * sum(map(abs, values))
        scaled = writer.sum([*multiples, (outweighing, none_of_others)])
        terms = {writer.in_any(e): share for e, share in enumerate(self._shares) if share}
        if writer.used in scaled.inequality.terms:
            terms[writer.used] = scaled.inequality.terms[writer.used]
        return writer.weaken(scaled, Inequality(terms, 0))
