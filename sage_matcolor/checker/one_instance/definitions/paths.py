"""Gammoids and transversal matroids, whose ranks are numbers of disjoint paths in a digraph."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ... import values
from ...basics import index
from ...printing import listed
from .base import Matroid, counted, distinct, one_for_each

Arc = tuple[int, int]


class Gammoid(Matroid):
    """A set is independent if paths without a common vertex lead from its elements to roots."""

    def __init__(self, data: Any, n: int) -> None:
        keys = "kind", "vertices", "arcs", "roots", "starts"
        _, vertices, arcs, roots, starts = values.fields(data, *keys)
        self.vertices = values.labels(vertices)
        order = len(self.vertices)
        #: The vertex of each element.
        self.starts = [index(v, order) for v in one_for_each(starts, n)]
        checked_arcs = [(index(tail, order), index(head, order)) for tail, head in arcs]
        self.digraph = _RootedDigraph(checked_arcs, distinct(roots, order))

    def rank(self, elements: Collection[int]) -> int:
        return self.digraph.most_disjoint_paths({self.starts[x] for x in elements})

    def summary(self) -> str:
        return f"the gammoid of a digraph with {counted(len(self.vertices), 'vertex', 'vertices')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        lines = [
            "A set is independent if paths without a common vertex lead from its elements to roots.",
            f"  The roots are {listed(self.digraph.roots, self.vertices)}.",
        ]
        for label, start in zip(labels, self.starts, strict=True):
            lines.append(f"  The element {label} is at the vertex {self.vertices[start]}.")
        for tail, heads in sorted(self.digraph.heads.items()):
            lines.append(
                f"  Arcs lead from {self.vertices[tail]} to {listed(heads, self.vertices)}."
            )
        return lines


class Transversal(Matroid):
    """A set is independent if its elements can be matched to different sets that hold them.

    Make set i the root n + i, with an arc from each of its elements. Then a matching is a family of
    disjoint paths.
    """

    def __init__(self, data: Any, n: int) -> None:
        _, sets = values.fields(data, "kind", "sets")
        self.sets = [distinct(members, n) for members in sets]
        arcs = [(x, n + i) for i, members in enumerate(self.sets) for x in members]
        self.digraph = _RootedDigraph(arcs, roots=range(n, n + len(self.sets)))

    def rank(self, elements: Collection[int]) -> int:
        return self.digraph.most_disjoint_paths(elements)

    def summary(self) -> str:
        return f"the transversal matroid of {counted(len(self.sets), 'set')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        heading = "A set is independent if its elements represent different ones of these sets:"
        return [heading, *(f"  {listed(members, labels)}" for members in self.sets)]


class _RootedDigraph:
    """A digraph in which paths end at the first root that they meet."""

    def __init__(self, arcs: Iterable[Arc], roots: Iterable[int]) -> None:
        self.roots = set(roots)
        #: For each vertex that has arcs, the vertices that they lead to.
        self.heads: dict[int, list[int]] = defaultdict(list)
        for tail, head in arcs:
            self.heads[tail].append(head)

    def most_disjoint_paths(self, starts: Collection[int]) -> int:
        """Return the largest number of disjoint paths from these different vertices to roots.

        This is the method of Ford and Fulkerson, where each vertex carries at most one unit of flow.
        A start without an augmenting path never gets one later, so each is tried once.
        """
        before: dict[int, int | None] = {}
        dead: set[int] = set()
        return sum(self._augment(start, before, dead) for start in starts)

    def _augment(self, start: int, before: dict[int, int | None], dead: set[int]) -> bool:
        """Add a path from `start`, rerouting the others as needed, and tell whether that was possible.

        `before` has for each vertex in use the one before it, or None where a path begins. The search
        *enters* vertices. If it enters a free vertex, it leaves from there. If it enters one in use, it
        takes over the rest of that path, and has to leave from the vertex before. It leaves along an
        arc, or it gives the vertex up by entering that in turn.

        No root can be reached from a vertex that a failed search has entered. So no augmenting path
        changes anything there, and such a vertex stays `dead`.
        """
        # For each vertex entered after the start: the one entered before, and the one that was left.
        steps: dict[int, tuple[int, int]] = {}
        queue = deque([start])
        while queue:
            entered = queue.popleft()
            left = before.get(entered, entered)
            if left is None:
                continue  # a path begins here, and cannot give its first vertex up
            if left in self.roots:
                _reroute(before, steps, start, entered)
                return True
            for v in (*self.heads.get(left, ()), left):
                if v != start and v not in steps and v not in dead:
                    steps[v] = entered, left
                    queue.append(v)
        dead.update(steps, [start])
        return False


def _reroute(
    before: dict[int, int | None], steps: dict[int, tuple[int, int]], start: int, last: int
) -> None:
    """Change the paths along the `steps` of a search that led from `start` to the vertex `last`."""
    v = last
    while v != start:
        entered_earlier, left = steps[v]
        if left == v:
            del before[v]  # it is given up
        else:
            before[v] = left
        v = entered_earlier
    before[start] = None
