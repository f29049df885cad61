"""What a user could do without this package."""

from __future__ import annotations

from typing import Any


def sage_partition(M: Any) -> int:
    return len(M.partition())


def sage_trees(G: Any, count: int) -> int:
    """It is told how many there are, and need not show that there are no more."""
    return len(G.edge_disjoint_spanning_trees(count, root=0 if G.is_directed() else None))
