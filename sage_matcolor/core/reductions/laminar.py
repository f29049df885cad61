"""A laminar matroid as a partition matroid of at most max(1, 2k - 2) colors."""

from __future__ import annotations

from collections.abc import Iterable

from ..oracles.laminar import Laminar
from ..oracles.partition import Partition


def pour(pieces: Iterable[list[int]], k: int, parts: list[list[int]]) -> list[int]:
    """Pour pieces into one group, closing it as a part whenever it reaches k; the leftover."""
    group: list[int] = []
    for piece in pieces:
        group += piece
        if len(group) >= k:
            parts.append(group)
            group = []
    return group


def reduce_laminar(matroid: Laminar) -> Partition:
    k = max(-(-size // d) for size, d in zip(matroid.size, matroid.capacity, strict=True) if size)
    pieces = [[[x] for x in own] for own in matroid.own]
    parts: list[list[int]] = []
    for node in range(len(pieces) - 1, 0, -1):
        pieces[matroid.parent[node]].append(pour(pieces[node], k, parts))
    leftover = pour(pieces[0], k, parts)
    return Partition([*parts, leftover])
