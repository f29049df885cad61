"""The certificates that the large classes are few. They list them again, with code of their own."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from .base import constraint_faults, subset_faults
from .clauses import UnsatisfiableCircuits
from .packing import UnpackableCircuits

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding

Class = frozenset[int]


def _classes(
    elements: Collection[int], constraints: Sequence[proofs.RankConstraint], least: int, most: int
) -> Iterator[Class]:
    """Those that keep the limits, with sizes from ``least`` to ``most``."""
    around: dict[int, list[tuple[Class, int]]] = {x: [] for x in elements}
    for _, X, rank in constraints:
        constraint = frozenset(X), rank
        for x in filter(around.__contains__, X):
            around[x].append(constraint)
    usable = frozenset(x for x in elements if all(rank for _, rank in around[x]))
    stack = [(Class(), usable)]
    while stack:
        chosen, free = stack.pop()
        if len(chosen) >= least:
            yield chosen
        while free and len(chosen) < most and len(chosen) + len(free) >= least:
            more, free = chosen | {x := min(free)}, free - {x}
            full = (X for X, rank in around[x] if len(X & more) == rank)
            stack.append((more, free.difference(*full)))


def _can_reach(classes: list[Class], base: int, needed: int) -> bool:
    """Whether disjoint ones have ``needed`` elements beyond the first ``base`` of each."""
    stack = [(classes, needed)]
    while stack:
        classes, needed = stack.pop()
        if needed <= 0:
            return True
        covered, largest = Class().union(*classes), max(map(len, classes), default=0)
        if classes and len(covered) * (largest - base) >= needed * largest:
            x = min(covered, key=lambda x: sum(x in own for own in classes))
            stack.append(([own for own in classes if x not in own], needed))
            for chosen in (own for own in classes if x in own):
                stack.append(
                    (list(filter(chosen.isdisjoint, classes)), needed + base - len(chosen))
                )
    return False


class FewLargeClasses(UnsatisfiableCircuits, proof=proofs.NoLargeClasses):
    """
    Sets of known rank that allow too few disjoint classes of the size that the colors need.

    With q colors, let s be the number of elements over q, rounded up. What q classes of s - 1 cannot
    hold has to go to larger ones. :meth:`verify` lists those again, and tries all disjoint choices.

    EXAMPLES::

        sage: blocks = [Set((x + i) % 19 for x in B) for i in range(19) for B in ([0,1,8], [0,2,5], [0,6,15])]
        sage: G = Graph([range(57), lambda a, b: a != b and bool(blocks[a] & blocks[b])])
        sage: proof = color(conflicts=G).certificate(); proof
        10 colors would need 7 elements past the first 5 of a class, which disjoint classes do not have: at least 11 colors are needed
        sage: proof.verify()
        True
    """

    def _shortfall(self) -> tuple[int, int]:
        """The size s - 1, and how many elements classes of that size leave over."""
        n, colors = len(self._proof.elements), self._proof.colors
        return (n - 1) // colors, n - (n - 1) // colors * colors

    def _numbers(self) -> Sequence[int]:
        return list(self._proof.elements)

    def _encoding(self) -> Encoding:
        from ...core.exact.cnf import ColoringEncoding

        return ColoringEncoding(
            len(self._problem.ground), self._proof.colors, None, self._numbers()
        )

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from subset_faults(problem, self._proof.elements)
        if self._proof.colors < 1 or not self._proof.elements:
            yield "it has no color, or no element"
        yield from constraint_faults(problem, self._proof.constraints)

    def _search_faults(self) -> Iterator[str]:
        (base, needed), (_, elements, constraints) = self._shortfall(), self._proof
        if _can_reach(list(_classes(elements, constraints, base + 1, len(elements))), base, needed):
            yield "there are enough disjoint large classes"

    def _argument(self) -> str:
        base, needed = self._shortfall()
        return (
            f"With {base} elements for each color, {needed} of the "
            f"{len(self._proof.elements)} elements would be left. All larger classes that the listed sets allow "
            "were listed, and no disjoint ones have room for those."
        )

    def _subject(self) -> str:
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

    def _search_faults(self) -> Iterator[str]:
        size, sets, constraints = self._proof
        classes = list(_classes(range(len(self._problem.ground)), constraints, size, size))
        if _can_reach(classes, size - 1, sets):
            yield f"there are {sets} disjoint sets"

    def _argument(self) -> str:
        return (
            f"All sets of {self._proof.size} that keep the listed limits were listed, "
            f"and no {self._proof.sets} of them are disjoint."
        )

    def _subject(self) -> str:
        return f"Exhaustive search over the sets that {counted(len(self._proof.constraints), 'limit')} allow"
