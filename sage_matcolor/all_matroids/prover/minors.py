"""Excluded minors: where a matroid has one, and what is then forbidden.

Every minor of a matroid is a restriction of its contraction by an independent set, down to the rank of
the minor. A *position* is such a set to contract, with the remaining elements that stand for 0, 1, ...
of the minor. A *copy* is a position at which a matroid does have the minor. A *labelling* of a minor is
one of the different families that its bases become when its elements are permuted.

Any position may be forbidden, since no matroid without the minor has a copy anywhere. The positions
are too many, so they are forbidden only when a solution has a copy, and then some more along with it. A
set is the integer that has its elements as bits.

``image(p, S)`` is the set of the ``p[x]`` for x in S. An ``Orbit`` lists the images of a family of
sets under the group that some permutations generate, and its ``every`` yields each with a permutation
that gives it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, combinations, islice, pairwise
from math import comb
from typing import NamedTuple

from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation, image, small_circuits, subsets_of, subsets_of_size
from .axioms import one_smaller
from .isomorphism import isomorphism_of_families
from .orbits import Orbit
from .question import SetTest
from .statement import ExcludedMinor, UnknownPart
from .symmetry import transposition

#: A minor with at most so many elements has at most 5040 labellings, so they can all be listed.
_MAX_SIZE_FOR_ALL_LABELLINGS = 7
#: About so many positions of such a minor are forbidden at once, which the solver takes in quickly.
_MAX_AT_ONCE = 30_000
#: A copy of a larger minor is forbidden with about so many of its images under the symmetries. An orbit
#: gives them in blocks, so there is a firm bound too.
_USUAL_IMAGES = 200
_MAX_IMAGES = 2000


class Position(NamedTuple):
    """A set to contract, and the elements that then stand for 0, 1, ... of a minor."""

    contracted: int
    elements: Sequence[int]

    def relabelled(self, permutation: Permutation) -> Position:
        """Return the position in which x stands where ``permutation[x]`` stands in this one."""
        return Position(self.contracted, [self.elements[x] for x in permutation])


def pattern(minor: ExcludedMinor) -> tuple[Sequence[int], Sequence[int]]:
    """Return the bases and the circuits of the minor.

    They pin it down: no other matroid has those bases independent and those circuits dependent.
    """
    return minor.bases, _circuits(minor.n, tuple(minor.bases))


@cache
def _circuits(n: int, bases: tuple[int, ...]) -> list[int]:
    """Return the circuits of the matroid on 0..n-1 that has these bases."""
    independent: set[int] = set()
    level = set(bases)
    while level:
        independent |= level
        level = one_smaller(level)
    return small_circuits(n, n, independent.__contains__)


@cache
def _labellings(n: int, bases: tuple[int, ...]) -> dict[frozenset[int], list[int]]:
    """Return each image of the bases under the permutations of 0..n-1, with one that gives it."""
    generators = [transposition(n, x, y) for x, y in pairwise(range(n))]
    return dict(Orbit(n, bases, generators, Monitor()).every())


@lru_cache(1000)
def isomorphism(n: int, ours: tuple[int, ...], theirs: tuple[int, ...]) -> list[int] | None:
    """Return a permutation of 0..n-1 that maps our bases to theirs, which are as many, or ``None``."""
    if n <= _MAX_SIZE_FOR_ALL_LABELLINGS:  # these are listed anyway
        return _labellings(n, ours).get(frozenset(theirs))
    return isomorphism_of_families(n, ours, theirs)


def minors_in(
    statement: UnknownPart,
    tests: Sequence[SetTest],
    symmetries: Callable[[], Sequence[Permutation]],
    monitor: Monitor,
) -> Iterator[list[int]]:
    """Yield positions to forbid, among them a copy of each excluded minor that these matroids have.

    ``tests`` has the test of independence of a matroid for each unknown. ``symmetries`` gives some of
    the statement's, and is called only if they are needed. Each result is a list of the unknown, the
    number of its minor, the set to contract, and then the elements.

    All positions are searched, so nothing is yielded just if no unknown has one of its excluded
    minors.
    """
    for k, (unknown, test) in enumerate(zip(statement.unknowns, tests, strict=True)):
        for which, minor in enumerate(unknown.excluded):
            positions = positions_to_forbid(statement.n, minor, test, symmetries, monitor)
            for contracted, elements in positions:
                yield [k, which, contracted, *elements]


def positions_to_forbid(
    n: int,
    minor: ExcludedMinor,
    is_independent: SetTest,
    symmetries: Callable[[], Sequence[Permutation]],
    monitor: Monitor,
    known_copy: Position | None = None,
) -> Iterator[Position]:
    """Yield a copy of the minor in this matroid and more positions with it, or nothing if it has no copy."""
    to_contract = rank_of(n, is_independent) - minor.rank()
    if not 0 <= to_contract <= n - minor.n:
        return iter(())
    copies = _copies(n, to_contract, minor, is_independent, monitor)
    if known_copy is not None:
        copies = chain([known_copy], copies)
    if minor.n <= _MAX_SIZE_FOR_ALL_LABELLINGS:
        return _under_all_labellings(n, to_contract, minor, copies)
    return _first_with_images(n, minor, copies, symmetries, monitor)


def rank_of(n: int, is_independent: SetTest) -> int:
    """Return the rank of a matroid on 0..n-1, which is the size of a greedy basis."""
    basis = 0
    for x in range(n):
        if is_independent(basis | (1 << x)):
            basis |= 1 << x
    return basis.bit_count()


def _points(n: int, contracted: int, is_independent: SetTest) -> list[int]:
    """Return the first element of each parallel class of the contraction by an independent set."""
    points: list[int] = []
    for x in members(((1 << n) - 1) ^ contracted):
        with_x = contracted | (1 << x)
        if is_independent(with_x) and all(is_independent(with_x | (1 << y)) for y in points):
            points.append(x)
    return points


def _positions_after(n: int, contracted: int, minor: ExcludedMinor) -> Iterator[Position]:
    """Yield the positions of the minor that contract this set, and whose elements increase."""
    for elements in combinations(members(((1 << n) - 1) ^ contracted), minor.n):
        yield Position(contracted, elements)


def _copies(
    n: int, to_contract: int, minor: ExcludedMinor, is_independent: SetTest, monitor: Monitor
) -> Iterator[Position]:
    """Yield each position that is a copy of the minor in some order of its elements, in that order.

    Contracting ``to_contract`` independent elements brings the rank down to that of the minor. A set is
    then independent if it is so together with those. A contraction with fewer points than the minor
    is passed over, since it has no copy.
    """
    possible_bases = list(subsets_of_size(minor.n, minor.rank()))
    needed_points = len(_points(minor.n, 0, lambda S: any(S & B == S for B in minor.bases)))
    for contracted in filter(is_independent, subsets_of_size(n, to_contract)):
        monitor.tick()
        if len(_points(n, contracted, is_independent)) < needed_points:
            continue
        for position in _positions_after(n, contracted, minor):
            monitor.tick()
            sets = subsets_of(bitset(position.elements), minor.rank())
            pairs = zip(possible_bases, sets, strict=True)  # both are in lexicographic order
            bases = tuple(basis for basis, S in pairs if is_independent(contracted | S))
            if len(bases) != len(minor.bases):
                continue
            permutation = isomorphism(minor.n, tuple(minor.bases), bases)
            if permutation is not None:
                yield position.relabelled(permutation)


def _under_all_labellings(
    n: int, to_contract: int, minor: ExcludedMinor, copies: Iterator[Position]
) -> Iterator[Position]:
    """Yield what to forbid of a small minor: its first copies, each under all labellings.

    If there is a copy and the positions are few enough, all of them are taken instead.
    """
    first = next(copies, None)
    if first is None:
        return
    permutations = _labellings(minor.n, tuple(minor.bases)).values()
    most_positions = _MAX_AT_ONCE // len(permutations)
    forbidden: Iterator[Position]
    if comb(n, to_contract) * comb(n - to_contract, minor.n) <= most_positions:
        forbidden = chain.from_iterable(
            _positions_after(n, contracted, minor) for contracted in subsets_of_size(n, to_contract)
        )
    else:
        forbidden = chain([first], islice(copies, most_positions))
    for position in forbidden:
        yield from map(position.relabelled, permutations)


def _first_with_images(
    n: int,
    minor: ExcludedMinor,
    copies: Iterator[Position],
    symmetries: Callable[[], Sequence[Permutation]],
    monitor: Monitor,
) -> Iterator[Position]:
    """Yield what to forbid of a large minor: its first copy, if any, and some images of that.

    The orbit yields the identity first, so the copy itself is always forbidden. Its images only
    save later calls of the solver, and may be forbidden as any position may.
    """
    first = next(copies, None)
    if first is None:
        return
    contracted, elements = first
    # The orbit gives one permutation for each image of this family. So two permutations that move the
    # copy's circuits and its ground set to the same sets are not both used.
    _, circuits = pattern(minor)
    family = [contracted | image(elements, circuit) for circuit in circuits]
    family.append(contracted | bitset(elements))
    orbit = Orbit(n, family, symmetries(), monitor)
    for _, permutation in islice(orbit.every(_USUAL_IMAGES), _MAX_IMAGES):
        yield Position(image(permutation, contracted), [permutation[x] for x in elements])
