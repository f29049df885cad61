"""The direct sum of the minors between the sets of a chain, at the speed of the matroid's oracle.

The chain is given by disjoint *pieces*: its k-th set is the union of the first k pieces. The minor
on a piece has the earlier pieces contracted, and the later ones deleted.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.

An oracle that is not ``exact`` may see a dependence that is not there. ``confirm(elements, rank)``
makes sure that these elements truly have at most this rank. If not, the oracle mends itself and
raises ``Restart``.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .base import IndependentSet, Matroid


class Layered(Matroid):
    """The direct sum of the minors of ``whole`` on the ``pieces``, which partition its elements."""

    kind = "layered"

    def __init__(self, whole: Matroid, pieces: Sequence[Sequence[int]]) -> None:
        """Find the piece of each element, and one greedy basis whose beginnings span the sets of the chain.

        ``add_greedily`` adds each element that fits, and returns those. So after k pieces,
        ``_basis`` is a basis of their union. ``cost`` estimates the steps of one circuit. The ranks
        of the minors add up to that of the whole, which the base class keeps in ``_full_rank``.
        """
        super().__init__(whole.n)
        self.whole = whole
        self.cost = whole.cost + 1
        self.exact = whole.exact
        self.pieces = pieces
        self.piece_of = [0] * whole.n
        #: The greedy basis of the pieces in their order.
        self._basis: list[int] = []
        #: For k = 0, 1, ..., the rank of the first k pieces together.
        self._rank_before = [0]
        span = whole.new_set()
        for k, piece in enumerate(pieces):
            for x in piece:
                self.piece_of[x] = k
            self._basis += span.add_greedily(piece)
            self._rank_before.append(len(self._basis))
        self._full_rank = len(self._basis)

    def new_set(self) -> IndependentSet:
        return _LayeredSet(self)

    def basis_before(self, k: int) -> list[int]:
        """Return a basis of the pieces before piece ``k``. To contract it is to contract them."""
        return self._basis[: self._rank_before[k]]

    def parallel_classes(self) -> list[list[int]]:
        """Return the pieces whose minor has rank 1."""
        return [
            sorted(piece)
            for k, piece in enumerate(self.pieces)
            if self._rank_before[k + 1] - self._rank_before[k] == 1
        ]

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        """Confirm the rank of the elements in each piece, whose sum is their rank here."""
        if self.exact:
            return
        for k in sorted({self.piece_of[x] for x in elements}):
            inside = [x for x in elements if self.piece_of[x] == k]
            contracted = self.basis_before(k)
            self.whole.confirm([*contracted, *inside], len(contracted) + self.rank(inside))


class _LayeredSet(IndependentSet):
    """An independent set that has a set of the whole matroid for each piece."""

    def __init__(self, matroid: Layered) -> None:
        self.matroid = matroid
        self.piece_of = matroid.piece_of
        #: For a piece, a basis of the earlier pieces together with the members in this one.
        self.sets: dict[int, IndependentSet] = {}

    def _set_for(self, x: int) -> IndependentSet:
        """Return the set for the piece of ``x``, which is made when it is first needed."""
        k = self.piece_of[x]
        if k not in self.sets:
            self.sets[k] = self.matroid.whole.new_set()
            self.sets[k].add_all(self.matroid.basis_before(k))
        return self.sets[k]

    def add(self, x: int) -> None:
        self._set_for(x).add(x)

    def remove(self, x: int) -> None:
        self._set_for(x).remove(x)

    def fits(self, x: int) -> bool:
        return self._set_for(x).fits(x)

    def circuit(self, x: int) -> Sequence[int]:
        """Return the circuit of ``x`` in the whole matroid, without the contracted elements."""
        piece_of = self.piece_of
        return [y for y in self._set_for(x).circuit(x) if piece_of[y] == piece_of[x]]

    def replacements(self, member: int) -> Callable[[int], bool]:
        """Return a test of whether an outsider fits without ``member``. Other pieces gain no room."""
        fits_in_same_piece = self._set_for(member).replacements(member)
        piece_of = self.piece_of
        return lambda x: fits_in_same_piece(x) if piece_of[x] == piece_of[member] else self.fits(x)

    def exchange(self, member: int, x: int) -> None:
        if self.piece_of[x] == self.piece_of[member]:
            self._set_for(x).exchange(member, x)
        else:
            super().exchange(member, x)
