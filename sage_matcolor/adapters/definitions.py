"""How a saved result holds its matroids.

Sage's own pickles of some matroids fail, and others come back as another matroid. So none is used.
A file holds the matroid's *definition*: a dict of the data that define it, such as a graph's edges
or a matrix's columns. Its entry ``"kind"`` says which data these are, and ``"elements"`` lists the
labels, in the order that the other entries follow.

Each kind has a *writer*, from an adapter to the definition, and a *builder*, from the definition
to a matroid. The two stand side by side below, and the tables at the end list them. A class
without a writer is stored by its bases if it is small, and a class of ours stores itself.

Definitions are part of the stored format, so no kind and no key may change.

An *adapter* holds the user's ``matroid``. Its ``rank`` asks that object, and its ``quick_rank`` may
use a reading. ``adapt`` makes the adapter of a matroid. That of a dual, a minor or a relabelling
has the adapter of the matroid that it is made from as ``inner``. ``known_class_name`` is the name
of a class of Sage's or ours, and is empty for a user's class, whose data are never trusted. A
``PresentedMatroid`` is one of our public classes.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Hashable
from importlib import import_module
from itertools import combinations, count, islice
from math import comb
from random import Random
from typing import Any

from sage.rings.integer_ring import ZZ

from ..matroids.base import PresentedMatroid
from ..matroids.internal import Columns, Pullback, basis_matroid, binary_matroid, matrix_of_columns
from ..support.labels import sorted_labels
from ..support.sage_env import digraph_class, graph_class
from . import adapt
from .base import Adapter, Labels, known_class_name
from .combinatorial import GammoidAdapter, PartitionAdapter, TransversalAdapter
from .linear import BinaryAdapter, columns_of, integer_columns
from .unions import UnionAdapter
from .wrappers import DualAdapter, MinorAdapter, PullbackAdapter

Definition = dict[str, Any]

#: A matroid that is known only by its ranks is stored if it has at most so many possible bases.
MAX_POSSIBLE_BASES = 50_000

# Saving a result should take less time than finding it. These numbers keep the sample ranks cheap.
#: No sample set has more elements than this. A matroid with more elements counts as large.
_MAX_SAMPLE_SIZE = 200
_SAMPLES = 12
_SAMPLES_IF_LARGE = 3
#: With more elements, the samples are asked of a reading, since Sage's pivots become slow.
_MAX_SIZE_FOR_SAGES_RANK = 64


def definition(adapter: Adapter) -> Definition:
    """Return the definition of a matroid, with the ranks of some sets by which to test the copy.

    If the matroid cannot be stored, the kind is ``"lost"``, and only the name of its class is kept.
    """
    try:
        data = {**_write(adapter), "ranks": _sample_ranks(adapter)}
        pickle.dumps(data)  # which fails if, say, a label cannot be pickled
    except Exception:  # whatever is wrong with the matroid, the result can still be saved
        return {"kind": "lost", "class": type(adapter.matroid).__name__}
    return data


def rebuilt(data: Definition) -> Adapter:
    """Return an adapter for the matroid of a definition, once that has shown the stored ranks."""
    adapter = adapt(_build(data))
    if any(adapter.quick_rank(subset) != rank for subset, rank in data["ranks"]):
        raise ValueError(
            "a stored matroid has other ranks than it had when it was saved: pass the matroids to verify()"
        )
    return adapter


def _sample_ranks(adapter: Adapter) -> list[tuple[list[Hashable], int]]:
    """Return some random sets, each with its rank. Every call gives the same sets.

    They have up to about twice as many elements as the matroid's rank, since nearly all larger sets
    span, and would tell little.

    The rank is estimated from the first labels alone, to keep this cheap. Any sets would do, since
    they only serve to notice a copy that differs.
    """
    labels = sorted_labels(adapter.groundset())
    estimated_rank = adapter.quick_rank(labels[:_MAX_SAMPLE_SIZE])
    max_size = min(len(labels), _MAX_SAMPLE_SIZE, 2 * estimated_rank + 1)
    sample_count = _SAMPLES_IF_LARGE if len(labels) > _MAX_SAMPLE_SIZE else _SAMPLES
    rank = adapter.quick_rank if len(labels) > _MAX_SIZE_FOR_SAGES_RANK else adapter.rank
    random = Random(0)
    samples = [random.sample(labels, random.randint(0, max_size)) for _ in range(sample_count)]
    return [(subset, rank(subset)) for subset in samples]


def _write(adapter: Adapter) -> Definition:
    """Return the definition of a matroid, without sample ranks, by the writer for its class."""
    class_name = known_class_name(adapter.matroid)
    if class_name and isinstance(adapter.matroid, PresentedMatroid):
        return {"kind": "own", "matroid": adapter.matroid}
    write = _WRITER_BY_CLASS_NAME.get(class_name, _write_bases_if_few)
    return write(adapter, sorted_labels(adapter.groundset()))


def _build(data: Definition) -> Any:
    """Return the matroid of a definition, by the builder for its kind."""
    return _BUILDER_BY_KIND[data["kind"]](data)


def _from_sage(module: str, name: str) -> Any:
    """Return a name from a module of ``sage.matroids``, or say what to do if this Sage lacks it."""
    try:
        return getattr(import_module(f"sage.matroids.{module}"), name)
    except ImportError as error:
        raise ValueError(f"this Sage has no {name}: pass the matroids to verify()") from error


def _sage_matroid(**arguments: Any) -> Any:
    """Return what Sage's function ``Matroid`` makes of these arguments."""
    return _from_sage("constructor", "Matroid")(**arguments)


