"""More clauses for the SAT solver, where every class has to be a basis and so meets every cocircuit.

If q colors have to hold q · r elements of a matroid of rank r, then every class is a basis of it. A
class that the solver suggests may have a circuit, and then some class also misses a cocircuit. In a
large matroid of small corank, the circuits are long and many, and say little each. The cocircuits are
short there, and so make far better clauses.

Names from other modules:

- The encoding's ``colors_of`` returns the colors that some elements may take, and its
  ``cocircuit_clauses`` say that the class of each given color meets a set.
- ``cocircuits_missed_by`` returns cocircuits that are disjoint from some elements. There are none
  if those span the matroid.
- A ``Refutation`` is the proof that the SAT stage makes. Its check needs the cocircuits, and the
  tight sets that every class spans.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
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
    """Finds the cocircuits that the classes of a coloring miss, and keeps them for the proof."""

    def __init__(
        self, encoding: ColoringEncoding, matroids: Mapping[int, Matroid], monitor: Monitor
    ) -> None:
        """Keep, by their numbers, those ``matroids`` of which every class has to be a basis.

        That is so if n is the rank times the number of colors that any element may take, since no
        class exceeds the rank. ``encoding.variable`` has an entry for each of the n elements. A
        small instance keeps none.
        """
        self.encoding = encoding
        self.monitor = monitor
        n = len(encoding.variable)
        self.colors = encoding.colors_of(range(n)) if matroids else ()
        #: The matroids of which every class has to be a basis.
        self.matroids: dict[int, Matroid] = {}
        for i, matroid in matroids.items():
            if n >= _FEWEST_ELEMENTS and n == len(self.colors) * matroid.full_rank():
                self.matroids[i] = matroid
        #: The cocircuits so far, as a ``Refutation`` has them: each with the rank of its complement.
        self.found: list[RankConstraint] = []
        #: Each of them as the number of its matroid, followed by its elements.
        self._known: set[tuple[int, ...]] = set()

    def spanned(self) -> list[RankConstraint]:
        """Return the ground set with its rank, for each matroid in which a cocircuit has been found."""
        ground_sets = []
        for i in sorted({cocircuit.matroid for cocircuit in self.found}):
            matroid = self.matroids[i]
            ground_sets.append(RankConstraint(i, range(matroid.n), matroid.full_rank()))
        return ground_sets

    def missed(self, coloring: Sequence[int]) -> Iterator[Clause]:
        """Yield clauses by which every class meets each new cocircuit that a class of this coloring misses."""
        for i, matroid in self.matroids.items():
            for members in color_classes(coloring).values():
                self.monitor.tick()
                for cocircuit in matroid.cocircuits_missed_by(members):
                    if (i, *cocircuit) not in self._known:
                        self._record(i, cocircuit)
                        yield from self.encoding.cocircuit_clauses(cocircuit, self.colors)

    def _record(self, i: int, cocircuit: Sequence[int]) -> None:
        """Keep this cocircuit of the matroid i, and make sure that its complement holds no basis."""
        matroid = self.matroids[i]
        rank_of_complement = matroid.full_rank() - 1
        self._known.add((i, *cocircuit))
        self.found.append(RankConstraint(i, cocircuit, rank_of_complement))
        if not matroid.exact:
            complement = sorted(set(range(matroid.n)).difference(cocircuit))
            matroid.confirm(complement, rank_of_complement)
