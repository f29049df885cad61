"""The certificates that the large classes are few.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
Take some *base* size. The *excess* of a larger class is the number of its elements beyond that size.
Both proofs claim that disjoint classes cannot have some total excess. Elements are numbers.
``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.model import proofs
from ...support.labels import counted
from .clauses import UnsatisfiableCircuits
from .packing import UnpackableCircuits

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


class FewLargeClasses(UnsatisfiableCircuits, proof=proofs.NoLargeClasses):
    """
    Sets of known rank that allow too few disjoint classes of the size that the colors need.

    With q colors, take a size s below the number of elements over q. What q classes of s elements cannot
    hold has to go to larger ones. The checker lists those again, and tries all disjoint choices.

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
        """Return a new encoding of the colorings that are ruled out. Only ``dimacs`` needs it."""
        from ...core.exact.cnf import ColoringEncoding

        n = len(self._problem.ground)
        return ColoringEncoding(n, self._proof.colors, lists=None, order=self._numbers())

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

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        return (
            f"All sets of {self._proof.size} that keep the listed rank constraints were listed, "
            f"and no {self._proof.sets} of them are disjoint."
        )

    def _subject(self) -> str:
        constraints = counted(len(self._proof.constraints), "rank constraint")
        return f"Exhaustive search over the sets that {constraints} allow"
