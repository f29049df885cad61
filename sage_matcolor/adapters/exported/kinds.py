"""For each class of matroids, the function that writes its definition for the checker.

A *writer* takes an adapter and some different labels from its ground set. It returns the definition of
the restriction to those, in which the element x is ``labels[x]``. It returns ``None`` if the data of
this matroid fit no kind, and then the matroid is given by its bases.

``numbered_sets(sets, labels)`` writes each set in those numbers, without its other members.
``completed(labels, others)`` appends the other labels in sorted order, and ``numbering`` maps each
label to its position. The adapter of a dual, a minor or a relabelling has that of the matroid that it
is made from as ``inner``.
"""

from __future__ import annotations

import gc
from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from math import comb
from typing import Any

from sage.rings.rational_field import QQ

from ...checker.basics import MAX_LISTED_SETS
from ...checker.one_instance.definitions.axioms import MAX_ELEMENTS, MAX_STEPS_FOR_CIRCUITS
from ...checker.one_instance.definitions.graphs import Graphic
from ...support.labels import plain_text, sorted_labels
from .. import adapt
from ..base import Adapter, Labels, completed, known_class_name, numbered_sets, numbering
from ..combinatorial import GammoidAdapter, PartitionAdapter, TransversalAdapter
from ..linear import (
    BinaryAdapter,
    ColumnsAdapter,
    integer_columns,
    is_incidence_column,
)
from ..unions import UnionAdapter
from ..wrappers import DualAdapter, MinorAdapter, PullbackAdapter
from .matrices import binary_definition, matrix_definition

Definition = dict[str, Any]


class NoDefinitionError(Exception):
    """The matroid has no definition that the checker could read. The message says why."""


def definition_of(adapter: Adapter, labels: Labels) -> Definition:
    """Return the definition of the restriction to ``labels``, by the writer for the matroid's class.

    A user's subclass has no known class name. So its data are not read, and only its ranks are asked.
    """
    write = _WRITER_BY_CLASS_NAME.get(known_class_name(adapter.matroid))
    data = write(adapter, labels) if write and labels else None
    return data or _by_bases(adapter, labels)


def _names(things: Labels) -> list[str]:
    """Return a text for each of these vertices or elements. If two print alike, all get a number too."""
    names = list(map(plain_text, things))
    if len(set(names)) == len(names):
        return names
    return [f"({name}, {position})" for position, name in enumerate(names)]


# Graphs, digraphs and families of sets.


def _on_edges(kind: str, edges: list[tuple[Any, Any]]) -> Definition:
    """Return a definition of this kind for the graph with these edges, and no isolated vertex."""
    vertices = sorted_labels({v for edge in edges for v in edge})
    number = numbering(vertices)
    ends = [[number[u], number[v]] for u, v in edges]
    return {"kind": kind, "vertices": _names(vertices), "edges": ends}


def _cycle(adapter: Any, labels: Labels) -> Definition:
    return _on_edges("graph", adapter.edges(labels))


def _bicircular(adapter: Any, labels: Labels) -> Definition:
    return _on_edges("bicircular", adapter.edges(labels))


def _graphic(adapter: Any, labels: Labels) -> Definition:
    """Return the definition of Sage's ``GraphicMatroid``, by the user's own graph if that is right.

    Sage merges vertices of that graph, to glue its components and to contract edges. To merge
    vertices keeps the matroid just if it keeps the rank.
    """
    given = adapter.edges(labels)
    merged = [(u, v) for u, v, _ in adapter.matroid.groundset_to_edges(labels)]
    data = _on_edges("graph", given)
    n = len(labels)
    if given == merged or Graphic(data, n).rank(range(n)) == adapter.rank(labels):
        return data
    return _on_edges("graph", merged)


def _uniform(rank: int, n: int) -> Definition:
    return {"kind": "partition", "parts": [list(range(n))], "capacities": [rank]}


def _partition(adapter: PartitionAdapter, labels: Labels) -> Definition:
    """Return the definition of our partition matroid or of Sage's. The oracle has the parts in numbers."""
    core = adapter.core(labels)
    return {"kind": "partition", "parts": core.parts, "capacities": list(map(int, core.capacities))}


def _laminar(adapter: Adapter, labels: Labels) -> Definition:
    matroid = adapter.matroid
    return {
        "kind": "laminar",
        "capacities": list(map(int, matroid._capacity)),
        "parents": matroid._parent[1:],
        "homes": [matroid._home[matroid._ground.index[e]] for e in labels],
    }


def _transversal(adapter: TransversalAdapter, labels: Labels) -> Definition:
    return {"kind": "transversal", "sets": sorted(numbered_sets(adapter.sets(), labels))}


def _gammoid(adapter: GammoidAdapter, labels: Labels) -> Definition:
    digraph = adapter.digraph(labels)
    vertices = completed(labels, adapter.matroid.digraph().vertex_iterator())  # as numbered there
    return {
        "kind": "gammoid",
        "vertices": _names(vertices),
        "arcs": list(map(list, digraph.arcs)),
        "roots": digraph.roots,
        "starts": list(range(len(labels))),
    }


