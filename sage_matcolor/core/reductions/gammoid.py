"""The reduction of a gammoid, for Corollary 5 of the paper.

A reduction of a matroid is a partition matroid all of whose independent sets are independent in it.
``__init__.py`` has the references, and ``laminar.py`` defines *pouring*, *pieces* and *leftovers*.

A gammoid is a network in which a set is independent if arc-disjoint paths lead from its elements'
entry nodes to the sink. Let k be its chromatic number. The reduction has three steps:

1. The paths of k classes add up to a flow f with 0 ≤ f ≤ k, to which each element supplies a unit.
2. An arc is *fractional* if 0 < f < k. Flow is shifted round cycles until the fractional arcs form a
   forest. Each tree gets a root, which is the sink for the tree of the sink.
3. In each tree, the elements are poured from the leaves up to the root.

Step 3 uses two numbers for each node v. Its *weight* w(v) is f(a) if the arc a between v and its
parent points to the parent, and k - f(a) otherwise. A root has the weight 0. The number of its
*exits* is h(v) = (the supply of v + the weights of its children - w(v)) / k.

Round f / k to the flow g that is 1 where f = k and on the tree arcs that point away from the root,
and 0 elsewhere. Then h(v) is the net outflow of g at v, so g has h(v) disjoint paths from v to the
sink. The node v closes at most h(v) parts, and passes up one piece of at most w(v) < k elements.

Now choose one element of each part, and send a unit from it up the tree to the node that closed its
part. The elements that cross a tree arc are in one part, so the arc gets at most one unit, and g
stays between 0 and 1. The units leave by the exits. So the chosen elements are independent.

``matroid.arcs`` has the tail and the head of each arc. The ``sink`` is the last node, and
``entries()`` has each element's entry node. ``matroid.flow(classes)`` counts the paths of those
classes on each arc. ``pour(pieces, k)`` joins whole pieces, which are lists of elements, into
groups. It returns the closed groups, of k or more elements each, and the leftover, which has fewer
than k.

A ``Forest`` is an independent set of the graphic matroid whose edges are the arcs. Its
``circuit(arc)`` is the path from that arc's tail to its head, in order, and ``edges_at[node]`` has
its arcs at a node.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..model.instance import color_classes
from ..oracles.gammoid import Gammoid
from ..oracles.graphic import Forest, Graphic
from ..oracles.partition import Partition
from .laminar import pour


class _Cycle(NamedTuple):
    """The arcs of an undirected cycle, by whether they point along one way round it or against it."""

    forward: list[int]
    backward: list[int]


def reduce_gammoid(matroid: Gammoid, optimal: Sequence[int]) -> Partition:
    """Return a reduction with at most max(1, 2k - 2) colors, from the coloring ``optimal`` with k.

    The module's docstring has the three steps, and why they are right. Each part has the capacity
    1, so the largest part gives the number of colors. ``pour`` closes a group as soon as it has k
    elements, and a piece is a single element or has fewer than k. So no part exceeds max(1, 2k -
    2). ``Partition`` drops the empty parts.
    """
    classes = color_classes(optimal).values()
    k = len(classes)
    flow = matroid.flow(classes)
    forest = _cancel_cycles(matroid.arcs, flow, k)
    parts: list[list[int]] = []
    visited: set[int] = set()
    for root in reversed(range(matroid.sink + 1)):  # the sink comes first, and so is a root
        if root not in visited:
            arc_to_parent = _rooted_tree(forest, root)
            visited.update(arc_to_parent)
            parts += _parts_of_tree(matroid, arc_to_parent, flow, k)
    return Partition(parts)


def _cancel_cycles(arcs: Sequence[tuple[int, int]], flow: list[int], k: int) -> Forest:
    """Change ``flow`` in place until its fractional arcs form a forest, and return that (step 2).

    If a fractional arc would close a cycle, flow is shifted round the cycle until one of its arcs
    reaches 0 or k. That changes the net outflow of no node. Then either the new arc is no longer
    fractional, or another arc of the cycle has left the forest, so that the new one fits.
    """
    forest = Graphic([tail for tail, _ in arcs], [head for _, head in arcs]).new_set()
    for new_arc in range(len(arcs)):
        if 0 < flow[new_arc] < k and not forest.fits(new_arc):
            forward, backward = _cycle_closed_by(new_arc, forest)
            amount = min([k - flow[arc] for arc in forward] + [flow[arc] for arc in backward])
            for arc in forward:
                flow[arc] += amount
            for arc in backward:
                flow[arc] -= amount
            for arc in forward + backward:
                if arc != new_arc and flow[arc] in (0, k):
                    forest.remove(arc)
        if 0 < flow[new_arc] < k:
            forest.add(new_arc)
    return forest


def _cycle_closed_by(new_arc: int, forest: Forest) -> _Cycle:
    """Return the cycle through the forest from the arc's tail to its head, and back against the arc.

    The arc must not fit in the forest. ``forest.tails`` and ``forest.heads`` have the ends of all
    arcs. An arc of the path is forward if the walk enters it at its tail.
    """
    cycle = _Cycle(forward=[], backward=[new_arc])
    node = forest.tails[new_arc]
    for arc in forest.circuit(new_arc):
        if forest.tails[arc] == node:
            cycle.forward.append(arc)
            node = forest.heads[arc]
        else:
            cycle.backward.append(arc)
            node = forest.tails[arc]
    return cycle


def _rooted_tree(forest: Forest, root: int) -> dict[int, int | None]:
    """Return the arc to the parent for each node in the tree of ``root``, and ``None`` for the root.

    Each node comes after its parent. A forest has no cycle, so each arc at a node, but the one to its
    parent, leads to a new child.
    """
    arc_to_parent: dict[int, int | None] = {root: None}
    queue = [root]
    for node in queue:
        for arc in forest.edges_at[node]:
            if arc != arc_to_parent[node]:
                child = forest.heads[arc] if forest.tails[arc] == node else forest.tails[arc]
                arc_to_parent[child] = arc
                queue.append(child)
    return arc_to_parent


def _parts_of_tree(
    matroid: Gammoid, arc_to_parent: dict[int, int | None], flow: list[int], k: int
) -> list[list[int]]:
    """Return the parts that pouring from the leaves upward forms in one tree (step 3).

    Some may be empty. ``arc_to_parent`` has the tree's nodes, each after its parent.

    A node's pieces are the element that enters there, if any, and the leftovers of its children.
    They have at most ``received`` = k · exits + weight elements, and the weight is below k, so no
    more parts are closed than there are exits. If an exit is to spare, the leftover takes it as one
    more part. Otherwise the leftover has at most ``weight`` elements, and goes up to the parent.
    The flow is conserved, and each arc outside the tree carries 0 or k, so ``exits`` is a whole number.
    """
    entries = matroid.entries()  # different nodes, so ``index`` finds the element that enters
    pieces_at = {node: [[entries.index(node)]] if node in entries else [] for node in arc_to_parent}
    # The supply of each node, to which the weights of its children are added.
    received = {node: len(pieces) for node, pieces in pieces_at.items()}
    parts: list[list[int]] = []
    for node, arc in reversed(arc_to_parent.items()):
        if node == matroid.sink:  # any number of paths may end here, so each piece is a part
            parts += pieces_at[node]
            continue
        closed, leftover = pour(pieces_at[node], k)
        parts += closed
        if arc is None:  # a root has the weight 0, so it has an exit for any leftover
            parts.append(leftover)
            continue
        tail, head = matroid.arcs[arc]
        if tail == node:
            parent = head
            weight = flow[arc]
        else:
            parent = tail
            weight = k - flow[arc]
        received[parent] += weight
        exits = (received[node] - weight) // k
        if len(closed) < exits:
            parts.append(leftover)
        else:
            pieces_at[parent].append(leftover)
    return parts
