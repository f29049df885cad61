"""Excluded minors: where a matroid has one, and what is then forbidden."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, islice, pairwise

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation, image, small_circuits, subsets_of_size
from .conditions import Test
from .label_refinement import Symmetries
from .orbits import Orbit
from .statement import Minor, Statement
from .symmetry import transposition

#: With no more ways to have a minor, all of them are forbidden once one turns up.
_MOST_AT_ONCE = 30_000
#: A minor with at most so many elements is forbidden under all of its labellings. Of a larger one,
#: only the copy that has turned up is, with about so many of its images under the symmetries.
_MOST_FOR_ALL_LABELLINGS, _IMAGES = 7, 200


def pattern(minor: Minor) -> list[tuple[int, bool]]:
    """Its bases are independent and its circuits are not. That pins it down."""
    return _pattern(minor.n, tuple(minor.bases))


@cache
def _pattern(n: int, bases: tuple[int, ...]) -> list[tuple[int, bool]]:
    independent = level = set(bases)
    while level := {S ^ 1 << x for S in level for x in members(S)}:
        independent = independent | level
    circuits = small_circuits(n, n, independent.__contains__)
    return [*((B, True) for B in bases), *((C, False) for C in circuits)]


@cache
def _labellings(n: int, bases: tuple[int, ...]) -> list[list[int]]:
    """A permutation for each different image of the bases."""
    swaps = [transposition(n, x, y) for x, y in pairwise(range(n))]
    return [permutation for _, permutation in Orbit(n, bases, swaps, Monitor()).every()]


@lru_cache(1000)
def _graph(n: int, bases: tuple[int, ...]) -> Symmetries:
    return Symmetries.of_sets(n, list(map(members, bases)), [0] * len(bases))


@lru_cache(1000)
def _isomorphism(n: int, ours: tuple[int, ...], theirs: tuple[int, ...]) -> list[int] | None:
    """Between two matroids on 0..n-1 with equally many bases."""
    if not n:
        return []
    wanted = set(theirs)
    return _graph(n, ours).isomorphism(
        _graph(n, theirs), n, lambda mapping: all(image(mapping, B) in wanted for B in ours)
    )


def minors_in(
    statement: Statement,
    tests: Sequence[Test],
    symmetries: Callable[[], Sequence[Permutation]],
    monitor: Monitor,
) -> Iterator[list[int]]:
    """What to forbid, in the form of ``Lemmas.minors``, if these matroids have excluded minors."""
    n = statement.n
    for k, (unknown, is_independent) in enumerate(zip(statement.unknowns, tests, strict=True)):
        basis = 0
        for x in range(n if unknown.excluded else 0):
            basis |= 1 << x if is_independent(basis | 1 << x) else 0
        for which, minor in enumerate(unknown.excluded):
            places = _places(n, basis.bit_count(), minor)
            copies = _copies(minor, places, is_independent, monitor)
            if minor.n <= _MOST_FOR_ALL_LABELLINGS:
                forbidden = _under_all_labellings(minor, places, copies)
            else:
                forbidden = _with_images(n, minor, copies, symmetries, monitor)
            yield from ([k, which, C, *elements] for C, elements in forbidden)


#: A set to contract, and the elements that then stand for 0, 1, ... of the minor.
Place = tuple[int, Sequence[int]]


def _places(n: int, rank: int, minor: Minor) -> list[Place]:
    """Every minor is a restriction of the contraction by an independent set, down to its rank."""
    if not 0 <= (size := rank - minor.bases[0].bit_count()) <= n - minor.n:
        return []
    return [
        (C, X)
        for C in subsets_of_size(n, size)
        for X in combinations(members((1 << n) - 1 ^ C), minor.n)
    ]


def _copies(
    minor: Minor, places: list[Place], is_independent: Test, monitor: Monitor
) -> Iterator[Place]:
    subsets = list(subsets_of_size(minor.n, minor.bases[0].bit_count()))
    for C, X in places:
        monitor.tick()
        bases = tuple(S for S in subsets if is_independent(C | image(X, S)))
        if len(bases) == len(minor.bases):
            order = _isomorphism(minor.n, tuple(minor.bases), bases)
            if order is not None:
                yield C, [X[x] for x in order]


def _under_all_labellings(
    minor: Minor, places: list[Place], copies: Iterator[Place]
) -> Iterator[Place]:
    orders = _labellings(minor.n, tuple(minor.bases))
    found = list(islice(copies, 1 + _MOST_AT_ONCE // len(orders)))
    for C, X in places if found and len(places) * len(orders) <= _MOST_AT_ONCE else found:
        yield from ((C, [X[x] for x in order]) for order in orders)


def _with_images(
    n: int,
    minor: Minor,
    copies: Iterator[Place],
    symmetries: Callable[[], Sequence[Permutation]],
    monitor: Monitor,
) -> Iterator[Place]:
    for C, X in islice(copies, 1):
        # The circuits tell two copies apart, but for elements that are on none.
        sets = [C | image(X, S) for S, is_basis in pattern(minor) if not is_basis]
        orbit = Orbit(n, [*sets, C | image(X, (1 << minor.n) - 1)], symmetries(), monitor)
        for _, permutation in islice(orbit.every(_IMAGES), 10 * _IMAGES):
            yield image(permutation, C), [permutation[x] for x in X]
