"""Conditions as the author wrote them: reading them from statement.json.

The file has a list of *entries*. Each is one condition, and names its *parts* by their positions in
the list, which have to be earlier. Here each entry becomes one of the classes below, and nothing is
simplified. written_words.py prints them, and expansion.py says what they mean.

A condition may speak of a *term*: a set that is built from lists of elements and from *variables*.
A quantifier or a path of exchanges *binds* a variable, and its part may use it. The value of a
variable is a set or an *order*, which is a tuple of elements.

A set of elements is the number whose bits they are, as basics.py explains. A value of the type `Any`
comes from the file, and has not been examined yet. `require`, and the readers `number`, `index`,
`as_set` and `text`, reject the proof unless it has the form that they ask for. So does any error that
Python raises for an entry of the wrong shape.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..basics import MAX_NUMBER, index, number, require, require_at_most
from ..printing import printed
from ..values import as_set, text
from .conditions import StateGraph

#: A letter and perhaps digits. The theorem itself uses E, G, M and N.
VARIABLE_NAME = re.compile("[A-DFH-LO-Za-z][0-9]*")
PROPERTIES_OF_SETS = "independent", "dependent", "basis", "circuit", "closed"
PROPERTIES_OF_MATROIDS = "simple", "connected"
CONNECTIVES = "all of", "any of", "none of"
QUANTIFIERS = "each subset", "some subset", "each order", "some order"
SIGNS = "<", "<=", "=", "!=", ">=", ">"


class Operation(NamedTuple):
    """The union ("|"), the intersection ("&") or the difference ("-") of two terms."""

    sign: str
    left: "Term"
    right: "Term"


class Slice(NamedTuple):
    """The set of the entries of an order, from the position `start` to just before `stop`.

    Positions count from 0. A `stop` that is None stands for the end of the order.
    """

    order: str
    start: int
    stop: int | None


#: A number is a set of elements, and a string is the name of a variable.
Term = int | str | Operation | Slice


class Property(NamedTuple):
    """The set X has this property in the unknown matroid k. For "simple" and "connected", X is the ground set."""

    word: str
    k: int
    X: Term
    parts: Sequence[int] = ()


class RankAtLeast(NamedTuple):
    """The set X has rank at least j in the unknown matroid k."""

    k: int
    X: Term
    j: int
    parts: Sequence[int] = ()


class Rank(NamedTuple):
    """The number `factor` · rank(X), in the unknown matroid k."""

    factor: int
    k: int
    X: Term


class Sum(NamedTuple):
    """A sum of multiples of ranks, and of a whole number."""

    ranks: Sequence[Rank]
    constant: int


class Comparison(NamedTuple):
    """Two sums are related by one of the `SIGNS`."""

    left: Sum
    sign: str
    right: Sum
    parts: Sequence[int] = ()


class Connective(NamedTuple):
    """The parts are joined by this word.

    It is one of the `CONNECTIVES` with some parts, or "true" or "false" with no part, "not" with one, "implies" with
    two, or "at least", for which `needed` parts have to hold, counted with repeats.
    """

    word: str
    parts: Sequence[int]
    needed: int = 0


class Quantifier(NamedTuple):
    """The one part holds for each, or for some, subset or order of the `domain`, as the value of the variable.

    `word` is one of the `QUANTIFIERS`. Unless `size` is None, only the subsets of that size count.
    """

    word: str
    variable: str
    domain: Term
    size: int | None
    parts: Sequence[int]


class ExchangePath(NamedTuple):
    """A sequence of sets leads from `start` to `goal`, and the one part holds for each, as the value of the variable.

    Each set comes from the one before by taking out an element, and putting in another that lies in
    `within`. Unless `steps` is None, that is done at most so many times.
    """

    variable: str
    start: Term
    goal: Term
    within: Term
    steps: int | None
    parts: Sequence[int]


class SerialExchange(NamedTuple):
    """A sequence of sets leads from `start` to a set that misses `leaving`, and the one part holds for each.

    Each set comes from the one before by taking out an element of `leaving`, and putting in another
    that lies in `entering`. The variable stands for a set of the sequence.
    """

    variable: str
    start: Term
    leaving: Term
    entering: Term
    parts: Sequence[int]


class Path(NamedTuple):
    """A walk in this graph gets to a goal, and part s holds for each state s on it. The labels are only printed."""

    graph: StateGraph
    labels: Sequence[str]
    parts: Sequence[int]


Binder = Quantifier | ExchangePath | SerialExchange
Entry = Property | RankAtLeast | Comparison | Connective | Path | Binder


class WrittenConditions(list[Entry]):
    """The entries of a statement on n elements with so many unknown matroids, in the order of the file."""

    def __init__(self, data: Any, n: int, unknown_count: int) -> None:
        self._n = n
        self._unknown_count = unknown_count
        #: For each entry, the names of the variables that it uses and does not bind, in sorted order.
        self.free: list[tuple[str, ...]] = []
        for kind, *rest in data:
            entry = self._entry(kind, rest)
            self.free.append(self._free_variables(entry))
            self.append(entry)

    def closed(self, position: Any) -> int:
        """Return the position of an entry that the statement assumes or claims. It may have no free variable."""
        require_at_most(len(self.free[index(position, len(self))]), 0)
        return int(position)

    def _entry(self, kind: Any, rest: list[Any]) -> Entry:
        """Return the entry that begins with the word `kind`. doc/proof-format.md lists what follows each word."""
        if kind in PROPERTIES_OF_SETS:
            k, X = rest
            return Property(kind, self._unknown(k), self._term(X))
        if kind in PROPERTIES_OF_MATROIDS:
            (k,) = rest
            return Property(kind, self._unknown(k), (1 << self._n) - 1)
        if kind == "rank":
            k, X, j = rest
            return RankAtLeast(self._unknown(k), self._term(X), number(j, 0))
        if kind == "compare":
            left, sign, right = rest
            return Comparison(self._sum(left), SIGNS[SIGNS.index(sign)], self._sum(right))
        *details, positions = rest
        parts = [index(position, len(self)) for position in positions]
        if kind == "path":
            labels, successors, goals, steps = details
            graph = StateGraph(parts, successors, goals, steps)
            return Path(graph, [printed(text(labels[s])) for s in range(len(parts))], parts)
        if kind in (*QUANTIFIERS, "exchange path", "serial exchange"):
            (part,) = parts
            return self._binder(kind, details, part)
        if kind == "at least":
            (needed,) = details
            return Connective(kind, parts, number(needed, -MAX_NUMBER))
        part_counts = {"true": 0, "false": 0, "not": 1, "implies": 2}
        is_known = (kind in CONNECTIVES and parts) or part_counts.get(kind) == len(parts)
        require(is_known and not details, "a written condition is of no known form")
        return Connective(kind, parts)

    def _binder(self, kind: str, details: list[Any], part: int) -> Binder:
        """Return an entry that binds a variable in its one part. The first detail is that variable."""
        name, *rest = details
        variable = _variable(name)
        if kind == "exchange path":
            *sets, steps = rest
            start, goal, within = map(self._term, sets)
            return ExchangePath(variable, start, goal, within, _number_or_none(steps), [part])
        if kind == "serial exchange":
            start, leaving, entering = map(self._term, rest)
            return SerialExchange(variable, start, leaving, entering, [part])
        if kind.endswith("order"):
            (domain,) = rest
            return Quantifier(kind, variable, self._term(domain), None, [part])
        domain, size = rest
        return Quantifier(kind, variable, self._term(domain), _number_or_none(size), [part])

    def _unknown(self, k: Any) -> int:
        return index(k, self._unknown_count)

    def _sum(self, data: Any) -> Sum:
        """Return the sum that is given as a list of triples [factor, k, X], and then a whole number."""
        triples, constant = data
        ranks = [
            Rank(number(factor, -MAX_NUMBER), self._unknown(k), self._term(X))
            for factor, k, X in triples
        ]
        return Sum(ranks, number(constant, -MAX_NUMBER))

    def _term(self, data: Any) -> Term:
        """Return the term that is given as a name, a list of elements, [sign, term, term] or ["slice", ...]."""
        if type(data) is str:
            return _variable(data)
        if data[:1] == ["slice"]:
            _, order, start, stop = data
            return Slice(_variable(order), number(start, 0), _number_or_none(stop))
        if data[:1] in (["|"], ["&"], ["-"]):
            sign, left, right = data
            return Operation(sign, self._term(left), self._term(right))
        return as_set(data, self._n)

    def _free_variables(self, entry: Entry) -> tuple[str, ...]:
        """Return the free variables of an entry whose parts are read. It does not bind any in its own terms."""
        names = {name for part in entry.parts for name in self.free[part]}
        if isinstance(entry, Binder):
            names.discard(entry.variable)
        for term in _terms_of(entry):
            names |= _variables_in(term)
        return tuple(sorted(names))


def _variable(name: Any) -> str:
    """Return the name of a variable, which must not be able to pass for other words of the theorem."""
    require(VARIABLE_NAME.fullmatch(name), "a variable has a name that is not allowed")
    return str(name)


def _number_or_none(value: Any) -> int | None:
    return None if value is None else number(value, 0)


def _terms_of(entry: Entry) -> list[Term]:
    """Return the terms in the entry itself, without those in its parts."""
    if isinstance(entry, (Property, RankAtLeast)):
        return [entry.X]
    if isinstance(entry, Comparison):
        return [rank.X for rank in (*entry.left.ranks, *entry.right.ranks)]
    if isinstance(entry, Quantifier):
        return [entry.domain]
    if isinstance(entry, ExchangePath):
        return [entry.start, entry.goal, entry.within]
    if isinstance(entry, SerialExchange):
        return [entry.start, entry.leaving, entry.entering]
    return []


def _variables_in(term: Term) -> set[str]:
    """Return the names of the variables in a term."""
    if isinstance(term, Operation):
        return _variables_in(term.left) | _variables_in(term.right)
    if isinstance(term, Slice):
        return {term.order}
    return {term} if isinstance(term, str) else set()


class TableAsWritten:
    """The conditions of a statement of version 1, as entries that say the same.

    That version has only the plain conditions of conditions.py, which name their parts by
    *references*: g for condition g, counted from 1, and -g for its negation.
    """

    def __init__(self, table: Any) -> None:
        #: The entries, in the form that the file would have.
        self.entries: list[list[Any]] = []
        self._position: dict[int, int] = {}
        for g, (kind, first, second, *rest) in enumerate(table, 1):
            entry: list[Any]
            if kind == "at least":
                parts = list(map(self.position, second))
                word = {1: "any of", len(parts): "all of"}.get(first)
                entry = [word, parts] if word else [kind, first, parts]
                if not parts:
                    entry = ["false" if first > 0 else "true", []]
            elif kind == "path":
                entry = [kind, first, *rest, list(map(self.position, second))]
            else:
                entry = [kind, first, second, *rest]
            self._position[g] = len(self.entries)
            self.entries.append(entry)

    def position(self, g: int) -> int:
        """Return the position of the entry for a reference. A negation gets its entry when it is first needed."""
        if g not in self._position:
            self.entries.append(["not", [self._position[-g]]])
            self._position[g] = len(self.entries) - 1
        return self._position[g]