# Matroids that are made of others. The entry "of" holds the definitions of those.


def _build_presented(data: Definition) -> Any:
    """Return a matroid of one of our classes, which was pickled in its own stored form."""
    return data["matroid"]


def _write_relabelled(adapter: PullbackAdapter, labels: Labels) -> Definition:
    return {"kind": "relabelled", "of": _write(adapter.inner), "image": dict(adapter.matroid.image)}


def _build_relabelled(data: Definition) -> Any:
    return Pullback(_build(data["of"]), data["image"])


def _write_dual(adapter: DualAdapter, labels: Labels) -> Definition:
    """Return the definition of a dual. Its empty ``"sets"`` is read by earlier releases."""
    return {"kind": "dual", "of": _write(adapter.inner), "sets": []}


def _build_dual(data: Definition) -> Any:
    return _from_sage("dual_matroid", "DualMatroid")(_build(data["of"]))


def _write_minor(adapter: MinorAdapter, labels: Labels) -> Definition:
    deleted = sorted_labels(adapter.matroid._deletions)
    return {"kind": "minor", "of": _write(adapter.inner), "sets": [adapter.contracted, deleted]}


def _build_minor(data: Definition) -> Any:
    contracted, deleted = data["sets"]
    return _from_sage("minor_matroid", "MinorMatroid")(_build(data["of"]), contracted, deleted)


def _write_union(adapter: UnionAdapter, labels: Labels) -> Definition:
    return {"kind": "union", "of": [_write(summand) for summand in adapter.summands]}


def _build_union(data: Definition) -> Any:
    summands = [_build(summand) for summand in data["of"]]
    return _from_sage("union_matroid", "MatroidUnion")(summands)


# Matroids of graphs, digraphs and families of sets.


def _write_graphic(adapter: Adapter, labels: Labels) -> Definition:
    return {"kind": "graphic", "ends": adapter.edges(labels), "elements": labels}


def _build_graphic(data: Definition) -> Any:
    """Return the graphic matroid. Sage names its elements by the edge labels, as these differ."""
    edges = [(u, v, e) for (u, v), e in zip(data["ends"], data["elements"], strict=True)]
    graph = graph_class()(edges, format="list_of_edges", multiedges=True, loops=True)
    return _from_sage("graphic_matroid", "GraphicMatroid")(graph)


