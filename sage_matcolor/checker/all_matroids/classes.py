"""The classes of matroids that a hypothesis may name, and whether a matroid is in one.

A matroid is

- "graphic" if its independent sets are the forests of some graph, which may have parallel edges;
- "cographic" if its dual, whose bases are the complements of its own, is graphic;
- "GF(q)", for a prime power q from 3 to 9, if it is the matroid of the columns of a matrix over that
  field. For q = 2 there is the hypothesis "binary";
- "regular" if it has a matrix over every field. By Tutte's theorem, GF(2) and GF(3) are enough.

Each class has all minors of its members. So a matroid that is shown to be outside a class may serve as
an excluded minor. To show that a matroid is inside, a proof gives a *representation*: a graph or a matrix.

Here a matroid on 0, ..., n - 1 is given by its bases, each as the number whose bits are its elements.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Any

from ..basics import index, members, number, require
from .small_fields import PRIMES, is_representable, represents

#: The order of the field of each class that is named after one.
FIELD_ORDERS = {f"GF({q})": q for q in PRIMES if q > 2}
#: These classes have only binary matroids.
BINARY_CLASSES = ("graphic", "cographic", "regular")
CLASSES = (*BINARY_CLASSES, *FIELD_ORDERS)


def read_classes(names: Any) -> tuple[str, ...]:
    """Return the names, which have to be a list of different classes."""
    is_known = type(names) is list and all(name in CLASSES for name in names)
    require(is_known and len(set(names)) == len(names), "a class is unknown, or is named twice")
    return tuple(names)


def kind_in_words(binary: bool, classes: Sequence[str]) -> str:
    """Return a noun such as "matroid" or "graphic and cographic matroid" for these hypotheses."""
    adjectives = [f"{name}-representable" if name in FIELD_ORDERS else name for name in classes]
    if binary and not any(name in BINARY_CLASSES for name in classes):
        adjectives.insert(0, "binary")
    return f"{' and '.join(adjectives)} matroid".lstrip()


def _dual(n: int, bases: Collection[int]) -> frozenset[int]:
    """Return the bases of the dual matroid."""
    everything = (1 << n) - 1
    return frozenset(everything ^ B for B in bases)


# Inside a class


def require_inside(name: str, representation: Any, n: int, bases: Collection[int]) -> None:
    """Reject the proof unless its graph or its matrix shows that the matroid is in this class."""
    is_inside = is_representation(name, representation, n, bases)
    require(is_inside, "a matroid is not that of its graph or its matrix")


def is_representation(name: str, representation: Any, n: int, bases: Collection[int]) -> bool:
    """Tell whether a graph or a matrix from the proof shows that the matroid is in this class.

    It has an item for each element. In a graph that is a pair of vertices, and the graph of a cographic
    matroid is that of its dual. In a matrix it is a column. That of a regular matroid has the entries
    0, 1 and -1, and has to represent it both modulo 2 and modulo 3.
    """
    require(len(representation) == n, "a graph or a matrix has another number of elements")
    if name in FIELD_ORDERS:
        q = FIELD_ORDERS[name]
        columns = [[index(entry, q) for entry in column] for column in representation]
        return represents(q, columns, bases)
    if name == "regular":
        columns = [[number(entry, -1, 1) for entry in column] for column in representation]
        return all(
            represents(p, [[entry % p for entry in column] for column in columns], bases)
            for p in (2, 3)
        )
    # Some edges hold a cycle just if their columns in the incidence matrix are dependent modulo 2.
    vertices = 2 * n
    edges = [(index(u, vertices), index(v, vertices)) for u, v in representation]
    columns = [[edge.count(vertex) % 2 for vertex in range(vertices)] for edge in edges]
    return represents(2, columns, bases if name == "graphic" else _dual(n, bases))


# Outside a class


def require_outside(names: Sequence[str], n: int, bases: Collection[int]) -> None:
    """Reject the proof unless the matroid is outside at least one of these classes."""
    is_inside_all = all(is_in_class(name, n, frozenset(bases)) for name in names)
    require(not is_inside_all, "a minor is forbidden, but is in all classes of its matroid")


@lru_cache(1000)  # the cases of one proof often need the same minors
def is_in_class(name: str, n: int, bases: frozenset[int]) -> bool:
    """Tell whether the matroid is in this class, by an exhaustive search that suits small matroids."""
    if name in FIELD_ORDERS:
        return is_representable(FIELD_ORDERS[name], n, bases)
    if name == "regular":
        return is_representable(2, n, bases) and is_representable(3, n, bases)
    return _is_graphic(n, bases if name == "graphic" else _dual(n, bases))


def _is_graphic(n: int, bases: frozenset[int]) -> bool:
    """Tell whether the matroid is that of a graph.

    The graph may be taken to be connected. Its incidence matrix, less one row, then represents the
    matroid over GF(2), with independent rows and at most two ones in each column. And each such matrix
    comes from a graph, in which the ones that a column lacks lie at a last vertex.

    All matrices of a binary matroid have the same row space. It is spanned by the rows of the standard
    form for a basis B, where row b has b and each x for which B - b + x is a basis.
    """
    if not is_representable(2, n, bases):
        return False
    B = min(bases)
    row_space = [0]
    for b in members(B):
        row = sum(1 << x for x in range(n) if (B ^ (1 << b)) | (1 << x) in bases)
        row_space += [row ^ other for other in row_space]
    return _has_sparse_rows(row_space, B.bit_count(), span={0}, used=0)


def _has_sparse_rows(candidates: list[int], count: int, span: set[int], used: int) -> bool:
    """Tell whether `count` more rows can be chosen, so that all are independent and no column has three ones.

    A row is the set of its ones. The rows so far have this `span`, and have their ones in the columns
    `used`. No candidate has a one in a column that already has two.
    """
    if count == 0:
        return True
    for i, row in enumerate(candidates):
        if row in span:
            continue
        full_columns = row & used
        later = [other for other in candidates[i + 1 :] if not other & full_columns]
        larger_span = span | {row ^ other for other in span}
        if _has_sparse_rows(later, count - 1, larger_span, used | row):
            return True
    return False
