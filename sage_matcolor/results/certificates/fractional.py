"""The certificate of the fractional chromatic number.

It is a pair of solutions of a linear program and its dual. Weights on classes that cover each element
bound the number from above. Weights on the elements, of which no class has more than 1, bound it from
below. The proof keeps integers: the weights of its ``sets`` are to be divided by ``denominator``, and
those of the elements by ``unit``. Its *reason* is a further proof, that no class weighs more than 1.

``problem.faults`` takes a dict of classes by color, and yields a fault for each that is dependent in one
of the user's matroids or holds a conflict. ``constraint_faults`` checks rank constraints against those
too, and ``subset_faults`` yields a fault unless some numbers are different elements.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. Elements are numbers.
``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from ...support.sets import ElementSet
from .base import Certificate, certificate, constraint_faults, subset_faults
from .objective import dual_faults


def cover_faults(
    problem: Problem, sets: Sequence[Sequence[int]], weights: Sequence[int], denominator: int
) -> Iterator[str]:
    """Yield a fault unless the sets are classes, and those through each element weigh ``denominator``."""
    weight_on = [0] * len(problem.ground)
    for members, weight in zip(sets, weights, strict=True):
        yield from subset_faults(problem, members)
        for x in members:
            weight_on[x] += weight
    for members in dict.fromkeys(map(tuple, sets)):
        yield from problem.faults({0: members})  # the set has to do as the class of a color
    if any(weight < denominator for weight in weight_on):
        yield "an element is not covered"


class FractionalColoring(Certificate, proof=proofs.Fractional):
    """
    Weights on some common independent sets, and weights on the elements, with the same sum.

    The sets through each element weigh at least 1 together, and no common independent set has elements
    that weigh more than 1. It comes from :func:`fractional_chromatic_number`.

    EXAMPLES::

        sage: _, proof = fractional_chromatic_number(conflicts=graphs.CycleGraph(5), certificate=True)
        sage: proof, proof.verify()
        (Fractional coloring by 5 sets: the fractional chromatic number is 5/2, True)
    """

    _proof: proofs.Fractional

    def value(self) -> Any:
        """
        Return the fractional chromatic number.

        EXAMPLES::

            sage: fractional_chromatic_number(matroids.Uniform(2, 3), certificate=True)[1].value()
            3/2
        """
        return Integer(sum(self._proof.weights)) / self._proof.denominator

    def set_weights(self) -> dict[Any, Any]:
        """
        Return the dict from each of the common independent sets to its weight.

        EXAMPLES::

            sage: _, proof = fractional_chromatic_number(matroids.Uniform(2, 3), certificate=True)
            sage: sorted((sorted(X), weight) for X, weight in proof.set_weights().items())
            [([0, 1], 1/2), ([0, 2], 1/2), ([1, 2], 1/2)]
        """
        weight_of: dict[Any, Any] = {}
        for members, weight in self._weighted_sets():
            labels = ElementSet(self._problem.ground.labels(members))
            weight_of[labels] = weight_of.get(labels, 0) + weight  # a set may be listed twice
        return weight_of

    def element_weights(self) -> dict[Any, Any]:
        """
        Return the dict from each element to its weight.

        EXAMPLES::

            sage: fractional_chromatic_number(matroids.Uniform(2, 3), certificate=True)[1].element_weights()
            {0: 1/2, 1: 1/2, 2: 1/2}
        """
        weights = [Integer(weight) / self._proof.unit for weight in self._proof.element_weights]
        return dict(zip(self._problem.ground.elements, weights, strict=True))

    def _weighted_sets(self) -> list[tuple[Sequence[int], Any]]:
        """Return each of the proof's sets with its weight, a rational number."""
        proof = self._proof
        return [
            (members, Integer(weight) / proof.denominator)
            for members, weight in zip(proof.sets, proof.weights, strict=True)
        ]

    def _different_sets(self) -> list[tuple[int, ...]]:
        """Return the proof's sets in their order, without repetitions."""
        return list(dict.fromkeys(map(tuple, self._proof.sets)))

    def _numbers(self) -> Sequence[int]:
        """Return the elements that have a weight, on which the lower bound rests."""
        return [x for x, weight in enumerate(self._proof.element_weights) if weight]

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        raise TypeError("a fractional coloring covers all elements, so none can be dropped")

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless both weightings are feasible and have the same sum.

        Then both are optimal, by weak duality.
        """
        proof = self._proof
        has_negative = any(weight < 0 for weight in (*proof.weights, *proof.element_weights))
        if has_negative or proof.denominator < 1 or proof.unit < 1:
            yield "it has a negative weight"
        # The two sums are fractions, and are compared with their denominators multiplied out.
        sums_agree = (
            sum(proof.weights) * proof.unit == sum(proof.element_weights) * proof.denominator
        )
        if len(proof.element_weights) != len(problem.ground) or not sums_agree:
            yield "the weights of its sets and of the elements have different sums"
        yield from cover_faults(problem, proof.sets, proof.weights, proof.denominator)
        yield from self._weight_faults(problem)

    def _weight_faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the reason shows that the elements of no class weigh more than 1.

        In the proof's whole numbers, that is at most ``unit``. There are three kinds of reasons.

        - ``Duals`` are multipliers that bound the cost of one class from below, where an element
          costs its negated weight. So their bound has to be ``-unit`` or more. ``pricing_instance``
          is that question, on the problem's ``skeleton`` without matroids, and ``Program`` is its
          integer program. ``dual_faults`` checks the reason's rank constraints, and that its
          multipliers give its bound.
        - ``NoHeavierClass`` is a search, which ``_search_faults`` runs. It is right only for
          constraints of rank 1, each with a multiplier in ``prices`` that is not negative.
        - Any other says that a class holds at most ``class_bound(reason)`` of the reason's
          elements. Those have to include all that have a weight, and each has at most the largest
          weight. The reason is checked by its own certificate.
        """
        from ...core.model.program import Program, pricing_instance

        weights = self._proof.element_weights
        unit = self._proof.unit
        reason = self._proof.proof
        too_heavy = "its reason allows a set that weighs more than 1"
        if isinstance(reason, proofs.Duals):
            is_about_all_elements = list(reason.elements) == list(range(len(weights)))
            if reason.bound < -unit or not is_about_all_elements:
                yield too_heavy
            program = Program(pricing_instance(problem.skeleton(), weights))
            yield from dual_faults(problem, program, reason)
        elif isinstance(reason, proofs.NoHeavierClass):
            have_rank_1 = all(constraint.rank == 1 for constraint in reason.constraints)
            if not have_rank_1 or any(multiplier < 0 for multiplier in reason.prices):
                yield "its search needs rank constraints of rank 1, and no negative multiplier"
            if len(reason.prices) != len(reason.constraints):
                yield "each of its rank constraints needs one multiplier"
            yield from constraint_faults(problem, reason.constraints)
        else:
            size = proofs.class_bound(reason)
            if size is None or not set(reason.elements).issuperset(self._numbers()):
                yield too_heavy
            if size is not None and size * max(weights, default=0) > unit:
                yield too_heavy
            yield from certificate(problem, reason)._faults(problem)

    def _faults_by_search(self, problem: Problem) -> Iterator[str]:
        """Yield a fault if the search that the reason stands for fails when it is run again.

        A ``NoHeavierClass`` without constraints is a branch and bound on the user's own ranks.
        """
        proof = self._proof
        if not isinstance(proof.proof, proofs.NoHeavierClass) or proof.proof.constraints:
            yield from self._search_faults()
            return
        from ...core.classes.above_weight import ClassesAboveWeight
        from ...core.model.constraints import KnownConstraints

        known = KnownConstraints(problem.by_users_ranks(), Monitor())
        search = ClassesAboveWeight(known, proof.element_weights, proof.unit)
        if Monitor().finish(search.first_class()) is not None:
            yield "a common independent set weighs more than 1"

    def _search_faults(self) -> Iterator[str]:
        """Yield a fault if the reason is a search, and that search fails when it is run again.

        ``heavier_classes`` looks for sets that weigh more than ``unit`` and have at most one
        element of each of the given sets, as every class has. It returns those that it finds, and
        whether its search was complete. The multipliers only prune it. ``Duals`` need no search.

        Any other reason is a bound on the size of a class, and its own certificate repeats its
        search, if it has one. ``room=inf`` puts no cap on the memory of ``heavier_classes``.
        """
        proof = self._proof
        reason = proof.proof
        if isinstance(reason, proofs.NoHeavierClass):
            from ...core.exact.heaviest import heavier_classes

            sets = [constraint.elements for constraint in reason.constraints]
            heavier, is_complete = heavier_classes(
                sets, reason.prices, proof.element_weights, proof.unit, room=inf, monitor=Monitor()
            )
            if heavier or not is_complete:
                yield "a common independent set weighs more than 1"
        elif not isinstance(reason, proofs.Duals):
            yield from certificate(self._problem, reason)._search_faults()

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows.

        Any reason but the first two bounds how many of the elements with a weight a class holds,
        and ``class_bound`` is that number. Nothing is checked here.
        """
        reason = self._proof.proof
        if isinstance(reason, proofs.Duals):
            why = "by the duals of a linear program, case by case"
        elif isinstance(reason, proofs.NoHeavierClass):
            why = "by an exhaustive search"
        else:
            why = f"since it has at most {proofs.class_bound(reason)} of those with a weight"
        return (
            f"The sets weigh {self.value()} together, and cover each element. The elements weigh as "
            f"much, and no common independent set has elements that weigh more than 1, {why}."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return [(f"weight {weight}", members) for members, weight in self._weighted_sets()]

    def _subject(self) -> str:
        return f"Fractional coloring by {counted(len(self._different_sets()), 'set')}"

    def _repr_(self) -> str:
        return f"{self._subject()}: the fractional chromatic number is {self.value()}"
