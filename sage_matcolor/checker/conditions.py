"""Conditions on the unknown matroids. They are numbered from 1, and -g is the negation of g."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .basics import image, index, number, require
from .printing import listed, printed, shown
from .values import as_set, text


def in_words(g: int) -> str:
    return f"C{g} holds" if g > 0 else f"C{-g} fails"


class Path:
    """With a limit on the steps, a *stop* is a state and the steps taken. Else it is the state."""

    def __init__(self, through: list[int], labels: Any, after: Any, goals: Any, steps: Any) -> None:
        self.through, self.count = through, number(len(through), 1)
        self.successors = [[index(t, self.count) for t in after[s]] for s in range(self.count)]
        self.goals = {index(s, self.count) for s in goals}
        self.steps = None if steps is None else number(steps, 0)
        length = "" if steps is None else f" of at most {steps} steps"
        self.words = [f"a path{length} leads from state 0 to a goal, and all its states are open."]
        for s, g in enumerate(through):
            goal = "a goal, and is " if s in self.goals else ""
            successors = listed(self.successors[s], range(self.count))
            self.words.append(
                f"    State {s}, labelled {printed(text(labels[s]))}, is {goal}open if and only if "
                f"{in_words(g)}. It leads to the states {successors}."
            )

    def after(self, stop: int) -> list[int]:
        taken, state = divmod(stop, self.count)
        if self.steps is None:
            return self.successors[state]
        return [(taken + 1) * self.count + t for t in self.successors[state] if taken < self.steps]

    def needs(self, stop: int) -> int:
        return self.through[stop % self.count]

    def is_goal(self, stop: int) -> bool:
        return stop % self.count in self.goals

    def reached(self, holds: Callable[[int], bool]) -> set[int]:
        found, waiting = set(), [0]
        while waiting:
            if (stop := waiting.pop()) not in found and holds(self.needs(stop)):
                found.add(stop)
                waiting += self.after(stop)
        return found


class Condition(NamedTuple):
    """X has rank at least j in unknown k; or at least j parts hold; or a path through them exists."""

    kind: str
    j: int = 0
    k: int = -1
    X: int = 0
    parts: Sequence[int] = ()
    path: Any = None


class Conditions(dict[int, Condition]):
    def __init__(self, data: Any, elements: list[str], unknowns: list[str]) -> None:
        self.words, size = [], 0
        for g, (kind, first, second, *rest) in enumerate(data, 1):
            if kind in ("independent", "rank"):
                k, X = index(first, len(unknowns)), as_set(second, len(elements))
                (j,) = rest if kind == "rank" else (X.bit_count(), *rest)
                self[g] = Condition(kind, number(j, 0, len(elements)), k, X)
                says = f"has rank at least {j}" if rest else "is independent"
                words = f"{shown([X], elements)} {says} in {unknowns[k]}."
            elif kind == "at least" and not rest:
                parts = list(map(self.reference, second))
                self[g] = Condition(kind, j := number(first, 0, len(parts)), parts=parts)
                size += len(parts) * (j if j < len(parts) else 1)
                count = "all" if j == len(parts) else f"at least {j}"
                words = f"{count} of these are so: {', '.join(map(in_words, parts)) or '(none)'}."
            else:
                require(kind == "path", "a condition is of no known kind")
                path = Path(list(map(self.reference, second)), first, *rest)
                self[g] = Condition(kind, parts=path.through, path=path)
                size += (path.count + sum(map(len, path.successors))) * (1 + (path.steps or 0))
                words = "\n".join(path.words)
            require(size <= 5_000_000, "the conditions are too large")
            self.words += f"  C{g} says that {words}".split("\n")
        self._names: dict[Any, int] = {}

    def reference(self, g: Any) -> int:
        """To one of the conditions so far, or to its negation."""
        number(abs(g), 1, len(self))
        return int(g)

    def largest_wanted(self, k: int, references: list[int]) -> int:
        """The size of the largest set whose independence in unknown k can help one of these.

        "At least" and "path" only gain when a part becomes true, and their negations only lose.
        """
        largest: dict[int, int] = {}
        for g, own in self.items():
            largest[g] = max([own.j if own.k == k else 0, *(largest[part] for part in own.parts)])
            largest[-g] = max([0, *(largest[-part] for part in own.parts)])
        return max((largest[g] for g in references), default=0)

    def names(self, mapping: Sequence[int], references: list[int]) -> list[int]:
        """A number for each, once its elements are mapped. Two with one number say the same."""
        names: dict[int, int] = {}
        for g, (kind, j, k, X, parts, path) in self.items():
            below = [names[part] for part in parts]
            rest = self._path_name(path, below) if path else tuple(sorted(below))
            names[g] = self._name(kind, j, k, image(mapping, X), rest)
            names[-g] = -names[g]
        return [names[g] for g in references]

    def _path_name(self, path: Path, through: list[int]) -> int:
        """It does not depend on what the states are called.

        A state's name says what it needs and whether it is a goal, and then, round by round, the
        names of its successors. Once a round tells no more states apart, the names describe the
        whole graph, up to states that behave alike.
        """
        names = [self._name("state", own, s in path.goals) for s, own in enumerate(through)]
        count = 0
        while count < len(set(names)):
            count, pairs = len(set(names)), zip(names, path.successors, strict=True)
            names = [self._name(own, frozenset(names[t] for t in after)) for own, after in pairs]
        return self._name("path", path.steps, names[0], frozenset(names))

    def _name(self, *description: Any) -> int:
        return self._names.setdefault(description, len(self._names) + 1)
