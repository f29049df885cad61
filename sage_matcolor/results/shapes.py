"""A problem's constraints as plain data, for the pictures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from ..adapters import Adapter
from ..core.oracles.base import Matroid
from ..core.oracles.laminar import Laminar
from ..core.oracles.partition import Partition
from ..core.oracles.recognition import as_partition
from ..display.descriptions import Nesting, Network, Plane, Shapes
from ..matroids.internal import Pullback
from ..matroids.partition import CapacitatedPartitionMatroid
from ..reading.problem import Problem


def shapes_of(problem: Problem) -> Shapes:
    """A result whose file lacks the matroids has only its conflicts."""
    elements, adapters = problem.ground.elements, problem.adapters or ()

    @cache
    def cores() -> list[Matroid]:
        return [adapter.exact_core(elements) for adapter in adapters]

    @cache
    def recognised() -> list[Matroid]:
        return [core if core.first_loop() is not None else as_partition(core) for core in cores()]

    def networks() -> list[Network]:
        found = ((adapter, adapter.edges(elements)) for adapter in adapters)
        return [Network(ends, *adapter.drawing()) for adapter, ends in found if ends is not None]

    @cache
    def partition() -> tuple[Adapter | None, list[list[int]] | None]:
        """The first partition matroid, and its parts."""

        def candidates() -> Iterator[tuple[Adapter, Matroid]]:
            yield from zip(adapters, cores(), strict=True)
            yield from (p for p in zip(adapters, recognised(), strict=True) if not p[0].has_edges)

        return next(
            ((a, c.parts) for a, c in candidates() if isinstance(c, Partition)), (None, None)
        )

    def part_keys() -> Sequence[Any]:
        adapter, parts = partition()
        M, firsts = adapter and adapter.matroid, [elements[part[0]] for part in parts or ()]
        if isinstance(M, Pullback):  # its edges are spelt in another way
            M, firsts = M.matroid, [M.image[e] for e in firsts]
        if isinstance(M, CapacitatedPartitionMatroid) and M._keys is not None:
            return list(map(M._key_of, firsts))
        return range(len(firsts))

    def nesting() -> Nesting | None:
        L = next((core for core in cores() if isinstance(core, Laminar)), None)
        return None if L is None else Nesting(L.order, L.parent, L.start, L.size, L.capacity)

    @cache
    def plane() -> Plane | None:
        planes = [
            plane_of(core)._replace(
                note=f"These are the points and lines of matroid {i}." * (len(adapters) > 1)
            )
            for i, core in enumerate(cores(), 1)
            if core.full_rank() == 3
        ]
        return max(planes, key=lambda plane: len(plane.points), default=None)

    def is_geometric() -> bool:
        plain = ("partition", "laminar")
        return any(core.kind not in plain and core.full_rank() == 3 for core in recognised())

    return Shapes(
        problem.conflicts,
        problem.positions,
        networks,
        lambda: partition()[1],
        nesting,
        plane,
        is_geometric,
        part_keys,
        problem.ground.number,
    )


def plane_of(matroid: Matroid) -> Plane:
    """The points and the lines of a matroid of rank 3."""

    def spanned(by: Sequence[int], among: Sequence[int]) -> list[int]:
        span = matroid.new_set()
        for x in by:
            span.add(x)
        return [x for x in among if not span.fits(x)]

    points, left = [], sorted(set(range(matroid.n)).difference(spanned([], range(matroid.n))))
    while left:
        points.append([left[0], *spanned(left[:1], left[1:])])
        left = sorted(set(left).difference(points[-1]))

    @cache
    def lines() -> list[tuple[int, ...]]:
        """Each is found from its first two points."""
        number, found = {point[0]: k for k, point in enumerate(points)}, list[tuple[int, ...]]()
        for k, u in enumerate(spots := list(number)):
            joined = {j for line in found if k in line for j in line}
            later = [v for v in spots[k + 1 :] if number[v] not in joined]
            while len(later) > 1:
                line = [u, later[0], *spanned([u, later[0]], later[1:])]
                later = [v for v in later if v not in line]
                if len(line) > 2:
                    found.append(tuple(map(number.__getitem__, line)))
        return sorted(found)

    return Plane(points, lines)
