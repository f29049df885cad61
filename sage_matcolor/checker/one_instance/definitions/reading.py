"""From a definition to its matroid. The manual's page "The format of a matroid" lists the kinds.

The module of a kind is imported only when a definition has that kind. So the folder of a proof holds
only the modules that its matroids need, and nobody has to read the others.
"""

from functools import partial
from typing import Any

from ...basics import require
from .base import Matroid

#: So many definitions may lie inside each other.
MAX_NESTING = 30
_KINDS = (
    *("graph", "bicircular", "partition", "laminar", "transversal", "gammoid", "binary", "matrix"),
    *("bases", "circuits", "paving", "dual", "truncation", "minor", "union"),
)


def read_matroid(data: Any, n: int, depth: int = 1) -> Matroid:
    """Return the matroid on 0, ..., n - 1 that has this definition, or reject the proof.

    `depth` counts this definition and those that it lies in. Data of a wrong shape raise Python's own
    errors, such as a `TypeError`, which the caller has to take for a rejection too.
    """
    require(depth <= MAX_NESTING, "the definitions of matroids are nested too deeply")
    kind = data["kind"]
    require(kind in _KINDS, "a matroid is of an unknown kind")
    read_inner = partial(read_matroid, depth=depth + 1)
    if kind in ("graph", "bicircular"):
        from .graphs import Bicircular, Graphic

        return Graphic(data, n) if kind == "graph" else Bicircular(data, n)
    if kind in ("partition", "laminar"):
        from .capacities import Laminar, Partition

        return Partition(data, n) if kind == "partition" else Laminar(data, n)
    if kind in ("transversal", "gammoid"):
        from .paths import Gammoid, Transversal

        return Transversal(data, n) if kind == "transversal" else Gammoid(data, n)
    if kind == "binary":
        from .binary import Binary

        return Binary(data, n)
    if kind == "matrix":
        from .matrices import Linear

        return Linear(data, n)
    if kind in ("bases", "circuits"):
        from .axioms import ByBases, ByCircuits

        return ByBases(data, n) if kind == "bases" else ByCircuits(data, n)
    if kind == "paving":
        from .paving import Paving

        return Paving(data, n)
    if kind == "union":
        from .unions import Union

        return Union(data, n, read_inner)
    from .derived import Dual, Minor, Truncation

    if kind == "dual":
        return Dual(data, n, read_inner)
    if kind == "minor":
        return Minor(data, n, read_inner)
    return Truncation(data, n, read_inner)
