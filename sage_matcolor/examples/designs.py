"""Instances whose constraints are all on pairs.

They are conflict graphs, or partition matroids in which an independent set has at most one element of
each part.

Users publish seeds, so the random draws and their order must never change.

``CapacitatedPartitionMatroid(parts)`` allows one element of each part. ``graph_class()`` is Sage's
``Graph``. ``as_integer(value, name, least)`` returns an ``int``, and refuses anything that is no
whole number or is below ``least``, by default 0. ``as_family`` and ``as_row`` list the rows of a
table and the entries of a row, and refuse what would be misread, such as a dict.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import combinations, islice, product
from string import ascii_uppercase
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

    The points are pairs of integers below the prime power ``q``. The parts are the lines of the
    plane, and a parallel class is all lines of one direction. Each matroid needs q colors. Any two
    points share a line, so the intersection needs q², which is the paper's bound.

    EXAMPLES::

        sage: c = color(*examples.affine_plane(4))
        sage: len(c), c.guarantee(), c.is_optimal()
        (16, 16, True)
    """
    order = as_integer(q, "q", 2)
    if not Integer(order).is_prime_power():
        raise ValueError(f"q must be a prime power, not {order}")
    # The field's elements are numbered in the order of their texts, which in a prime field is the usual one.
    field = sorted(GF(order, "a"), key=lambda t: (len(str(t)), str(t)))
    number = {t: i for i, t in enumerate(field)}

    def line(slope: Any, intercept: Any) -> list[tuple[int, int]]:
        return [(number[x], number[slope * x + intercept]) for x in field]

    vertical_lines = [[(x, y) for y in range(order)] for x in range(order)]
    parallel_classes = [vertical_lines]
    for slope in field:
        parallel_classes.append([line(slope, intercept) for intercept in field])
    return tuple(CapacitatedPartitionMatroid(lines) for lines in parallel_classes)


def happy_dean(
    departments: Any = 4, size: Any = 4, feuds: Any = 2, *, seed: Any = 0
) -> tuple[Any, ...]:
    """
    Return a strong coloring problem: departments, and feuds between their members.

    No meeting may hold two members of one department, or two who feud. The first matroid has
    the departments as parts. Each of the ``feuds`` others is a random matching, so that nobody
    has more enemies than that. Each department has ``size`` members, and those of department A are
    ``'A0'``, ``'A1'``, ... The same ``seed`` gives the same feuds.

    EXAMPLES::

        sage: color(*examples.happy_dean(5, 4, 2))
        Coloring of 20 elements with 4 colors (optimal)
    """
    count = as_integer(departments, "departments", 1)
    members = as_integer(size, "size", 1)
    random = seeded(seed)
    parts = [[f"{name}{j}" for j in range(members)] for name in _department_names(count)]
    faculty = [person for part in parts for person in part]

    matroids = [CapacitatedPartitionMatroid(parts)]
    for _ in range(as_integer(feuds, "feuds")):
        shuffled = random.sample(faculty, len(faculty))
        # Neighbors in that order feud. If the number of people is odd, the last one is left alone.
        matching = [shuffled[i : i + 2] for i in range(0, len(shuffled), 2)]
        matroids.append(CapacitatedPartitionMatroid(matching))
    return tuple(matroids)


def _department_names(count: int) -> list[str]:
    """Return the first ``count`` words of capitals, of the least length that has so many: A, B, ... or AA, AB, ..."""
    length = 1
    while len(ascii_uppercase) ** length < count:
        length += 1
    words = product(ascii_uppercase, repeat=length)
    return ["".join(letters) for letters in islice(words, count)]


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
    parts = [part for matching in matchings for part in matching.parts()]
    edges = {tuple(sorted(part)) for part in parts if len(part) == 2}
    people = sorted(faculty.groundset())
    return graph_class()([people, sorted(edges)], format="vertices_and_edges")


def latin_square(L: Any) -> tuple[Any, Any, Any]:
    """
    Return the rows, the columns and the symbols of a square, as partition matroids on its cells.

    The cells are the pairs (row, column), counted from 0. A class is a partial transversal, and a
    coloring of a square of order n with n colors is an orthogonal mate.

    INPUT:

    - ``L`` -- a Latin square: a matrix, a ``LatinSquare`` or a list of rows

    EXAMPLES::

        sage: color(*examples.latin_square([[0, 1, 2], [1, 2, 0], [2, 0, 1]]))
        Coloring of 9 elements with 3 colors (optimal)
    """
    square = getattr(L, "square", L)  # Sage's LatinSquare keeps its matrix there
    rows = [as_row(row, "each row") for row in as_family(square, "the square")]
    cells_by_symbol = _cells_by_symbol(rows)
    n = len(rows)
    cells_by_row = [[(i, j) for j in range(n)] for i in range(n)]
    cells_by_column = [[(i, j) for i in range(n)] for j in range(n)]
    return (
        CapacitatedPartitionMatroid(cells_by_row),
        CapacitatedPartitionMatroid(cells_by_column),
        CapacitatedPartitionMatroid(cells_by_symbol),
    )


def _cells_by_symbol(rows: Sequence[Sequence[Hashable]]) -> list[list[tuple[int, int]]]:
    """Return for each symbol the cells (row, column) that hold it, or raise a ``ValueError`` if the square is not Latin.

    The symbols come in the order in which they first appear. If no symbol is twice in a row or a
    column, and there are at most n symbols, then each row and each column has each of them once.
    """
    n = len(rows)
    cells: dict[Hashable, list[tuple[int, int]]] = {}
    for i, row in enumerate(rows):
        if len(row) != n:
            raise ValueError(f"row {i} has length {len(row)}, but the square has {n} rows")
        for j, symbol in enumerate(row):
            earlier_cells = cells.setdefault(symbol, [])
            for earlier_row, earlier_column in earlier_cells:
                if earlier_row == i or earlier_column == j:
                    earlier = (earlier_row, earlier_column)
                    raise ValueError(
                        f"not a Latin square: {symbol!r} is at {earlier} and at {(i, j)}"
                    )
            earlier_cells.append((i, j))
    if len(cells) > n:
        raise ValueError(f"not a Latin square: it has {n} rows, but {len(cells)} symbols")
    return list(cells.values())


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
    edges = list(combinations(range(order), 2))
    conflicts: list[tuple[tuple[int, int], tuple[int, int]]] = []
    for u in range(order):  # any two edges at one vertex conflict
        star = [(min(u, v), max(u, v)) for v in range(order) if v != u]
        conflicts += combinations(star, 2)
    return graph_class()([edges, conflicts], format="vertices_and_edges")
