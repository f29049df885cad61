"""The certificates that say that every class is small."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from .base import constraint_faults, subset_faults
from .clauses import UnsatisfiableCircuits

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


class SmallClasses(UnsatisfiableCircuits, proof=proofs.SmallClass):
    """
    A set X of which no class can hold more than α elements, so that \\|X\\|/α colors are needed.

    The reason is in :meth:`constraints`. Its clauses describe one class of α + 1 elements.

    EXAMPLES::

        sage: proof = color(*examples.cyclic_latin_square(8)).certificate()
        sage: isinstance(proof, SmallClasses), proof.lower_bound(), proof.verify()
        (True, 10, True)
    """

    def class_size(self) -> Integer:
        """
        Return α, the most elements of :meth:`elements` that one class can hold.

        EXAMPLES::

            sage: color(*examples.cyclic_latin_square(8)).certificate().class_size()
            7
        """
        return Integer(self._proof.size)

    def _numbers(self) -> Sequence[int]:
        numbers: Sequence[int] = self._proof.elements
        return numbers

    def _encoding(self) -> Encoding:
        from ...core.exact.cnf import PackingEncoding

        n, proof = len(self._problem.ground), self._proof
        return PackingEncoding(n, proof.elements, 1, proof.size + 1)

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from subset_faults(problem, self._proof.elements)
        if self._proof.size < 1:
            yield "it allows a class no element"
        yield from constraint_faults(problem, self._proof.constraints)

    def _argument(self) -> str:
        size, fewer = self._proof.size, self._proof.bound - 1
        return (
            f"{self._why_small()} So {fewer} classes hold at most {fewer * size} "
            f"of the {len(self._proof.elements)} elements."
        )

    def _why_small(self) -> str:
        return f"A SAT solver shows that any {self._proof.size + 1} of these elements break a listed limit."

    def _subject(self) -> str:
        size = counted(len(self._proof.elements), "element")
        return (
            f"Set of {size} of which no class holds more than {self._proof.size}, {self._reason()}"
        )

    def _reason(self) -> str:
        return "by exhaustive search"


class SmallClassesBySymmetry(SmallClasses, proof=proofs.SmallClassBySymmetry):
    """
    A search for a class of α + 1 elements, which :meth:`symmetries` of the constraints cut short.

    EXAMPLES:

    Among six sets of 4 out of 10 points, some two have two points in common::

        sage: from itertools import combinations
        sage: blocks = list(combinations(range(10), 4))
        sage: pairs = [[B for B in blocks if p in B and q in B] for p, q in combinations(range(10), 2)]
        sage: pack(partition_matroids(pairs), size=6).certificate()
        Set of 210 elements of which no class holds more than 5, by exhaustive search up to symmetry: no set is possible
    """

    def symmetries(self) -> list[tuple[Any, list[dict[Any, Any]]]]:
        """
        Return pairs of an element, a *leader*, and permutations of :meth:`elements`.

        Each permutation maps the :meth:`constraints` to each other, and fixes the earlier leaders.
        So a class that meets the orbit of a leader may be taken to hold it, as the clauses say.

        EXAMPLES::

            sage: from itertools import combinations
            sage: blocks = list(combinations(range(10), 4))
            sage: pairs = [[B for B in blocks if p in B and q in B] for p, q in combinations(range(10), 2)]
            sage: proof = pack(partition_matroids(pairs), size=6).certificate().reason()
            sage: (first, _), (second, images), *_ = proof.symmetries()
            sage: first, all(image[first] == first for image in images)
            ((0, 1, 2, 3), True)
        """
        labels, proof = self._problem.ground.labels(self._proof.elements), self._proof
        return [
            (labels[x], [{labels[y]: labels[z] for y, z in enumerate(image)} for image in images])
            for x, images in zip(proof.representatives, proof.symmetries, strict=True)
        ]

    def _encoding(self) -> Encoding:
        from ...core.exact.cnf import LedClassEncoding

        n, proof = len(self._problem.ground), self._proof
        return LedClassEncoding(n, proof.elements, proof.size + 1, proof.followers())

    def _comments(self, encoding: Encoding) -> Iterator[str]:
        yield from super()._comments(encoding)
        count = counted(len(self._proof.followers()), "clause")
        yield f"The last {count} rest on the certificate's symmetries()."

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from super()._faults(problem)
        elements, _, constraints, representatives, symmetries = self._proof
        place, places = {x: k for k, x in enumerate(elements)}, list(range(len(elements)))
        if len(representatives) != len(symmetries) or not set(representatives) <= set(places):
            yield "each of its leaders has to be an element, and to have a list of symmetries"
        sets = {(frozenset(place[x] for x in X if x in place), rank) for _, X, rank in constraints}
        for k, images in enumerate(symmetries):
            for image in images:
                if sorted(image) != places:
                    yield "a symmetry of it is no permutation of its elements"
                if any(image[x] != x for x in representatives[:k]):
                    yield "a symmetry of it moves an earlier leader"
                if {(frozenset(image[x] for x in X), rank) for X, rank in sets} != sets:
                    yield "a symmetry of it does not keep the listed limits"

    def _why_small(self) -> str:
        representatives = counted(len(self._proof.representatives), "element")
        return (
            f"By symmetry, each of {representatives} may stand for its orbit. Then a SAT solver shows that "
            f"any {self._proof.size + 1} of these elements break a listed limit."
        )

    def _reason(self) -> str:
        return "by exhaustive search up to symmetry"


class WeightedCover(SmallClasses, proof=proofs.Weighted):
    """
    Weights on sets of known rank, which show by counting that every class is small.

    An element on which the weights add up to less than 1 gets the rest by itself. A class then
    has at most Σ weight · rank elements. No solver is needed to check that.

    EXAMPLES::

        sage: proof = color(conflicts=examples.complete_graph_edges(9)).certificate(); proof
        Set of 36 elements of which no class holds more than 4, by counting: at least 9 colors are needed
    """

    def weights(self) -> list[Any]:
        """
        Return the weight of each of :meth:`constraints`, a rational number.

        EXAMPLES::

            sage: color(conflicts=examples.complete_graph_edges(9)).certificate().weights()
            [1/2, 1/2, 1/2, 1/2, 1/2, 1/2, 1/2, 1/2, 1/2]
        """
        return [Integer(weight) / self._proof.unit for weight in self._proof.weights]

    def _most(self) -> Any:
        """The bound on a class that the weights give."""
        constraints, weights = self._proof.constraints, self.weights()
        covered = self._sums(weights)
        own = sum(max(0, 1 - covered[x]) for x in self._proof.elements)
        return own + sum(
            w * constraint.rank for constraint, w in zip(constraints, weights, strict=True)
        )

    def _sums(self, values: Sequence[Any]) -> list[Any]:
        sums = [0] * len(self._problem.ground)
        for constraint, value in zip(self._proof.constraints, values, strict=True):
            for x in constraint.elements:
                sums[x] += value
        return sums

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from super()._faults(problem)
        proof = self._proof
        if len(proof.weights) != len(proof.constraints) or min([proof.unit, *proof.weights]) < 1:
            yield "each of its sets needs a positive weight"
        yield from self._counting_faults()

    def _counting_faults(self) -> Iterator[str]:
        if self._most() >= self._proof.size + 1:
            yield f"its weights allow a class of {self._proof.size + 1} elements"

    def _cause(self) -> WeightedCover:
        return self

    def _search_faults(self) -> Iterator[str]:
        return iter(())

    def _why_small(self) -> str:
        return (
            "The weights of the listed sets cover each element once, so the size of a class is "
            f"at most the sum of weight times rank, which is {self._most()}."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        pairs = zip(self.weights(), super()._reasons(), strict=True)
        return [(f"weight {weight}, {name}", X) for weight, (name, X) in pairs]

    def _reason(self) -> str:
        return "by counting"


class ParityObstruction(WeightedCover, proof=proofs.Parity):
    """
    Weights that allow α + 1 elements only if each set is full, and residues that forbid that.

    The residues of the sets through an element add up to 0 modulo m. So Σ residue · rank would
    be 0 too for a class that filled each set, and it is not.

    EXAMPLES::

        sage: color(*examples.cyclic_latin_square(8)).certificate()
        Set of 64 elements of which no class holds more than 7, by a sum modulo 8: at least 10 colors are needed
    """

    def residues(self) -> list[Any]:
        """
        Return the residue of each of :meth:`constraints`, in Sage's ring of integers modulo m.

        EXAMPLES::

            sage: proof = color(*examples.cyclic_latin_square(8)).certificate()
            sage: sum(a * r for a, (X, r) in zip(proof.residues(), proof.constraints()))
            4
        """
        from sage.rings.finite_rings.integer_mod_ring import IntegerModRing

        return list(map(IntegerModRing(self._proof.modulus), self._proof.residues))

    def _counting_faults(self) -> Iterator[str]:
        proof = self._proof
        if self._most() > proof.size + 1:
            yield f"its weights allow a class of {proof.size + 1} elements that fills not every set"
        if len(proof.residues) != len(proof.constraints) or proof.modulus < 2:
            yield "each of its sets needs a residue"
        residues = self.residues()
        sums = self._sums(residues)
        if any(sums[x] != 0 for x in proof.elements):
            yield "the residues on an element do not add up to 0"
        if (
            sum(
                a * constraint.rank
                for a, constraint in zip(residues, proof.constraints, strict=True)
            )
            == 0
        ):
            yield "its residues allow a class that fills every set"

    def _why_small(self) -> str:
        proof = self._proof
        total = sum(
            a * constraint.rank
            for a, constraint in zip(self.residues(), proof.constraints, strict=True)
        )
        return (
            f"A class of {proof.size + 1} would fill every listed set. The residues at each element "
            f"add up to 0 modulo {proof.modulus}, but those of such a class would add up to {total}."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        pairs = zip(self.residues(), self._proof.constraints, strict=True)
        return [(f"residue {a}, {self._constraint_name(i, rank)}", X) for a, (i, X, rank) in pairs]

    def _reason(self) -> str:
        return f"by a sum modulo {self._proof.modulus}"
