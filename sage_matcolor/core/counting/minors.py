"""What a class leaves of a matroid: the contraction by it, on the elements that may still join it.

Two classes with the same minor have the same completions. So a minor is kept in a form that is equal
for many such classes. For a linear matroid that is the reduced row echelon form of its matrix, in
which each row has a *pivot*: its first column that is not zero, where all other rows are zero.

The elements are numbered along the order of the count, and sets of them are bit sets.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import TYPE_CHECKING, Any, Protocol

from ..basics.bitsets import bitset, members
from ..oracles.base import Matroid

if TYPE_CHECKING:
    from ..oracles.modular import PrimeField

#: So many closures, or echelon forms, are kept for when they are needed again.
_REMEMBERED = 200_000
#: Larger matrices take longer to reduce than the merging saves.
MOST_ENTRIES = 2000


class Minors(Protocol):
    """Computes the minors of one matroid. A minor is any value that can be hashed and sorted."""

    #: The matroid itself.
    whole: Any

    def contracted(self, minor: Any, x: int) -> tuple[Any, int]:
        """Return the minor with x contracted, and a set that rules out the elements that became loops."""

    def restricted(self, minor: Any, elements: int) -> Any:
        """Return the minor on these elements alone."""

    def rank(self, minor: Any, elements: int) -> int:
        """Return the rank of a minor that has been restricted to these elements, or a larger number."""


def minors_of(
    matroid: Matroid, order: Sequence[int], components: Sequence[Sequence[int]]
) -> Minors:
    """Return the form of minors that suits this matroid best. ``components`` are its connected ones.

    ``order`` lists the matroid's elements, and a minor calls each by its position there. Graphic
    and cographic matroids are binary. A ``PrimeField`` is an oracle with one of its ``vectors`` for
    each element. If it is not ``exact``, those only imitate the true matroid, and so are not used.
    The last form is right for every matroid, but fewer classes share a minor in it.
    """
    if matroid.kind in ("binary", "graphic", "cographic"):
        return _BinaryRows(matroid, order)
    if matroid.kind == "linear" and matroid.exact:
        from ..oracles.modular import PrimeField

        if type(matroid) is PrimeField and matroid.vectors.size <= MOST_ENTRIES:
            return _ModularRows(matroid, order)
    return _ContractedSets(matroid, order, components)


class _ContractedSets:
    """Minors of any matroid, each named by the set that was contracted.

    The elements of a component that is finished no longer matter, and are dropped from that set.
    """

    whole = 0

    def __init__(
        self, matroid: Matroid, order: Sequence[int], components: Sequence[Sequence[int]]
    ) -> None:
        """Renumber the components along the order. ``whole`` is the empty set: nothing is contracted."""
        self._matroid = matroid
        self._order = order
        self._position = {x: k for k, x in enumerate(order)}
        self._components = [bitset(self._position[x] for x in part) for part in components]
        self._closure = lru_cache(_REMEMBERED)(self._compute_closure)

    def _compute_closure(self, elements: int) -> int:
        flat = self._matroid.closure([self._order[k] for k in members(elements)])
        return bitset(self._position[x] for x in flat)

    def contracted(self, minor: int, x: int) -> tuple[int, int]:
        larger = minor | (1 << x)
        return larger, ~self._closure(larger)

    def restricted(self, minor: int, elements: int) -> int:
        """Return the contracted set without the components that miss ``elements``.

        To contract in one component changes no other. They are disjoint, so their sum is their union.
        """
        unfinished = sum(component for component in self._components if component & elements)
        return minor & unfinished

    def rank(self, minor: int, elements: int) -> int:
        return elements.bit_count()


class _BinaryRows:
    """Minors of a binary matroid, as echelon forms. A row is a bit set, so ``row & -row`` is its pivot."""

    def __init__(self, matroid: Matroid, order: Sequence[int]) -> None:
        """Build the matrix that has a row for each element of the first basis along the order.

        The column of any other element x has its ones in the rows of ``basis.circuit(x)``: the earlier
        basis elements with which it forms a circuit. That represents a binary matroid, and each basis
        element is the pivot of its row, so the form is reduced.
        """
        basis = matroid.new_set()
        rows: dict[int, int] = {}
        for k, x in enumerate(order):
            if basis.fits(x):
                basis.add(x)
                rows[x] = 1 << k
            else:
                for y in basis.circuit(x):
                    rows[y] |= 1 << k
        self.whole = tuple(sorted(rows.values()))

    def contracted(self, minor: tuple[int, ...], x: int) -> tuple[tuple[int, ...], int]:
        """Clear the column of x with one row, and drop that row.

        It is the row with the last pivot, so that the others keep theirs.
        """
        column = 1 << x
        last = max([row for row in minor if row & column], key=lambda row: row & -row)
        rows = tuple([row ^ last if row & column else row for row in minor if row != last])
        nonzero_columns = reduce(or_, rows, 0)
        return rows, nonzero_columns

    def restricted(self, minor: tuple[int, ...], elements: int) -> tuple[int, ...]:
        """Drop the other columns. A row that loses its pivot gets a new one, unless it becomes zero.

        The result is the reduced echelon form on the columns ``elements``. The rows that keep their
        pivots are reduced already. Each other row is cleared at their pivots, and then its own new
        pivot is cleared in them.
        """
        rows = [row & elements for row in minor if row & -row & elements]
        without_pivot = [row & elements for row in minor if not row & -row & elements]
        for row in without_pivot:
            for other in rows:
                if row & other & -other:  # it has a one in the other's pivot
                    row ^= other
            if row:
                pivot = row & -row
                rows = [other ^ row if other & pivot else other for other in rows]
                rows.append(row)
        return tuple(sorted(rows))

    def rank(self, minor: tuple[int, ...], elements: int) -> int:
        return len(minor)


Row = tuple[int, ...]


class _ModularRows:
    """Minors of a matrix over a prime field, as echelon forms. A row is a tuple of residues."""

    def __init__(self, matroid: PrimeField, order: Sequence[int]) -> None:
        """Take the matrix whose column k is the vector of ``order[k]``. Only ``restricted`` reduces it."""
        self._prime = matroid.prime
        self.whole = tuple(map(tuple, matroid.vectors[list(order)].T.tolist()))
        self._echelon_form = lru_cache(_REMEMBERED)(self._compute_echelon_form)

    def _scaled(self, row: Row, x: int) -> Row:
        """Return the multiple of the row that is 1 at x."""
        inverse = pow(row[x], -1, self._prime)
        return tuple([entry * inverse % self._prime for entry in row])

    def _cleared(self, rows: Sequence[Row], pivot_row: Row, x: int) -> list[Row]:
        """Return the rows, each less the multiple of ``pivot_row`` that makes it 0 at x.

        ``pivot_row`` is 1 there. The rows keep their order, and those that become zero are kept.
        """
        prime = self._prime
        cleared = []
        for row in rows:
            factor = row[x]
            if factor:
                pairs = zip(row, pivot_row, strict=True)
                row = tuple([(a - factor * b) % prime for a, b in pairs])
            cleared.append(row)
        return cleared

    def contracted(self, minor: tuple[Row, ...], x: int) -> tuple[tuple[Row, ...], int]:
        """Clear the column of x with the last row that is not zero there, and drop that row."""
        last = max(i for i, row in enumerate(minor) if row[x])
        others = minor[:last] + minor[last + 1 :]
        rows = self._cleared(others, self._scaled(minor[last], x), x)
        columns = zip(*rows, strict=True)
        nonzero_columns = bitset(k for k, column in enumerate(columns) if any(column))
        return tuple(rows), nonzero_columns

    def restricted(self, minor: tuple[Row, ...], elements: int) -> tuple[Row, ...]:
        return self._echelon_form(minor, elements)

    def _compute_echelon_form(self, minor: tuple[Row, ...], elements: int) -> tuple[Row, ...]:
        """Set all other columns to zero, and return the nonzero rows that Gauss-Jordan elimination leaves.

        The other columns are those outside ``elements``. The rows come in the order of their pivots,
        and are 1 there. So matrices with the same row space on ``elements`` give the same result.
        """
        if not minor:
            return ()
        is_kept = [elements >> k & 1 for k in range(len(minor[0]))]
        waiting = [tuple(map(int.__mul__, row, is_kept)) for row in minor]
        done: list[Row] = []
        for x in members(elements):
            i = next((i for i, row in enumerate(waiting) if row[x]), None)
            if i is None:
                continue
            pivot_row = self._scaled(waiting.pop(i), x)
            waiting = self._cleared(waiting, pivot_row, x)
            done = [*self._cleared(done, pivot_row, x), pivot_row]
        return tuple(done)

    def rank(self, minor: tuple[Row, ...], elements: int) -> int:
        return len(minor)
