"""The methods that Sage and NetworkX have for some of our questions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import networkx as nx


def sage_partition(M: Any) -> int:
    """Return the fewest independent sets that cover the matroid."""
    return len(M.partition())


def sage_trees(G: Any, count: int) -> int:
    """Find so many disjoint spanning trees. Sage need not show that there are no more."""
    return len(G.edge_disjoint_spanning_trees(count, root=0 if G.is_directed() else None))


def sage_cheapest_basis(first: Any, second: Any, costs: Sequence[int]) -> int:
    """Return the least cost of a common basis, for costs up to 1,000."""
    # Each element is worth so much that the heaviest common independent set is a largest one.
    bonus = 1000 * first.rank()
    basis = first.intersection(second, {x: bonus - cost for x, cost in enumerate(costs)})
    return sum(costs[x] for x in basis)


def networkx_cheapest_arborescence(arcs: dict[tuple[int, int], int], costs: Sequence[int]) -> int:
    """Return the least cost of a spanning arborescence. ``arcs`` has the number of each arc."""
    digraph = nx.DiGraph((*arc, {"weight": costs[x]}) for arc, x in arcs.items())
    return int(nx.minimum_spanning_arborescence(digraph).size("weight"))


def dancing_links_covers(rows: list[list[int]]) -> int:
    """Return the number of ways to cover each column exactly once by some of the rows."""
    from sage.combinat.matrices.dancing_links import dlx_solver

    return int(dlx_solver(rows).number_of_solutions(1))


def dancing_links_partitions(n: int) -> int:
    """List the transversals of the cyclic square of order n, and count the partitions into them."""
    from sage.combinat.matrices.dancing_links import dlx_solver

    cells = [[i, n + j, 2 * n + (i + j) % n] for i in range(n) for j in range(n)]
    return dancing_links_covers(list(dlx_solver(cells).solutions_iterator()))
