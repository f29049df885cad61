"""Splitting matroids at their tight sets, which brings out what is hidden behind a contraction.

For q colors, a set X is *tight* if it has q · rank(X) elements. Every class then holds a basis of X, and
the rest of the class is independent in the contraction M/X. A *chain* is a list of disjoint sets, its
*pieces*, of which the first k together are tight for each k.

So for q colors, a matroid may be replaced by the direct sum of the minors between the tight sets of a
chain. The colorings stay the same, whatever else is asked of them. If each minor has rank 1, that sum is
a partition matroid, for which there are far more methods. The instance with the split matroids is the
*inner* one.

A piece is kept as a rank constraint. Its rank is that of its minor, which is its size divided by q.

Names from other modules:

- ``theory.chi(i)`` is the number of colors that matroid i needs alone, and ``theory.optimum(i)``
  has such a coloring. From that, ``tight_pieces`` returns the pieces of a chain.
- ``Layered`` is the direct sum of the minors between the unions of the first few of some disjoint
  sets.
- A ``Split`` proof has the number of colors, the pieces, and the inner proof. With ``None`` for the
  number, it rules out all colors of the lists together, and so every coloring. ``renumbered``
  translates a proof to the outer elements, and ``about_colorings`` only checks its type.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- ``run_inner`` lets all stages look for a solution of another instance with a wanted value, for at
  most some steps if those are given. It passes their state to a callback at least once, and after
  each gain.
- An instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- ``unlisted`` maps the number of each unlisted matroid to its oracle.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ..engine.scheduler import run_inner
from ..engine.stage import Search, Stage, Work
from ..engine.state import SearchState
from ..model.proofs import RankConstraint, Split, about_colorings, renumbered
from ..oracles.base import Matroid
from ..oracles.layered import Layered
from ..oracles.partition import Partition
from ..polynomial.tight_sets import tight_pieces

#: The chain comes from a digraph with up to n · rank arcs. More would take too much memory.
_MAX_ARCS = 10_000_000
#: The steps that it takes to find a chain: for the start, and in circuits for each element.
_STEPS_PER_CHAIN = 2000
_CIRCUITS_PER_ELEMENT = 4
#: A piece with at most this fraction of the elements is worth a try by itself.
_SMALL_FRACTION = 0.5
#: If every split matroid has a minor with more than this fraction, the split changes little.
_LARGE_FRACTION = 0.8


class _SplitMatroid(NamedTuple):
    """One matroid, split along a chain."""

    #: The matroid's number in the instance.
    number: int
    chain: list[RankConstraint]
    #: The direct sum of the minors.
    direct_sum: Matroid
    #: The ranks of the pieces as a partition matroid, unless the direct sum is that. It forbids nothing
    #: more, but the stages can list its constraints.
    by_pieces: Partition | None
    #: The number of elements of the largest minor. Those outside the chain are a minor too.
    largest_minor: int


class TightSplit(Stage):
    """Decides the target on the instance in which the matroids are split at their tight sets."""

    name = "splitting at tight sets"

    def work(self, target: int) -> Work:
        """Split for ``target`` colors, try to refute each small piece, and then decide the whole.

        A piece of rank 1 is not tried alone, since its minor only says that its elements get
        different colors.
        """
        state = self.state
        instance = state.instance
        splits = yield from self._split_each_matroid(target)
        if not splits:
            return

        # An obstruction in one small piece is quickly found there, and hardly ever in the whole.
        small_pieces = [
            piece
            for split in splits.values()
            for piece in split.chain
            if piece.rank > 1 and len(piece.elements) <= _SMALL_FRACTION * instance.n
        ]
        for piece in sorted(small_pieces, key=lambda piece: piece.rank):
            yield from self._try_piece(splits[piece.matroid], piece, target)

        if min(split.largest_minor for split in splits.values()) > _LARGE_FRACTION * instance.n:
            # The inner instance is nearly the same as this one, so the other stages go first.
            yield self.settings.split_delay_in_probes * instance.n * instance.probe_steps()
        yield from self._try_whole(list(splits.values()), target)

    def _split_each_matroid(self, colors: int) -> Search[dict[int, _SplitMatroid]]:
        """Return, by their numbers, the matroids that split for so many colors.

        A matroid whose constraints are all listed has nothing hidden, and a ``Layered`` one is split
        already. One that needs fewer colors has no tight set.

        One that needs more colors has no coloring to find the chain from. A chain whose first piece
        is the ground set would change nothing.
        """
        state = self.state
        n = state.instance.n
        splits = {}
        for i, matroid in state.constraints.unlisted.items():
            if isinstance(matroid, Layered) or n * matroid.full_rank() > _MAX_ARCS:
                continue
            yield _STEPS_PER_CHAIN + _CIRCUITS_PER_ELEMENT * n * matroid.cost
            if state.theory.chi(i) != colors:
                continue
            coloring = state.theory.optimum(i).coloring
            pieces = tight_pieces(matroid, coloring, colors, state.monitor)
            if pieces and len(pieces[0]) < n:
                splits[i] = _split_along(matroid, i, pieces, colors)
        return splits

    def _try_piece(self, split: _SplitMatroid, piece: RankConstraint, colors: int) -> Work:
        """Try for a while to refute so many colors on one piece alone, with its minor for the matroid.

        A coloring of the whole would give one of the piece, so a refutation carries over, but a
        coloring of the piece says nothing. The proof needs a chain of only two sets: all earlier
        pieces together, and this one.
        """
        state = self.state
        earlier_pieces = split.chain[: split.chain.index(piece)]
        below = sorted(x for earlier in earlier_pieces for x in earlier.elements)
        if below:
            chain = [RankConstraint(split.number, below, len(below) // colors), piece]
        else:
            chain = [piece]
        matroids = list(state.instance.matroids)
        matroids[split.number] = split.direct_sum
        inner = state.instance._replace(matroids=matroids).on(piece.elements)
        take = partial(self._take_refutation, chain, colors, piece.elements)
        return run_inner(state, inner, colors, take, self.settings.steps_for_piece)

    def _try_whole(self, splits: Sequence[_SplitMatroid], colors: int) -> Work:
        """Let all stages decide so many colors on the whole instance, with all these matroids split.

        The inner instance has the same colorings with so many colors, since each ``by_pieces``
        forbids nothing more than its direct sum. So a coloring and a refutation both carry over.
        """
        state = self.state
        matroids = list(state.instance.matroids)
        pieces = []
        for split in splits:
            pieces += split.chain
            matroids[split.number] = split.direct_sum
            if split.by_pieces is not None:
                matroids.append(split.by_pieces)

        def take(inner: SearchState) -> None:
            # What is independent in the direct sum is so in the matroid, for any number of colors.
            state.offer(inner.best, self.name)
            self._take_refutation(pieces, colors, range(state.instance.n), inner)

        return run_inner(state, state.instance._replace(matroids=matroids), colors, take)

    def _take_refutation(
        self, pieces: list[RankConstraint], colors: int, elements: Sequence[int], inner: SearchState
    ) -> None:
        """Prove that so many colors are too few, if the inner run has shown that.

        ``pieces`` has the chains along which its matroids are split, and its element k is
        ``elements[k]``. The sets are tight only for this number of colors, so no larger inner bound
        carries over. ``inner.proof.bound`` is the number of colors that the inner instance is
        proved to need. The split rests on the rank of each tight set, so those are confirmed first.
        """
        if inner.proof.bound <= colors:
            return
        instance = self.state.instance
        tight_set: defaultdict[int, list[int]] = defaultdict(list)  # by the matroid's number
        for piece in pieces:
            tight = tight_set[piece.matroid]
            tight += piece.elements
            instance.matroids[piece.matroid].confirm(tight, len(tight) // colors)
        reason = renumbered(about_colorings(inner.proof), elements)
        are_all_listed_colors = instance.lists is not None and colors == instance.palette
        self.state.prove(Split(None if are_all_listed_colors else colors, pieces, reason))


def _split_along(
    matroid: Matroid, number: int, pieces: list[list[int]], colors: int
) -> _SplitMatroid:
    """Return the matroid with this number, split along a chain whose sets are tight for so many colors.

    The elements outside the chain are one more minor, on which ``by_pieces`` puts no bound. If
    there are none and each piece has rank 1, that partition matroid is the direct sum itself,
    since no minor has a loop: in a matroid that has such a coloring, the tight sets are flats.
    """
    ranks = [len(piece) // colors for piece in pieces]
    chain = [RankConstraint(number, piece, rank) for piece, rank in zip(pieces, ranks, strict=True)]
    rest = sorted(set(range(matroid.n)).difference(*pieces))
    minors = [*pieces, rest]
    largest_minor = max(map(len, minors))
    by_pieces = Partition(minors, [*ranks, len(rest)])
    if not rest and max(ranks) == 1:
        return _SplitMatroid(number, chain, by_pieces, None, largest_minor)
    return _SplitMatroid(number, chain, Layered(matroid, minors), by_pieces, largest_minor)
