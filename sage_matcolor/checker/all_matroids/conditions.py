"""Plain conditions on the unknown matroids: what they say, and when a permutation keeps them.

What the author wrote is expanded into these (expansion.py), and the clauses of a proof are about these.
The conditions of a table are numbered from 1, and each is made of earlier ones, its *parts*. A
*reference* g stands for condition g, and -g stands for its negation.

A path condition has a directed graph of *states*. Each state is *open* if a condition of its own
holds. The path condition holds if a walk through open states leads from state 0 to a goal. The
*goals* are some of the states, and a *step* follows one arc.

A set of elements is the number whose bits they are, as basics.py explains.

A value of the type `Any` comes from a file, and has not been examined yet. `require` rejects the
proof unless its first argument is true. Each reader returns its value in a known form, or else
rejects the proof:

- `number(v, least, most)` takes a whole number in that range. Without `most`, the bound is huge.
- `index(v, count)` takes one of 0, ..., count - 1. So `index(S, 1 << n)` takes a set of elements.
- `as_set(v, n)` takes a list of numbers below n, and returns the set of them.

`image(mapping, S)` is the set of the `mapping[x]` for x in S.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..basics import image, index, number, require
from ..values import as_set

#: The parts and arcs of all conditions together. It bounds the number of their clauses.
MAX_SIZE = 5_000_000
#: The `k` of a condition that is made of parts, and itself speaks of no matroid.
_NO_MATROID = -1


class StateGraph:
    """The states of a path condition.

    A walk is followed from *stop* to stop, and begins at the stop 0. If its steps are bounded, the
    stop t · count + s is the state s after t steps. Otherwise a stop is just a state.
    """

    def __init__(self, through: list[int], after: Any, goals: Any, steps: Any) -> None:
        """Read the states: for each the states `after` it, and then the goals and the most steps."""
        #: For each state, the reference of the condition under which it is open.
        self.through = through
        self.count = number(len(through), 1)
        self.successors = [[index(t, self.count) for t in after[s]] for s in range(self.count)]
        self.goals = {index(s, self.count) for s in goals}
        #: The most steps of a walk, or None if they are not bounded.
        self.steps = None if steps is None else number(steps, 0)
        #: How many stops each state has.
        self.stops_per_state = 1 if self.steps is None else self.steps + 1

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


class Namer:
    """Gives *names*: a positive number for each description, and different numbers for different ones."""

    def __init__(self) -> None:
        self._names: dict[tuple[object, ...], int] = {}

    def name(self, *description: object) -> int:
        """Return the number that stands for this description, and for no other."""
        return self._names.setdefault(description, len(self._names) + 1)

    def of_path(self, path: StateGraph, part_names: list[int]) -> int:
        """Return a name for a graph of states, which does not depend on how the states are numbered.

        A state's name says under what condition it is open, and whether it is a goal. Each round
        adds the set of the names of its successors. After a round that tells no more states apart,
        the set of all names says for each name which names its successors have. So if two graphs
        get one name, a walk from state 0 in either is matched, name by name, by a walk in the
        other. Both are open under the same conditions, and both end in a goal or neither does.
        """
        names = [self.name("state", part, s in path.goals) for s, part in enumerate(part_names)]
        told_apart = 0
        while told_apart < len(set(names)):
            told_apart = len(set(names))
            refined = []
            for name, successors in zip(names, path.successors, strict=True):
                refined.append(self.name(name, frozenset(names[t] for t in successors)))
            names = refined
        return self.name("path", path.steps, names[0], frozenset(names))


class ConditionTable(dict[int, StatedCondition]):
    """Plain conditions, by their numbers."""

    def __init__(self, data: Any, n: int, unknown_count: int) -> None:
        """Read the conditions, which speak of n elements and of so many unknown matroids."""
        self._n = n
        self._unknown_count = unknown_count
        self._namer = Namer()
        size = 0
        for g, entry in enumerate(data, 1):
            self[g] = self._read(entry)
            size += self[g].size()
            require(size <= MAX_SIZE, "the conditions are too large")

    def _read(self, entry: Any) -> StatedCondition:
        """Return the condition that an entry of the file stands for. Its parts have to be read already.

        An entry is ["independent", k, X], ["rank", k, X, j], ["at least", j, parts], or
        ["path", labels, parts, successors, goals, steps]. The labels mean nothing.

        An entry with too few or too many items raises an error of Python's, and that too rejects the
        proof.
        """
        kind, first, second, *rest = entry
        if kind in ("independent", "rank"):
            k = index(first, self._unknown_count)
            X = as_set(second, self._n)
            if kind == "independent":
                rest = [X.bit_count(), *rest]
            (j,) = rest
            return StatedCondition(kind, number(j, 0, self._n), k, X)
        if kind == "at least" and not rest:  # with further items it is rejected below
            parts = list(map(self.reference, second))
            return StatedCondition(kind, number(first, 0, len(parts)), parts=parts)
        require(kind == "path", "a condition is of no known kind")
        parts = list(map(self.reference, second))
        return StatedCondition(kind, parts=parts, path=StateGraph(parts, *rest))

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
                made_of = self._namer.of_path(path, part_names)
            names[g] = self._namer.name(kind, j, k, image(mapping, X), made_of)
            names[-g] = -names[g]
        return [names[g] for g in references]
