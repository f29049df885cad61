"""The lower bound on a fractional chromatic number: no class weighs more than 1.

The weights of the elements are whole numbers, of which ``unit`` stands for 1. The case supposes one
class that is *heavy*, which is to weigh more than the unit. In the formulas, x(e) is 1 if that class
holds the element e, and w(e) is the weight of e.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..checker.basics import Invalid, require
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality
from ..core.basics.bitsets import bitset, members
from ..core.classes.above_weight import branching_element, clique_cover
from ..core.model import proofs
from ..core.model.constraints import KnownConstraints
from ..core.model.program import pricing_instance
from ..core.model.proofs import RankConstraint
from ..problem.problem import Problem
from .classes import Classes
from .duals import duals_refuted
from .rows import rows_in_new_case
from .small_classes import small_class
from .writer import Multiple, Writer


def refute_heavy_class(writer: Writer, problem: Problem, proof: proofs.Fractional) -> None:
    """Write the one case of the proof, in the way that its reason says."""
    weights, reason = proof.element_weights, proof.proof
    if isinstance(reason, proofs.Duals):
        require(list(reason.elements) == list(range(len(weights))), "it leaves out an element")
        instance = pricing_instance(problem.skeleton(), weights)
        writer.end_case(duals_refuted(rows_in_new_case(writer, problem, instance, reason), reason))
        return
    writer.begin_case()
    classes = Classes(writer, problem)
    is_heavy = writer.without_used(writer.fact("load", None))
    if writer.is_contradiction(is_heavy):  # all elements together are not heavy
        contradiction = is_heavy
    elif not isinstance(reason, proofs.NoHeavierClass):
        # A class holds few of the elements that have a weight, and each has at most the largest.
        is_small = small_class(classes, reason)
        contradiction = writer.sum([(1, is_heavy), (max(weights, default=0), is_small)])
    elif reason.constraints or reason.prices:
        contradiction = _refuted_by_losses(classes, weights, reason, is_heavy)
    elif writer.skips_searches:
        contradiction = writer.taken_on_trust()
    else:
        contradiction = _BranchAndBound(classes, weights).refute(is_heavy, proof.unit)
    writer.end_case(writer.one_class(contradiction, 0))


def _refuted_by_losses(
    classes: Classes, weights: Sequence[int], reason: proofs.NoHeavierClass, is_heavy: Fact
) -> Fact:
    """Return the contradiction that the checker's own list of the heavy classes is empty.

    Each clique K with a price gets a new feature m(K), "misses K", so that x(K) + m(K) = 1. Its price
    times that equation is added to the class's weight. The result bounds the *losses* of
    ``core/exact/heaviest.py``, which a partial class shows far earlier than it shows a lack of weight.
    """
    writer = classes.writer
    is_well_formed = (
        len(reason.prices) == len(reason.constraints) and min(reason.prices, default=0) >= 0
    )
    require(is_well_formed, "each of its rank constraints needs one multiplier, from 0 on")
    require(all(c.rank == 1 for c in reason.constraints), "its search needs cliques")
    features = [e for e, weight in enumerate(weights) if weight]
    premises = []
    few_losses: list[Multiple] = [(1, is_heavy)]
    for constraint, price in zip(reason.constraints, reason.prices, strict=True):
        clique = [e for e in constraint.elements if weights[e]]
        at_most_one = writer.without_used(classes.holds(constraint.on(clique)))
        if not price or len(clique) < 2:
            premises.append(at_most_one)
            continue
        misses = writer.define(Inequality(writer.held(clique), 0))
        features.append(writer.case.feature_of(misses.variable))
        terms = writer.held([*clique, features[-1]])
        not_both = writer.by_cases(
            Inequality(terms, 1), misses.variable, misses.if_true, at_most_one
        )
        one_of_them = writer.weaken(misses.if_false, Inequality(dict.fromkeys(terms, -1), -1))
        premises += [not_both, one_of_them]
        few_losses.append((price, not_both))
    if writer.skips_searches:
        return writer.taken_on_trust()
    return _no_class_keeps(classes, features, [*premises, is_heavy, writer.sum(few_losses)])


def _no_class_keeps(classes: Classes, features: Sequence[int], premises: Sequence[Fact]) -> Fact:
    """Return the contradiction that the one class is on a list that turns out to be empty.

    The premises are about these features alone. Over the base -1, any class at all would have a
    positive excess. What the rule asks about disjoint and unused classes is plain with one class.
    """
    writer = classes.writer
    is_used = writer.fact("used", None)
    outweighing = len(features) + 1
    if_unused = Inequality(writer.held(features) | {writer.used: -outweighing}, 0)
    given = [classes.few_classes, writer.weaken(writer.sum([(outweighing, is_used)]), if_unused)]
    nothing = writer.sum([])
    given += [writer.weaken(nothing, Inequality({writer.total(f): 1}, 1)) for f in features]
    kinds = [[None, [premise.number for premise in premises], False]]
    no_excess = writer.fact("choice", features, -1, 0, kinds, [fact.number for fact in given])
    return writer.add(no_excess, writer.all_classes(is_used))


class _Node(NamedTuple):
    """The classes that hold the elements taken so far, and otherwise only ``free`` ones with a weight."""

    free: int
    #: What the free elements of a heavy class would have to weigh more than.
    to_exceed: int
    #: The fact that the taken and the free elements of the class are heavy by themselves.
    is_heavy: Fact


class _BranchAndBound:
    """The search of ``core/classes/above_weight.py``, with a few records for each of its nodes.

    The oracles only suggest sets. The checker asks the matroids themselves for their ranks.
    """

    def __init__(self, classes: Classes, weights: Sequence[int]) -> None:
        self._writer = classes.writer
        self._weights = weights
        self._holds = cache(classes.holds)
        instance = classes.problem.instance(exact=True)
        self._rivals = KnownConstraints(instance, self._writer.monitor).rivals
        #: The taken elements, as an independent set of each matroid.
        self._sets = [matroid.new_set() for matroid in instance.matroids]
        #: For each taken element, the supposition that the class holds it.
        self._taken: dict[int, Fact] = {}

    def refute(self, is_heavy: Fact, unit: int) -> Fact:
        """Return a contradiction from the fact that the class weighs more than the unit.

        An element is first supposed to be in the class. Once that is refuted, it is known to be left
        out, and the contradiction of that second case is that of the node.
        """
        weights = self._weights
        node = _Node(bitset(e for e, weight in enumerate(weights) if weight), unit, is_heavy)
        path: list[tuple[_Node, int]] = []
        while True:
            if node.to_exceed < 0:
                raise Invalid("a common independent set weighs more than 1")
            cover = clique_cover(self._rivals, weights, node.free)
            if sum(amount for _, amount in cover) > node.to_exceed:
                e = branching_element(self._rivals, weights, node.free)
                path.append((node, e))
                node = self._take(node, e)
                continue
            contradiction = self._by_cliques(node.is_heavy, cover)
            if not path:
                return contradiction
            node = self._leave_out(*path.pop(), contradiction)

    def _by_cliques(self, is_heavy: Fact, cover: Sequence[tuple[Sequence[int], int]]) -> Fact:
        """Return the contradiction between a heavy class and cliques whose amounts are too small.

        A clique of one element says no more than the range of its variable. Where the ranges alone
        refute the fact, the checker has dropped its terms, and no clique may be added.
        """
        if self._writer.is_contradiction(is_heavy):
            return is_heavy
        multiples = [(1, is_heavy)]
        for clique, amount in cover:
            if len(clique) > 1:
                multiples.append(
                    (amount, self._holds(RankConstraint.clique(tuple(sorted(clique)))))
                )
        return self._writer.sum(multiples)

    def _take(self, node: _Node, e: int) -> _Node:
        """Suppose that the class holds the free element e, and return the node of that case.

        Each free f that no longer fits closes a circuit, or is in a conflict, with taken elements.
        That inequality and their suppositions add up to x(f) ≤ 0, of which w(f) times is added.
        """
        writer = self._writer
        self._taken[e] = writer.suppose(Inequality({writer.in_any(e): -1}, -1))
        for independent in self._sets:
            independent.add(e)
        free = node.free ^ 1 << e
        multiples: list[Multiple] = [(1, node.is_heavy)]
        for f in members(free if self._sets else free & self._rivals[e]):
            constraint = self._barring(f, e)
            if constraint is not None:
                free ^= 1 << f
                facts = [self._taken[y] for y in constraint.elements if y != f]
                multiples += [
                    (self._weights[f], fact) for fact in [self._holds(constraint), *facts]
                ]
        return _Node(free, node.to_exceed - self._weights[e], writer.sum(multiples))

    def _barring(self, f: int, newest: int) -> RankConstraint | None:
        """Return a constraint on f and taken elements that they break together, or ``None`` if f fits."""
        if self._rivals[newest] >> f & 1:
            return RankConstraint.clique((min(f, newest), max(f, newest)))
        for i, independent in enumerate(self._sets):
            if not independent.fits(f):
                circuit = tuple(sorted([f, *independent.circuit(f)]))
                return RankConstraint(i, circuit, len(circuit) - 1)
        return None

    def _leave_out(self, node: _Node, e: int, contradiction: Fact) -> _Node:
        """Take back the supposition about e, which has led to this contradiction. Return the other case."""
        for independent in self._sets:
            independent.remove(e)
        is_left_out = self._writer.refuted(self._taken.pop(e), contradiction)
        is_heavy = self._writer.sum([(1, node.is_heavy), (self._weights[e], is_left_out)])
        return _Node(node.free ^ 1 << e, node.to_exceed, is_heavy)
