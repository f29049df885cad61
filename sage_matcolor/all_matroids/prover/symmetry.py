"""Permutations of the ground set that keep a statement."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from itertools import combinations

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation, image
from .conditions import AtLeast, Conditions, Meanings, Path
from .label_refinement import Symmetries
from .statement import Statement

#: The guesses for one involution. Any that are missed only make the proof longer.
_TRIES = 50
#: The cases of a chain ask for the same involutions.
_RECENT: dict[Hashable, list[list[int]]] = {}


class Structure:
    """Some families of sets and some conditions on 0..n-1: all that a symmetry has to keep."""

    def __init__(self, n: int, families: Sequence[Collection[int]], conditions: Conditions) -> None:
        self.n = n
        self.families = list(map(frozenset, families))
        self._meanings = Meanings(conditions, n) if conditions.gates else None
        #: A graph with the elements as its first vertices, on which each symmetry acts.
        self.around: list[list[int]] = [[] for _ in range(n)]
        self.kinds: list[Hashable] = ["element"] * n
        for k, family in enumerate(self.families):
            for subset in sorted(family):
                self._add(("set", k), members(subset))
        self._add_gates(conditions)

    def _add(self, kind: Hashable, neighbors: Sequence[int]) -> int:
        vertex = len(self.around)
        self.around.append([])
        self.kinds.append(kind)
        self._join(vertex, neighbors)
        return vertex

    def _join(self, vertex: int, neighbors: Sequence[int]) -> None:
        self.around[vertex] += neighbors
        for other in neighbors:
            self.around[other].append(vertex)

    def _add_gates(self, conditions: Conditions) -> None:
        vertex: dict[int, int] = {}

        def of(reference: int) -> int:
            if reference not in vertex:
                vertex[reference] = self._add("not", [vertex[-reference]])
            return vertex[reference]

        for g, gate in enumerate(conditions.gates, 1):
            if isinstance(gate, AtLeast):
                vertex[g] = self._add(("at least", gate.needed), list(map(of, gate.parts)))
            elif isinstance(gate, Path):
                kinds = [("state", s == 0, s in gate.goals) for s in range(len(gate.parts))]
                states = [
                    self._add(kind, [of(part)])
                    for kind, part in zip(kinds, gate.parts, strict=True)
                ]
                for state, successors in zip(states, gate.successors, strict=True):
                    self._join(state, [states[t] for t in successors])
                vertex[g] = self._add(("path", gate.most_steps), states[:1])
            else:
                vertex[g] = self._add(("atom", gate.matroid, *gate[2:]), members(gate.subset))
        for k, root in enumerate(conditions.roots()):
            self._add(("root", k), [of(root)])

    def graph(self, more: Sequence[Collection[int]] = ()) -> Symmetries:
        """With the sets of these further families as vertices too."""
        number: dict[Hashable, int] = {}
        kinds = [number.setdefault(kind, len(number)) for kind in self.kinds]
        around = list(self.around)
        around[: self.n] = map(list, around[: self.n])
        for k, family in enumerate(more):
            for elements in map(members, family):
                for x in elements:
                    around[x].append(len(around))
                around.append(elements)
                kinds.append(len(number) + k)
        return Symmetries(around, kinds)

    def is_kept(self, permutation: Permutation) -> bool:
        moved = sum(1 << x for x, y in enumerate(permutation) if x != y)
        for family in self.families:
            for subset in family:
                if subset & moved and image(permutation, subset) not in family:
                    return False
        return self._meanings is None or self._meanings.are_kept(permutation)


def involutions(
    statement: Statement, families: Sequence[Collection[int]], monitor: Monitor, *, few: bool
) -> list[list[int]]:
    """For each pair of elements, one that swaps them, moves few others, and keeps the families.

    With ``few``, one swap serves for all elements that single swaps relate to these two.
    """
    own = tuple(frozenset(family) for family in families if family)
    key = statement.n, own, statement.conditions
    if (known := _RECENT.get((key, few))) is None:
        known = _involutions(Structure(*key), few, monitor)
        if len(_RECENT) > 50:
            _RECENT.clear()
        _RECENT[key, few] = known
    return list(known)


def _involutions(structure: Structure, few: bool, monitor: Monitor) -> list[list[int]]:
    n, graph = structure.n, structure.graph()
    labels = graph.labels[:n].tolist()
    alike = [(x, y) for x, y in combinations(range(n), 2) if labels[x] == labels[y]]
    # Twins are elements that can be swapped while all others stay. Each knows its first twin.
    twin = list(range(n))
    for x, y in alike:
        monitor.tick()
        if (twin[x], twin[y]) == (x, y) and structure.is_kept(transposition(n, x, y)):
            twin[y] = x
    swaps = [transposition(n, x, y) for x, y in alike if twin[x] == twin[y]]
    # Two permutations that differ only among twins are both symmetries, or neither is.
    answers: dict[tuple[int, ...], bool] = {}

    def is_kept(permutation: list[int]) -> bool:
        if (key := tuple([twin[x] for x in permutation])) not in answers:
            answers[key] = structure.is_kept(permutation)
        return answers[key]

    for x, y in alike:
        monitor.tick()
        if twin[x] != twin[y] and (not few or (twin[x], twin[y]) == (x, y)):
            found = graph.involution(n, x, y, is_kept, _TRIES)
            if found is not None and found not in swaps:
                swaps.append(found)
    return swaps


def transposition(n: int, x: int, y: int) -> list[int]:
    return [y if z == x else x if z == y else z for z in range(n)]
