"""What written conditions mean: each is expanded, by its definition, into plain conditions.

written.py has the *entries* that the author wrote. conditions.py has the *plain* conditions, which only
say that a set has at least some rank, that at least so many parts hold, or that a walk gets to a goal.
A *reference* g stands for plain condition g, and -g for its negation.

An entry may have free variables. `values` maps the name of each to a set, or to an order, which is a
tuple of elements. A set of elements is the number whose bits they are, as basics.py explains.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import permutations
from typing import Any, NamedTuple

from ..basics import members, require, subsets
from .conditions import ConditionTable, StatedCondition, StateGraph
from .written import (
    Comparison,
    Connective,
    Entry,
    ExchangePath,
    Operation,
    Path,
    Property,
    Quantifier,
    Rank,
    RankAtLeast,
    SerialExchange,
    Slice,
    Sum,
    Term,
    WrittenConditions,
)

#: The most parts, arcs and cases of quantifiers, so that a short file cannot keep the checker busy for ever.
MAX_EXPANDED = 10_000_000

Values = Mapping[str, Any]


class KnownRanks(NamedTuple):
    """What the hypotheses on one unknown matroid with n elements say at once about its ranks."""

    n: int
    #: The rank of the matroid, or None if it may have any.
    rank: int | None
    girth: int

    def bounds(self, X: int) -> tuple[int, int]:
        """Return a lower and an upper bound on the rank of X. Each set below the girth is independent."""
        size = X.bit_count()
        if self.rank is not None and size == self.n:
            return self.rank, self.rank
        return min(size, self.girth - 1), min(size, self.rank or size)


def set_of(term: Term, values: Values) -> int:
    """Return the set that a term stands for. An order in the place of a set raises an error, and so does the converse."""
    if isinstance(term, Slice):
        return sum(1 << x for x in values[term.order][term.start : term.stop])
    if isinstance(term, Operation):
        S, T = set_of(term.left, values), set_of(term.right, values)
        return {"|": S | T, "&": S & T, "-": S & ~T}[term.sign]
    return int(values[term]) if isinstance(term, str) else term


class Expansion:
    """A table of plain conditions, with a reference for each written one that has no free variable."""

    def __init__(self, written: WrittenConditions, n: int, known: Sequence[KnownRanks]) -> None:
        """Expand the entries. `known` has an item for each unknown matroid.

        Those without free variables are expanded in their order, so that deep nesting needs no deep
        recursion.
        """
        self.table = ConditionTable([], n, len(known))
        self._written = written
        self._everything = (1 << n) - 1
        self._known = known
        self._work = 0
        #: The reference of each plain condition, so that the table has it only once.
        self._of_plain: dict[StatedCondition, int] = {}
        #: The reference for the position of an entry, followed by the values of its free variables.
        self._of_entry: dict[tuple[Any, ...], int] = {}
        for position, free in enumerate(written.free):
            if not free:
                self.reference(position, {})

    def reference(self, position: int, values: Values) -> int:
        """Return the reference that says what the entry at this position says, for these values."""
        self._count(1)
        key = (position, *[values[name] for name in self._written.free[position]])
        if key not in self._of_entry:
            self._of_entry[key] = self._expanded(self._written[position], values)
        return self._of_entry[key]

    def _count(self, work: int) -> None:
        self._work += work
        require(self._work <= MAX_EXPANDED, "the written conditions are too large to expand")

    def _expanded(self, entry: Entry, values: Values) -> int:
        if isinstance(entry, Property):
            return self._property(entry.word, entry.k, set_of(entry.X, values))
        if isinstance(entry, RankAtLeast):
            return self._rank_at_least(entry.k, set_of(entry.X, values), entry.j)
        if isinstance(entry, Comparison):
            return self._comparison(entry, values)
        if isinstance(entry, Quantifier):
            return self._quantifier(entry, values)
        if isinstance(entry, (ExchangePath, SerialExchange)):
            return self._exchanges(entry, values)
        parts = [self.reference(part, values) for part in entry.parts]
        if isinstance(entry, Path):
            graph = entry.graph
            return self._path(StateGraph(parts, graph.successors, graph.goals, graph.steps))
        return self._connective(entry, parts)

    # The plain conditions

    def _plain(self, condition: StatedCondition) -> int:
        self._count(1 + len(condition.parts))
        if condition not in self._of_plain:
            g = len(self.table) + 1
            self.table[g] = condition
            self._of_plain[condition] = g
        return self._of_plain[condition]

    def _rank_at_least(self, k: int, X: int, j: int) -> int:
        kind = "independent" if j == X.bit_count() else "rank"
        return self._plain(StatedCondition(kind, j, k, X))

    def _independent(self, k: int, X: int) -> int:
        return self._rank_at_least(k, X, X.bit_count())

    def _at_least(self, j: int, parts: Sequence[int]) -> int:
        return self._plain(StatedCondition("at least", j, parts=tuple(parts)))

    def _all(self, parts: Sequence[int]) -> int:
        return self._at_least(len(parts), parts)

    def _any(self, parts: Sequence[int]) -> int:
        """Return the reference for "some part holds", which is false if there is no part."""
        return self._at_least(1, parts)

    def _path(self, graph: StateGraph) -> int:
        self._count(sum(map(len, graph.successors)))
        return self._plain(StatedCondition("path", parts=tuple(graph.through), path=graph))

    # Connectives and quantifiers

    def _connective(self, entry: Connective, parts: list[int]) -> int:
        """Return the reference for a connective, given those for its parts. "True" and "false" have none."""
        if entry.word in ("all of", "true"):
            return self._all(parts)
        if entry.word in ("any of", "false"):
            return self._any(parts)
        if entry.word in ("none of", "not"):
            return -self._any(parts)
        if entry.word == "implies":
            premise, conclusion = parts
            return self._any([-premise, conclusion])
        return self._at_least(entry.needed, parts)

    def _quantifier(self, entry: Quantifier, values: Values) -> int:
        """Return the reference for "all" or "any" of the cases, of which there is one for each value of the variable."""
        domain = set_of(entry.domain, values)
        choices: Iterable[object]
        if entry.word.endswith("order"):
            choices = permutations(members(domain))
        else:
            sizes = [s for s in range(domain.bit_count() + 1) if entry.size in (None, s)]
            choices = (S for size in sizes for S in subsets(domain, size))
        (part,) = entry.parts
        cases = [self.reference(part, {**values, entry.variable: choice}) for choice in choices]
        return self._all(cases) if entry.word.startswith("each") else self._any(cases)

    # Matroids

    def _property(self, word: str, k: int, X: int) -> int:
        """Return the reference for "X has this property in unknown k", by the definition of the property."""
        inside = [1 << x for x in members(X)]
        outside = [1 << x for x in members(self._everything & ~X)]
        rank = self._known[k].rank
        if word == "independent":
            return self._independent(k, X)
        if word == "dependent":
            return -self._independent(k, X)
        if word == "basis" and rank is not None:
            return self._independent(k, X) if len(inside) == rank else self._any([])
        if word == "basis":
            is_maximal = [-self._independent(k, X | element) for element in outside]
            return self._all([self._independent(k, X), *is_maximal])
        if word == "circuit":
            is_minimal = [self._independent(k, X & ~element) for element in inside]
            return self._all([-self._independent(k, X), *is_minimal])
        if word == "closed":
            return self._all([self._ranks_exceed(k, [X | element], X) for element in outside])
        if word == "simple":
            return self._all([self._independent(k, pair) for pair in subsets(X, 2)])
        # It is connected if no proper nonempty set S has rank(S) + rank(E - S) = rank(E). By
        # submodularity the left side is never less. The odd numbers are the sets S that hold 0.
        return self._all([self._ranks_exceed(k, [S, X & ~S], X) for S in range(1, X, 2)])

    def _ranks_exceed(self, k: int, sets: list[int], X: int) -> int:
        """Return the reference for "the ranks of these sets add up to more than that of X", in unknown k."""
        left = Sum([Rank(1, k, S) for S in sets], 0)
        return self._exceeds(left, Sum([Rank(1, k, X)], 0), 1, {})

    def _comparison(self, entry: Comparison, values: Values) -> int:
        """Return the reference for a comparison. Both sums are whole numbers, so "more" is "at least 1 more"."""
        left, sign, right, _ = entry
        if sign in (">=", ">"):
            return self._exceeds(left, right, 1 if sign == ">" else 0, values)
        if sign in ("<=", "<"):
            return self._exceeds(right, left, 1 if sign == "<" else 0, values)
        both_ways = [self._exceeds(left, right, 0, values), self._exceeds(right, left, 0, values)]
        return self._all(both_ways) if sign == "=" else -self._all(both_ways)

    def _exceeds(self, larger: Sum, smaller: Sum, margin: int, values: Values) -> int:
        """Return the reference for "`larger` - `smaller` is at least `margin`".

        If a rank r lies between the bounds `least` and `most`, take the conditions "r >= j" for
        `least` < j <= `most`. Then r is `least` plus the number of those that hold, and -r is -`most`
        plus the number of those that fail. So the difference is a number, `lowest`, plus the number
        of the true conditions in one list with repeats.
        """
        factors: Counter[tuple[int, int]] = Counter()  # of the rank of each pair (k, X)
        for side, sign in (larger, 1), (smaller, -1):
            for factor, k, X in side.ranks:
                factors[k, set_of(X, values)] += sign * factor
        lowest = larger.constant - smaller.constant
        parts: list[int] = []
        for (k, X), factor in factors.items():
            least, most = self._known[k].bounds(X)
            lowest += factor * (least if factor > 0 else most)
            for j in range(least + 1, most + 1):
                self._count(abs(factor))
                reaches = self._rank_at_least(k, X, j)
                parts += [reaches if factor > 0 else -reaches] * abs(factor)
        return self._at_least(margin - lowest, parts)

    # Exchanges

    def _exchanges(self, entry: ExchangePath | SerialExchange, values: Values) -> int:
        """Return the reference for a path condition whose states are the sets that the exchanges reach."""
        start = set_of(entry.start, values)
        if isinstance(entry, ExchangePath):
            goal = set_of(entry.goal, values)
            rule = _ExchangeRule(self._everything, set_of(entry.within, values), goal.__eq__)
            steps = entry.steps
        else:
            leaving = set_of(entry.leaving, values)
            rule = _ExchangeRule(leaving, set_of(entry.entering, values), lambda S: not S & leaving)
            steps = None

        # Breadth first, so `distance` has the fewest exchanges that lead to each set.
        states = [start]
        number_of = {start: 0}
        distance = {start: 0}
        successors = []
        for S in states:
            is_last = rule.is_goal(S) or distance[S] == steps  # no path has to go on from here
            following = [] if is_last else list(rule.after(S))
            self._count(len(following))
            for T in following:
                if T not in number_of:
                    number_of[T] = len(states)
                    distance[T] = distance[S] + 1
                    states.append(T)
            successors.append([number_of[T] for T in following])

        (part,) = entry.parts
        through = [self.reference(part, {**values, entry.variable: S}) for S in states]
        goals = [number_of[S] for S in states if rule.is_goal(S)]
        return self._path(StateGraph(through, successors, goals, steps))


class _ExchangeRule(NamedTuple):
    """The elements that may leave a set, those that may enter it, and the test of a set at which a path may end."""

    leaving: int
    entering: int
    is_goal: Callable[[int], bool]

    def after(self, S: int) -> Iterator[int]:
        """Yield the sets that one exchange makes of S."""
        for x in members(S & self.leaving):
            for y in members(self.entering & ~S):
                yield (S & ~(1 << x)) | (1 << y)
