"""The certificates that say that every class is small.

Each proof claims that no class holds more than ``size`` of its ``elements``, which are numbers. Its
``bound`` on the colors is their number over ``size``, rounded up. It argues from its ``constraints``.
A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A class *fills* such a set if it holds exactly so many. An *encoding* turns a question and rank
constraints into the clauses that ``dimacs`` writes.

``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.model import proofs
from ...support.labels import counted, plain_text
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

    _proof: proofs.ClassSizeProof

    def class_size(self) -> Integer:
        """
        Return α, the most elements of :meth:`elements` that one class can hold.

        EXAMPLES::

            sage: color(*examples.cyclic_latin_square(8)).certificate().class_size()
            7
        """
        return Integer(self._proof.size)

    def _numbers(self) -> Sequence[int]:
        return self._proof.elements

    def _encoding(self) -> Encoding:
        """Return a new encoding of one class that has one element more than the proof allows."""
        from ...core.exact.cnf import PackingEncoding

        n = len(self._problem.ground)
        return PackingEncoding(n, self._proof.elements, count=1, size=self._proof.size + 1)

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        too_few = self._proof.bound - 1
        return (
            f"{self._why_small()} So {too_few} classes hold at most {too_few * self._proof.size} "
            f"of the {len(self._proof.elements)} elements."
        )

    def _why_small(self) -> str:
        """Return the sentences that say why no class is larger."""
        return (
            f"A SAT solver shows that any {self._proof.size + 1} of these elements "
            "break a listed rank constraint."
        )

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints."""
        size = counted(len(self._proof.elements), "element")
        return (
            f"Set of {size} of which no class holds more than {self._proof.size}, {self._method()}"
        )

    def _method(self) -> str:
        """Return the few words that name the method of the proof, for the end of the subject."""
        return "by exhaustive search"


class SmallClassesBySymmetry(SmallClasses, proof=proofs.SmallClassBySymmetry):
    """
    A search for a class of α + 1 elements, which :meth:`symmetries` of the constraints cut short.

    EXAMPLES:

    Among seven sets of 4 out of 11 points, some two have two points in common::

        sage: from itertools import combinations
        sage: blocks = list(combinations(range(11), 4))
        sage: pairs = [[B for B in blocks if p in B and q in B] for p, q in combinations(range(11), 2)]
        sage: pack(partition_matroids(pairs), size=7).certificate()
        Set of 330 elements of which no class holds more than 6, by exhaustive search up to symmetry: no set is possible
    """

    _proof: proofs.SmallClassBySymmetry

    def symmetries(self) -> list[tuple[Any, list[dict[Any, Any]]]]:
        """
        Return pairs of an element, a *representative*, and permutations of :meth:`elements`.

        Each permutation maps the :meth:`constraints` to each other, and fixes the earlier
        representatives. So a class that meets the orbit of a representative may be taken to hold it,
        as the clauses say.

        EXAMPLES::

            sage: from itertools import combinations
            sage: blocks = list(combinations(range(11), 4))
            sage: pairs = [[B for B in blocks if p in B and q in B] for p, q in combinations(range(11), 2)]
            sage: proof = pack(partition_matroids(pairs), size=7).certificate().reason()
            sage: (first, _), (second, images), *_ = proof.symmetries()
            sage: first, all(image[first] == first for image in images)
            ((0, 1, 2, 3), True)
        """
        proof = self._proof
        labels = self._problem.ground.labels(proof.elements)

        # The proof names an element by its position in ``proof.elements``, and a permutation lists
        # the image of each position. The user gets a dict from label to label.
        def as_dict(permutation: Sequence[int]) -> dict[Any, Any]:
            return {labels[position]: labels[image] for position, image in enumerate(permutation)}

        return [
            (labels[position], [as_dict(permutation) for permutation in permutations])
            for position, permutations in zip(proof.representatives, proof.symmetries, strict=True)
        ]

    def _encoding(self) -> Encoding:
        """Return a new encoding of a class that is too large, and holds the representatives.

        It has to hold a representative only if it holds another element of that one's orbit.
        ``proof.followers()`` has those pairs of an element and its representative.
        """
        from ...core.exact.cnf import SymmetricClassEncoding

        proof = self._proof
        n = len(self._problem.ground)
        return SymmetricClassEncoding(n, proof.elements, proof.size + 1, proof.followers())

    def _comments(self, encoding: Encoding) -> Iterator[str]:
        """Yield the comments of the DIMACS file, and one on the clauses that symmetry justifies."""
        yield from super()._comments(encoding)
        count = counted(len(self._proof.followers()), "clause")
        yield f"The last {count} rest on the certificate's symmetries()."

    def _why_small(self) -> str:
        """Return the sentences that say why no class is larger."""
        representatives = counted(len(self._proof.representatives), "element")
        return (
            f"By symmetry, each of {representatives} may stand for its orbit. Then a SAT solver shows "
            f"that any {self._proof.size + 1} of these elements break a listed rank constraint."
        )

    def _method(self) -> str:
        return "by exhaustive search up to symmetry"

    def _details(self) -> Iterator[str]:
        """Yield the rank constraints, and each representative with its permutations."""
        yield from super()._details()
        for representative, permutations in self.symmetries():
            yield f"The representative {plain_text(representative)} has the symmetries"
            for images in permutations:
                moves = [f"{plain_text(x)} to {plain_text(y)}" for x, y in images.items() if x != y]
                yield f"  {', '.join(moves)}"