# Matrices.


def _binary(adapter: BinaryAdapter, labels: Labels) -> Definition:
    return binary_definition(list(adapter.core(labels).vectors))


def _linear(adapter: Adapter, labels: Labels) -> Definition | None:
    if not isinstance(adapter, ColumnsAdapter):  # the ring is no exact field
        return None
    columns = adapter.columns
    return matrix_definition(columns.matrix.base_ring(), columns.vectors(labels))


def _regular(adapter: Adapter, labels: Labels) -> Definition | None:
    """Return the matrix over the rationals, or the graph whose incidence matrix it is.

    The vertices of that graph are the rows. One more stands for the row that makes each column's sum 0.
    """
    column_of = integer_columns(adapter.matroid)
    columns = [column_of[e] for e in labels]
    # The adapter's class does not tell, since Sage pivots the matrix in place when it finds ranks.
    if not all(map(is_incidence_column, columns)):
        return matrix_definition(QQ, [list(map(QQ, column)) for column in columns])

    def row_with(entry: int, column: list[int]) -> int:
        return column.index(entry) if entry in column else len(column)

    return _on_edges("graph", [(row_with(-1, column), row_with(1, column)) for column in columns])


# Matroids that are given by their bases, their circuits or their flats.


def _by_bases(adapter: Adapter, labels: Labels) -> Definition:
    """Return a definition that suits any small matroid, and needs nothing but its ranks."""
    n = len(labels)
    rank = adapter.rank(labels)
    if n > MAX_ELEMENTS or comb(n, rank) > MAX_LISTED_SETS:
        raise NoDefinitionError(
            f"the checker could take this {type(adapter.matroid).__name__} only by a list of its "
            f"bases, and with rank {rank} on {n} elements it is too large for that"
        )
    possible_bases = combinations(range(n), rank)
    bases = [list(B) for B in possible_bases if adapter.rank(labels[x] for x in B) == rank]
    return {"kind": "bases", "bases": bases}


def _listed_bases(adapter: Adapter, labels: Labels) -> Definition | None:
    """Return the definition of a ``BasisMatroid``. Its restriction has the largest parts of its bases."""
    if adapter.matroid.bases_count() > MAX_LISTED_SETS or len(labels) > MAX_ELEMENTS:
        return None
    rank = adapter.rank(labels)
    parts = numbered_sets(adapter.matroid.bases(), labels)
    bases = {tuple(part) for part in parts if len(part) == rank}
    return {"kind": "bases", "bases": sorted(map(list, bases))}


def _circuits(adapter: Adapter, labels: Labels) -> Definition | None:
    kept = frozenset(labels)
    circuits = [C for C in adapter.matroid.circuits() if kept.issuperset(C)]
    n = len(labels)
    if n > MAX_ELEMENTS or n * len(circuits) ** 2 > MAX_STEPS_FOR_CIRCUITS:
        return None
    return {"kind": "circuits", "circuits": sorted(numbered_sets(circuits, labels))}


def _circuit_closures(adapter: Adapter, labels: Labels) -> Definition | None:
    return _paving(adapter.matroid.circuit_closures().items(), adapter, labels)


def _flats(adapter: Adapter, labels: Labels) -> Definition | None:
    matroid = adapter.matroid
    return _paving(((k, matroid.flats(k)) for k in range(matroid.full_rank())), adapter, labels)


def _paving(
    flats_by_rank: Iterable[tuple[int, Any]], adapter: Adapter, labels: Labels
) -> Definition | None:
    """Return the definition of a uniform or paving matroid, and ``None`` for any other.

    ``flats_by_rank`` has pairs of a rank and some flats of that rank. The closure of each circuit that
    does not span is among those.
    """
    rank = int(adapter.matroid.full_rank())
    hyperplanes = []
    for k, flats in flats_by_rank:
        dependent = [flat for flat in numbered_sets(flats, labels) if len(flat) > k]
        if dependent and k < rank:
            if k < rank - 1 or k == 0:
                return None
            hyperplanes += dependent
    if not hyperplanes:
        return _uniform(rank, len(labels))
    return {"kind": "paving", "rank": rank, "hyperplanes": sorted(hyperplanes)}


# Matroids that are made of others.


def _minor_of(
    inner: Definition, elements: Labels, images: Labels, contracted: Labels
) -> Definition:
    """Return a minor of the definition ``inner``, whose labels are ``elements``.

    The element x of the minor stands for ``images[x]``.
    """
    number = numbering(elements)
    return {
        "kind": "minor",
        "of": inner,
        "elements": _names(elements),
        "contracted": [number[e] for e in contracted],
        "images": [number[e] for e in images],
    }


def _contraction(adapter: Adapter, labels: Labels, contracted: Labels) -> Definition:
    """Return the definition of the matroid with some elements contracted, on the other ``labels``."""
    if not contracted:
        return definition_of(adapter, labels)
    elements = [*labels, *contracted]
    return _minor_of(definition_of(adapter, elements), elements, labels, contracted)


