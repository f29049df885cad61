"""Instances whose constraints are all on pairs."""

from __future__ import annotations

from itertools import combinations, product
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from ..matroids.partition import CapacitatedPartitionMatroid
from ..support.arguments import as_family, as_integer, as_row
from ..support.sage_env import graph_class
from .sampling import seeded


def affine_plane(q: Any) -> tuple[Any, ...]:
    """
    Return the q + 1 parallel classes of the affine plane of order q, as partition matroids.

    The points are pairs of integers below the prime power ``q``. Each matroid needs q colors,
    and their intersection q², which is the paper's bound.

    EXAMPLES::

        sage: c = color(*examples.affine_plane(4))
        sage: len(c), c.guarantee(), c.is_optimal()
        (16, 16, True)
    """
    order = as_integer(q, "q", 2)
    if not Integer(order).is_prime_power():
        raise ValueError(f"q must be a prime power, not {order}")
    field = sorted(GF(order, "a"), key=lambda t: (len(str(t)), str(t)))
    name = {t: i for i, t in enumerate(field)}
    vertical = [[(x, y) for y in range(order)] for x in range(order)]
    slanted = [[[(name[x], name[m * x + b]) for x in field] for b in field] for m in field]
    return tuple(CapacitatedPartitionMatroid(lines) for lines in [vertical, *slanted])


def happy_dean(
    departments: Any = 4, size: Any = 4, feuds: Any = 2, *, seed: Any = 0
) -> tuple[Any, ...]:
    """
    Return a strong coloring problem: departments, and feuds between their members.

    No meeting may hold two members of one department, or two who feud. The first matroid has
    the departments as parts. Each of the ``feuds`` others is a random matching, so that nobody
    has more enemies than that. Department A has the members ``'A0'``, ``'A1'``, ...

    EXAMPLES::

        sage: color(*examples.happy_dean(5, 4, 2))
        Coloring of 20 elements with 4 colors (optimal)
    """
    count, members = as_integer(departments, "departments", 1), as_integer(size, "size", 1)
    width = next(w for w in range(1, count + 1) if 26**w >= count)
    names = map("".join, product("ABCDEFGHIJKLMNOPQRSTUVWXYZ", repeat=width))
    parts = [
        [f"{name}{j}" for j in range(members)] for name, _ in zip(names, range(count), strict=False)
    ]
    faculty, random = [person for part in parts for person in part], seeded(seed)
    orders = [random.sample(faculty, len(faculty)) for _ in range(as_integer(feuds, "feuds"))]
    matchings = [[order[i : i + 2] for i in range(0, len(order), 2)] for order in orders]
    return tuple(map(CapacitatedPartitionMatroid, [parts, *matchings]))


def happy_dean_conflicts(
    departments: Any = 4, size: Any = 4, feuds: Any = 2, *, seed: Any = 0
) -> Any:
    """
    Return the feuds of :func:`happy_dean` as a graph, for use as ``conflicts``.

    EXAMPLES::

        sage: color(examples.happy_dean()[0], conflicts=examples.happy_dean_conflicts())
        Coloring of 16 elements with 4 colors (optimal)
    """
    faculty, *matchings = happy_dean(departments, size, feuds, seed=seed)
    edges = {tuple(sorted(pair)) for P in matchings for pair in P.parts() if len(pair) == 2}
    return graph_class()([sorted(faculty.groundset()), sorted(edges)], format="vertices_and_edges")


def latin_square(L: Any) -> tuple[Any, Any, Any]:
    """
    Return the rows, the columns and the symbols of a square, as partition matroids on its cells.

    A class is a partial transversal, and a coloring with n colors is an orthogonal mate.

    INPUT:

    - ``L`` -- a Latin square: a matrix, a ``LatinSquare`` or a list of rows

    EXAMPLES::

        sage: color(*examples.latin_square([[0, 1, 2], [1, 2, 0], [2, 0, 1]]))
        Coloring of 9 elements with 3 colors (optimal)
    """
    rows = [as_row(row, "each row") for row in as_family(getattr(L, "square", L), "the square")]
    n = len(rows)
    symbols: dict[Any, list[tuple[int, int]]] = {}
    for i, row in enumerate(rows):
        if len(row) != n:
            raise ValueError(f"row {i} has length {len(row)}, but the square has {n} rows")
        for j, symbol in enumerate(row):
            for cell in symbols.setdefault(symbol, []):
                if i == cell[0] or j == cell[1]:
                    raise ValueError(f"not a Latin square: {symbol!r} is at {cell} and at {(i, j)}")
            symbols[symbol].append((i, j))
    if len(symbols) > n:
        raise ValueError(f"not a Latin square: it has {n} rows, but {len(symbols)} symbols")
    lines = [[(i, j) for j in range(n)] for i in range(n)]
    make = CapacitatedPartitionMatroid
    return make(lines), make(zip(*lines, strict=True)), make(symbols.values())


def cyclic_latin_square(n: Any) -> tuple[Any, Any, Any]:
    """
    Return :func:`latin_square` for the addition table modulo n.

    It needs n colors if n is odd, and n + 2 if n is even and above 2.

    EXAMPLES::

        sage: [chromatic_number(*examples.cyclic_latin_square(n)) for n in range(3, 9)]
        [3, 6, 5, 8, 7, 10]
    """
    order = as_integer(n, "n", 1)
    return latin_square([[(i + j) % order for j in range(order)] for i in range(order)])


def complete_graph_edges(n: Any) -> Any:
    """
    Return the line graph of the complete graph on n vertices, for use as ``conflicts``.

    It needs n colors if n is odd, and n - 1 if n is even.

    EXAMPLES::

        sage: [chromatic_number(conflicts=examples.complete_graph_edges(n)) for n in (8, 9)]
        [7, 9]
    """
    order = as_integer(n, "n", 2)
    stars = ([(min(u, v), max(u, v)) for v in range(order) if v != u] for u in range(order))
    pairs = [pair for star in stars for pair in combinations(star, 2)]
    return graph_class()([list(combinations(range(order), 2)), pairs], format="vertices_and_edges")
