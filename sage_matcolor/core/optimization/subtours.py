"""Cuts for a graphic matroid: sets of vertices within which a fractional forest has too much.

A fractional class has an *amount* of each edge. A forest has at most |S| - 1 edges within a set S of
vertices, and the *excess* of S is by how much the amounts there exceed that. A set with a positive
excess is *crowded*. For tours these are the subtour inequalities.

The search is exact, and has two steps:

1. Two vertices that are joined by an amount of 1 or more are merged. If a set has only one of them,
   the other can be added without lowering its excess, so no crowded set is lost.
2. In the graph that is left, each edge hands its amount to its ends, as their *load*. No set with the
   vertex r is crowded just if r can be left without load while no vertex has more than 1. Load is
   moved along paths, as in a maximum flow, and where that fails the paths reach a crowded set.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..oracles.graphic import Graphic

#: For each vertex, a number for each of its neighbors.
_Weights = dict[int, dict[int, float]]

#: A smaller amount or load is taken for none.
_NOTHING = 1e-9


class Subtours:
    """Finds the crowded sets of one graph."""

    def __init__(self, graph: Graphic, least_excess: float) -> None:
        """A set counts as crowded only if its excess is above ``least_excess``."""
        self._graph = graph
        self._least_excess = least_excess
        self._ends = np.array([graph.tails, graph.heads], dtype=int)

    def crowded_flats(self, amount: Mapping[int, float]) -> Iterator[tuple[list[int], int]]:
        """Yield the edges within some crowded sets S, each with |S| - 1. There is one if any set is crowded."""
        between: _Weights = {}
        for x, share in amount.items():
            u, v = self._graph.tails[x], self._graph.heads[x]
            between.setdefault(u, {})
            between.setdefault(v, {})
            between[u][v] = between[v][u] = between[u].get(v, 0) + share
        members = {v: [v] for v in between}
        crowded = list(self._merge(between, members))
        for merged in self._crowded_by_flows(between):
            crowded.append([v for name in merged for v in members[name]])
        for vertices in crowded:
            is_inside = np.zeros(self._graph.vertices, dtype=bool)
            is_inside[vertices] = True
            yield np.flatnonzero(is_inside[self._ends].all(axis=0)).tolist(), len(vertices) - 1

    def _merge(self, between: _Weights, members: dict[int, list[int]]) -> Iterator[list[int]]:
        """Merge vertices that are joined by 1 or more, and yield the crowded sets that this makes.

        ``members`` has the original vertices of each merged one. Two that are joined by more than 1
        make a crowded set. A vertex with at most 1 on all its edges adds nothing to the excess of
        any set, and is deleted.
        """
        waiting = list(between)
        while waiting:
            u = waiting.pop()
            if u not in between:
                continue
            at_u = between[u]
            if sum(at_u.values()) <= 1 + _NOTHING:
                for w in between.pop(u):
                    del between[w][u]
                    waiting.append(w)
                continue
            v = max(at_u, key=at_u.__getitem__)
            if at_u[v] < 1 - _NOTHING:
                continue
            members[v] = members[v] + members[u]
            if at_u[v] > 1 + self._least_excess:
                yield members[v]
            for w, share in between.pop(u).items():
                del between[w][u]
                if w != v:
                    between[v][w] = between[w][v] = between[v].get(w, 0) + share
            waiting.append(v)

    def _crowded_by_flows(self, between: _Weights) -> Iterator[list[int]]:
        """Yield crowded sets of this graph, and at least one if there is any.

        The vertices arrive one by one. Each takes the whole amount of its edges to the earlier ones
        as its load, and tries to pass all of it on. If some is left, the vertices that it reaches
        are full, and all their load is from edges among them. So they are a set whose excess is
        what is left. That rest is dropped, which only hides some further crowded sets.
        """
        #: ``held[u][v]`` is the part of the amount between u and v that is load of u.
        held: _Weights = {}
        load: dict[int, float] = {}
        for root, at_root in between.items():
            held[root] = {v: share for v, share in at_root.items() if v in held}
            load[root] = sum(held[root].values())
            reached = _unload(root, held, load)
            if load[root] > self._least_excess:
                yield reached
            held[root] = {}
            load[root] = 0


def _unload(root: int, held: _Weights, load: dict[int, float]) -> list[int]:
    """Move the root's load along shortest paths to vertices with less than 1.

    Return the vertices that the root still reaches if some load is left, and else none.
    """
    while load[root] > _NOTHING:
        came_from = {root: root}
        reached = [root]
        for u in reached:
            if u != root and load[u] < 1 - _NOTHING:
                break
            for v, share in held[u].items():
                if share > _NOTHING and v not in came_from:
                    came_from[v] = u
                    reached.append(v)
        else:
            return reached
        end = u
        path = []
        while u != root:
            path.append((came_from[u], u))
            u = came_from[u]
        moved = min(1 - load[end], *(held[giver][taker] for giver, taker in path))
        for giver, taker in path:
            held[giver][taker] -= moved
            held[taker][giver] = held[taker].get(giver, 0) + moved
        load[root] -= moved
        load[end] += moved
    return []
