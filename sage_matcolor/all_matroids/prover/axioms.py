"""The instances of the augmentation axiom that a case gets.

Each instance says: if I and a larger J are independent, so is I + y for one of the y in J - I. Every
matroid meets them all, so any choice of them is sound for a "true".

The *local* axioms are those with I = S + a and J = S + b + c. All of them together imply the others
(doc/all-matroids.md has the proof), and so make a solution a matroid. A *far* axiom is one in which I
has two or more elements outside J. A set is the integer that has its elements as bits.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.basics.bitsets import members
from ...core.basics.subsets import subsets_of, subsets_of_size
from .variables import Fact

#: Gives the literal which says that a set is independent.
LiteralOf = Callable[[int], int]
#: An array with a clause of four literals in each row.
Block = NDArray[np.int32]
#: The axioms of so many sets are made at once. That bounds the memory, and the wait for a Ctrl-C.
_SETS_IN_A_BLOCK = 250


class Axioms(NamedTuple):
    """The axioms of one unknown matroid. The local ones are so many that they come in arrays."""

    local: Iterator[Block]
    far: Iterator[Fact]


class Ball(NamedTuple):
    """The sets that have at most ``radius`` elements outside the set ``center``."""

    center: int
    radius: int


def all_sets(n: int, sizes: Iterable[int]) -> list[int]:
    """Return all subsets of 0..n-1 that have one of these sizes."""
    return [subset for size in sizes for subset in subsets_of_size(n, size)]


def one_smaller(sets: Iterable[int]) -> set[int]:
    """Return all that is left of one of the sets when one element is taken out."""
    return {subset ^ (1 << x) for subset in sets for x in members(subset)}


def near_sets(n: int, sizes: range, balls: Sequence[Ball]) -> list[int]:
    """Return the subsets of 0..n-1 with these sizes that lie in one of the balls, the smallest first.

    Such a set is an outer part of ``distance`` elements outside the center, with an inner part from
    the center.

    ``sizes`` increases, so ``sizes[-1]`` is the largest. ``subsets_of(S, k)`` yields the subsets of
    S with k elements, and none if S is smaller.
    """
    if not sizes:
        return []
    everything = (1 << n) - 1
    found: set[int] = set()
    for center, radius in balls:
        for distance in range(min(radius, sizes[-1]) + 1):
            outer_parts = list(subsets_of(everything ^ center, distance))
            for size in sizes:
                if size >= distance:
                    inner_parts = subsets_of(center, size - distance)
                    found.update(inner | outer for inner in inner_parts for outer in outer_parts)
    return sorted(found, key=lambda subset: (subset.bit_count(), subset))


class _Steps:
    """Tables that lead from a set to those with one element more or less, for many sets at once.

    The *upper* sets are the given ones, and the *lower* sets are what is left of them without one
    element. Each kind is numbered from 0, and the tables hold those numbers.
    """

    def __init__(self, upper_sets: Sequence[int]) -> None:
        """Fill the tables from all pairs of an upper set T and an element x of it.

        There has to be an upper set. Each fits in 64 bits, since no statement has more elements.
        """
        self.elements = np.arange(max(upper_sets).bit_length())
        upper = np.array(upper_sets, np.uint64)
        singletons = np.uint64(1) << self.elements.astype(np.uint64)
        #: ``has[T, x]`` says whether the upper set T has the element x.
        self.has = (upper[:, None] & singletons) != 0
        T, x = np.nonzero(self.has)
        lower, without_x = np.unique(upper[T] ^ singletons[x], return_inverse=True)
        self.lower_sets: list[int] = lower.tolist()
        #: ``down[T, x]`` is the lower set T - x, where T has x.
        self.down = np.zeros(self.has.shape, np.int32)
        self.down[T, x] = without_x
        #: ``up[L, x]`` is the upper set L + x, where ``can_grow[L, x]`` says that there is one.
        self.up = np.zeros((len(lower), len(singletons)), np.int32)
        self.up[without_x, x] = T
        self.can_grow = np.zeros(self.up.shape, bool)
        self.can_grow[without_x, x] = True


def local_axioms(sets: Sequence[int], literal: LiteralOf) -> Iterator[Block]:
    """Yield the local axioms among these sets, in blocks.

    For each S and a < b < c such that S + a + b, S + a + c and S + b + c are among the sets, there are
    three. One says: if S + a and S + b + c are independent, so is S + a + b or S + a + c. The other
    two have b or c in the role of a.

    Below, an array such as ``Sab`` has the number of the set S + a + b for each choice of S, a, b, c.
    The sets S + a, S + b and S + c need not be among ``sets``, so ``literal`` has to take those too.
    """
    upper_sets = [subset for subset in sets if subset.bit_count() >= 2]
    if not upper_sets:
        return
    steps = _Steps(upper_sets)
    upper_literal = np.array(list(map(literal, upper_sets)), np.int32)
    lower_literal = np.array(list(map(literal, steps.lower_sets)), np.int32)
    is_less = steps.elements[:, None] < steps.elements
    for start in range(0, len(upper_sets), _SETS_IN_A_BLOCK):
        # Each set of this block is S + a + b, for any two of its elements a < b.
        has = steps.has[start : start + _SETS_IN_A_BLOCK]
        row, a, b = np.nonzero(has[:, :, None] & has[:, None, :] & is_less)
        Sab = start + row
        Sa = steps.down[Sab, b]
        Sb = steps.down[Sab, a]

        # Each of those choices is repeated for every c > b that can join both S + a and S + b.
        choice, c = np.nonzero(steps.can_grow[Sa] & steps.can_grow[Sb] & is_less[b])
        Sab, Sa, Sb = Sab[choice], Sa[choice], Sb[choice]
        Sac = steps.up[Sa, c]
        Sbc = steps.up[Sb, c]
        Sc = steps.down[Sac, a[choice]]

        ab, ac, bc = upper_literal[Sab], upper_literal[Sac], upper_literal[Sbc]
        augment_a = [-lower_literal[Sa], -bc, ab, ac]
        augment_b = [-lower_literal[Sb], -ac, ab, bc]
        augment_c = [-lower_literal[Sc], -ab, ac, bc]
        three_in_a_row = np.stack(augment_a + augment_b + augment_c, axis=1)
        yield three_in_a_row.reshape(-1, 4)


def far_axioms(
    k: int, sets: Collection[int], known: Sequence[int], literal: LiteralOf
) -> Iterator[Fact]:
    """Yield the far axioms of unknown k in which J is one of the ``known`` independent sets.

    Only those are taken whose sets I + y are all among ``sets``. They follow from the local axioms,
    but spare the solver a long induction.

    Below, I is ``smaller``, J is ``larger``, and J - I is ``offered``. Each comes with its *reason*,
    from which the checker makes the clause again.
    """
    if not known:
        return
    # For each I, the set of the y for which I + y is among the sets.
    extensions: defaultdict[int, int] = defaultdict(int)
    for subset in sets:
        for y in members(subset):
            extensions[subset ^ (1 << y)] |= 1 << y
    for larger in known:
        for smaller, possible in extensions.items():
            offered = larger & ~smaller
            if offered & ~possible:
                continue
            is_far = (smaller & ~larger).bit_count() > 1
            if is_far and smaller.bit_count() < larger.bit_count():
                clause = [-literal(smaller), -literal(larger)]
                clause += [literal(smaller | (1 << y)) for y in members(offered)]
                yield ("augment", k, smaller, larger), clause
