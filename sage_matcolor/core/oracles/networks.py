"""Maximum flows and least cuts, by SciPy.

NumPy and SciPy are imported only when a flow is computed, since they take longer to load than a
small instance takes to color.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from scipy.sparse import csr_matrix

#: A NumPy array of whole numbers, or of truth values.
Array: TypeAlias = "NDArray[Any]"


class MaximumFlow:
    """A maximum flow from ``source`` to ``sink``, in a network on the nodes 0, ..., ``nodes`` - 1.

    Arc i leads from ``tails[i]`` to ``heads[i]``, and has the capacity ``capacities[i]``. An arc is
    *residual* if it can take more flow, or if it is the reverse of one that has some.
    """

    def __init__(
        self, tails: Array, heads: Array, capacities: Array, *, nodes: int, source: int, sink: int
    ) -> None:
        """Compute the flow, and keep its ``value`` and its ``amounts``.

        Arcs with the same ends become one, with the sum of their capacities. SciPy computes in 32
        bits, so the caller has to keep those below 2³¹.
        """
        import numpy as np
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import maximum_flow

        self.source = source
        self.sink = sink
        arcs = (tails.astype(np.int32), heads.astype(np.int32))
        self._capacities = csr_matrix((capacities.astype(np.int32), arcs), shape=(nodes, nodes))
        result = maximum_flow(self._capacities, source, sink)
        self.value: int = result.flow_value
        #: ``amounts[u, v]`` is the net flow from u to v, which is negative against an arc.
        self.amounts: csr_matrix = result.flow

    def used_arcs_from_first(self, count: int) -> tuple[Array, Array]:
        """Return the tails and the heads of the arcs with flow that leave the nodes below ``count``."""
        entries = self.amounts[:count].tocoo()
        is_used = entries.data > 0
        return entries.row[is_used], entries.col[is_used]

    def source_side(self) -> Array:
        """Return the nodes that the source reaches by residual arcs. They are one side of a least cut."""
        return _reached(self._residual_arcs(), self.source)

    def sink_side(self) -> Array:
        """Return the nodes that reach the sink by residual arcs. They are one side of a least cut."""
        return _reached(self._residual_arcs().T.tocsr(), self.sink)

    def _residual_arcs(self) -> csr_matrix:
        return (self._capacities - self.amounts) > 0


def _reached(arcs: csr_matrix, start: int) -> Array:
    """Return the nodes to which a path leads from ``start``, and ``start`` itself."""
    from scipy.sparse.csgraph import breadth_first_order

    nodes: Array = breadth_first_order(arcs, start, return_predecessors=False)
    return nodes
