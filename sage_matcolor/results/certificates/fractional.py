"""The certificate of the fractional chromatic number.

It is a pair of solutions of a linear program and its dual. Weights on classes that cover each element
bound the number from above. Weights on the elements, of which no class has more than 1, bound it from
below. The proof keeps integers: the weights of its ``sets`` are to be divided by ``denominator``, and
those of the elements by ``unit``. Its *reason* is a further proof, that no class weighs more than 1.

``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...support.labels import counted, plain_text, set_text, sorted_labels
from ...support.sets import ElementSet
from ..exporting import Evidence
from .base import Certificate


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

    def _evidence(self) -> Evidence:
        """Return the weighted sets as the solution, with the proof that none has a smaller sum."""
        proof = self._proof
        solution = [list(map(list, proof.sets)), list(proof.weights), proof.denominator]
        return Evidence(self._problem, solution, proof)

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

    def _details(self) -> Iterator[str]:
        """Yield each set with its weight, and then the weights of the elements."""
        for labels, weight in self.set_weights().items():
            yield f"weight {weight}: {set_text(sorted_labels(labels))}"
        weights = [
            f"{plain_text(e)}: {weight}" for e, weight in self.element_weights().items() if weight
        ]
        yield f"The weights of the elements: {', '.join(weights)}"
