"""Rota-type questions, stated as papers state them.

Each builds a partition matroid, and calls ``color`` on it and one more matroid. In a grid, a *row*
is one of the given bases, and the *cell* ``(i, j)`` is element j of row i. The cells form a matroid
in which each stands for its element, so that the bases may overlap. A color is a column.

``cell_matroid`` makes that matroid. A ``GroundSet`` numbers the elements. Its ``number`` finds an
element in any spelling of an edge or raises an error, ``keyed`` does so for the keys of a dict, and
``labels`` leads back to the elements.
"""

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

#: The arguments of ``color`` that make no sense for a grid.
_NOT_FOR_GRIDS = ("max_colors", "conflicts", "lists", "sizes", "by_color")


def rainbow_partition(M: Any, classes: Any, **options: Any) -> Coloring:
    """
    Split ``M`` into few independent sets, none with two elements of one class.

    INPUT:

    - ``M`` -- a matroid
    - ``classes`` -- a partition of its ground set: a collection of classes, or a dict or a
      function from element to class
    - ``options`` -- as for :func:`color`

    If the classes are m bases of rank r, the guarantee is at most m + r - 1: ``M`` alone needs m
    colors, and the rest of an element's class can block r - 1.

    EXAMPLES::

        sage: M = Matroid(graphs.CompleteGraph(6))
        sage: rainbow_partition(M, lambda edge: sum(edge) % 6)
        Coloring of 15 elements with 3 colors (optimal)
    """
    ground = GroundSet(sorted_labels(adapt(M).groundset()))
    parts = _named_parts(classes, ground)
    # Each part has the capacity 1, and keeps the name of its class as its key. Overlaps are refused.
    partition = CapacitatedPartitionMatroid(map(ground.labels, parts.values()))._keyed(list(parts))
    missing = [e for e in ground.elements if e not in partition.groundset()]
    if missing:
        raise ValueError(f"every element needs a class, and these have none: {brief(missing)}")
    return color(M, partition, **options)


def _named_parts(classes: Any, ground: GroundSet) -> dict[Hashable, list[int]]:
    """Return the numbers of the elements of each class, under the class's name or its position.

    ``class_of_each_element`` gives a dict from element to class, or ``None`` if ``classes`` is a
    collection of sets. A *class* here is one of the user's parts, and no color class. Whether they
    overlap or miss an element is left to the caller.
    """
    parts: dict[Hashable, list[int]] = {}
    class_of = class_of_each_element(classes, ground)
    if class_of is None:
        for i, members in enumerate(as_sets(classes, "classes")):
            parts[i] = [ground.number(e, f"classes[{i}]") for e in members]
        return parts
    for x, name in ground.keyed(class_of, "classes").items():
        if not isinstance(name, Hashable):
            element = ground.elements[x]
            raise TypeError(f"the class of {element!r} is {name!r}, which is not hashable")
        parts.setdefault(name, []).append(x)
    return parts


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

    for name in _NOT_FOR_GRIDS:
        if name in options:
            raise TypeError(f"rota_grid takes no {name}; rainbow_partition does")
    given = as_family(bases, "bases")
    if any(map(is_graph, given)):
        given = _edges_of_trees(given)
        if matroid is None:
            matroid = _matroid_of_union(given)
    are_vectors = matroid is None
    # read_bases turns each basis into a list of vectors, all over one exact field.
    rows = read_bases(given) if are_vectors else _read_elements(given, adapt(matroid))

    cells = cell_matroid(rows, matroid)
    adapter = adapt(cells)
    # Vectors have to be bases of the space that they all span together.
    rank = adapter.rank(cells.groundset()) if are_vectors else int(matroid.full_rank())
    cells_by_row = [[(i, j) for j in range(len(row))] for i, row in enumerate(rows)]
    _require_bases(cells_by_row, adapter, rank)
    width = max(len(rows), rank) if rows else 0
    _require_columns_in_grid(options.get("precoloring"), width)

    # Each part has the capacity 1, so the cells of a row get different columns. ``color`` returns a
    # coloring with the colors below ``width``, or raises an error.
    one_of_each_row = CapacitatedPartitionMatroid(cells_by_row)
    coloring = color(cells, one_of_each_row, max_colors=width, **options)
    grid: list[list[Any]] = [[None] * width for _ in rows]
    for (i, j), column in coloring.to_dict().items():
        grid[i][column] = rows[i][j]
    return RotaGrid(grid, are_vectors, matroid, coloring)


def _require_bases(cells_by_row: list[list[tuple[int, int]]], adapter: Adapter, rank: int) -> None:
    """Raise a ``ValueError`` unless each row has ``rank`` cells, and they are independent."""
    for i, cells in enumerate(cells_by_row):
        rank_of_row = adapter.quick_rank(cells)
        if len(cells) != rank or rank_of_row != rank:
            raise ValueError(
                f"bases[{i}] is not a basis: it has {counted(len(cells), 'element')} "
                f"and rank {rank_of_row}, and the whole has rank {rank}"
            )


def _require_columns_in_grid(precoloring: Any, width: int) -> None:
    """Raise a ``ValueError`` if the precoloring names a column that the grid lacks."""
    if not has_keys(precoloring):  # ``color`` refuses anything else but ``None``
        return
    for cell, column in as_mapping(precoloring, "precoloring").items():
        if column not in range(width):
            raise ValueError(
                f"precoloring puts {cell!r} in column {column!r}, and the last is {width - 1}"
            )


def _edges_of_trees(trees: list[Any]) -> list[list[Any]]:
    """Return the sorted edges of each tree as sorted pairs. All must be graphs on one vertex set.

    The edges lose their labels and directions. That each graph is a spanning tree is not tested
    here, but by ``_require_bases``.
    """
    rows = []
    for i, tree in enumerate(trees):
        if not is_graph(tree):
            raise TypeError(
                f"some of the bases are graphs, but bases[{i}] is a {type(tree).__name__}"
            )
        odd_vertices = set(tree).symmetric_difference(trees[0])
        if odd_vertices:
            vertex = sorted_labels(odd_vertices)[0]
            raise ValueError(f"the vertex {vertex!r} is in only one of bases[0] and bases[{i}]")
        edges = tree.edge_iterator() if is_sage_graph(tree) else tree.edges()
        pairs = [tuple(sorted_labels(edge[:2])) for edge in edges]
        rows.append(sorted_labels(pairs))
    return rows


def _matroid_of_union(trees: list[list[Any]]) -> CycleMatroid:
    """Return the cycle matroid of the union of the trees, whose elements are their vertex pairs."""
    pairs = {pair for tree in trees for pair in tree}
    return CycleMatroid([(u, v, (u, v)) for u, v in pairs])


def _read_elements(bases: list[Any], adapter: Adapter) -> list[list[Any]]:
    """Return each basis as a list of the matroid's elements, spelt as the matroid spells them.

    The elements keep their order and any repeats, but those of a set are sorted. One that the
    matroid lacks raises an error. That each row is a basis is left to ``_require_bases``.
    """
    ground = GroundSet(sorted_labels(adapter.groundset()))
    if None in ground.index:
        raise ValueError("None marks the empty cells of a grid, so it cannot be an element")
    rows = []
    for i, basis in enumerate(bases):
        name = f"bases[{i}]"
        numbers = [ground.number(e, name) for e in _members(basis, name)]
        rows.append(ground.labels(numbers))
    return rows


def _members(basis: Any, name: str) -> list[Any]:
    """Return the elements of a basis, so that element j of a ``Family`` is that with the key j."""
    return values_in_order(basis, name) if is_indexed_family(basis) else as_list(basis, name)
