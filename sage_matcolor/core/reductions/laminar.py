"""The reduction of a laminar matroid (Definition 8 of the paper), for its Corollary 5.

A reduction of a matroid is a partition matroid all of whose independent sets are independent in it.
``__init__.py`` has the references.

The parts are formed by *pouring*. Disjoint sets, the *pieces*, are added one at a time to a group.
Whenever the group has k elements or more it is *closed* as a part, and a new one begins. The last
group, of fewer than k elements, is the *leftover*. No piece is ever split. If each piece is a single
element or a leftover, a part has at most max(1, 2k - 2) elements.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..oracles.laminar import ROOT, Laminar
from ..oracles.partition import Partition


class Poured(NamedTuple):
    """The result of pouring: the closed parts, of k or more elements each, and the smaller rest."""

    closed: list[list[int]]
    leftover: list[int]


def pour(pieces: Iterable[list[int]], k: int) -> Poured:
    """Pour the pieces into groups, and close each group as soon as it has ``k`` elements."""
    closed = []
    group: list[int] = []
    for piece in pieces:
        group += piece
        if len(group) >= k:
            closed.append(group)
            group = []
    return Poured(closed, leftover=group)


def reduce_laminar(matroid: Laminar) -> Partition:
    """Return a reduction with at most max(1, 2k - 2) colors, where k is at most χ(matroid).

    Each set A of the family, from the smallest upward, pours its own elements singly and the
    leftovers of its children. The parts that are closed at A or below lie in A and have at least k
    elements each, and the leftover of A ends up in one more part. As |A| ≤ k · capacity(A), at most
    capacity(A) parts meet A. So a set with at most one element of each part is independent.

    The sets are the nodes of a tree whose ``ROOT`` is the ground set. ``at_home`` has the elements
    of each node that are in none of its children. ``colors_by_node()`` has each set's size divided
    by its capacity, rounded up. The root has no parent, so its leftover is a part too.
    """
    k = max(matroid.colors_by_node())
    pieces_at = [[[x] for x in elements] for elements in matroid.at_home]
    parts: list[list[int]] = []
    for node in matroid.nodes_below_root_upward():
        closed, leftover = pour(pieces_at[node], k)
        parts += closed
        pieces_at[matroid.parent[node]].append(leftover)
    closed, leftover = pour(pieces_at[ROOT], k)
    return Partition([*parts, *closed, leftover])
