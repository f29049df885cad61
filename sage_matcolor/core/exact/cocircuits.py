"""Where every class has to be a basis, it meets every cocircuit.

In a large matroid of small corank, the circuits are long and many, and say little each. A class that
has one also misses a cocircuit, and those are short.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..basics.monitor import Monitor
from ..model.instance import color_classes
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid
from .cnf import Clause, ColoringEncoding

#: In a smaller instance, the circuits alone are soon all there, and make the plainer proof.
_FEWEST_ELEMENTS = 30


class Cocircuits:
    """Finds those that a coloring misses, and keeps them for the proof."""

    def __init__(
        self, encoding: ColoringEncoding, matroids: Mapping[int, Matroid], monitor: Monitor
    ) -> None:
        self.encoding, self.monitor = encoding, monitor
        n = len(encoding.variable)
        self.colors = encoding.colors_of(range(n)) if matroids else ()
        self.matroids = {
            i: matroid
            for i, matroid in matroids.items()
            if n == len(self.colors) * matroid.full_rank() >= _FEWEST_ELEMENTS
        }
        self.found: list[RankConstraint] = []
        self._known: set[tuple[int, ...]] = set()

    def spanned(self) -> list[RankConstraint]:
        used = sorted({constraint.matroid for constraint in self.found})
        return [
            RankConstraint(i, range(self.matroids[i].n), self.matroids[i].full_rank()) for i in used
        ]

    def missed(self, coloring: Sequence[int]) -> Iterator[Clause]:
        """The clauses of some new cocircuits, each for all colors."""
        for i, matroid in self.matroids.items():
            for members in color_classes(coloring).values():
                self.monitor.tick()
                for cocircuit in matroid.cocircuits_missed_by(members):
                    if (key := (i, *cocircuit)) not in self._known:
                        self._known.add(key)
                        self.found.append(
                            constraint := RankConstraint(i, cocircuit, matroid.full_rank() - 1)
                        )
                        if not matroid.exact:
                            rest = sorted(set(range(matroid.n)).difference(cocircuit))
                            matroid.confirm(rest, constraint.rank)
                        yield from self.encoding.cocircuit_clauses(cocircuit, self.colors)
