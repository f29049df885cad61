"""Conditions on the unknown matroids, as a list of gates in which equal parts are one gate.

A *gate* is a statement that may hold or fail. Two kinds ask about a set in one unknown matroid, and
two combine other gates, their *parts*. A set is the integer that has its elements as bits.

A *reference* names a gate or its negation: i + 1 stands for gate i, and -(i + 1) for its negation. A
gate refers only to earlier ones. The *roots* are the references that hold in a counterexample: the
further hypothesis, and the negation of the claim. Each gate is monotone: if it holds, it still does when
more of its parts hold.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from ...core.basics.bitsets import bitset, members
from ...core.basics.subsets import Permutation, image

#: Tells whether a reference holds.
Valuation = Callable[[int], bool]


class Independent(NamedTuple):
    """The set is independent in the unknown matroid with this number."""

    matroid: int
    subset: int


class RankAtLeast(NamedTuple):
    """The set has at least this rank in the unknown matroid with this number."""

    matroid: int
    subset: int
    rank: int


class AtLeast(NamedTuple):
    """So many of the parts hold, counted with repeats."""

    needed: int
    parts: tuple[int, ...]


class PathGate(NamedTuple):
    """A path leads from state 0 to a goal. State s may be used if the reference ``parts[s]`` holds.

    A *state* is here a vertex of a directed graph, with arcs to its ``successors``, and a *step*
    follows one arc. The ``goals`` are some of the states.

    A *place* is where a path can be. Without ``most_steps`` it is a state. With it, the state s after
    t steps is the place s + t · (number of states).
    """

    parts: tuple[int, ...]
    successors: tuple[tuple[int, ...], ...]
    goals: frozenset[int]
    most_steps: int | None
    #: A text for each state, which only an exported statement prints.
    labels: tuple[str, ...]

    def state_at(self, place: int) -> int:
        return place % len(self.parts)

    def after(self, place: int) -> Sequence[int]:
        """Return the places to which one step leads from this one."""
        if self.most_steps is None:
            return self.successors[place]
        steps_taken, state = divmod(place, len(self.parts))
        if steps_taken >= self.most_steps:
            return ()
        offset = (steps_taken + 1) * len(self.parts)
        return [offset + successor for successor in self.successors[state]]

    def needs(self, place: int) -> int:
        """Return the reference that has to hold for a path to use this place."""
        return self.parts[self.state_at(place)]

    def is_goal(self, place: int) -> bool:
        return self.state_at(place) in self.goals

    def reached(self, holds: Valuation) -> dict[int, int]:
        """Return the places that a path gets to, nearest first, each with the place before it.

        This is a breadth-first search. The start, which is place 0, has itself before it. The search
        goes on past goals, and the result is empty if the start itself may not be used.
        """
        if not holds(self.needs(0)):
            return {}
        before = {0: 0}
        queue = [0]
        for place in queue:
            for other in self.after(place):
                if other not in before and holds(self.needs(other)):
                    before[other] = place
                    queue.append(other)
        return before

    def shortest(self, holds: Valuation) -> list[int]:
        """Return the places of a shortest path, from its goal back to the start. There has to be one."""
        before = self.reached(holds)
        nearest_goal = next(filter(self.is_goal, before))
        places = [nearest_goal]
        while places[-1] != 0:
            places.append(before[places[-1]])
        return places


Gate = Independent | RankAtLeast | AtLeast | PathGate


def _with_sign_of(reference: int, parts: Sequence[int]) -> list[int]:
    """Return the parts, negated if the reference is a negation: those that help it to hold."""
    if reference > 0:
        return list(parts)
    return [-part for part in parts]


def as_at_least(reference: int, gate: AtLeast) -> AtLeast:
    """Return what a reference to this gate says, without a negation in front.

    Fewer than j of m parts hold just if at least m - j + 1 of their negations do.
    """
    if reference > 0:
        return gate
    needed = len(gate.parts) - gate.needed + 1
    return AtLeast(needed, tuple(-part for part in gate.parts))


class Conditions(NamedTuple):
    """The gates of a statement, and the references to them that it assumes and claims."""

    gates: tuple[Gate, ...] = ()
    #: A further hypothesis, or 0 for none.
    assuming: int = 0
    #: A claim that stands in the place of a question, or 0 for none.
    claim: int = 0

    def gate(self, reference: int) -> Gate:
        """Return the gate that the reference names or negates."""
        return self.gates[abs(reference) - 1]

    def roots(self) -> list[int]:
        """Return the references that hold in every counterexample."""
        return [root for root in (self.assuming, -self.claim) if root != 0]

    def wanted(self) -> list[int]:
        """Return the references whose truth can help the roots to hold, each before its parts.

        Gates are monotone. So the parts help a gate to hold, and their negations help its negation.
        Parts are earlier gates, so one pass from the last gate to the first finds them all.
        """
        is_wanted = set(self.roots())
        found = []
        for number in range(len(self.gates), 0, -1):
            gate = self.gate(number)
            for reference in (number, -number):
                if reference not in is_wanted:
                    continue
                found.append(reference)
                if isinstance(gate, (AtLeast, PathGate)):
                    is_wanted.update(_with_sign_of(reference, gate.parts))
        return found

    def largest_wanted(self, k: int) -> int:
        """Return the largest size of a set whose independence in unknown k can help the roots to hold.

        A rank of at least j is shown by an independent set of j elements. The negation of either kind
        of gate only gains if sets become dependent, so it needs no independent set. With no such
        set, the result is 0.
        """
        largest = 0
        for reference in self.wanted():
            if reference < 0:
                continue
            gate = self.gate(reference)
            if isinstance(gate, Independent) and gate.matroid == k:
                largest = max(largest, gate.subset.bit_count())
            elif isinstance(gate, RankAtLeast) and gate.matroid == k:
                largest = max(largest, gate.rank)
        return largest

    def forced(self, k: int) -> list[int]:
        """Return, sorted, some sets that are independent in unknown k whenever the roots hold.

        They are found by going down from the roots through the references that need all their parts.
        Other gates are passed over, so the list need not have every such set.
        """
        sets = []
        waiting = self.roots()
        seen = set()
        while waiting:
            reference = waiting.pop()
            if reference in seen:
                continue
            seen.add(reference)
            gate = self.gate(reference)
            if isinstance(gate, Independent) and reference > 0 and gate.matroid == k:
                sets.append(gate.subset)
            elif isinstance(gate, AtLeast):
                needed, parts = as_at_least(reference, gate)
                if needed == len(parts):
                    waiting += parts
        return sorted(sets)

    def in_uniform_matroids(self, ranks: Sequence[int]) -> Valuation:
        """Return a test of whether a reference holds if the unknowns are uniform, with these ranks."""
        return self.values(lambda k, subset: min(ranks[k], subset.bit_count()))

    def values(self, rank: Callable[[int, int], int]) -> Valuation:
        """Return a test of whether a reference holds, if ``rank(k, S)`` is the rank of S in unknown k.

        The gates are evaluated in order, so the parts of each are known in time.
        """
        values: list[bool] = []

        def holds(reference: int) -> bool:
            value = values[abs(reference) - 1]
            return value if reference > 0 else not value

        for gate in self.gates:
            if isinstance(gate, Independent):
                values.append(rank(gate.matroid, gate.subset) == gate.subset.bit_count())
            elif isinstance(gate, RankAtLeast):
                values.append(rank(gate.matroid, gate.subset) >= gate.rank)
            elif isinstance(gate, AtLeast):
                values.append(sum(map(holds, gate.parts)) >= gate.needed)
            else:
                values.append(any(map(gate.is_goal, gate.reached(holds))))
        return holds

    def sets_that_show(self, reference: int, holds: Valuation) -> list[int]:
        """Return the independent sets in one short explanation of why the reference holds.

        The sets of all unknowns are listed together. The explanation takes the first parts that
        suffice for each ``AtLeast``, and a shortest path for each ``PathGate``. Dependent sets,
        ranks and absent paths add no set. The list is empty if the reference fails.
        """
        if not holds(reference):
            return []
        sets = []
        queue = [reference]
        seen = set()
        for reason in queue:
            if reason in seen:
                continue
            seen.add(reason)
            gate = self.gate(reason)
            if isinstance(gate, AtLeast):
                needed, parts = as_at_least(reason, gate)
                true_parts = list(filter(holds, parts))
                queue += true_parts[:needed]
            elif isinstance(gate, PathGate) and reason > 0:
                queue += map(gate.needs, gate.shortest(holds))
            elif isinstance(gate, Independent) and reason > 0:
                sets.append(gate.subset)
        return sets

    def data(self) -> dict[str, Any]:
        """Return the stored form, which has JSON's types only. An exported statement has the same gates."""
        return {
            "gates": list(map(_gate_data, self.gates)),
            "assuming": self.assuming,
            "claim": self.claim,
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> Conditions:
        """Return the conditions that have this stored form."""
        gates = tuple(map(_gate_from, data["gates"]))
        return Conditions(gates, data["assuming"], data["claim"])


def _gate_data(gate: Gate) -> list[Any]:
    """Return the stored form of a gate: a word for its kind, and then its fields, with sets as lists."""
    if isinstance(gate, Independent):
        return ["independent", gate.matroid, members(gate.subset)]
    if isinstance(gate, RankAtLeast):
        return ["rank", gate.matroid, members(gate.subset), gate.rank]
    if isinstance(gate, AtLeast):
        return ["at least", gate.needed, list(gate.parts)]
    successors = list(map(list, gate.successors))
    goals = sorted(gate.goals)
    return ["path", list(gate.labels), list(gate.parts), successors, goals, gate.most_steps]


def _gate_from(data: Sequence[Any]) -> Gate:
    """Return the gate that has this stored form."""
    kind, *fields = data
    if kind == "independent":
        matroid, elements = fields
        return Independent(matroid, bitset(elements))
    if kind == "rank":
        matroid, elements, rank = fields
        return RankAtLeast(matroid, bitset(elements), rank)
    if kind == "at least":
        needed, parts = fields
        return AtLeast(needed, tuple(parts))
    if kind == "path":
        labels, parts, successors, goals, most_steps = fields
        successors = tuple(map(tuple, successors))
        return PathGate(tuple(parts), successors, frozenset(goals), most_steps, tuple(labels))
    raise ValueError(f"there is no kind of condition {kind!r}")


class Meanings:
    """Tells whether a permutation of the elements keeps the roots.

    Each gate gets a number for its *meaning*, which is its kind with its permuted set or with the
    numbers of its parts, in any order. Gates with one number say the same. So a permutation keeps the
    roots if they get the numbers that they have without it. Other equivalences may go unnoticed.
    """

    def __init__(self, conditions: Conditions, n: int) -> None:
        self._conditions = conditions
        self._numbers: dict[Hashable, int] = {}
        self._unpermuted = self._numbers_of_roots(range(n))

    def are_kept(self, permutation: Permutation) -> bool:
        """Return whether the roots say the same after the permutation as before."""
        return self._numbers_of_roots(permutation) == self._unpermuted

    def _number(self, meaning: Hashable) -> int:
        """Return the positive number of a meaning. A new one gets the next."""
        return self._numbers.setdefault(meaning, len(self._numbers) + 1)

    def _numbers_of_roots(self, permutation: Permutation) -> list[int]:
        """Return the number of each root once the elements are permuted. A negation has its negative."""
        number_of: dict[int, int] = {}
        meaning: Hashable
        for reference, gate in enumerate(self._conditions.gates, 1):
            if isinstance(gate, Independent):
                meaning = ("independent", gate.matroid, image(permutation, gate.subset))
            elif isinstance(gate, AtLeast):
                parts = sorted([number_of[part] for part in gate.parts])
                meaning = ("at least", gate.needed, tuple(parts))
            elif isinstance(gate, RankAtLeast):
                meaning = ("rank", gate.matroid, image(permutation, gate.subset), gate.rank)
            else:
                meaning = self._meaning_of_path(gate, [number_of[part] for part in gate.parts])
            number_of[reference] = self._number(meaning)
            number_of[-reference] = -number_of[reference]
        return [number_of[root] for root in self._conditions.roots()]

    def _meaning_of_path(self, path: PathGate, needs: list[int]) -> Hashable:
        """Return the meaning of a path whose states need the conditions with these numbers.

        The states are sorted into *kinds*: first by what they need and by being goals, and then again
        and again by the set of the kinds of their successors, until no more come apart. States of one
        kind can then mimic each other's steps. So two path gates with the same kinds, the same kind
        of start and the same ``most_steps`` hold or fail together.

        ``finer[0]`` is the kind of the start. The number of a kind stands for its whole history of
        refinement, so kinds can be compared between two paths.
        """
        kinds = [
            self._number(("state", need, state in path.goals)) for state, need in enumerate(needs)
        ]
        while True:
            finer = []
            for kind, successors in zip(kinds, path.successors, strict=True):
                kinds_after = frozenset(map(kinds.__getitem__, successors))
                finer.append(self._number((kind, kinds_after)))
            if len(set(finer)) == len(set(kinds)):
                return "path", path.most_steps, finer[0], frozenset(finer)
            kinds = finer
