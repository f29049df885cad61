"""The clauses of the conditions.

A condition is a list of *gates* (see ``conditions.py``), and a *reference* is the number of a gate, or
its negative for the negation. The *roots* are the references that hold in a counterexample, and a
reference is *wanted* if its truth can help them to hold.

Each gate has a variable. For each wanted reference, clauses say: if its literal is true, then it really
holds. The converse is not needed (this is the encoding of Plaisted and Greenbaum). A counterexample
meets all these clauses if each variable has the value of its gate.

A path gate says that a path leads from *place* 0 to a goal, through places whose references hold. That
it exists is not written out. If a solution only pretends so, a *cut* is added: a path has to leave the
places that the solution does reach.

The gates are of four kinds. ``Independent`` and ``RankAtLeast`` speak of a set in one unknown
matroid, and ``AtLeast`` says that ``needed`` of its ``parts`` hold. A ``PathGate`` has a directed graph
of *states*, and ``parts`` has for each the reference under which it is *open*. A place is a state,
together with the steps taken if those are bounded. ``after`` gives the places one step on, ``needs``
the reference of a place, and ``reached(holds)`` the places that a path from the start gets to if
``holds`` tells the true references.

``matroid.independent(S)`` is the literal for "S is independent", and no set above
``matroid.largest_rank`` is. ``variables.count(name, i, j)`` is the literal for "at least j of the
first i literals of this list are true", and ``variables.counter`` yields the clauses that give it
this meaning, in both directions. ``variables.named`` returns the one variable with a given name, and
``literal_for(v, b)`` is v if b is true, and else -v.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...core.basics.subsets import subsets_of
from ...core.exact.cnf import Clause
from .conditions import AtLeast, Conditions, Independent, PathGate, RankAtLeast
from .matroid import MatroidVariables
from .variables import Fact, Variables, because, hypotheses_that, literal_for


class GateVariables:
    """The variables and the clauses of a statement's conditions."""

    def __init__(
        self, conditions: Conditions, matroids: Sequence[MatroidVariables], variables: Variables
    ) -> None:
        self.conditions = conditions
        self.matroids = matroids
        self.variables = variables
        self._wanted = conditions.wanted()

    def literal(self, reference: int) -> int:
        """Return the literal which says that the reference holds."""
        gate = self.conditions.gate(reference)
        if isinstance(gate, Independent):
            gate_holds = self.matroids[gate.matroid].independent(gate.subset)
        else:
            gate_holds = self.variables.named("holds", abs(reference))
        return literal_for(gate_holds, reference > 0)

    def facts(self) -> Iterator[Fact]:
        """Yield that the roots hold, and what the literal of each wanted reference implies."""
        yield from hypotheses_that(map(self.literal, self.conditions.roots()))
        for reference in self._wanted:
            yield from because(("condition", abs(reference)), self._clauses(reference))

    def _clauses(self, reference: int) -> Iterator[Clause]:
        """Yield the clauses which say that the reference holds if its literal is true.

        An ``Independent`` gate needs none, since its literal is that of the set itself. A path that
        is to exist is left to ``cuts_against``.
        """
        gate = self.conditions.gate(reference)
        if isinstance(gate, AtLeast):
            parts = list(map(self.literal, gate.parts))
            yield from self._at_least(reference, gate.needed, parts)
        elif isinstance(gate, RankAtLeast):  # some subset of that size is independent
            matroid = self.matroids[gate.matroid]
            parts = []
            if gate.rank <= matroid.largest_rank:
                parts = list(map(matroid.independent, subsets_of(gate.subset, gate.rank)))
            yield from self._at_least(reference, 1, parts)
        elif isinstance(gate, PathGate) and reference < 0:
            yield from self._no_path(-reference, gate)

    def _at_least(self, reference: int, needed: int, parts: list[int]) -> Iterator[Clause]:
        """Yield that if the reference's literal is true, at least ``needed`` of these literals are.

        If the reference is a negation, the clauses say that fewer are. "All" and "some" need no counter.
        """
        premise = self.literal(reference)
        is_positive = reference > 0
        if needed not in (1, len(parts)):
            name = ("parts", abs(reference))
            yield from self.variables.counter(name, parts, needed)
            enough = self.variables.count(name, len(parts), needed)
            yield [-premise, literal_for(enough, is_positive)]
            return

        # "Some" of no parts is false, as it should be: its clause has only the negated premise.
        is_conjunction = needed == len(parts)
        if not is_positive:  # De Morgan's laws
            parts = [-part for part in parts]
            is_conjunction = not is_conjunction
        if is_conjunction:
            for part in parts:
                yield [-premise, part]
        else:
            yield [-premise, *parts]

    def _no_path(self, number: int, path: PathGate) -> Iterator[Clause]:
        """Yield clauses that make the variable of the gate with this number true if its path exists.

        Each place has a variable "reached". The start, which is place 0 in state 0, is reached if
        it is open, and so is an open place after one that is reached. A goal that is reached makes
        the variable true. Places from which no goal can be reached are left out.

        So if the variable is false, there is no path, which is what the negation of the gate needs.
        No path has to go on from a goal.
        """
        places = list(path.reached(lambda reference: True))  # as if all states were open
        useful = _leading_to_goal(path, places)
        is_reached = {
            place: self.variables.named("reached", number, place)
            for place in places
            if place in useful
        }
        is_open = list(map(self.literal, path.parts))  # for each state
        if 0 in useful:
            yield [-is_open[0], is_reached[0]]
        for place, here in is_reached.items():
            if path.is_goal(place):
                yield [-here, self.literal(number)]
                continue
            for other in path.after(place):
                if other in useful:
                    yield [-here, -is_open[path.state_at(other)], is_reached[other]]

    def cuts_against(self, is_true: Callable[[int], bool]) -> Iterator[list[int]]:
        """Yield a cut for each wanted path that a solution says to exist, and does not have.

        ``is_true`` tells the solution's true literals. A cut is a list of the number of the gate, and
        then the places that the solution reaches.

        None of those places is a goal, and no exit from them is open in the solution. So the
        solution breaks the clause that ``cut`` makes of them.
        """

        def holds(reference: int) -> bool:
            return is_true(self.literal(reference))

        for reference in self._wanted:
            gate = self.conditions.gate(reference)
            if reference > 0 and isinstance(gate, PathGate) and holds(reference):
                reached = gate.reached(holds)
                if not any(map(gate.is_goal, reached)):
                    yield [reference, *reached]

    def cut(self, number: int, places: Sequence[int]) -> Fact:
        """Return the fact that, if this path gate holds, an exit of the places is open.

        An *exit* is a place outside them that is the start or comes after one of them. The
        ``places`` have to include no goal, as in a cut from ``cuts_against``. So a path has a first
        place outside them, which is an exit and is open. A fact is a pair: the reason from which
        the checker makes the clause, and the clause.
        """
        path = self.conditions.gate(number)
        assert isinstance(path, PathGate)
        exits = {0}
        for place in places:
            exits.update(path.after(place))
        exits = exits.difference(places)
        some_exit_is_open = sorted({self.literal(path.needs(place)) for place in exits})
        return ("cut", number, tuple(places)), [-self.literal(number), *some_exit_is_open]


def _leading_to_goal(path: PathGate, places: list[int]) -> set[int]:
    """Return those of the ``places`` from which zero or more steps lead to a goal.

    Whether states are open is ignored. Every place after one of the ``places`` has to be among
    them. The search goes backward from the goals.
    """
    before: dict[int, list[int]] = {place: [] for place in places}
    for place in places:
        for other in path.after(place):
            before[other].append(place)
    queue = list(filter(path.is_goal, places))
    found = set(queue)
    for place in queue:
        new = set(before[place]) - found
        queue += new
        found |= new
    return found
