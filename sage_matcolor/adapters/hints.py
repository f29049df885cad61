"""What to tell a user who has passed something else for a matroid: the call that was meant.

The *caller* is the public function that the user called: "color", "pack" or "arrange".
Each table below has a hint for each caller.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from sage.matroids.matroid import Matroid
from sage.structure.element import Matrix

from ..support.arguments import is_number
from ..support.sage_env import is_networkx_graph, is_sage_graph

_FOR_A_GRAPH = {
    "color": "pass {M} to color its edges with forests, or conflicts=G to color its vertices",
    "pack": "call pack({M}) for disjoint spanning trees, or pack(conflicts=G, size=k) for disjoint stable sets",
    "arrange": "call arrange({M}, ...) to fill the cells with its edges, so that the lines are forests",
}
_FOR_COLUMNS = {
    "color": "pass {M} to color its {elements} with independent sets",
    "pack": "call pack({M}) for disjoint {bases}",
    "arrange": "call arrange({M}, ...) to fill the cells with its {elements}",
}
_FOR_A_NUMBER = {
    "color": "to ask whether so many colors do, call color(M, max_colors={k})",
    "pack": "call pack(M, count={k}) for so many sets, or pack(M, size={k}) for sets of that size",
    "arrange": "for so many cells, call arrange(M, cells=range({k}), lines=...)",
}


def not_a_matroid_message(value: Any, caller: str) -> str:
    """Return the error message for a ``value`` that was passed where a matroid belongs."""
    if type(value).__name__ == "AnyMatroid":
        return (
            "got an AnyMatroid, which stands for many matroids and is none of them; "
            f"call check_all_matroids(..., question={caller})"
        )
    if is_sage_graph(value):
        return "got a Graph; " + _FOR_A_GRAPH[caller].format(M="Matroid(G)")
    if is_networkx_graph(value):
        return "got a Graph; " + _FOR_A_GRAPH[caller].format(M="CycleMatroid(G)")
    if isinstance(value, Matrix):
        return "got a matrix; " + _FOR_COLUMNS[caller].format(
            M="Matroid(A)", elements="columns", bases="bases among its columns"
        )
    if hasattr(value, "generator_matrix"):
        return "got a linear code; " + _FOR_COLUMNS[caller].format(
            M="Matroid(C.generator_matrix())", elements="coordinates", bases="information sets"
        )
    message = f"expected a Sage matroid, got {type(value).__name__}"
    hint = _hint_for_other_value(value, caller)
    return message if hint is None else f"{message}; {hint}"


def _hint_for_other_value(value: Any, caller: str) -> str | None:
    """Return what a user may have meant by a number, a collection or a function; else ``None``.

    A list of matroids is accepted as the only positional argument, so one that gets here stood
    beside others. Any other collection but a dict is taken to be the parts of a partition.
    """
    if is_number(value):
        return _FOR_A_NUMBER[caller].format(k=value)
    if isinstance(value, (list, tuple)) and any(isinstance(item, Matroid) for item in value):
        return "beside other matroids, unpack it with a *"
    if isinstance(value, Collection) and not isinstance(value, Mapping):
        # A dict is refused as parts. A ``Family`` has keys too, but is taken for its values.
        further_arguments = ", ..." if caller == "arrange" else ""
        call = f"{caller}(M, CapacitatedPartitionMatroid(parts){further_arguments})"
        return f"to take at most one element from each of these parts, call {call}"
    if callable(value):
        return "is a call () missing?"
    return None
