"""Counting the colorings with two classes, by a table with one bit for each subset of the ground set.

The subset with the bit set S has the position S in the table, which is an array of 64-bit words. Some
dependent sets are marked, among them all circuits. Then the marks spread to all larger sets, one element
at a time and 64 sets at once. A coloring is an unmarked set whose complement is unmarked too.

The circuits of a matrix are among the supports of its null vectors, and all of those are dependent.
They are made by adding up the multiples of a basis of the null space.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb, inf
from typing import TYPE_CHECKING, Any

from ..basics.bitsets import bitset
from ..model.constraints import KnownConstraints
from ..oracles.base import Matroid
from .memo import Counting
from .minors import MOST_ENTRIES, minors_of

if TYPE_CHECKING:  # NumPy is imported late, since small instances never need it
    from numpy.typing import NDArray

#: With fewer elements the other methods are done at once. With the most, the table takes 128 MB.
_FEWEST_ELEMENTS = 16
_MOST_ELEMENTS = 30
#: The most dependent sets that are marked one by one.
_MOST_MARKED = 2**21
_BINARY_KINDS = "binary", "graphic", "cographic"
#: So many elements are told by a set's position within its word.
_ELEMENTS_IN_A_WORD = 6


def suits_table(known: KnownConstraints) -> bool:
    """Return whether the ground set is small enough, and all circuits can be marked quickly."""
    instance = known.instance
    if instance.has_named_colors() or not _FEWEST_ELEMENTS <= instance.n <= _MOST_ELEMENTS:
        return False
    return _number_to_mark(known) <= _MOST_MARKED


def _number_to_mark(known: KnownConstraints) -> float:
    """Return how many sets ``_dependent_sets`` yields, or ``inf`` if it cannot do some matroid."""
    count = sum(comb(len(elements), rank + 1) for _, elements, rank in known.listed)
    for matroid in known.unlisted.values():
        field = _field_size(matroid)
        if field is None:
            return inf
        count += field ** (matroid.n - matroid.full_rank())
    return count


def _field_size(matroid: Matroid) -> int | None:
    """Return the size of a prime field over which the oracle is known to be linear, or ``None``."""
    if matroid.kind in _BINARY_KINDS:
        return 2
    if matroid.kind == "linear" and matroid.exact:
        from ..oracles.modular import PrimeField

        if type(matroid) is PrimeField and matroid.vectors.size <= MOST_ENTRIES:
            return int(matroid.prime)
    return None


def count_by_table(known: KnownConstraints) -> Counting:
    """Return the number of colorings with at most two classes. ``suits_table`` has to hold.

    This is a generator, which yields the steps of each piece of work before it does that. The
    complement of the set S has the position 2ⁿ - 1 - S, so their table is this one read backwards.
    """
    import numpy as np

    n = known.instance.n
    words = 2 ** (n - _ELEMENTS_IN_A_WORD)
    yield _number_to_mark(known) / 5 + n * words / 200
    dependent = np.zeros(words, "<u8")
    as_bytes = dependent.view(np.uint8)
    for sets in _dependent_sets(known):
        for bit in range(8):
            as_bytes[sets[sets % 8 == bit] // 8] |= np.uint8(1 << bit)
    for x in range(n):
        yield 1
        _mark_with_element(dependent, x)
    bits_of_byte = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1)
    reversed_byte = np.packbits(bits_of_byte[:, ::-1], axis=1).ravel()
    # Each coloring is counted at its class without the last element, so in the table's first half.
    first_half, second_half = as_bytes.reshape(2, -1)
    is_no_coloring = first_half | reversed_byte[second_half[::-1]]
    return (1 << n - 1) - int.from_bytes(is_no_coloring.tobytes(), "little").bit_count()


def _mark_with_element(table: NDArray[Any], x: int) -> None:
    """Mark S + x for each marked set S without x. Its position is larger by 2ˣ."""
    import numpy as np

    if x < _ELEMENTS_IN_A_WORD:
        without_x = np.uint64(bitset(position for position in range(64) if not position >> x & 1))
        table |= (table & without_x) << np.uint64(2**x)
    else:
        blocks = table.reshape(-1, 2, 2 ** (x - _ELEMENTS_IN_A_WORD))
        blocks[:, 1] |= blocks[:, 0]


def _dependent_sets(known: KnownConstraints) -> Iterator[NDArray[Any]]:
    """Yield arrays of sets that no class holds, such that each other such set holds one of them."""
    for _, elements, rank in known.listed:
        yield _subsets_of_size(elements, rank + 1)
    for matroid in known.unlisted.values():
        supports = _binary_cycles(matroid) if matroid.kind in _BINARY_KINDS else _supports(matroid)
        yield supports[supports != 0]


def _subsets_of_size(elements: Sequence[int], size: int) -> NDArray[Any]:
    """Return the bit sets of all subsets with so many of the elements, by Pascal's recurrence."""
    import numpy as np

    of_size = [np.zeros(1, np.int64)] + [np.zeros(0, np.int64)] * size
    for position, x in enumerate(elements):
        still_to_come = len(elements) - position - 1
        for k in range(size, max(0, size - still_to_come - 1), -1):
            of_size[k] = np.concatenate([of_size[k], of_size[k - 1] | 1 << x])
    return of_size[size]


def _binary_cycles(matroid: Matroid) -> NDArray[Any]:
    """Return the bit sets of all symmetric differences of the fundamental circuits of one basis."""
    import numpy as np

    cycles = np.zeros(1, np.int64)
    basis = matroid.new_set()
    for x in range(matroid.n):
        if basis.fits(x):
            basis.add(x)
        else:
            cycles = np.concatenate([cycles, cycles ^ bitset([x, *basis.circuit(x)])])
    return cycles


def _supports(matroid: Matroid) -> NDArray[Any]:
    """Return the bit sets of the supports of all null vectors of a matrix over a prime field.

    In the reduced echelon form, each row has a *pivot*, which is its first entry that is not zero. A
    null vector has any entries in the other columns. It is not zero at a pivot just if that row does
    not vanish on those entries.
    """
    import numpy as np

    n, prime = matroid.n, _field_size(matroid)
    assert prime is not None
    minors = minors_of(matroid, range(n), components=[])
    rows = np.array(minors.restricted(minors.whole, 2**n - 1), dtype=np.int64)
    pivots = (rows != 0).argmax(axis=1).tolist()
    free_columns = [x for x in range(n) if x not in pivots]

    def nonzero_sums(coefficients: NDArray[Any]) -> NDArray[Any]:
        """Return for each choice of the free entries whether their sum with these factors is not 0."""
        sums = np.zeros(1, np.int64)
        for x in free_columns:
            sums = np.add.outer(sums, coefficients[x] * np.arange(prime)).ravel()
        return np.asarray(sums % prime != 0, dtype=np.int64)

    supports = np.zeros(prime ** len(free_columns), np.int64)
    for pivot, row in zip(pivots, rows, strict=True):
        supports |= nonzero_sums(row) << pivot
    for x in free_columns:
        supports |= nonzero_sums(np.arange(n) == x) << x
    return supports
