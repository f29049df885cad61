"""The certificate that the possible classes do not fit together.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A class *fills* such a set if it holds exactly so many. With q colors, a set is *tight* if it has q
times as many elements as its rank, and then every class fills it. A *possible class* keeps all the rank
constraints of the proof, and fills the tight ones. Elements are numbers.

A ``GrowingClass`` has the ``chosen`` elements of a class, and the ``undecided`` ones, each of which
it could take without breaking a rank constraint. ``taking`` adds one, and drops those that then no
longer fit. ``leaving`` drops one. ``constraint_faults`` yields a fault unless the rank constraints
hold in the user's matroids or conflicts, and have positive ranks. The elements of the proof,
``_numbers()``, are those of its rank constraints. If they have no coloring, the ground set has
none.

A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. ``base.py`` says what each
private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from .base import constraint_faults, elements_of
from .clauses import UnsatisfiableCircuits
from .partial_classes import Class, GrowingClass, constraints_by_element

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


class NoExactCover(UnsatisfiableCircuits, proof=proofs.NoCover):
    """
    Sets of known rank that leave few possible classes, none of which partition the ground set.

    With q colors, every class holds exactly r elements of a set of rank r and size qr.
    :meth:`verify` lists those classes and tries to cover again, with code of its own.

    EXAMPLES::

        sage: L = ["0123456", "1035642", "2514360", "3260514", "4602135", "5346201", "6451023"]
        sage: proof = color(*examples.latin_square(L)).certificate(); proof
        Exhaustive search over the classes that 21 dependent sets allow: at least 8 colors are needed
        sage: proof.verify()
        True
    """

    _proof: proofs.NoCover

    def _encoding(self) -> Encoding:
        """Return a new encoding of the colorings that are ruled out. Only the export needs it."""
        from ...core.exact.cnf import ColoringEncoding

        n = len(self._problem.ground)
        return ColoringEncoding(n, self._proof.colors, lists=None, order=self._numbers())

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the rank constraints hold, and the tight ones cover their elements.

        The search needs the latter: a class that fills all tight sets can then take no more elements.
        """
        yield from constraint_faults(problem, self._proof.constraints)
        if elements_of(self._tight()) != set(self._numbers()):
            yield "an element is in no set that every class must fill"

    def _tight(self) -> list[proofs.RankConstraint]:
        """Return the rank constraints that are tight for the number of colors that is ruled out."""
        return [
            constraint
            for constraint in self._proof.constraints
            if len(constraint.elements) == self._proof.colors * constraint.rank
        ]

    def _search_faults(self) -> Iterator[str]:
        """Yield a fault if some possible classes partition the elements of the proof.

        In a coloring with q colors every class is possible, so without a fault there is no such
        coloring. One with fewer colors cannot cover a tight set.

        A case of the search has the uncovered elements, and the possible classes within them. One of
        those has to cover the element that lies in the fewest, so each of them is tried for it.
        """
        cases = [(frozenset(self._numbers()), list(self._possible_classes()))]
        while cases:
            uncovered, classes = cases.pop()
            if not uncovered:
                yield "the possible classes do cover its elements"
            classes_with: dict[int, list[Class]] = {x: [] for x in uncovered}
            for members in classes:
                for x in members:
                    classes_with[x].append(members)
            for chosen in min(classes_with.values(), key=len):
                disjoint = list(filter(chosen.isdisjoint, classes))
                cases.append((uncovered - chosen, disjoint))

    def _possible_classes(self) -> Iterator[Class]:
        """Yield each possible class once.

        While a class does not fill some tight set, an undecided element of that set is either left
        out or taken. If that set has no undecided element, the class cannot be completed.

        A class that fills all tight sets is complete, since ``_faults`` has checked that each
        element is in one. It has also checked that the ranks are positive, so at first every element
        is undecided. The order of the tight sets bears only on the time.
        """
        by_rank = sorted(self._tight(), key=lambda constraint: constraint.rank)
        tight = [(frozenset(constraint.elements), constraint.rank) for constraint in by_rank]
        elements = self._numbers()
        constraints_at = constraints_by_element(elements, self._proof.constraints)
        cases = [GrowingClass(chosen=frozenset(), undecided=frozenset(elements))]
        while cases:
            case = cases.pop()
            unfilled = next((X for X, rank in tight if len(X & case.chosen) < rank), None)
            if unfilled is None:
                yield case.chosen
                continue
            candidates = unfilled & case.undecided
            if candidates:
                x = min(candidates)
                cases.append(case.leaving(x))
                cases.append(case.taking(x, constraints_at[x]))

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        return (
            f"With {self._proof.colors} colors, each class would fill every tight one of the listed "
            "sets. All such classes were listed, and no choice of them is a partition."
        )

    def _subject(self) -> str:
        sets = counted(len(self._proof.constraints), "dependent set")
        return f"Exhaustive search over the classes that {sets} allow"
