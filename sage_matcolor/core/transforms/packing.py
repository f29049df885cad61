"""A packing of k sets is a coloring of k · size elements, with no class larger than the size.

If those are all the elements, then the coloring, the *inner* instance, has the same answer as the
packing. Otherwise k · size elements have to be chosen. They must at least have a coloring with k colors
in each matroid alone. For two matroids, Edmonds' intersection algorithm finds such elements, or else a
*bottleneck*: a set for each matroid, whose ranks show that there are no k sets.

A choice may be a bad one, so that the chosen elements have no coloring says nothing about the packing.

Names from other modules:

- An ``Intersection`` is a set, its ``members``, that has a coloring with ``count`` colors in each
  of two matroids alone. Its ``grow`` tries the elements in a given order, and returns ``None`` once
  it has the wanted number. Otherwise it returns a set for each matroid, from which ``bottleneck``
  makes the proof.
- The state keeps only the full classes of an offered coloring, and turns a ``ClassSizeProof``,
  which bounds what a class holds of some set, into a bound on the sets. ``renumbered`` translates a
  proof to the outer elements, and ``about_colorings`` only checks its type.
- ``Unpackable`` says that so many sets would be a coloring that its proof refutes.
- ``state.opening_steps()`` is the usual length of a turn of the opening.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out. ``run_inner`` lets all stages look for a solution of another instance
  with a wanted value, for at most some steps if those are given. It passes their state to a
  callback at least once, and after each gain. While a stage is ``restated_by``, its inner instance
  has the same answer as the outer one, so the other stages get fewer steps.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
  ``capped()`` is the instance in which a matroid keeps each class within the packing's size. An
  instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once.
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
        """Color all elements if ``target`` sets need them all, and else one choice after the other.

        The target is at most the first bound, n divided by the size, so there are enough elements.
        In the second case it goes on until the target changes, or a bottleneck rules it out.
        """
        state = self.state
        n = state.instance.n
        wanted = target * (state.instance.size or 0)
        if wanted == n:
            # ``close`` takes this back.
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

        Each pair of matroids in turn mends the choice, so that it has a coloring in both of them.
        With three matroids or more, a later pair may undo what an earlier one has reached. With
        fewer than two, the choice stays as it was drawn. Any choice is sound, since ``_take`` draws
        no wrong conclusion from a bad one.
        """
        state = self.state
        n = state.instance.n
        chosen = state.random.sample(range(n), wanted)
        # ``cost`` is the steps of one question to an oracle. So ``first`` is the slower of a pair.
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
            # The work is reckoned from the circuits that were asked of the slower matroid.
            yield common.first.circuits * first.cost + state.opening_steps()
        return sorted(chosen)

    def _color(self, chosen: Sequence[int], count: int, most_steps: float) -> Work:
        """Let all stages look for a coloring of the chosen elements with ``count`` classes of the size."""
        inner = self.state.instance.on(chosen).capped()
        take = partial(self._take, chosen, count)
        return run_inner(self.state, inner, count, take, most_steps)

    def _take(self, chosen: Sequence[int], count: int, inner: SearchState) -> None:
        """Hand in what the inner run on the chosen elements shows about the packing.

        The full classes of any coloring are a packing, even if it has too many colors. A
        ``ClassSizeProof`` says that a class holds few elements of some set of chosen ones. That
        holds for each set of a packing too, whose chosen elements are a class of the inner
        instance. Any other proof counts only if all elements were chosen, since only then is every
        packing of ``count`` sets an inner coloring.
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
