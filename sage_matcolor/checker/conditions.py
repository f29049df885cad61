"""Conditions on the unknown matroids: what they say, and when a permutation keeps them.

The conditions of a statement are numbered from 1, and each is made of earlier ones, its *parts*. A
*reference* g stands for condition g, and -g stands for its negation.

A path condition has a directed graph of *states*. Each state is *open* if a condition of its own
holds. The path condition holds if a walk through open states leads from state 0 to a goal. The
*goals* are some of the states, a *step* follows one arc, and a state's *label* is a text that is
only printed.

A set of elements is the number whose bits they are, as basics.py explains.

A value of the type `Any` comes from a file, and has not been examined yet. `require` rejects the
proof unless its first argument is true. Each reader returns its value in a known form, or else
rejects the proof:

- `number(v, least, most)` takes a whole number in that range. Without `most`, the bound is huge.
- `index(v, count)` takes one of 0, ..., count - 1. So `index(S, 1 << n)` takes a set of elements.
- `as_set(v, n)` takes a list of numbers below n, and returns the set of them.
- `text(v)` takes a printable string.

`image(mapping, S)` is the set of the `mapping[x]` for x in S. `listed`, `shown` and `printed` put
numbers, sets and labels into the words of the theorem. The first two call x by entry x of their
second argument.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .basics import image, index, number, require
from .printing import listed, printed, shown
from .values import as_set, text

#: The parts and arcs of all conditions together. It bounds the number of their clauses.
MAX_SIZE = 5_000_000
#: The `k` of a condition that is made of parts, and itself speaks of no matroid.
_NO_MATROID = -1


def in_words(g: int) -> str:
    """Return a reference as the theorem prints it."""
    return f"C{g} holds" if g > 0 else f"C{-g} fails"


class StateGraph:
    """The states of a path condition.

    A walk is followed from *stop* to stop, and begins at the stop 0. If its steps are bounded, the
    stop t · count + s is the state s after t steps. Otherwise a stop is just a state.
    """

    def __init__(self, through: list[int], labels: Any, after: Any, goals: Any, steps: Any) -> None:
        """Read the states: for each its label and the states `after` it, and then the goals and the most steps."""
        #: For each state, the reference of the condition under which it is open.
        self.through = through
        self.count = number(len(through), 1)
        self.successors = [[index(t, self.count) for t in after[s]] for s in range(self.count)]
        self.goals = {index(s, self.count) for s in goals}
        #: The most steps of a walk, or None if they are not bounded.
        self.steps = None if steps is None else number(steps, 0)
        #: How many stops each state has.
        self.stops_per_state = 1 if self.steps is None else self.steps + 1
        self.words = self._in_words(labels)

    def _in_words(self, labels: Any) -> list[str]:
        """Return the lines in which the theorem states the condition: a sentence, and a line for each state."""
        length = "" if self.steps is None else f" of at most {self.steps} steps"
        words = [f"a path{length} leads from state 0 to a goal, and all its states are open."]
        for s, g in enumerate(self.through):
            goal = "a goal, and is " if s in self.goals else ""
            successors = listed(self.successors[s], range(self.count))
            words.append(
                f"    State {s}, labelled {printed(text(labels[s]))}, is {goal}open if and only if "
                f"{in_words(g)}. It leads to the states {successors}."
            )
        return words

    def size(self) -> int:
        """Return a bound on the number of the stops and of the arcs between them."""
        arcs = sum(map(len, self.successors))
        return (self.count + arcs) * self.stops_per_state

    def state_of(self, stop: int) -> int:
        return stop % self.count

    def after(self, stop: int) -> list[int]:
        """Return the stops that a walk can reach from this one in one step, whether they are open or not."""
        steps_taken, state = divmod(stop, self.count)
        if self.steps is None:
            return self.successors[state]
        if steps_taken >= self.steps:
            return []
        return [(steps_taken + 1) * self.count + t for t in self.successors[state]]

    def needs(self, stop: int) -> int:
        """Return the reference of the condition under which this stop is open."""
        return self.through[self.state_of(stop)]

    def is_goal(self, stop: int) -> bool:
        return self.state_of(stop) in self.goals

    def reached(self, holds: Callable[[int], bool]) -> set[int]:
        """Return the stops that walks through open stops reach. `holds` tells whether a reference is true."""
        found = set()
        waiting = [0]
        while waiting:
            stop = waiting.pop()
            if stop not in found and holds(self.needs(stop)):
                found.add(stop)
                waiting += self.after(stop)
        return found


class StatedCondition(NamedTuple):
    """One condition of the statement. Its `kind` is the word that the file has for it.

    "rank"          The set X has rank at least j in the unknown matroid k.
    "independent"   This says the same, with the size of X for j.
    "at least"      At least j of the `parts` hold, counted with repeats.
    "path"          A walk in the graph `path` gets to a goal. The `parts` say which states are open.
    """

    kind: str
    j: int = 0
    k: int = _NO_MATROID
    X: int = 0
    parts: Sequence[int] = ()
    #: A `StateGraph` for the kind "path", and else None.
    path: Any = None

    def size(self) -> int:
        """Return what this condition counts towards `MAX_SIZE`."""
        if self.path is not None:
            return int(self.path.size())
        if self.j < len(self.parts):  # each part then has j variables of a counter
            return len(self.parts) * self.j
        return len(self.parts)


class ConditionTable(dict[int, StatedCondition]):
    """The conditions of a statement, by their numbers."""

    def __init__(self, data: Any, elements: list[str], unknowns: list[str]) -> None:
        """Read the conditions. `elements` and `unknowns` have the names that the theorem prints."""
        self._elements = elements
        self._unknowns = unknowns
        #: The number that `_name` has given to each description.
        self._names: dict[tuple[object, ...], int] = {}
        #: The lines in which the theorem states the conditions.
        self.words: list[str] = []
        size = 0
        for g, entry in enumerate(data, 1):
            self[g] = self._read(entry)
            size += self[g].size()
            require(size <= MAX_SIZE, "the conditions are too large")
            self.words += f"  C{g} says that {self._meaning(self[g])}".split("\n")

    def _read(self, entry: Any) -> StatedCondition:
        """Return the condition that an entry of the file stands for. Its parts have to be read already.

        An entry is ["independent", k, X], ["rank", k, X, j], ["at least", j, parts], or
        ["path", labels, parts, successors, goals, steps].

        An entry with too few or too many items raises an error of Python's, and that too rejects the
        proof.
        """
        kind, first, second, *rest = entry
        if kind in ("independent", "rank"):
            n = len(self._elements)
            k = index(first, len(self._unknowns))
            X = as_set(second, n)
            if kind == "independent":
                rest = [X.bit_count(), *rest]
            (j,) = rest
            return StatedCondition(kind, number(j, 0, n), k, X)
        if kind == "at least" and not rest:  # with further items it is rejected below
            parts = list(map(self.reference, second))
            return StatedCondition(kind, number(first, 0, len(parts)), parts=parts)
        require(kind == "path", "a condition is of no known kind")
        parts = list(map(self.reference, second))
        return StatedCondition(kind, parts=parts, path=StateGraph(parts, first, *rest))

    def _meaning(self, condition: StatedCondition) -> str:
        """Return the words in which the theorem states a condition. Those of a path take several lines."""
        if condition.path is not None:
            return "\n".join(condition.path.words)
        if condition.kind == "at least":
            count = "all" if condition.j == len(condition.parts) else f"at least {condition.j}"
            parts = ", ".join(map(in_words, condition.parts)) or "(none)"
            return f"{count} of these are so: {parts}."
        says = f"has rank at least {condition.j}" if condition.kind == "rank" else "is independent"
        return f"{shown([condition.X], self._elements)} {says} in {self._unknowns[condition.k]}."

    def reference(self, g: Any) -> int:
        """Return g, which has to refer to a condition that is already read. So none depends on itself."""
        number(abs(g), 1, len(self))  # this rejects any other g
        return int(g)

    def largest_wanted(self, k: int, references: list[int]) -> int:
        """Return the size of the largest set whose independence in unknown k can help one of these to hold.

        So a reference that holds still does when all larger sets are made dependent. A rank of at
        least j is shown by a set of size j, and the negation of that needs no independent set.
        "At least" and "path" only gain when a part becomes true, and their negations only lose.
        """
        largest: dict[int, int] = {}  # the answer for each single reference
        for g, condition in self.items():
            for_itself = condition.j if condition.k == k else 0
            largest[g] = max([for_itself, *(largest[part] for part in condition.parts)])
            largest[-g] = max((largest[-part] for part in condition.parts), default=0)
        return max((largest[g] for g in references), default=0)

    def names(self, mapping: Sequence[int], references: list[int]) -> list[int]:
        """Return a name for what each reference says once `mapping` is applied to its elements.

        A name is a number, and its negative names the negation. Two conditions get one name only if
        they are of one kind, with the same numbers, the same set, and parts of the same names. By
        induction they then say the same. That is also so for the names from different calls.
        """
        names: dict[int, int] = {}
        for g, (kind, j, k, X, parts, path) in self.items():
            part_names = [names[part] for part in parts]
            made_of: object
            if path is None:
                made_of = tuple(sorted(part_names))  # the order of the parts does not matter
            else:
                made_of = self._path_name(path, part_names)
            names[g] = self._name(kind, j, k, image(mapping, X), made_of)
            names[-g] = -names[g]
        return [names[g] for g in references]

    def _path_name(self, path: StateGraph, part_names: list[int]) -> int:
        """Return a name for a graph of states, which does not depend on how the states are numbered.

        A state's name says under what condition it is open, and whether it is a goal. Each round
        adds the set of the names of its successors. After a round that tells no more states apart,
        the set of all names says for each name which names its successors have. So if two graphs
        get one name, a walk from state 0 in either is matched, name by name, by a walk in the
        other. Both are open under the same conditions, and both end in a goal or neither does.
        """
        names = [self._name("state", part, s in path.goals) for s, part in enumerate(part_names)]
        told_apart = 0
        while told_apart < len(set(names)):
            told_apart = len(set(names))
            refined = []
            for name, successors in zip(names, path.successors, strict=True):
                refined.append(self._name(name, frozenset(names[t] for t in successors)))
            names = refined
        return self._name("path", path.steps, names[0], frozenset(names))

    def _name(self, *description: object) -> int:
        """Return a positive number that stands for this description, and for no other."""
        return self._names.setdefault(description, len(self._names) + 1)
