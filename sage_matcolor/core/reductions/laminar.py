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
    """Pour the pieces into groups, and close each group as soon as it has ``k`` elements or more."""
    closed = []
    group: list[int] = []
    for piece in pieces:
        group += piece
        if len(group) >= k:
            closed.append(group)
            group = []
    return Poured(closed, leftover=group)


def reduce_laminar(matroid: Laminar) -> Partition:
    """Return a reduction whose parts have capacity 1 and at most max(1, 2k - 2) elements each.

    So many colors are then enough for it. Here k is the largest ⌈|A| / capacity(A)⌉ of a set A of
    the laminar family, which ``colors_by_node()`` lists. So k ≤ χ(matroid).

    Each set A, from the smallest upward, pours its own elements singly and the leftovers of its
    children. The p parts that are closed at A or below lie in A, so pk ≤ |A| ≤ k · capacity(A). If
    A has a leftover, that ends up in one more part, but then pk < |A|. So at most capacity(A) parts
    meet A, and a set with at most one element of each part is independent.

    The sets are the nodes of a tree whose ``ROOT`` is the ground set. ``at_home`` has the elements
    of each node that are in none of its children. The root has no parent, so its leftover is a part
    too. ``Partition`` drops an empty part, and gives the others the capacity 1.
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
