"""The clauses of the conditions. A gate gets only the direction in which it is wanted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...core.basics.subsets import subsets_of
from ...core.exact.cnf import Clause
from .conditions import AtLeast, Conditions, Independent, Path, RankAtLeast
from .matroid import MatroidVariables
from .variables import Fact, Variables, because


class GateVariables:
    def __init__(
        self, conditions: Conditions, matroids: Sequence[MatroidVariables], variables: Variables
    ) -> None:
        self.conditions = conditions
        self.matroids = matroids
        self.variables = variables
        self._wanted = conditions.wanted()

    def literal(self, reference: int) -> int:
        gate = self.conditions.gate(reference)
        if isinstance(gate, Independent):
            own = self.matroids[gate.matroid].independent(gate.subset)
        else:
            own = self.variables.named("holds", abs(reference))
        return own if reference > 0 else -own

    def facts(self) -> Iterator[Fact]:
        """That the roots hold. That a wanted path exists is left to ``cuts_against``."""
        yield from because(("hypotheses",), ([self.literal(g)] for g in self.conditions.roots()))
        for reference in self._wanted:
            gate, reason = self.conditions.gate(reference), ("condition", abs(reference))
            if isinstance(gate, AtLeast):
                parts = list(map(self.literal, gate.parts))
                yield from because(reason, self._at_least(reference, gate.needed, parts))
            elif isinstance(gate, RankAtLeast):
                matroid = self.matroids[gate.matroid]
                sets = subsets_of(gate.subset, gate.rank) if gate.rank <= matroid.most else ()
                parts = list(map(matroid.independent, sets))
                yield from because(reason, self._at_least(reference, 1, parts))
            elif isinstance(gate, Path) and reference < 0:
                yield from because(reason, self._no_path(-reference, gate))

    def _at_least(self, reference: int, needed: int, parts: list[int]) -> Iterator[Clause]:
        """If the reference holds, then so many parts do; or, if it is negative, fewer."""
        own, sign = self.literal(reference), 1 if reference > 0 else -1
        if needed not in (1, len(parts)):
            name = "parts", abs(reference)
            yield from self.variables.counter(name, parts, needed)
            yield [-own, sign * self.variables.count(name, len(parts), needed)]
        elif (needed == len(parts)) == (sign > 0):
            yield from ([-own, sign * part] for part in parts)
        else:
            yield [-own, *(sign * part for part in parts)]

    def _no_path(self, g: int, path: Path) -> Iterator[Clause]:
        """Some set of places holds the start, is closed under the usable steps, and has no goal."""
        places = path.reached(lambda reference: True)
        useful = _leading_to_goal(path, list(places))
        reached = {
            place: self.variables.named("reached", g, place) for place in places if place in useful
        }
        needs = list(map(self.literal, path.parts))
        if reached:
            yield [-needs[0], reached[0]]
        for place, here in reached.items():
            if path.is_goal(place):
                yield [-here, self.literal(g)]
                continue
            for other in filter(useful.__contains__, path.after(place)):
                yield [-here, -needs[other % len(needs)], reached[other]]

    def cuts_against(self, is_true: Callable[[int], bool]) -> Iterator[list[int]]:
        """For each path that a solution says to exist and does not have: its gate, and what it reaches."""
        for g in self._wanted:
            if (
                g > 0
                and isinstance(path := self.conditions.gate(g), Path)
                and is_true(self.literal(g))
            ):
                reached = path.reached(lambda reference: is_true(self.literal(reference)))
                if not any(map(path.is_goal, reached)):
                    yield [g, *reached]

    def cut(self, g: int, places: Sequence[int]) -> Fact:
        """A path has to leave these places."""
        path = self.conditions.gate(g)
        assert isinstance(path, Path)
        beyond = {0, *(other for place in places for other in path.after(place))}.difference(places)
        needs = sorted({self.literal(path.needs(place)) for place in beyond})
        return ("cut", g, tuple(places)), [-self.literal(g), *needs]


def _leading_to_goal(path: Path, places: list[int]) -> set[int]:
    before: dict[int, list[int]] = {place: [] for place in places}
    for place in places:
        for other in path.after(place):
            before[other].append(place)
    found = set(queue := list(filter(path.is_goal, places)))
    for place in queue:
        queue += (new := set(before[place]) - found)
        found |= new
    return found