class WeightedCover(SmallClasses, proof=proofs.Weighted):
    """
    Weights on sets of known rank, which show by counting that every class is small.

    An element on which the weights add up to less than 1 gets the rest by itself. A class then
    has at most Σ weight · rank elements. No solver is needed to check that.

    EXAMPLES::

        sage: proof = color(conflicts=examples.complete_graph_edges(9)).certificate(); proof
        Set of 36 elements of which no class holds more than 4, by counting: at least 9 colors are needed
    """

    _proof: proofs.Weighted | proofs.Parity

    def weights(self) -> list[Any]:
        """
        Return the weight of each of :meth:`constraints`, a rational number.

        EXAMPLES::

            sage: color(conflicts=examples.complete_graph_edges(9)).certificate().weights()
            [1/2, 1/2, 1/2, 1/2, 1/2, 1/2, 1/2, 1/2, 1/2]
        """
        return [Integer(weight) / self._proof.unit for weight in self._proof.weights]

    def _largest_class(self) -> Any:
        """Return the rational number that the weights give as a bound on the size of a class.

        An element whose sets weigh less than 1 together gets the lacking weight as a set by itself,
        of rank 1. Then each element of a class counts at least once in the weighted sum of what the
        class holds of the sets, and that sum is at most the weighted sum of their ranks.
        """
        weights = self.weights()
        weight_on = self._sums_by_element(weights)
        lacking = sum(max(0, 1 - weight_on[x]) for x in self._proof.elements)
        return lacking + self._sum_of_ranks(weights)

    def _sums_by_element(self, values: Sequence[Any]) -> list[Any]:
        """Return, for each element, the sum of the ``values`` of the rank constraints that hold it."""
        sums = [0] * len(self._problem.ground)
        for constraint, value in zip(self._proof.constraints, values, strict=True):
            for x in constraint.elements:
                sums[x] += value
        return sums

    def _sum_of_ranks(self, factors: Sequence[Any]) -> Any:
        """Return the sum of the ranks of the constraints, each times its one of the ``factors``."""
        pairs = zip(factors, self._proof.constraints, strict=True)
        return sum(factor * constraint.rank for factor, constraint in pairs)

    def _cause(self) -> WeightedCover:
        """Return this certificate. No search made it, so it is not shrunk for a picture."""
        return self

    def _why_small(self) -> str:
        """Return the sentences that say why no class is larger."""
        return (
            "The weights of the listed sets cover each element once, so the size of a class is "
            f"at most the sum of weight times rank, which is {self._largest_class()}."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        pairs = zip(self.weights(), super()._reasons(), strict=True)
        return [(f"weight {weight}, {name}", elements) for weight, (name, elements) in pairs]

    def _method(self) -> str:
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

    _proof: proofs.Parity

    def residues(self) -> list[Any]:
        """
        Return the residue of each of :meth:`constraints`, in Sage's ring of integers modulo m.

        EXAMPLES::

            sage: proof = color(*examples.cyclic_latin_square(8)).certificate()
            sage: sum(a * r for a, (X, r) in zip(proof.residues(), proof.constraints()))
            4
        """
        from sage.rings.finite_rings.integer_mod_ring import IntegerModRing

        ring = IntegerModRing(self._proof.modulus)
        return [ring(residue) for residue in self._proof.residues]

    def _why_small(self) -> str:
        """Return the sentences that say why no class is larger."""
        proof = self._proof
        total = self._sum_of_ranks(self.residues())
        return (
            f"A class of {proof.size + 1} would fill every listed set. The residues at each element "
            f"add up to 0 modulo {proof.modulus}, but those of such a class would add up to {total}."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        """Return the sets of the proof, each with its name for a picture."""
        return [
            (f"residue {residue}, {self._constraint_name(constraint)}", constraint.elements)
            for residue, constraint in zip(self.residues(), self._proof.constraints, strict=True)
        ]

    def _details(self) -> Iterator[str]:
        """Yield the elements, and each set with its weight and its residue."""
        yield f"The elements: {self._set_text(self._numbers())}"
        yield f"The weights cover each element once, and the sum of weight times rank is {self._largest_class()}."
        for weight, (name, elements) in zip(self.weights(), self._reasons(), strict=True):
            yield f"weight {weight}, {name} {self._set_text(elements)}"

    def _method(self) -> str:
        return f"by a sum modulo {self._proof.modulus}"