def _minor(adapter: MinorAdapter, labels: Labels) -> Definition:
    return _contraction(adapter.inner, labels, adapter.contracted)


def _dual(adapter: DualAdapter, labels: Labels) -> Definition:
    """Return the definition of a dual. Even a restriction of it depends on the whole inner matroid."""
    elements = completed(labels, adapter.groundset())
    dual = {"kind": "dual", "of": definition_of(adapter.inner, elements)}
    if len(elements) == len(labels):
        return dual
    return _minor_of(dual, elements, labels, contracted=[])


def _pullback(adapter: PullbackAdapter, labels: Labels) -> Definition:
    images = [adapter.matroid.image[e] for e in labels]
    elements = list(dict.fromkeys(images))
    return _minor_of(definition_of(adapter.inner, elements), elements, images, contracted=[])


def _union_of(summands: Iterable[tuple[Labels, Definition]], labels: Labels) -> Definition:
    """Return the union of some definitions. Each comes with the labels of its elements."""
    number = numbering(labels)
    written = [{"elements": [number[e] for e in some], "of": data} for some, data in summands]
    return {"kind": "union", "summands": written}


def _union(adapter: UnionAdapter, labels: Labels) -> Definition:
    summands = []
    for summand in adapter.summands:
        ground_set = summand.groundset()
        elements = [e for e in labels if e in ground_set]
        summands.append((elements, definition_of(summand, elements)))
    return _union_of(summands, labels)


def _sum(adapter: Adapter, labels: Any) -> Definition:
    """Return the definition of Sage's ``MatroidSum``, whose label (i, e) is e in summand i.

    It is written as a union, which is the direct sum since the summands have disjoint ground sets. No
    method shows the summands. They are the only list among what the object refers to.
    """
    (matroids,) = (part for part in gc.get_referents(adapter.matroid) if isinstance(part, list))
    pairs_by_summand: dict[int, list[Any]] = {}
    for i, e in labels:
        pairs_by_summand.setdefault(i, []).append((i, e))
    summands = [
        (pairs, definition_of(adapt(matroids[i]), [e for _, e in pairs]))
        for i, pairs in pairs_by_summand.items()
    ]
    return _union_of(summands, labels)


def _chain_sum(adapter: Adapter, labels: Labels) -> Definition | None:
    """Return the direct sum of the minors on the pieces, each with the earlier pieces contracted."""
    original = _adapter_with(adapter.matroid._original_rank)
    if original is None:
        return None
    kept = set(labels)
    summands = []
    earlier: list[Hashable] = []
    for piece in adapter.matroid._pieces:
        elements = [e for e in piece if e in kept]
        if elements:
            summands.append((elements, _contraction(original, elements, earlier)))
        earlier = [*earlier, *piece]
    return _union_of(summands, labels)


def _padded(adapter: Adapter, labels: Labels) -> Definition | None:
    """Return the truncation of the direct sum of the original matroid and the parallel stand-ins."""
    matroid = adapter.matroid
    originals = [e for e in labels if e in matroid._original_elements]
    stand_ins = [e for e in labels if e not in matroid._original_elements]
    original = _adapter_with(matroid._original_rank)
    if original is not None:
        inner = definition_of(original, originals)
    elif matroid._original_rank is len:  # the free matroid
        inner = _uniform(len(originals), len(originals))
    else:
        return None
    summands = [(originals, inner), (stand_ins, _uniform(1, len(stand_ins)))]
    return {"kind": "truncation", "of": _union_of(summands, labels), "rank": int(matroid._max_size)}


def _adapter_with(rank: Callable[..., int]) -> Adapter | None:
    """Return the adapter whose method this rank function is, or ``None`` if it is another function."""
    owner = getattr(rank, "__self__", None)
    return owner if isinstance(owner, Adapter) else None


_WRITER_BY_CLASS_NAME: dict[str, Callable[[Any, Labels], Definition | None]] = {
    "GraphicMatroid": _graphic,
    "CycleMatroid": _cycle,
    "BicircularMatroid": _bicircular,
    "PartitionMatroid": _partition,
    "CapacitatedPartitionMatroid": _partition,
    "LaminarMatroid": _laminar,
    "TransversalMatroid": _transversal,
    "Gammoid": _gammoid,
    "BinaryMatroid": _binary,
    "TernaryMatroid": _linear,
    "QuaternaryMatroid": _linear,
    "LinearMatroid": _linear,
    "Columns": _linear,
    "RegularMatroid": _regular,
    "BasisMatroid": _listed_bases,
    "CircuitsMatroid": _circuits,
    "CircuitClosuresMatroid": _circuit_closures,
    "FlatsMatroid": _flats,
    "MinorMatroid": _minor,
    "DualMatroid": _dual,
    "Pullback": _pullback,
    "MatroidUnion": _union,
    "MatroidSum": _sum,
    "ChainSum": _chain_sum,
    "Padded": _padded,
}
