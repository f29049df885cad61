"""Conditions on the unknown matroids, as a list of gates in which equal parts are one gate.

The reference i + 1 stands for gate i, and -(i + 1) for its negation. A gate refers only to earlier
ones.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ...core.basics.bitsets import members
from ...core.basics.subsets import Permutation, image

#: Whether a set is independent.
Test = Callable[[int], bool]


class Independent(NamedTuple):
    matroid: int
    subset: int


class RankAtLeast(NamedTuple):
    matroid: int
    subset: int
    rank: int


class AtLeast(NamedTuple):
    """So many of the parts hold, counted with repeats."""

    needed: int
    parts: tuple[int, ...]


class Path(NamedTuple):
    """A path leads from state 0 to a goal. State s may be used if its part ``parts[s]`` holds.

    With a limit on the steps, a *place* is a state and the steps taken. Else it is the state.
    """

    parts: tuple[int, ...]
    successors: tuple[tuple[int, ...], ...]
    goals: frozenset[int]
    most_steps: int | None
    labels: tuple[str, ...]

    def after(self, place: int) -> Sequence[int]:
        if self.most_steps is None:
            return self.successors[place]
        taken, state = divmod(place, len(self.parts))
        start = (taken + 1) * len(self.parts)
        return [start + t for t in self.successors[state]] if taken < self.most_steps else ()

    def needs(self, place: int) -> int:
        return self.parts[place % len(self.parts)]

    def is_goal(self, place: int) -> bool:
        return place % len(self.parts) in self.goals

    def reached(self, holds: Callable[[int], bool]) -> dict[int, int]:
        """The places that a path gets to, nearest first, each with the place before it."""
        before = {0: 0} if holds(self.parts[0]) else {}
        for place in (queue := list(before)):
            for other in self.after(place):
                if other not in before and holds(self.needs(other)):
                    before[other] = place
                    queue.append(other)
        return before


Gate = Independent | RankAtLeast | AtLeast | Path
_KINDS = {"independent": Independent, "rank": RankAtLeast, "at least": AtLeast, "path": Path}


class Conditions(NamedTuple):
    gates: tuple[Gate, ...] = ()
    #: References, or 0 for none: a further hypothesis, and a claim in the place of a question.
    assuming: int = 0
    claim: int = 0

    def gate(self, reference: int) -> Gate:
        return self.gates[abs(reference) - 1]

    def roots(self) -> list[int]:
        """What holds in a counterexample."""
        return [root for root in (self.assuming, -self.claim) if root]

    def wanted(self) -> list[int]:
        """The references whose truth can help the roots to hold, each before its parts.

        A gate only gains when a part becomes true, so a part is wanted with the sign of its gate.
        """
        wanted, found = set(self.roots()), []
        for g in range(len(self.gates), 0, -1):
            for sign in (sign for sign in (1, -1) if sign * g in wanted):
                found.append(sign * g)
                if isinstance(gate := self.gate(g), (AtLeast, Path)):
                    wanted.update(sign * part for part in gate.parts)
        return found

    def largest_wanted(self, k: int) -> int:
        """Of the sets whose independence in unknown k can help a counterexample, the largest size."""
        sizes = [0]
        for gate in (self.gate(reference) for reference in self.wanted() if reference > 0):
            if isinstance(gate, Independent) and gate.matroid == k:
                sizes.append(gate.subset.bit_count())
            elif isinstance(gate, RankAtLeast) and gate.matroid == k:
                sizes.append(gate.rank)
        return max(sizes)

    def forced(self, k: int) -> list[int]:
        """Sets that the roots plainly make independent in unknown k."""
        sets, waiting, seen = [], self.roots(), set[int]()
        while waiting:
            if (reference := waiting.pop()) in seen:
                continue
            seen.add(reference)
            gate, sign = self.gate(reference), 1 if reference > 0 else -1
            if isinstance(gate, Independent) and sign > 0 and gate.matroid == k:
                sets.append(gate.subset)
            elif isinstance(gate, AtLeast) and gate.needed == (len(gate.parts) if sign > 0 else 1):
                waiting += (sign * part for part in gate.parts)
        return sorted(sets)

    def in_uniform_matroids(self, ranks: Sequence[int]) -> Callable[[int], bool]:
        """Whether a reference holds if the unknowns are uniform, with these ranks."""
        return self.values(lambda k, S: min(ranks[k], S.bit_count()))

    def values(self, rank: Callable[[int, int], int]) -> Callable[[int], bool]:
        """Whether a reference holds, given the rank of each set in each unknown."""
        found: list[bool] = []

        def holds(reference: int) -> bool:
            return found[abs(reference) - 1] == (reference > 0)

        for gate in self.gates:
            if isinstance(gate, Independent):
                found.append(rank(gate.matroid, gate.subset) == gate.subset.bit_count())
            elif isinstance(gate, RankAtLeast):
                found.append(rank(gate.matroid, gate.subset) >= gate.rank)
            elif isinstance(gate, AtLeast):
                found.append(sum(map(holds, gate.parts)) >= gate.needed)
            else:
                found.append(any(map(gate.is_goal, gate.reached(holds))))
        return holds

    def sets_that_show(self, reference: int, holds: Callable[[int], bool]) -> list[int]:
        """Few of the sets whose independence makes this reference hold."""
        sets, waiting, seen = list[int](), [reference] * holds(reference), set[int]()
        for reference in waiting:
            if reference in seen:
                continue
            seen.add(reference)
            gate = self.gate(reference)
            if isinstance(gate, AtLeast):
                sign, count = 1, gate.needed
                if reference < 0:
                    sign, count = -1, len(gate.parts) - gate.needed + 1
                waiting += [sign * part for part in gate.parts if holds(sign * part)][:count]
            elif isinstance(gate, Path) and reference > 0:
                waiting += map(gate.needs, _shortest(gate, holds))
            elif isinstance(gate, Independent) and reference > 0:
                sets.append(gate.subset)
        return sets

    def data(self) -> dict[str, Any]:
        """The stored form, of JSON's types only. An exported statement has the same gates."""
        return {
            "gates": list(map(_gate_data, self.gates)),
            "assuming": self.assuming,
            "claim": self.claim,
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> Conditions:
        return Conditions(tuple(map(_gate_from, data["gates"])), data["assuming"], data["claim"])


def _shortest(path: Path, holds: Callable[[int], bool]) -> Iterator[int]:
    """The places of a shortest path, from its goal back."""
    before = path.reached(holds)
    yield (place := next(filter(path.is_goal, before)))
    while place:
        yield (place := before[place])


def _gate_data(gate: Gate) -> list[Any]:
    kind = next(name for name, own in _KINDS.items() if isinstance(gate, own))
    if isinstance(gate, AtLeast):
        return [kind, gate.needed, list(gate.parts)]
    if isinstance(gate, Path):
        successors, goals = list(map(list, gate.successors)), sorted(gate.goals)
        return [kind, list(gate.labels), list(gate.parts), successors, goals, gate.most_steps]
    return [kind, gate.matroid, members(gate.subset), *gate[2:]]


def _gate_from(data: Sequence[Any]) -> Gate:
    kind, first, second, *rest = data
    if kind == "at least":
        return AtLeast(first, tuple(second))
    if kind == "path":
        successors, goals, most_steps = rest
        return Path(
            tuple(second), tuple(map(tuple, successors)), frozenset(goals), most_steps, tuple(first)
        )
    return _KINDS[kind](first, sum(1 << x for x in second), *rest)  # type: ignore[no-any-return]


class Meanings:
    """Tells whether a permutation of the elements keeps the roots, by numbering what gates say."""

    def __init__(self, conditions: Conditions, n: int) -> None:
        self._conditions = conditions
        self._numbers: dict[Any, int] = {}
        self._own = self._of_roots(range(n))

    def are_kept(self, permutation: Permutation) -> bool:
        return self._of_roots(permutation) == self._own

    def _number(self, meaning: Any) -> int:
        return self._numbers.setdefault(meaning, len(self._numbers) + 1)

    def _of_roots(self, permutation: Permutation) -> list[int]:
        number: dict[int, int] = {}
        for g, gate in enumerate(self._conditions.gates, 1):
            if isinstance(gate, AtLeast):
                meaning: Any = gate.needed, tuple(sorted([number[part] for part in gate.parts]))
            elif isinstance(gate, Path):
                meaning = self._of_path(gate, [number[part] for part in gate.parts])
            else:
                meaning = type(gate), gate.matroid, image(permutation, gate.subset), *gate[2:]
            number[g] = self._number(meaning)
            number[-g] = -number[g]
        return [number[root] for root in self._conditions.roots()]

    def _of_path(self, path: Path, needs: list[int]) -> Any:
        """States get one number if they need the same, and their successors have the same numbers."""
        kinds = [self._number(("state", own, s in path.goals)) for s, own in enumerate(needs)]
        while True:
            count, after = (
                len(set(kinds)),
                (frozenset(map(kinds.__getitem__, own)) for own in path.successors),
            )
            kinds = [self._number(pair) for pair in zip(kinds, after, strict=True)]
            if len(set(kinds)) == count:
                return Path, path.most_steps, kinds[0], frozenset(kinds)
