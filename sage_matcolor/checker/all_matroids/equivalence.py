"""Whether two tables of plain conditions say the same.

The clauses of a proof are about a table that the proof brings along, in which the prover has simplified
the statement. The checker expands the statement by itself (expansion.py), and gives each condition of
either table a *name*, which is a number. Its negative names the negation. Conditions with one name are
equivalent, in all matroids that meet the hypotheses. So the proof's table can take the place of the
checker's, if the assumption and the claim get the same names in both.

These are the only equivalences that are known here:

- The hypotheses on the rank and the girth make some conditions on ranks true or false.
- True and false parts can be taken out of a count.
- "Any" is "not all of the negations". In "all", neither order, repeats nor nesting matter.
- A path has no use for some states, nor for a bound that no shortest path can exceed.

A *reference* g stands for condition g of a table, and -g for its negation.
"""

from collections.abc import Iterable, Sequence

from .conditions import ConditionTable, Namer, StateGraph
from .expansion import KnownRanks


class Meanings:
    """The names of conditions on unknown matroids of which these things are `known`."""

    def __init__(self, known: Sequence[KnownRanks]) -> None:
        self._known = known
        self._namer = Namer()
        self.true = self._namer.name("true")
        #: For the name of a condition "all of these hold", the names of those.
        self._conjuncts: dict[int, frozenset[int]] = {}

    def names(self, table: ConditionTable, references: Sequence[int]) -> list[int]:
        """Return the name of each of these references to the table.

        Parts come earlier in the table. So one pass downwards finds the conditions that need a name,
        and one pass upwards names them.
        """
        needed = set(map(abs, references))
        demands: dict[int, list[int] | None] = {}  # of the needed references, by `_demands`
        for g in reversed(table):
            if g in needed:
                demands[g] = _demands(table, g)
                demands[-g] = _demands(table, -g)
                needed.update(map(abs, demands[g] or demands[-g] or table[g].parts))

        names: dict[int, int] = {}
        for g in sorted(needed):
            kind, j, k, X, parts, path = table[g]
            if (for_itself := demands[g]) is not None:
                names[g] = self._all(names[part] for part in for_itself)
            elif (for_negation := demands[-g]) is not None:
                names[g] = -self._all(names[part] for part in for_negation)
            elif kind == "at least":
                names[g] = self._at_least(j, [names[part] for part in parts])
            elif kind == "path":
                names[g] = self._path(path, [names[part] for part in parts])
            else:
                names[g] = self._rank_at_least(k, X, j)
            names[-g] = -names[g]
        return [names[g] for g in references]

    def _rank_at_least(self, k: int, X: int, j: int) -> int:
        least, most = self._known[k].bounds(X)
        if j <= least:
            return self.true
        if j > most:
            return -self.true
        return self._namer.name("rank", k, X, j)

    def _at_least(self, j: int, parts: list[int]) -> int:
        """Return the name of "at least j of the conditions with these names hold"."""
        needed = j - parts.count(self.true)
        undecided = sorted(part for part in parts if abs(part) != self.true)
        if needed <= 0:
            return self.true
        if needed > len(undecided):
            return -self.true
        if needed == len(undecided):
            return self._all(undecided)
        if needed == 1:
            return -self._all(-part for part in undecided)
        return self._namer.name("at least", needed, tuple(undecided))

    def _all(self, parts: Iterable[int]) -> int:
        """Return the name of "all the conditions with these names hold"."""
        conjuncts: set[int] = set()
        for part in set(parts) - {self.true}:
            conjuncts |= self._conjuncts.get(part, {part})
        if -self.true in conjuncts:
            return -self.true
        if len(conjuncts) <= 1:
            return max(conjuncts, default=self.true)
        frozen = frozenset(conjuncts)
        name = self._namer.name("all", frozen)
        self._conjuncts[name] = frozen
        return name

    def _path(self, graph: StateGraph, parts: list[int]) -> int:
        """Return the name of a path condition whose states are open under the conditions with these names.

        If a walk gets to a goal, a shortest one does. It repeats no state, so it has fewer steps than
        there are states that it may use.
        """
        arcs = _arcs_of_shortest_walks(graph, [part != -self.true for part in parts])
        if not arcs:
            return -self.true
        states = sorted(arcs)  # the start is among them, and stays the first
        number_of = {s: i for i, s in enumerate(states)}
        is_bounded = graph.steps is not None and graph.steps < len(states) - 1
        smaller = StateGraph(
            through=[parts[s] for s in states],
            after=[[number_of[t] for t in arcs[s]] for s in states],
            goals=[number_of[s] for s in states if s in graph.goals],
            steps=graph.steps if is_bounded else None,
        )
        return self._namer.of_path(smaller, smaller.through)


def _direct_demands(table: ConditionTable, g: int) -> list[int] | None:
    """Return some references if g says that all of them hold, and else None.

    That is so for "all of the parts", and for the negation of "at least one of the parts".
    """
    kind, j, _, _, parts, _ = table[abs(g)]
    if kind == "at least" and g > 0 and j == len(parts):
        return list(parts)
    if kind == "at least" and g < 0 and j == 1:
        return [-part for part in parts]
    return None


def _demands(table: ConditionTable, g: int) -> list[int] | None:
    """Return the `_direct_demands` of g, with each that has such demands replaced by its own, and so on.

    So the links of a long chain of "and" need no names, which would take quadratic time and space.
    """
    waiting = _direct_demands(table, g)
    if waiting is None:
        return None
    found = []
    seen = set()
    while waiting:
        part = waiting.pop()
        if part not in seen:
            seen.add(part)
            inner = _direct_demands(table, part)
            if inner is None:
                found.append(part)
            else:
                waiting += inner
    return found


def _arcs_of_shortest_walks(graph: StateGraph, may_be_open: list[bool]) -> dict[int, list[int]]:
    """Return the states that a walk may need on its way to a first goal, each with its successors among them.

    Such a walk has only states that may be open. It goes on neither from a goal, nor from a state that
    it cannot reach with a step to spare. And each of its states leads to a goal.
    """
    if not may_be_open[0]:
        return {}
    queue = [0]
    distance = {0: 0}
    arcs: dict[int, list[int]] = {}
    predecessors: dict[int, list[int]] = {0: []}
    for s in queue:  # breadth first
        is_last = s in graph.goals or distance[s] == graph.steps
        arcs[s] = [] if is_last else [t for t in graph.successors[s] if may_be_open[t]]
        for t in arcs[s]:
            predecessors.setdefault(t, []).append(s)
            if t not in distance:
                distance[t] = distance[s] + 1
                queue.append(t)

    leads_to_goal = graph.goals & arcs.keys()
    waiting = list(leads_to_goal)
    while waiting:
        new = set(predecessors[waiting.pop()]) - leads_to_goal
        leads_to_goal |= new
        waiting += new
    return {s: [t for t in arcs[s] if t in leads_to_goal] for s in leads_to_goal}
