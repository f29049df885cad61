"""The certificate that the possible classes do not fit together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from .base import constraint_faults
from .clauses import UnsatisfiableCircuits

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

    def _encoding(self) -> Encoding:
        from ...core.exact.cnf import ColoringEncoding

        return ColoringEncoding(
            len(self._problem.ground), self._proof.colors, None, self._numbers()
        )

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from constraint_faults(problem, self._proof.constraints)
        if {x for X, _ in self._tight() for x in X} != set(self._numbers()):
            yield "an element is in no set that every class must fill"

    def _tight(self) -> list[tuple[Sequence[int], int]]:
        constraints = self._proof.constraints
        return [(X, rank) for _, X, rank in constraints if len(X) == self._proof.colors * rank]

    def _search_faults(self) -> Iterator[str]:
        stack = [(frozenset(self._numbers()), list(self._classes()))]
        while stack:
            left, classes = stack.pop()
            if not left:
                yield "the possible classes do cover its elements"
            holders: dict[int, list[frozenset[int]]] = {x: [] for x in left}
            for members in classes:
                for x in members:
                    holders[x].append(members)
            for chosen in min(holders.values(), key=len):
                stack.append((left - chosen, list(filter(chosen.isdisjoint, classes))))

    def _classes(self) -> Iterator[frozenset[int]]:
        """Take or leave each element in turn."""
        tight = sorted(((frozenset(X), rank) for X, rank in self._tight()), key=lambda t: t[1])
        around: dict[int, list[tuple[frozenset[int], int]]] = {x: [] for x in self._numbers()}
        for _, X, rank in self._proof.constraints:
            constraint = frozenset(X), rank
            for x in X:
                around[x].append(constraint)
        stack: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(), frozenset(around))]
        while stack:
            chosen, free = stack.pop()
            unfilled = next((X for X, rank in tight if len(X & chosen) < rank), None)
            if unfilled is None:
                yield chosen
            elif options := unfilled & free:
                x = min(options)
                more = chosen | {x}
                full = (X for X, rank in around[x] if len(X & more) == rank)
                stack += [(chosen, free - {x}), (more, free.difference({x}, *full))]

    def _argument(self) -> str:
        return (
            f"With {self._proof.colors} colors, each class would fill every tight one of the listed "
            "sets. All such classes were listed, and no choice of them is a partition."
        )

    def _subject(self) -> str:
        sets = counted(len(self._proof.constraints), "dependent set")
        return f"Exhaustive search over the classes that {sets} allow"
