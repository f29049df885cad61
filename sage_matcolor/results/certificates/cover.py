"""The certificate that the possible classes do not fit together.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
With q colors, a set is *tight* if it has q times as many elements as its rank, and then every class holds
exactly so many. ``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...core.model import proofs
from ...support.labels import counted
from .clauses import UnsatisfiableCircuits

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


class NoExactCover(UnsatisfiableCircuits, proof=proofs.NoCover):
    """
    Sets of known rank that leave few possible classes, none of which partition the ground set.

    With q colors, every class holds exactly r elements of a set of rank r and size qr.
    The checker lists those classes and tries to cover again.

    EXAMPLES::

        sage: L = ["0123456", "1035642", "2514360", "3260514", "4602135", "5346201", "6451023"]
        sage: proof = color(*examples.latin_square(L)).certificate(); proof
        Exhaustive search over the classes that 21 dependent sets allow: at least 8 colors are needed
        sage: proof.verify()
        True
    """

    _proof: proofs.NoCover

    def _encoding(self) -> Encoding:
        """Return a new encoding of the colorings that are ruled out. Only ``dimacs`` needs it."""
        from ...core.exact.cnf import ColoringEncoding

        n = len(self._problem.ground)
        return ColoringEncoding(n, self._proof.colors, lists=None, order=self._numbers())

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        return (
            f"With {self._proof.colors} colors, each class would fill every tight one of the listed "
            "sets. All such classes were listed, and no choice of them is a partition."
        )

    def _subject(self) -> str:
        sets = counted(len(self._proof.constraints), "dependent set")
        return f"Exhaustive search over the classes that {sets} allow"