def _write_partition(adapter: PartitionAdapter, labels: Labels) -> Definition:
    """Return the definition of Sage's ``PartitionMatroid``, with the parts in numbers."""
    return {"kind": "partition", "parts": adapter.core(labels).parts, "elements": labels}


def _build_partition(data: Definition) -> Any:
    labels = data["elements"]
    parts = [[labels[x] for x in part] for part in data["parts"]]
    return _from_sage("union_matroid", "PartitionMatroid")(parts)


def _write_transversal(adapter: TransversalAdapter, labels: Labels) -> Definition:
    sets = [sorted_labels(members) for members in adapter.sets()]
    return {"kind": "transversal", "sets": sets, "elements": labels}


def _build_transversal(data: Definition) -> Any:
    """Return the transversal matroid, without the empty sets, which match no element."""
    sets = [members for members in data["sets"] if members]
    return _from_sage("transversal_matroid", "TransversalMatroid")(sets, groundset=data["elements"])


def _write_gammoid(adapter: GammoidAdapter, labels: Labels) -> Definition:
    """Return the definition of a gammoid, with the digraph in numbers and the elements first.

    Vertex k is the element ``labels[k]``, and ``"vertices"`` is the number of all vertices. A set
    is independent if disjoint paths link it to the roots, so these data define the matroid.
    """
    digraph = adapter.digraph(labels)
    return {
        "kind": "gammoid",
        "vertices": digraph.vertex_count,
        "arcs": digraph.arcs,
        "roots": digraph.roots,
        "elements": labels,
    }


def _build_gammoid(data: Definition) -> Any:
    """Return the gammoid. The vertices that are no elements get names that no element has.

    In the definition the vertices are numbers, and the elements come first among them.
    """
    labels = data["elements"]
    taken = set(labels)
    possible_names = (("vertex", k) for k in count())
    unused_names = (name for name in possible_names if name not in taken)
    names = [*labels, *islice(unused_names, data["vertices"] - len(labels))]
    arcs = [(names[u], names[v]) for u, v in data["arcs"]]
    roots = [names[v] for v in data["roots"]]
    digraph = digraph_class()([names, arcs], format="vertices_and_edges", loops=True)
    return _from_sage("gammoid", "Gammoid")(digraph, roots, labels)


# Matroids of matrices.


def _write_binary(adapter: BinaryAdapter, labels: Labels) -> Definition:
    """Return the definition of a binary matroid, with each column as the bits of an integer."""
    return {"kind": "binary", "vectors": list(adapter.core(labels).vectors), "elements": labels}


def _build_binary(data: Definition) -> Any:
    return binary_matroid(data["vectors"], data["elements"])


def _write_regular(adapter: Adapter, labels: Labels) -> Definition:
    column_of = integer_columns(adapter.matroid)
    columns = [list(map(int, column_of[e])) for e in labels]
    return {"kind": "regular", "ring": ZZ, "columns": columns, "elements": labels}


def _build_regular(data: Definition) -> Any:
    matrix = matrix_of_columns(data["ring"], data["columns"])
    return _from_sage("linear_matroid", "RegularMatroid")(matrix, groundset=data["elements"])


def _write_linear(adapter: Adapter, labels: Labels) -> Definition:
    return {"kind": "linear", **_matrix_data(columns_of(adapter.matroid), labels)}


def _build_linear(data: Definition) -> Any:
    matrix = matrix_of_columns(data["ring"], data["columns"])
    return _sage_matroid(groundset=data["elements"], matrix=matrix, ring=data["ring"])


def _write_columns(adapter: Adapter, labels: Labels) -> Definition:
    return {"kind": "columns", **_matrix_data(adapter.matroid, labels)}


def _build_columns(data: Definition) -> Any:
    return Columns(matrix_of_columns(data["ring"], data["columns"]), data["elements"])


