"""The certificate of the fractional chromatic number."""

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
        found: dict[Any, Any] = {}
        for X, weight in zip(self._proof.sets, self._proof.weights, strict=True):
            own = ElementSet(self._problem.ground.labels(X))
            found[own] = found.get(own, 0) + Integer(weight) / self._proof.denominator
        return found

    def element_weights(self) -> dict[Any, Any]:
        """
        Return the dict from each element to its weight.

        EXAMPLES::

            sage: fractional_chromatic_number(matroids.Uniform(2, 3), certificate=True)[1].element_weights()
            {0: 1/2, 1: 1/2, 2: 1/2}
        """
        weights = (Integer(own) / self._proof.unit for own in self._proof.element_weights)
        return dict(zip(self._problem.ground.elements, weights, strict=True))

    def _numbers(self) -> Sequence[int]:
        return [x for x, weight in enumerate(self._proof.element_weights) if weight]

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        raise TypeError("a fractional coloring covers all elements, so none can be dropped")

    def _faults(self, problem: Problem) -> Iterator[str]:
        sets, weights, denominator, own, unit, _ = self._proof
        if min([*weights, *own, 0]) < 0 or min(denominator, unit) < 1:
            yield "it has a negative weight"
        if len(own) != len(problem.ground) or sum(weights) * unit != sum(own) * denominator:
            yield "the weights of its sets and of the elements have different sums"
        covered = [0] * len(own)
        for X, weight in zip(sets, weights, strict=True):
            yield from subset_faults(problem, X)
            for x in X:
                covered[x] += weight
        for X in dict.fromkeys(map(tuple, sets)):
            yield from problem.faults({0: X})
        if min(covered, default=denominator) < denominator:
            yield "an element is not covered"
        yield from self._weight_faults(problem)

    def _weight_faults(self, problem: Problem) -> Iterator[str]:
        """Whether no common independent set weighs more than 1."""
        from ...core.model.program import Program, pricing_instance

        *_, weights, unit, reason = self._proof
        if isinstance(reason, proofs.Duals):
            if reason.bound < -unit or list(reason.elements) != list(range(len(weights))):
                yield "its reason allows a set that weighs more than 1"
            yield from dual_faults(
                problem, Program(pricing_instance(problem.skeleton(), weights)), reason
            )
            return
        if isinstance(reason, proofs.NoHeavierClass):
            if (
                any(constraint.rank != 1 for constraint in reason.constraints)
                or min([*reason.prices, 0]) < 0
            ):
                yield "its search needs limits of rank 1, and prices that are not negative"
            yield from constraint_faults(problem, reason.constraints)
            return
        size = proofs.class_bound(reason)
        is_inside = size is not None and set(reason.elements).issuperset(self._numbers())
        if not is_inside or (size or 0) * max(weights, default=0) > unit:
            yield "its reason allows a set that weighs more than 1"
        yield from certificate(problem, reason)._faults(problem)

    def _search_faults(self) -> Iterator[str]:
        *_, weights, unit, reason = self._proof
        if isinstance(reason, proofs.NoHeavierClass):
            from ...core.exact.heaviest import heavier_classes

            sets = [constraint.elements for constraint in reason.constraints]
            if heavier_classes(sets, reason.prices, weights, unit, inf, Monitor()) != ([], True):
                yield "a common independent set weighs more than 1"
        elif not isinstance(reason, proofs.Duals):
            yield from certificate(self._problem, reason)._search_faults()

    def _argument(self) -> str:
        reason = self._proof.proof
        why = "by the duals of a linear program, case by case"
        if isinstance(reason, proofs.NoHeavierClass):
            why = "by an exhaustive search"
        elif not isinstance(reason, proofs.Duals):
            why = f"since it has at most {proofs.class_bound(reason)} of those with a weight"
        return (
            f"The sets weigh {self.value()} together, and cover each element. The elements weigh as "
            f"much, and no common independent set has elements that weigh more than 1, {why}."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        sets, weights, denominator, *_ = self._proof
        return [
            (f"weight {Integer(w) / denominator}", X) for X, w in zip(sets, weights, strict=True)
        ]

    def _subject(self) -> str:
        return f"Fractional coloring by {counted(len(set(map(tuple, self._proof.sets))), 'set')}"

    def _repr_(self) -> str:
        return f"{self._subject()}: the fractional chromatic number is {self.value()}"
