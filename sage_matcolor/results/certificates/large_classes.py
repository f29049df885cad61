"""The certificates that the large classes are few. They list them again, with code of their own.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
Take some *base* size. The *excess* of a larger class is the number of its elements beyond that size.
Both proofs claim that disjoint classes cannot have some total excess. Elements are numbers.

A ``GrowingClass`` has the ``chosen`` elements of a class, and the ``undecided`` ones, each of which
it could take without breaking a rank constraint. ``taking`` adds one, and drops those that then no
longer fit. ``leaving`` drops one. ``constraints_by_element`` gives each element the pairs of a set
and a rank whose set holds it. ``constraint_faults`` yields a fault unless some rank constraints
hold in the user's matroids or conflicts.

A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. ``base.py`` says what each
private method of a certificate is for.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from .base import constraint_faults, subset_faults
from .clauses import UnsatisfiableCircuits
from .packing import UnpackableCircuits
from .partial_classes import Class, GrowingClass, constraints_by_element

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


def _classes(
    elements: Collection[int], constraints: Sequence[proofs.RankConstraint], least: int, most: int
) -> Iterator[Class]:
    """Yield each set of ``least`` to ``most`` of the elements that keeps the rank constraints.

    Each is reached once, by taking its elements in increasing order. A case is dropped once its
    chosen and undecided elements together are too few. An element in a constraint of rank 0 is in
    no such set, and so is not even undecided at the start.
    """
    constraints_at = constraints_by_element(elements, constraints)
    no_loops = frozenset(x for x in elements if all(rank != 0 for _, rank in constraints_at[x]))
    cases = [GrowingClass(chosen=frozenset(), undecided=no_loops)]
    while cases:
        case = cases.pop()
        size = len(case.chosen)
        if size >= least:
            yield case.chosen
        while case.undecided and size < most and size + len(case.undecided) >= least:
            x = min(case.undecided)
            cases.append(case.taking(x, constraints_at[x]))
            case = case.leaving(x)


def _can_reach_excess(classes: list[Class], base: int, excess: int) -> bool:
    """Return whether some disjoint ones of the classes have at least this total excess over ``base``.

    A case of the search has the classes that can still be chosen, and the excess that is still
    needed. The element that lies in the fewest classes is either in no chosen class, or in one of those.

    All the classes have more than ``base`` elements. A ``Class`` is a frozenset of elements.
    """
    cases = [(classes, excess)]
    while cases:
        available, needed = cases.pop()
        if needed <= 0:
            return True
        if not available:
            continue
        covered = Class().union(*available)
        # At most the share (largest - base) / largest of a class is excess, and so of all their elements.
        largest = max(map(len, available))
        if len(covered) * (largest - base) < needed * largest:
            continue
        class_count = Counter(chain.from_iterable(available))
        rarest = min(covered, key=lambda x: class_count[x])
        cases.append(([members for members in available if rarest not in members], needed))
        for chosen in available:
            if rarest in chosen:
                disjoint = list(filter(chosen.isdisjoint, available))
                cases.append((disjoint, needed - (len(chosen) - base)))
    return False


class FewLargeClasses(UnsatisfiableCircuits, proof=proofs.NoLargeClasses):
    """
    Sets of known rank that allow too few disjoint classes of the size that the colors need.

    With q colors, take a size s below the number of elements over q. What q classes of s elements cannot
    hold has to go to larger ones. :meth:`verify` lists those again, and tries all disjoint choices.

    EXAMPLES::

        sage: blocks = [Set((x + i) % 19 for x in B) for i in range(19) for B in ([0,1,8], [0,2,5], [0,6,15])]
        sage: G = Graph([range(57), lambda a, b: a != b and bool(blocks[a] & blocks[b])])
        sage: proof = color(conflicts=G).certificate(); proof
        10 colors would need 7 elements past the first 5 of a class, which disjoint classes do not have: at least 11 colors are needed
        sage: proof.verify()
        True
    """

    _proof: proofs.NoLargeClasses

    def _shortfall(self) -> tuple[int, int]:
        """Return the base size, and the excess that the classes of a coloring must have together.

        Unless the proof names one, the base is the largest size with which the classes cannot hold all
        elements. What they would leave over is the excess.
        """
        n = len(self._proof.elements)
        base = (n - 1) // self._proof.colors if self._proof.base is None else self._proof.base
        return base, n - base * self._proof.colors

    def _numbers(self) -> Sequence[int]:
        return list(self._proof.elements)

    def _encoding(self) -> Encoding:
        """Return a new encoding of the colorings that are ruled out. Only the export needs it."""
        from ...core.exact.cnf import ColoringEncoding

        n = len(self._problem.ground)
        return ColoringEncoding(n, self._proof.colors, lists=None, order=self._numbers())

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the proof is well formed and its rank constraints hold."""
        yield from subset_faults(problem, self._proof.elements)
        if self._proof.colors < 1 or not self._proof.elements:
            yield "it has no color, or no element"
        yield from constraint_faults(problem, self._proof.constraints)

    def _search_faults(self) -> Iterator[str]:
        """Yield a fault if disjoint classes above the base size have the excess that is needed."""
        from ...derivations.checking import fault_of

        elements = self._proof.elements
        base, needed = self._shortfall()
        if needed > self._proof.colors:  # the search below would take too long
            yield from filter(None, [fault_of(self._problem, self._proof)])
            return
        large = _classes(elements, self._proof.constraints, least=base + 1, most=len(elements))
        if _can_reach_excess(list(large), base, needed):
            yield "there are enough disjoint large classes"

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        base, needed = self._shortfall()
        return (
            f"With {base} elements for each color, {needed} of the "
            f"{len(self._proof.elements)} elements would be left. All larger classes that the listed sets allow "
            f"were listed, and no {self._proof.colors} disjoint ones have room for those."
        )

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints."""
        base, needed = self._shortfall()
        return (
            f"{counted(self._proof.colors, 'color')} would need {counted(needed, 'element')} past the "
            f"first {base} of a class, which disjoint classes do not have"
        )


class FewDisjointSets(UnpackableCircuits, proof=proofs.NoDisjointSets):
    """
    Sets of known rank that allow few sets of the packing's size, of which too few are disjoint.

    EXAMPLES::

        sage: blocks = [Set((x + i) % 19 for x in B) for i in range(19) for B in ([0,1,8], [0,2,5], [0,6,15])]
        sage: G = Graph([range(57), lambda a, b: a != b and bool(blocks[a] & blocks[b])])
        sage: proof = pack(conflicts=G, size=6).certificate()
        sage: isinstance(proof, FewDisjointSets), proof.upper_bound(), proof.verify()
        (True, 5, True)
    """

    _proof: proofs.NoDisjointSets

    def _search_faults(self) -> Iterator[str]:
        """Yield a fault if so many sets of the packing's size are disjoint after all.

        Over a base of one less than that size, each set has the excess 1. So the excess counts them.
        """
        proof = self._proof
        elements = range(len(self._problem.ground))
        sets = _classes(elements, proof.constraints, least=proof.size, most=proof.size)
        if _can_reach_excess(list(sets), base=proof.size - 1, excess=proof.sets):
            yield f"there are {proof.sets} disjoint sets"

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        return (
            f"All sets of {self._proof.size} that keep the listed rank constraints were listed, "
            f"and no {self._proof.sets} of them are disjoint."
        )

    def _subject(self) -> str:
        constraints = counted(len(self._proof.constraints), "rank constraint")
        return f"Exhaustive search over the sets that {constraints} allow"
