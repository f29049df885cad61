"""A packing of k sets is a coloring of k · size elements, with no class larger than the size.

If those are all the elements, then the coloring, the *inner* instance, has the same answer as the
packing. Otherwise k · size elements have to be chosen. They must at least have a coloring with k colors
in each matroid alone. For two matroids, Edmonds' intersection algorithm finds such elements, or else a
*bottleneck*: a set for each matroid, whose ranks show that there are no k sets.

A choice may be a bad one, so that the chosen elements have no coloring says nothing about the packing.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from math import inf

from ..bounds.bottleneck import bottleneck
from ..engine.scheduler import run_inner
from ..engine.stage import Search, Signal, Stage, Work
from ..engine.state import SearchState
from ..model import proofs
from ..model.instance import UNCOLORED, Instance
from ..polynomial.intersection import Intersection

#: The first choice of elements is given up after the steps of so many openings, which are enough for
#: the quick stages. Each further choice gets more steps by this factor, so that hard ones get their turn.
_OPENINGS_FOR_FIRST_CHOICE = 8
_GROWTH_PER_CHOICE = 2


class PackingAsColoring(Stage):
    """Looks for as many sets as the target, by choosing just enough elements and coloring those."""

    name = "packing by coloring"
    #: Whether it has let the other stages of the opening go first.
    _has_waited = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return false for one matroid alone, which Edmonds' algorithm packs directly."""
        return super().suits(instance) and not instance.is_plain(matroids=1)

    def work(self, target: int) -> Work:
        state = self.state
        n = state.instance.n
        wanted = target * (state.instance.size or 0)
        if wanted == n:
            state.restated_by = self
            yield from self._color(range(n), target, most_steps=inf)
            return
        if not self._has_waited:
            self._has_waited = True
            yield Signal.END_TURN  # the rest of the opening has quicker ways
        most_steps = _OPENINGS_FOR_FIRST_CHOICE * state.opening_steps()
        while True:
            chosen = yield from self._choose(target, wanted)
            if chosen is None:
                return
            yield from self._color(chosen, target, most_steps)
            most_steps *= _GROWTH_PER_CHOICE
            yield state.opening_steps()

    def close(self) -> None:
        """End the work. The next target may need fewer than all elements, and is then no restatement."""
        super().close()
        if self.state.restated_by is self:
            self.state.restated_by = None

    def _choose(self, count: int, wanted: int) -> Search[list[int] | None]:
        """Return ``wanted`` random elements for ``count`` sets, or prove a bottleneck and return ``None``.

        Each pair of matroids in turn mends the choice, so that it has a coloring in both of them. With
        three matroids or more, a later pair may undo what an earlier one has reached.
        """
        state = self.state
        n = state.instance.n
        chosen = state.random.sample(range(n), wanted)
        cheap_last = sorted(enumerate(state.instance.matroids), key=lambda pair: -pair[1].cost)
        for (i, first), (j, second) in combinations(cheap_last, 2):
            others = sorted(set(range(n)).difference(chosen))
            common = Intersection(first, second, count, state.monitor)
            obstacle = common.grow([*chosen, *others], wanted)
            if obstacle is not None:
                sets = [(i, obstacle.in_first), (j, obstacle.in_second)]
                state.prove(bottleneck(state.instance, sets))
                return None
            chosen = state.random.sample(sorted(common.members), wanted)  # all, in a random order
            yield common.first.circuits * first.cost + state.opening_steps()
        return sorted(chosen)

    def _color(self, chosen: Sequence[int], count: int, most_steps: float) -> Work:
        """Let all stages look for a coloring of the chosen elements with ``count`` classes of the size."""
        inner = self.state.instance.on(chosen).capped()
        take = partial(self._take, chosen, count)
        return run_inner(self.state, inner, count, take, most_steps)

    def _take(self, chosen: Sequence[int], count: int, inner: SearchState) -> None:
        """Hand in what the inner run on the chosen elements shows about the packing.

        The full classes of any coloring are a packing, even if it has too many colors. That a class
        holds few elements of some set is true whatever was chosen. Any other proof counts only if all
        elements were.
        """
        state = self.state
        n = state.instance.n
        coloring = [UNCOLORED] * n
        if inner.best is not None:
            for x, c in zip(chosen, inner.best, strict=True):
                coloring[x] = c
        state.offer(coloring, inner.method)
        proof = proofs.about_colorings(inner.proof)
        if isinstance(proof, proofs.ClassSizeProof):
            state.prove(proofs.renumbered(proof, chosen))
        if inner.refuted() and len(chosen) == n:
            size = state.instance.size or 0
            state.prove(proofs.Unpackable(size, count, chosen, constraints=[], proof=proof))
