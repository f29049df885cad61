"""A problem's constraints as plain data, for the pictures.

A *shape* is a form in which a matroid can be drawn: a graph whose edges are the elements (a
*network*), the parts of a partition, a *nesting* of sets, or the points and lines of rank 3 (a
*plane*). Elements are numbers here. A matroid's *core* is its oracle on those numbers, as its
adapter builds it.

An *exact* core is one that never errs. ``core.new_set()`` is an empty independent set, whose
``fits(x)`` says whether it stays independent with x. ``as_partition`` returns a ``Partition`` if it
finds that a core is a partition matroid, and otherwise the core itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

from ..adapters import Adapter
from ..core.oracles.base import Matroid
from ..core.oracles.laminar import Laminar
from ..core.oracles.partition import Partition
from ..core.oracles.recognition import as_partition
from ..display.descriptions import Nesting, Network, Plane, Shapes
from ..matroids.internal import Pullback
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.problem import Problem


def shapes_of(problem: Problem) -> Shapes:
    """Return the conflicts, and the functions that find each shape among the problem's matroids.

    A picture needs few of the shapes, so none is looked for until its function is called.
    ``positions`` are the places of the elements in a picture of the conflicts, if the user's graph
    has any, and ``number`` turns a user's label into its number.
    """
    finder = _ShapeFinder(problem)
    return Shapes(
        conflicts=problem.conflicts,
        positions=problem.positions,
        networks=finder.networks,
        parts=finder.parts,
        nesting=finder.nesting,
        plane=cache(finder.plane),
        is_geometric=finder.is_geometric,
        part_keys=finder.part_keys,
        number=problem.ground.number,
    )


class _FoundPartition(NamedTuple):
    """One of the problem's matroids that is a partition matroid, and its parts."""

    adapter: Adapter
    parts: list[list[int]]


class _ShapeFinder:
    """The search for shapes among the matroids of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._elements = problem.ground.elements
        self._adapters = problem.adapters or ()  # a loaded result may lack its matroids

    @cached_property
    def _cores(self) -> list[Matroid]:
        """Return the core of each matroid."""
        return [adapter.exact_core(self._elements) for adapter in self._adapters]

    @cached_property
    def _recognised_cores(self) -> list[Matroid]:
        """Return the cores, with a ``Partition`` for each one that is found to be a partition matroid.

        That test takes no loops, so a core that has one stays as it is.
        """
        return [as_partition(core) if core.first_loop() is None else core for core in self._cores]

    @cached_property
    def _partition(self) -> _FoundPartition | None:
        """Return the first matroid that is given by parts, or else the first that is found to have some.

        A graph's matroid may happen to be a partition matroid, but it is better drawn as a graph.

        So one whose labels are edges (``has_edges``) counts only if it is given by parts.
        """
        for adapter, core in zip(self._adapters, self._cores, strict=True):
            if isinstance(core, Partition):
                return _FoundPartition(adapter, core.parts)
        for adapter, core in zip(self._adapters, self._recognised_cores, strict=True):
            if isinstance(core, Partition) and not adapter.has_edges:
                return _FoundPartition(adapter, core.parts)
        return None

    def networks(self) -> list[Network]:
        """Return the graph of each matroid that has one: each element's two ends, and how to draw it."""
        networks = []
        for adapter in self._adapters:
            ends = adapter.edges(self._elements)
            if ends is not None:
                drawing = adapter.drawing()
                networks.append(Network(ends, drawing.positions, drawing.directed))
        return networks

    def parts(self) -> list[list[int]] | None:
        """Return the parts of the partition matroid that is drawn, or ``None`` if there is none."""
        return None if self._partition is None else self._partition.parts

    def part_keys(self) -> Sequence[Any]:
        """Return for each part of ``_partition`` what the user calls it: its key, or else its position.

        Only the package's ``CapacitatedPartitionMatroid`` can have keys, and ``_key_of`` gives that
        of an element's part. No part is empty. A ``Pullback`` is the user's ``matroid`` under other
        labels, and its ``image`` leads back to the user's.
        """
        if self._partition is None:
            return range(0)
        matroid = self._partition.adapter.matroid
        one_of_each_part = [self._elements[part[0]] for part in self._partition.parts]
        if isinstance(matroid, Pullback):  # the user's matroid writes its edges in another way
            one_of_each_part = [matroid.image[e] for e in one_of_each_part]
            matroid = matroid.matroid
        if isinstance(matroid, CapacitatedPartitionMatroid) and matroid._keys is not None:
            return [matroid._key_of(e) for e in one_of_each_part]
        return range(len(one_of_each_part))

    def nesting(self) -> Nesting | None:
        """Return the nested sets of the first laminar matroid, or ``None`` if there is none."""
        for core in self._cores:
            if isinstance(core, Laminar):
                return Nesting(core.order, core.parent, core.start, core.size, core.capacity)
        return None

    def plane(self) -> Plane | None:
        """Return the plane of the matroid of rank 3 with the most points, or ``None`` if there is none.

        A *point* is a class of parallel elements, and a *line* here is a flat of rank 2, not a set
        of cells. With several matroids, a note for the legend says which one is drawn.
        """
        planes = []
        for i, core in enumerate(self._cores, start=1):
            if core.full_rank() != 3:
                continue
            plane = plane_of(core)
            if len(self._cores) > 1:
                plane = plane._replace(note=f"These are the points and lines of matroid {i}.")
            planes.append(plane)
        return max(planes, key=lambda plane: len(plane.points), default=None)

    def is_geometric(self) -> bool:
        """Return whether some matroid has rank 3, and neither parts nor nested sets to be drawn by."""
        return any(
            core.kind not in ("partition", "laminar") and core.full_rank() == 3
            for core in self._recognised_cores
        )


