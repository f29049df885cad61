"""Conditions on the unknown matroids. The reference i + 1 is condition i, and -(i + 1) its negation."""

from collections.abc import Callable, Sequence
from typing import Any

from .basics import as_set, image, index, number, require, text

_MOST_PARTS = 5_000_000


class Path:
    """With a limit on the steps, a *place* is a state and the steps taken. Else it is the state."""

    def __init__(
        self, through: list[int], labels: Any, successors: Any, goals: Any, steps: Any
    ) -> None:
        self.through = through
        self.count = count = number(len(through), 1, _MOST_PARTS)
        self.labels = [text(labels[state]) for state in range(count)]
        self.successors = [[index(t, count) for t in successors[state]] for state in range(count)]
        self.goals = {index(state, count) for state in goals}
        self.steps = None if steps is None else number(steps, 0, _MOST_PARTS)
        self.places = count * (1 + (self.steps or 0))
        self.size = (count + sum(map(len, self.successors))) * (1 + (self.steps or 0))

    def after(self, place: int) -> list[int]:
        taken, state = divmod(place, self.count)
        if self.steps is None:
            return self.successors[state]
        return [(taken + 1) * self.count + t for t in self.successors[state] if taken < self.steps]

    def needs(self, place: int) -> int:
        return self.through[place % self.count]

    def is_goal(self, place: int) -> bool:
        return place % self.count in self.goals

    def reached(self, holds: Callable[[int], bool]) -> set[int]:
        """The places that a path gets to."""
        found, waiting = set(), [0]
        while waiting:
            if (place := waiting.pop()) not in found and holds(self.needs(place)):
                found.add(place)
                waiting += self.after(place)
        return found


class Conditions:
    def __init__(self, data: Any, n: int, unknowns: int) -> None:
        #: Each begins with its kind, as in the statement. A path has one more entry, its `Path`.
        self.all: list[tuple[Any, ...]] = []
        self._names: dict[Any, int] = {}
        size = 0
        for kind, *rest in data:
            if kind == "independent":
                k, X = rest
                condition: tuple[Any, ...] = kind, index(k, unknowns), as_set(X, n)
            elif kind == "rank":
                k, X, j = rest
                condition = kind, index(k, unknowns), as_set(X, n), number(j, 0, n)
            elif kind == "at least":
                j, parts = rest
                condition = kind, number(j, 0, len(parts)), list(map(self.read, parts))
                size += len(parts) * (j if j < len(parts) else 1)
            else:
                require(kind == "path", "a condition is of no known kind")
                labels, through, *others = rest
                condition = "path", Path(list(map(self.read, through)), labels, *others)
                size += condition[1].size
            require(size <= _MOST_PARTS, "the conditions are too large")
            self.all.append(condition)
        self._own_names = self._renamed(range(n))

    def read(self, reference: Any) -> int:
        """A reference to one of the conditions so far."""
        number(abs(reference), 1, len(self.all))
        return int(reference)

    def __getitem__(self, reference: int) -> tuple[Any, ...]:
        return self.all[abs(reference) - 1]

    def values(self, matroids: Sequence[set[int]]) -> Callable[[int], bool]:
        """Whether a reference holds, for matroids that are given by their independent sets."""
        found: list[bool] = []

        def holds(reference: int) -> bool:
            return found[abs(reference) - 1] == (reference > 0)

        for kind, *rest in self.all:
            if kind == "independent":
                found.append(rest[1] in matroids[rest[0]])
            elif kind == "rank":
                k, X, j = rest
                found.append(any(S.bit_count() == j and S & X == S for S in matroids[k]))
            elif kind == "at least":
                found.append(sum(map(holds, rest[1])) >= rest[0])
            else:
                found.append(any(map(rest[0].is_goal, rest[0].reached(holds))))
        return holds

    def largest_wanted(self, roots: Sequence[int], k: int) -> int:
        """The size of the largest set whose independence in unknown k can help the roots to hold.

        "At least" and "path" only gain when a part becomes true. So a set can help only if there
        is a way down to it with an even number of negations.
        """
        wanted, largest = set(roots), 0
        for reference in range(len(self.all), 0, -1):
            kind, *rest = self[reference]
            for sign in (sign for sign in (1, -1) if sign * reference in wanted):
                if kind in ("at least", "path"):
                    parts = rest[1] if kind == "at least" else rest[0].through
                    wanted.update(sign * part for part in parts)
                elif sign > 0 and rest[0] == k:
                    largest = max(largest, rest[2] if kind == "rank" else rest[1].bit_count())
        return largest

    def are_kept(self, mapping: Sequence[int], roots: Sequence[int]) -> bool:
        """Whether each root is the same condition after its elements are renamed."""
        names = self._renamed(mapping)
        return all(names[root] == self._own_names[root] for root in roots)

    def _renamed(self, mapping: Sequence[int]) -> dict[int, int]:
        """A number for each reference, renamed. Two that get the same number say the same."""
        names: dict[int, int] = {}
        for g, (kind, *rest) in enumerate(self.all, 1):
            if kind == "at least":
                names[g] = self._name(kind, rest[0], *sorted(map(names.__getitem__, rest[1])))
            elif kind == "path":
                names[g] = self._path_name(rest[0], [names[own] for own in rest[0].through])
            else:
                names[g] = self._name(kind, rest[0], image(mapping, rest[1]), *rest[2:])
            names[-g] = -names[g]
        return names

    def _path_name(self, path: Path, through: list[int]) -> int:
        """It does not depend on what the states are called.

        A state's name says what it needs and whether it is a goal, and then, round by round, the
        names of its successors. Once a round tells no more states apart, the names describe the
        whole graph, up to states that behave alike.
        """
        names = [self._name("state", own, s in path.goals) for s, own in enumerate(through)]
        count = 0
        while count < len(set(names)):
            count = len(set(names))
            pairs = zip(names, path.successors, strict=True)
            names = [self._name(own, frozenset(names[t] for t in after)) for own, after in pairs]
        return self._name("path", path.steps, names[0], frozenset(names))

    def _name(self, *description: Any) -> int:
        return self._names.setdefault(description, len(self._names) + 1)
