"""Random trees and random bases, for the catalog of examples.

Each function draws from the ``Random`` object that it is given, and from nothing else. Users publish
seeds, so the draws and their order must never change.

A vector over GF(2) is an integer, whose bit i is its coordinate i.

``binary_matroid(vectors, rank=r)`` returns Sage's binary matroid whose element x is ``vectors[x]``,
with at least r rows. Sage's ``Matroid(A)`` has the columns of A as its elements, so a matrix with
the vectors as rows is transposed.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from random import Random
from typing import Any, NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer

from ..adapters import adapt
from ..matroids.internal import Columns, binary_matroid
from ..support.arguments import as_integer
from ..support.sage_env import graph_class

#: In characteristic 0, the entries are the integers of at most this absolute value.
_LARGEST_ENTRY = 9
#: So many more vectors are drawn than a basis lacks, so that one round mostly completes it.
_SPARE_VECTORS = 5
#: A change of coordinates is made of so many additions for each coordinate.
_ADDITIONS_PER_COORDINATE = 4


class Change(NamedTuple):
    """In one basis, the vector at the position ``later`` is added to that at ``earlier``."""

    basis: int
    earlier: int
    later: int


def seeded(seed: Any) -> Random:
    """Return a new source of random numbers for a user's seed, which may be a Sage integer."""
    return Random(as_integer(seed, "seed", least=None))


def random_permutation(n: int, random: Random) -> list[int]:
    """Return 0, ..., n - 1 in a random order."""
    return random.sample(range(n), n)


def random_tree(vertices: int, random: Random) -> list[tuple[int, int]]:
    """Return the edges of a uniformly random spanning tree on 0, ..., ``vertices`` - 1, in a random order.

    They are the edges by which a random walk on the complete graph first enters each vertex. Such a tree
    is uniform, by the theorem of Aldous and Broder. That the walk may also stay where it is changes
    no first entry. There has to be a vertex.
    """
    here = random.randrange(vertices)
    seen = {here}
    edges = []
    while len(seen) < vertices:
        there = random.randrange(vertices)
        if there not in seen:
            seen.add(there)
            edges.append((here, there))
        here = there
    random.shuffle(edges)
    return edges


def random_trees(vertices: int, count: int, random: Random) -> list[tuple[int, int]]:
    """Return the edges of ``count`` random spanning trees on the same vertices, one tree after the other."""
    edges = []
    for _ in range(count):
        edges += random_tree(vertices, random)
    return edges


def graphic_matroid(labelled_edges: Sequence[tuple[int, int, Hashable]]) -> Any:
    """Return Sage's graphic matroid of the triples (u, v, label). Its elements are the labels."""
    from sage.matroids.constructor import Matroid

    return Matroid(graph_class()(labelled_edges, format="list_of_edges", multiedges=True))


def _random_support(rank: int, nonzeros: int, random: Random) -> list[int]:
    """Return at least one and at most ``nonzeros`` of the coordinates 0, ..., ``rank`` - 1."""
    size = random.randint(1, min(rank, nonzeros))
    return random.sample(range(rank), size)


def _entry_sampler(field: Any, random: Random) -> Callable[[], Any]:
    """Return a function that draws an element of the field.

    In a finite field the element is uniform: it has a random coefficient for each power of the generator.
    The powers below the degree are a basis over the prime field.
    In any other field it is a random whole number: a small one in characteristic 0, and else a residue.
    """
    characteristic = int(field.characteristic())
    if characteristic == 0:
        lowest = -_LARGEST_ENTRY
        highest = _LARGEST_ENTRY
    else:
        lowest = 0
        highest = characteristic - 1
    powers = [field.one()]
    if characteristic != 0 and field.is_finite():
        degree = Integer(field.cardinality()).exact_log(characteristic)
        powers += [field.gen() ** i for i in range(1, degree)]
    return lambda: sum(random.randint(lowest, highest) * power for power in powers)


# Random bases. Each vector has at most ``nonzeros`` nonzero entries, unless that is None.


def binary_bases(rank: int, count: int, nonzeros: int | None, random: Random) -> Any:
    """Return a binary matroid whose elements 0, 1, ... are ``count`` random bases, one after the other."""
    vectors = []
    for _ in range(count):
        vectors += _binary_basis(rank, nonzeros, random)
    return binary_matroid(vectors, rank=rank)


def _binary_basis(rank: int, nonzeros: int | None, random: Random) -> list[int]:
    """Return a basis of GF(2)^rank, whose vectors have at most ``nonzeros`` ones unless that is None.

    Vectors are drawn one by one, and kept if the earlier ones do not span them. Each unit vector can
    be drawn, so this ends with probability 1.
    """
    basis: list[int] = []
    # These span the same space as the basis. Each stands under its bit length, and no two share one.
    echelon: dict[int, int] = {}
    while len(basis) < rank:
        if nonzeros is None:
            vector = random.getrandbits(rank)
        else:
            vector = sum(1 << i for i in _random_support(rank, nonzeros, random))
        remainder = vector
        while remainder.bit_length() in echelon:  # Gaussian elimination clears its highest bit
            remainder ^= echelon[remainder.bit_length()]
        if remainder != 0:
            echelon[remainder.bit_length()] = remainder
            basis.append(vector)
    return basis


