"""Plain programs for two kinds of question, as somebody would write them who needs only the value."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from math import inf
from time import perf_counter

from ..measure import CAP, Timing


def chu_liu_edmonds(n: int, arcs: Sequence[tuple[int, int]], costs: Sequence[int]) -> int:
    """Return the least cost of an arborescence with the root 0, which has to exist.

    This is the plain version. In each round every vertex takes its cheapest arc, and all the cycles
    among those are contracted. It finds neither the arcs nor a proof.
    """
    current = [(u, v, cost) for (u, v), cost in zip(arcs, costs, strict=True)]
    total = 0
    while True:
        cheapest, parent = [0] + [inf] * (n - 1), [0] * n
        for u, v, cost in current:
            if v and cost < cheapest[v]:
                cheapest[v], parent[v] = cost, u
        total += sum(cheapest)
        node_of, walk_of = {0: 0}, [0] * n
        nodes = 1
        for start in range(1, n):
            v = start
            while v and not walk_of[v]:
                walk_of[v] = start
                v = parent[v]
            if v and walk_of[v] == start:  # this walk has closed a cycle
                while v not in node_of:
                    node_of[v] = nodes
                    v = parent[v]
                nodes += 1
        if nodes == 1:
            return total
        for v in range(n):
            if v not in node_of:
                node_of[v] = nodes
                nodes += 1
        between = ((u, v, cost) for u, v, cost in current if node_of[u] != node_of[v])
        current = [(node_of[u], node_of[v], cost - cheapest[v]) for u, v, cost in between]
        n = nodes


def tarjan(n: int, arcs: Sequence[tuple[int, int]], costs: Sequence[int]) -> int:
    """Return the least cost of an arborescence with the root 0, which has to exist.

    This is Tarjan's version, which follows the cheapest arcs backwards and merges small heaps into
    large ones. It finds neither the arcs nor a proof.
    """
    heaps: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for (tail, head), cost in zip(arcs, costs, strict=True):
        heaps[head].append((cost, tail))
    for heap in heaps:
        heapify(heap)
    offset = [0] * n
    merged_into = list(range(n))

    def find(v: int) -> int:
        while merged_into[v] != v:
            merged_into[v] = merged_into[merged_into[v]]
            v = merged_into[v]
        return v

    def contract(cycle: list[int]) -> int:
        largest = max(cycle, key=lambda v: len(heaps[v]))
        for v in cycle:
            if v != largest:
                merged_into[v] = largest
                for cost, tail in heaps[v]:
                    heappush(heaps[largest], (cost + offset[v] - offset[largest], tail))
        return largest

    total = 0
    walk_of = {0: 0}  # for each vertex that has its arc, the start of the walk that reached it
    for start in range(1, n):
        v = find(start)
        path = []
        while v not in walk_of:
            walk_of[v] = start
            path.append(v)
            tail = v
            while tail == v:
                cost, tail = heappop(heaps[v])
                tail = find(tail)
            total += cost + offset[v]
            offset[v] = -cost
            v = tail
            if walk_of.get(v) == start:
                cycle = [path.pop()]
                while cycle[-1] != v:
                    cycle.append(path.pop())
                v = contract(cycle)
                del walk_of[v]
    return total


def fractional_by_listing(n: int, edges: Sequence[tuple[int, int]]) -> Timing:
    """Return the time for a graph's fractional chromatic number in floating point.

    igraph lists the maximal stable sets, and HiGHS solves one warm linear program, which gets the n
    heaviest of them in each round.
    """
    import highspy
    import igraph
    import numpy as np
    from scipy.sparse import csr_matrix

    start = perf_counter()
    sets = igraph.Graph(n=n, edges=edges).complementer(loops=False).maximal_cliques()
    columns = [x for members in sets for x in members]
    incidence = csr_matrix((np.ones(len(columns)), columns, np.cumsum([0, *map(len, sets)])))
    program = highspy.Highs()
    program.silent()
    for x in range(n):
        program.addCol(1, 0, np.inf, 0, [], [])
        program.addRow(1, np.inf, 1, [x], [1])
    while perf_counter() - start < CAP:
        program.run()
        weights = incidence @ np.array(program.getSolution().row_dual)
        heavy = [sets[k] for k in np.argsort(-weights)[:n] if weights[k] > 1 + 1e-7]
        if not heavy:
            return Timing(perf_counter() - start, program.getObjectiveValue())
        for members in heavy:
            program.addCol(1, 0, np.inf, len(members), members, np.ones(len(members)))
    return Timing(CAP, None)