def plane_of(matroid: Matroid) -> Plane:
    """Return the points of a matroid of rank 3, and a function that finds its lines."""
    points = _points(matroid)
    return Plane(points, cache(partial(_long_lines, matroid, points)))


def _spanned(matroid: Matroid, independent: Sequence[int], among: Iterable[int]) -> list[int]:
    """Return those of ``among`` that lie in the closure of an independent set, which has none of them."""
    span = matroid.new_set()
    for x in independent:
        span.add(x)
    return [x for x in among if not span.fits(x)]


def _points(matroid: Matroid) -> list[list[int]]:
    """Return the classes of parallel elements, in increasing order. A loop is in none of them."""
    loops = _spanned(matroid, [], among=range(matroid.n))
    remaining = sorted(set(range(matroid.n)).difference(loops))
    points = []
    while remaining:
        first, *others = remaining
        point = [first, *_spanned(matroid, [first], among=others)]
        points.append(point)
        remaining = sorted(set(others).difference(point))
    return points


def _long_lines(matroid: Matroid, points: list[list[int]]) -> list[tuple[int, ...]]:
    """Return the lines with at least three points, each as the increasing positions of its points.

    One element stands for each point. Two points lie on just one line, so each line is found once:
    as the span of its first two points.

    ``on_known_lines`` has the points that share a line with point k which an earlier point has
    found. The others after k are dealt into the new lines through k.
    """
    representatives = [point[0] for point in points]
    position = {x: k for k, x in enumerate(representatives)}
    lines: list[tuple[int, ...]] = []
    for k, first in enumerate(representatives):
        on_known_lines = {j for line in lines if k in line for j in line}
        unjoined = [x for x in representatives[k + 1 :] if position[x] not in on_known_lines]
        while len(unjoined) >= 2:
            second, *others = unjoined
            further = _spanned(matroid, [first, second], among=others)
            if further:
                lines.append(tuple(position[x] for x in [first, second, *further]))
            unjoined = [x for x in others if x not in further]
    return sorted(lines)