def _matrix_data(matroid: Columns, labels: Labels) -> Definition:
    """Return the ring and the columns of a matrix, as entries of a definition.

    Over a prime field the entries become Python's integers, whose pickles are far smaller.
    """
    ring = matroid.matrix.base_ring()
    columns = matroid.vectors(labels)
    if ring.is_field() and ring.is_finite() and ring.is_prime_field():
        columns = [list(map(int, column)) for column in columns]
    return {"ring": ring, "columns": columns, "elements": labels}


# Matroids that are given by a list of circuits, of their closures, or of bases.


def _write_closures(adapter: Adapter, labels: Labels) -> Definition:
    by_rank = adapter.matroid.circuit_closures()
    closures = {int(rank): sorted_labels(flats) for rank, flats in by_rank.items()}
    return {"kind": "closures", "closures": closures, "elements": labels}


def _build_closures(data: Definition) -> Any:
    return _sage_matroid(groundset=data["elements"], circuit_closures=data["closures"])


def _write_circuits(adapter: Adapter, labels: Labels) -> Definition:
    circuits = sorted_labels(adapter.matroid.circuits())
    return {"kind": "circuits", "circuits": circuits, "elements": labels}


def _build_circuits(data: Definition) -> Any:
    return _sage_matroid(groundset=data["elements"], circuits=data["circuits"])


def _write_bases(adapter: Adapter, labels: Labels) -> Definition:
    """Return a definition that suits any matroid: which sets of the size of its rank are bases.

    ``"is_basis"`` has a byte, 0 or 1, for each of those sets, in the order of ``combinations``.
    """
    rank = adapter.rank(labels)
    is_basis = bytes(adapter.rank(subset) == rank for subset in combinations(labels, rank))
    return {"kind": "bases", "rank": rank, "is_basis": is_basis, "elements": labels}


def _write_bases_if_few(adapter: Adapter, labels: Labels) -> Definition:
    """Return the definition by bases, or raise a ``ValueError`` if too many sets have to be tried."""
    if comb(len(labels), adapter.rank(labels)) > MAX_POSSIBLE_BASES:
        raise ValueError("it has too many possible bases")
    return _write_bases(adapter, labels)


def _build_bases(data: Definition) -> Any:
    labels = data["elements"]
    possible_bases = zip(combinations(labels, data["rank"]), data["is_basis"], strict=True)
    return basis_matroid(labels, (subset for subset, is_basis in possible_bases if is_basis))


#: A writer takes the adapter of that class, and the sorted ground set.
_WRITER_BY_CLASS_NAME: dict[str, Callable[[Any, Labels], Definition]] = {
    "Pullback": _write_relabelled,
    "DualMatroid": _write_dual,
    "MinorMatroid": _write_minor,
    "MatroidUnion": _write_union,
    "GraphicMatroid": _write_graphic,
    "PartitionMatroid": _write_partition,
    "TransversalMatroid": _write_transversal,
    "Gammoid": _write_gammoid,
    "BinaryMatroid": _write_binary,
    "RegularMatroid": _write_regular,
    "LinearMatroid": _write_linear,
    "TernaryMatroid": _write_linear,
    "QuaternaryMatroid": _write_linear,
    "Columns": _write_columns,
    "CircuitClosuresMatroid": _write_closures,
    "CircuitsMatroid": _write_circuits,
    "BasisMatroid": _write_bases,
}

_BUILDER_BY_KIND: dict[str, Callable[[Definition], Any]] = {
    "own": _build_presented,
    "relabelled": _build_relabelled,
    "dual": _build_dual,
    "minor": _build_minor,
    "union": _build_union,
    "graphic": _build_graphic,
    "partition": _build_partition,
    "transversal": _build_transversal,
    "gammoid": _build_gammoid,
    "binary": _build_binary,
    "regular": _build_regular,
    "linear": _build_linear,
    "columns": _build_columns,
    "closures": _build_closures,
    "circuits": _build_circuits,
    "bases": _build_bases,
}
