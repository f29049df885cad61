"""Rota-type questions, stated as papers state them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from ..adapters import Adapter, adapt
from ..matroids.graphs import CycleMatroid
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.classes import class_of_each_element
from ..results.coloring import Coloring
from ..results.grid import RotaGrid, cell_matroid
from ..support.arguments import as_family, as_list, as_sets, is_graph
from ..support.keys import as_mapping, has_keys, is_indexed_family, values_in_order
from ..support.labels import GroundSet, brief, counted, sorted_labels
from ..support.sage_env import is_sage_graph
from .color import color


def rainbow_partition(M: Any, classes: Any, **options: Any) -> Coloring:
    """
    Split ``M`` into few independent sets, none with two elements of one class.

    INPUT:

    - ``M`` -- a matroid
    - ``classes`` -- a partition of its ground set: a collection of classes, or a dict or a
      function from element to class
    - ``options`` -- as for :func:`color`

    If the classes are m bases of rank r, the guarantee is at most m + r - 1.

    EXAMPLES::

        sage: M = Matroid(graphs.CompleteGraph(6))
        sage: rainbow_partition(M, lambda edge: sum(edge) % 6)
        Coloring of 15 elements with 3 colors (optimal)
    """
    ground = GroundSet(sorted_labels(adapt(M).groundset()))
    parts: dict[Hashable, list[int]] = {}
    class_of = class_of_each_element(classes, ground)
    if class_of is not None:
        for x, name in ground.keyed(class_of, "classes").items():
            if not isinstance(name, Hashable):
                raise TypeError(
                    f"the class of {ground.elements[x]!r} is {name!r}, which is not hashable"
                )
            parts.setdefault(name, []).append(x)
    else:
        for i, members in enumerate(as_sets(classes, "classes")):
            parts[i] = [ground.number(e, f"classes[{i}]") for e in members]
    partition = CapacitatedPartitionMatroid(map(ground.labels, parts.values()))._keyed(list(parts))
    missing = [e for e in ground.elements if e not in partition.groundset()]
    if missing:
        raise ValueError(f"every element needs a class, and these have none: {brief(missing)}")
    return color(M, partition, **options)


def rota_grid(bases: Any, matroid: Any = None, **options: Any) -> RotaGrid:
    """
    Rearrange each basis as a row, so that every column is independent.

    With r bases of rank r the columns are bases, as in Rota's conjecture. With m bases there
    are max(m, r) columns, and the empty cells hold ``None``.

    INPUT:

    - ``bases`` -- each one a matrix (its columns), or a list of vectors or of lists of exact
      numbers; with ``matroid``, a list of elements; or a spanning tree, as a graph. They may overlap or repeat.
    - ``matroid`` -- (optional) the matroid of which they are bases
    - ``options`` -- ``algorithm``, ``time_limit``, ``seed`` and ``progress``, as for :func:`color`;
      ``precoloring`` maps ``(i, j)`` to the column that element j of basis i must go to; ``costs``
      and ``weights`` speak of those pairs too, and ``coloring()`` has the objective

    OUTPUT: a :class:`RotaGrid`. A proved failure raises :class:`NotColorableError`; the
    elements of its certificate are pairs ``(i, j)``, for element j of basis i.

    EXAMPLES::

        sage: rota_grid([[[1, 0], [0, 1]], [[1, 0], [1, 1]]])
        [(1, 0) (0, 1)]
        [(1, 1) (1, 0)]
        sage: rota_grid([graphs.PathGraph(3), graphs.StarGraph(2)])
        [(0, 1) (1, 2)]
        [(0, 2) (0, 1)]
        sage: rota_grid([[0, 1], [0, 1, 2]], matroid=matroids.Uniform(2, 3))
        Traceback (most recent call last):
        ...
        ValueError: bases[1] is not a basis: it has 3 elements and rank 2, and the whole has rank 2
    """
    from ..problem.vectors import read_bases

    for name in options.keys() & {"max_colors", "conflicts", "lists", "sizes", "by_color"}:
        raise TypeError(f"rota_grid takes no {name}; rainbow_partition does")
    given = as_family(bases, "bases")
    if any(map(is_graph, given)):
        given, matroid = _read_trees(given, matroid)
    rows = read_bases(given) if matroid is None else _read_elements(given, adapt(matroid))
    cells = cell_matroid(rows, matroid)
    adapter = adapt(cells)
    rank = adapter.rank(cells.groundset()) if matroid is None else int(matroid.full_rank())
    parts = [[(i, j) for j in range(len(row))] for i, row in enumerate(rows)]
    for i, part in enumerate(parts):
        if not len(part) == adapter.quick_rank(part) == rank:
            raise ValueError(
                f"bases[{i}] is not a basis: it has {counted(len(part), 'element')} "
                f"and rank {adapter.quick_rank(part)}, and the whole has rank {rank}"
            )
    width = max(len(rows), rank) if rows else 0
    fixed = options.get("precoloring")
    column_of = as_mapping(fixed, "precoloring") if has_keys(fixed) else {}
    for cell, column in column_of.items():
        if column not in range(width):
            raise ValueError(
                f"precoloring puts {cell!r} in column {column!r}, and the last is {width - 1}"
            )
    coloring = color(cells, CapacitatedPartitionMatroid(parts), max_colors=width, **options)
    grid: list[list[Any]] = [[None] * width for _ in rows]
    for (i, j), c in coloring.to_dict().items():
        grid[i][c] = rows[i][j]
    return RotaGrid(grid, matroid is None, matroid, coloring)


def _read_trees(trees: list[Any], matroid: Any) -> tuple[list[list[Any]], Any]:
    """Each tree as its pairs of vertices, in order; by default in the matroid of their union."""
    for i, tree in enumerate(trees):
        if not is_graph(tree):
            raise TypeError(
                f"some of the bases are graphs, but bases[{i}] is a {type(tree).__name__}"
            )
        for v in sorted_labels(set(tree).symmetric_difference(trees[0])):
            raise ValueError(f"the vertex {v!r} is in only one of bases[0] and bases[{i}]")
    edges = (tree.edge_iterator() if is_sage_graph(tree) else tree.edges() for tree in trees)
    rows = [sorted_labels(tuple(sorted_labels(edge[:2])) for edge in row) for row in edges]
    if matroid is None:
        matroid = CycleMatroid([(*pair, pair) for pair in {pair for row in rows for pair in row}])
    return rows, matroid


def _members(basis: Any, name: str) -> list[Any]:
    """Return the elements of a basis, so that element j of a ``Family`` is that with the key j."""
    return values_in_order(basis, name) if is_indexed_family(basis) else as_list(basis, name)


def _read_elements(bases: list[Any], adapter: Adapter) -> list[list[Any]]:
    ground = GroundSet(sorted_labels(adapter.groundset()))
    if None in ground.index:
        raise ValueError("None marks the empty cells of a grid, so it cannot be an element")
    return [
        ground.labels(ground.number(e, f"bases[{i}]") for e in _members(basis, f"bases[{i}]"))
        for i, basis in enumerate(bases)
    ]
