"""Instances of Rota's conjecture: a matroid, and a partition of it into bases.

Each example makes m bases of rank r, and lists their elements one basis after the other. So entry k of
that list belongs to basis k // r. Some examples then shuffle the list: element x is entry ``order[x]``.

Users publish seeds, so the random draws and their order must never change.

The matroids come from ``sampling``, and have the elements 0, 1, ...:

- ``binary_bases`` and ``linear_bases`` list random bases of a vector space, and ``random_trees``
  the edges of random spanning trees.
- ``graphic_matroid`` takes triples (u, v, element).
- In ``unitriangular_bases``, vector i of each basis has 1 in coordinate i and zeros after it. Then
  each ``Change`` adds a later vector of one basis to an earlier one, the coordinates are changed,
  and the list is shuffled by ``order``.

``as_integer(value, name, least)`` returns an ``int``, and refuses anything that is no whole number
or is below ``least``, by default 0. ``seeded(seed)`` is a new source of random numbers.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.categories.fields import Fields

from ..matroids.partition import CapacitatedPartitionMatroid
from ..support.arguments import as_integer
from . import sampling
from .sampling import Change, random_permutation, seeded


def random_rota(
    rank: Any, field: Any = None, *, bases: Any = None, nonzeros: Any = None, seed: Any = 0
) -> tuple[Any, Any]:
    """
    Return a linear matroid made of random bases, and the partition matroid of those bases.

    INPUT:

    - ``rank`` -- the dimension r; basis i has the elements ir, ..., ir + r - 1
    - ``field`` -- (default: ``GF(2)``) any exact field; in characteristic 0 the entries are
      integers from -9 to 9
    - ``bases`` -- (default: ``rank``) how many bases
    - ``nonzeros`` -- (optional) the most nonzero entries in a vector

    EXAMPLES::

        sage: color(*examples.random_rota(6, QQ, nonzeros=2))
        Coloring of 36 elements with 6 colors (optimal)
    """
    r, m = _read_rank_and_bases(rank, bases)
    if nonzeros is not None:
        nonzeros = as_integer(nonzeros, "nonzeros", 1)
    field = _read_field(field)
    if field is None:
        matroid = sampling.binary_bases(r, m, nonzeros, seeded(seed))
    else:
        matroid = sampling.linear_bases(r, m, field, nonzeros, seeded(seed))
    return matroid, _partition_into_bases(range(r * m), r)


def random_rota_trees(rank: Any, *, bases: Any = None, seed: Any = 0) -> tuple[Any, Any]:
    """
    Return a graphic matroid made of random spanning trees, and the partition matroid of those.

    The trees are uniform, on ``rank + 1`` vertices; the rest is as for :func:`random_rota`.

    EXAMPLES::

        sage: color(*examples.random_rota_trees(8))
        Coloring of 64 elements with 8 colors (optimal)
    """
    r, m = _read_rank_and_bases(rank, bases)
    edges = sampling.random_trees(r + 1, m, seeded(seed))
    matroid = sampling.graphic_matroid([(u, v, x) for x, (u, v) in enumerate(edges)])
    return matroid, _partition_into_bases(range(r * m), r)


def unitriangular_rota(
    rank: Any, field: Any = None, *, bases: Any = None, changes: Any = 0, seed: Any = 0
) -> tuple[Any, Any]:
    """
    Return a linear matroid made of random upper unitriangular bases, and their partition matroid.

    The first i vectors of all m bases make a flat with mi elements and rank i. With m colors, every
    class must hold a basis of it. The elements are shuffled, and the coordinates changed.

    INPUT:

    - ``changes`` -- (default: 0) how many times to add a later vector of a basis to an earlier
      one, which leaves those flats only nearly tight; it is ignored in rank 1
    - the others are as for :func:`random_rota`

    EXAMPLES::

        sage: color(*examples.unitriangular_rota(12))
        Coloring of 144 elements with 12 colors (optimal)
    """
    r, m = _read_rank_and_bases(rank, bases)
    random = seeded(seed)
    field = _read_field(field)
    count = as_integer(changes, "changes")
    drawn_changes = []
    if r > 1:  # a change takes two vectors of one basis
        for _ in range(count):
            basis = random.randrange(m)
            earlier, later = sorted(random.sample(range(r), 2))
            drawn_changes.append(Change(basis, earlier, later))
    order = random_permutation(r * m, random)
    matroid = sampling.unitriangular_bases(r, m, field, drawn_changes, order, random)
    return matroid, _partition_into_bases(order, r)


def banded_trees(
    rank: Any, *, bases: Any = None, changes: Any = 0, seed: Any = 0
) -> tuple[Any, Any]:
    """
    Return a graphic matroid made of narrow spanning trees, and the partition matroid of those.

    There are ``bases`` trees, by default ``rank``. Each has the vertices 0, ..., ``rank``, and
    joins each v > 0 at random to v - 1 or v - 2. Then, ``changes`` times, a random edge is led from
    its v to any earlier vertex instead. Last, the elements and the vertices are shuffled.

    EXAMPLES::

        sage: color(*examples.banded_trees(30))
        Coloring of 900 elements with 30 colors (optimal)
    """
    r, m = _read_rank_and_bases(rank, bases)
    random = seeded(seed)
    # Edges that join each of the vertices 1, ..., r to an earlier one are a spanning tree.
    edges = []
    for _ in range(m):
        for v in range(1, r + 1):
            earlier = max(0, v - random.randint(1, 2))  # vertex 1 can only be joined to 0
            edges.append((earlier, v))
    for k in random.choices(range(r * m), k=as_integer(changes, "changes")):
        _, v = edges[k]
        edges[k] = (random.randrange(v), v)

    order = random_permutation(r * m, random)
    vertex_name = random_permutation(r + 1, random)
    labelled_edges = []
    for x, k in enumerate(order):
        u, v = edges[k]
        labelled_edges.append((vertex_name[u], vertex_name[v], x))
    return sampling.graphic_matroid(labelled_edges), _partition_into_bases(order, r)


def _partition_into_bases(order: Sequence[int], rank: int) -> CapacitatedPartitionMatroid:
    """Return the partition matroid whose parts are the bases, if element x is entry ``order[x]`` of their list."""
    parts: list[list[int]] = [[] for _ in range(len(order) // rank)]
    for x, k in enumerate(order):
        parts[k // rank].append(x)
    return CapacitatedPartitionMatroid(parts)


def _read_rank_and_bases(rank: Any, bases: Any) -> tuple[int, int]:
    """Return the user's rank and number of bases as positive integers. By default the two are equal."""
    r = as_integer(rank, "rank", 1)
    if bases is None:
        return r, r
    return r, as_integer(bases, "bases", 1)


def _read_field(field: Any) -> Any:
    """Return the user's exact field, or ``None`` for GF(2), which is the default and has quicker code."""
    if field is None:
        return None
    if field not in Fields() or not field.is_exact():
        raise TypeError(f"field must be an exact field, such as GF(3) or QQ, not {field!r}")
    if field.is_finite() and field.cardinality() == 2:
        return None
    return field