def linear_bases(rank: int, count: int, field: Any, nonzeros: int | None, random: Random) -> Any:
    """Return a matroid over the field whose elements 0, 1, ... are ``count`` random bases, one after the other.

    Each basis grows in rounds. Its vectors so far come first in the greedy choice, so they all
    stay.
    """
    from sage.matroids.constructor import Matroid

    random_entry = _entry_sampler(field, random)

    def random_vector() -> list[Any]:
        support = range(rank) if nonzeros is None else set(_random_support(rank, nonzeros, random))
        return [random_entry() if i in support else field.zero() for i in range(rank)]

    vectors: list[list[Any]] = []
    for _ in range(count):
        basis: list[list[Any]] = []
        while len(basis) < rank:
            lacking = rank - len(basis)
            drawn = [random_vector() for _ in range(lacking + _SPARE_VECTORS)]
            basis = _greedy_basis(field, basis + drawn)
        vectors += basis
    return Matroid(matrix(field, vectors).transpose())


def _greedy_basis(field: Any, vectors: list[list[Any]]) -> list[list[Any]]:
    """Return those of the vectors that the earlier ones do not span.

    The package's own oracle for the columns of a matrix keeps an independent set, and says what fits in it.

    ``Columns`` is the matroid of those columns, and ``adapt(columns).core`` builds that oracle.
    Over the rationals it computes modulo a large prime. So it may rarely pass over an independent
    vector, but what it keeps is independent.
    """
    positions = range(len(vectors))
    columns = Columns(matrix(field, vectors).transpose(), positions)
    independent = adapt(columns).core(positions).new_set()
    kept = []
    for x in positions:
        if independent.fits(x):
            independent.add(x)
            kept.append(vectors[x])
    return kept


# Unitriangular bases


def unitriangular_bases(
    rank: int, count: int, field: Any, changes: list[Change], order: list[int], random: Random
) -> Any:
    """Return the matroid of ``count`` random unitriangular bases, with these changes and in other coordinates.

    Vector i of a basis has random entries before coordinate i, a 1 there, and then zeros. The bases are
    listed one after the other, and element x is vector ``order[x]`` of that list. The ``field`` None stands
    for GF(2). Neither a change nor the new coordinates spoil a basis, since each step can be undone.
    """
    from sage.matroids.constructor import Matroid

    # The pair [i, j] says that coordinate j is added to coordinate i, in all vectors.
    additions = []
    if rank > 1:
        for _ in range(_ADDITIONS_PER_COORDINATE * rank):
            additions.append(random.sample(range(rank), 2))
    if field is None:
        vectors = _binary_unitriangular(rank, count, changes, additions, random)
        return binary_matroid([vectors[k] for k in order], rank=rank)
    rows = _unitriangular_rows(rank, count, field, changes, additions, random)
    return Matroid(rows.matrix_from_rows(order).transpose())


def _binary_unitriangular(
    rank: int, count: int, changes: list[Change], additions: list[list[int]], random: Random
) -> list[int]:
    """Return the vectors that ``unitriangular_bases`` describes, over GF(2), basis after basis.

    The ``changes`` are made first. Then each [i, j] of the ``additions`` adds coordinate j to i.
    """
    vectors = []
    for _ in range(count):
        vectors += [(1 << i) | random.getrandbits(i) for i in range(rank)]
    for basis, earlier, later in changes:
        vectors[basis * rank + earlier] ^= vectors[basis * rank + later]
    for i, j in additions:  # flip bit i wherever bit j is set
        vectors = [vector ^ ((vector >> j & 1) << i) for vector in vectors]
    return vectors


def _unitriangular_rows(
    rank: int,
    count: int,
    field: Any,
    changes: list[Change],
    additions: list[list[int]],
    random: Random,
) -> Any:
    """Return the matrix whose rows are the vectors of ``unitriangular_bases``, basis after basis.

    The ``changes`` are made first. Then each [i, j] of the ``additions`` adds coordinate j to i. Both
    of Sage's methods add to the row or the column that is named first.
    """
    random_entry = _entry_sampler(field, random)
    vectors = []
    for _ in range(count):
        for i in range(rank):
            before = [random_entry() for _ in range(i)]
            after = [0] * (rank - i - 1)
            vectors.append([*before, 1, *after])
    rows = matrix(field, vectors)
    for basis, earlier, later in changes:
        rows.add_multiple_of_row(basis * rank + earlier, basis * rank + later, 1)
    for i, j in additions:
        rows.add_multiple_of_column(i, j, 1)
    return rows
