"""Which instances of the augmentation axiom a case gets. Any choice is sound for a "true".

Each says: if I and a larger J are independent, so is I + y for one of the y in J - I.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.basics.bitsets import members
from ...core.basics.subsets import subsets_of, subsets_of_size
from .variables import Fact

#: The literal that says that a set is independent.
Literal = Callable[[int], int]
#: An array with a clause of four literals in each row.
Block = Any
_SETS_IN_A_BLOCK = 250


class Axioms(NamedTuple):
    local: Iterator[Block]
    far: Iterator[Fact]


def all_sets(n: int, sizes: range) -> list[int]:
    return [S for size in sizes for S in subsets_of_size(n, size)]


def near_sets(n: int, sizes: range, centers: Sequence[tuple[int, int]]) -> list[int]:
    """Those that have at most its radius of elements outside one of the centers."""
    found: set[int] = set()
    for center, radius in centers:
        for count in range(min(radius, sizes[-1] if sizes else -1) + 1):
            outside = list(subsets_of((1 << n) - 1 ^ center, count))
            for size in (size for size in sizes if size >= count):
                found.update(A | B for A in subsets_of(center, size - count) for B in outside)
    return sorted(found, key=lambda S: (S.bit_count(), S))


def local_axioms(sets: Sequence[int], literal: Literal) -> Iterator[Block]:
    """For S + a and S + b + c, wherever S + a + b, S + a + c and S + b + c are among the sets.

    For all sets, these imply the other instances.
    """
    if not (sets := [T for T in sets if T & T - 1]):
        return
    places = np.arange(max(sets).bit_length())
    whole, bits = np.array(sets, np.uint64), np.uint64(1) << places.astype(np.uint64)
    has = whole[:, None] & bits != 0
    T, x = np.nonzero(has)
    smaller, numbers = np.unique(whole[T] ^ bits[x], return_inverse=True)
    # The number of a set without an element, and that of a smaller set with one.
    down, up = np.zeros(has.shape, np.int32), np.full((len(smaller), len(bits)), -1, np.int32)
    down[T, x], up[numbers, x] = numbers, T
    upper = np.array(list(map(literal, sets)), np.int32)
    lower = np.array(list(map(literal, smaller.tolist())), np.int32)
    can_grow, later = up >= 0, places[:, None] < places
    for start in range(0, len(sets), _SETS_IN_A_BLOCK):
        some = has[start : start + _SETS_IN_A_BLOCK]
        T, a, b = np.nonzero(some[:, :, None] & some[:, None, :] & later)
        with_a, with_b = down[start + T, b], down[start + T, a]
        k, c = np.nonzero(can_grow[with_a] & can_grow[with_b] & later[b])
        with_a, with_b, with_ac = with_a[k], with_b[k], up[with_a[k], c]
        ab, ac, bc = upper[start + T[k]], upper[with_ac], upper[up[with_b, c]]
        clauses = [
            *(-lower[with_a], -bc, ab, ac),
            *(-lower[with_b], -ac, ab, bc),
            *(-lower[down[with_ac, a[k]]], -ab, ac, bc),
        ]
        yield np.stack(clauses, axis=1).reshape(-1, 4)


def far_axioms(
    k: int, sets: Collection[int], known: Sequence[int], literal: Literal
) -> Iterator[Fact]:
    """For a J that is known to be independent in unknown k. They spare the solver a long induction."""
    extensions: defaultdict[int, int] = defaultdict(int)
    for T in sets if known else ():
        for x in members(T):
            extensions[T ^ 1 << x] |= 1 << x
    for J in known:
        for I, possible in extensions.items():  # noqa: E741
            if (
                not J & ~I & ~possible
                and (I & ~J).bit_count() > 1
                and I.bit_count() < J.bit_count()
            ):
                grown = (literal(I | 1 << y) for y in members(J & ~I))
                yield ("augment", k, I, J), [-literal(I), -literal(J), *grown]
