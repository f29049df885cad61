"""Written conditions in the words of the theorem.

Each entry of written.py is printed as it was written. One with parts becomes a tree, in which the parts
are indented below it. A part that is long and used several times, or that lies too deep, is printed as
"condition 7 holds", and is stated further down. So the text is never much longer than the file.

A *block* is a list of lines, each with the blanks that indent it within the block. `orders` has, for
the name of each order that is bound around an entry, its length, or None if that is not fixed.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ..printing import listed
from .set_words import SetWords, counted
from .written import (
    Binder,
    Comparison,
    Connective,
    ExchangePath,
    Operation,
    Path,
    Property,
    Quantifier,
    RankAtLeast,
    SerialExchange,
    Slice,
    Sum,
    Term,
    WrittenConditions,
)

Orders = Mapping[str, int | None]
Block = list[str]

#: A tree is cut at this depth, so that its lines keep room for their words.
_MAX_DEPTH = 8
#: A part with more entries in its tree than this is printed only once.
_MAX_REPEATED_SIZE = 12
#: Up to so many parts without parts of their own are joined by "and" or "or", and need no heading.
_MAX_JOINED = 4
_NOUNS = {"basis": "a basis of", "circuit": "a circuit of"}
_HEADINGS = {
    "all of": "all of these hold:",
    "any of": "at least one of these holds:",
    "none of": "none of these holds:",
}


class Phrases:
    """The words for one entry by itself, without those for its parts."""

    def __init__(self, sets: SetWords, unknowns: Sequence[str], everything: int | None) -> None:
        """`unknowns` has the names of the matroids. An empty name is left out, and `everything` is printed as E."""
        self._sets = sets
        self._unknowns = unknowns
        self._everything = everything
        #: Whether an intersection was printed, so that the theorem can explain its sign.
        self.has_intersection = False

    def term(self, term: Term, orders: Orders) -> str:
        """Return a set. A union is written with +, and each operation inside another is in parentheses."""
        if isinstance(term, Slice):
            return _slice(term, orders.get(term.order))
        if isinstance(term, Operation):
            self.has_intersection |= term.sign == "&"
            left, right = (
                f"({self.term(side, orders)})"
                if isinstance(side, Operation)
                else self.term(side, orders)
                for side in (term.left, term.right)
            )
            return f"{left} {'+' if term.sign == '|' else term.sign} {right}"
        if isinstance(term, str):
            return term
        return "E" if term == self._everything else self._sets.one(term)

    def without_parts(
        self, written: WrittenConditions, position: int, orders: Orders
    ) -> str | None:
        """Return the entry at this position if it has no parts, or negates one that has none. Else return None."""
        entry = written[position]
        if isinstance(entry, (Property, RankAtLeast, Comparison)):
            return self._atom(entry, orders)
        if isinstance(entry, Connective) and entry.word in ("true", "false"):
            return entry.word
        if isinstance(entry, Connective) and entry.word == "not":
            negated = written[entry.parts[0]]
            if isinstance(negated, (Property, RankAtLeast, Comparison)):
                return self._atom(negated, orders, holds=False)
        return None

    def _atom(
        self, entry: Property | RankAtLeast | Comparison, orders: Orders, holds: bool = True
    ) -> str:
        """Return what an entry on ranks says or, unless `holds`, its negation."""
        if isinstance(entry, Comparison):
            text = f"{self._sum(entry.left, orders)} {entry.sign} {self._sum(entry.right, orders)}"
            return text if holds else f"not ({text})"
        name = self._unknowns[entry.k]
        subject = self.term(entry.X, orders)
        if isinstance(entry, RankAtLeast):
            bound = "at least" if holds else "below"
            return f"{subject} has rank {bound} {entry.j}" + (name and f" in {name}")
        verb = "is" if holds else "is not"
        if entry.word in ("simple", "connected"):
            return f"{name or 'the matroid'} {verb} {entry.word}"
        *words, preposition = _NOUNS.get(entry.word, f"{entry.word} in").split()
        return f"{subject} {verb} {' '.join(words)}" + (name and f" {preposition} {name}")

    def _sum(self, total: Sum, orders: Orders) -> str:
        """Return a sum of ranks, in which the matroids are named if there are several."""
        summands = []
        for factor, k, X in total.ranks:
            rank = "rank" if len(self._unknowns) == 1 else f"rank_{self._unknowns[k]}"
            times = "" if abs(factor) == 1 else f"{abs(factor)} * "
            summands.append((factor, f"{times}{rank}({self.term(X, orders)})"))
        if total.constant or not summands:
            summands.append((total.constant, str(abs(total.constant))))
        text = " ".join(f"{'-' if value < 0 else '+'} {words}" for value, words in summands)
        return text.removeprefix("+ ")

    def heading(self, written: WrittenConditions, position: int, orders: Orders) -> str:
        """Return the words in which the entry at this position binds its variable. Its one part follows them."""
        entry = written[position]
        if isinstance(entry, (ExchangePath, SerialExchange)):
            each = f"each set {entry.variable} on the way, the first and the last too,"
            return f"there is {self._exchanges(entry, orders)}, such that for {each}"
        assert isinstance(entry, Quantifier)
        thing = self._range(entry, orders)
        if entry.word.startswith("some"):
            return f"there is {'an' if entry.word.endswith('order') else 'a'} {thing} such that"
        inner = written[entry.parts[0]]
        there_is_follows = isinstance(inner, Quantifier) and inner.word.startswith("some")
        return f"for each {thing}" if there_is_follows else f"for each {thing},"

    def _range(self, entry: Quantifier, orders: Orders) -> str:
        """Return what the variable of a quantifier stands for, such as "subset X of {0, 1}"."""
        name = entry.variable
        domain = self.term(entry.domain, orders)
        if entry.word.endswith("subset"):
            size = "" if entry.size is None else f" with {counted(entry.size, 'element')}"
            return f"subset {name} of {domain}{size}"
        length = _length_of(entry)
        entries = f"{name}(1), {name}(2), ..." if length is None else _run(name, 0, length)
        return f"order {entries or name} of {domain}"

    def _exchanges(self, entry: ExchangePath | SerialExchange, orders: Orders) -> str:
        """Return where a path of exchanges leads, and what an exchange is."""
        steps = "exchanges"
        if isinstance(entry, ExchangePath):
            goal = self.term(entry.goal, orders)
            leaving = "the set"
            entering = self.term(entry.within, orders)
            if entry.steps is not None:
                steps = f"at most {counted(entry.steps, 'exchange')}"
        else:
            leaving = self.term(entry.leaving, orders)
            entering = self.term(entry.entering, orders)
            goal = f"a set with no element of {leaving}"
        return (
            f"a sequence of {steps} from {self.term(entry.start, orders)} to {goal}, each of which "
            f"replaces one element of {leaving} by a new one from {entering}"
        )


def _length_of(entry: Quantifier) -> int | None:
    """Return the number of elements of a quantifier's domain, or None if that depends on a variable."""
    return entry.domain.bit_count() if isinstance(entry.domain, int) else None


def orders_inside(entry: Binder, orders: Orders) -> Orders:
    """Return the `orders` for the part of this entry."""
    return {**orders, entry.variable: _length_of(entry) if isinstance(entry, Quantifier) else None}


def _run(name: str, start: int, stop: int) -> str:
    """Return the entries of an order from `start` to before `stop`. They are printed as counted from 1."""
    if stop - start > 3:
        return f"{name}({start + 1}), ..., {name}({stop})"
    return ", ".join(f"{name}({i + 1})" for i in range(start, stop))


def _slice(term: Slice, length: int | None) -> str:
    """Return a slice of an order that has this length, which may be unknown."""
    name, start, stop = term
    if length is not None:
        return "{" + _run(name, start, length if stop is None else min(stop, length)) + "}"
    places = f"i > {start}" if stop is None else f"{start} < i <= {stop}"
    return f"{{all {name}(i) with {places}}}"


class ConditionWords:
    """The lines in which the theorem states its conditions."""

    def __init__(self, written: WrittenConditions, phrases: Phrases, roots: list[int]) -> None:
        """`roots` has the positions of the entries that the theorem assumes or claims."""
        self._written = written
        self._phrases = phrases
        uses = Counter([*roots, *(part for entry in written for part in entry.parts)])
        #: The entries that are too long to be printed at each use.
        self._printed_once: set[int] = set()
        sizes: list[int] = []  # of the tree of each entry
        for position, entry in enumerate(written):
            size = 1 + sum(sizes[part] for part in set(entry.parts))
            if size > _MAX_REPEATED_SIZE and uses[position] > 1:
                self._printed_once.add(position)
                size = 1
            sizes.append(size)
        #: The number under which an entry is stated further down, and those entries in that order.
        self._numbers: dict[int, int] = {}
        self._numbered: list[int] = []

    def sentence(self, opening: str, position: int) -> Block:
        """Return the sentence that begins with these words, and goes on with the entry at this position."""
        *lines, last = self._after(opening, position, {}, 0)
        return [*lines, last + "."]

    def definitions(self) -> Iterator[str]:
        """Yield the lines that state each condition that the sentences have only named."""
        for position in self._numbered:  # the list grows meanwhile
            yield from self.sentence(f"Here {self._name(position)} if and only if", position)

    def _name(self, position: int) -> str:
        """Return the words that stand for an entry which is stated further down."""
        if position not in self._numbers:
            self._numbered.append(position)
            self._numbers[position] = len(self._numbered)
        free = ", ".join(self._written.free[position])
        return f"condition {self._numbers[position]} holds" + (free and f" for {free}")

    def _phrase(self, position: int, orders: Orders, depth: int) -> str | None:
        """Return the entry as a phrase that needs no tree, or None if it has none."""
        simple = self._phrases.without_parts(self._written, position, orders)
        if simple is not None:
            return simple
        if depth > _MAX_DEPTH or (depth > 0 and position in self._printed_once):
            return self._name(position)
        return None

    def _after(self, opening: str, position: int, orders: Orders, depth: int) -> Block:
        """Return the block of an entry after these words: on their line if it begins with a heading, and else below."""
        first, *rest = self._block(position, orders, depth)
        has_heading = all(line.startswith(" ") for line in rest)
        if not has_heading:
            return [opening, *_indented([first, *rest])]
        return [f"{opening} {first}", *rest]

    def _block(self, position: int, orders: Orders, depth: int) -> Block:
        """Return the lines of the entry at this position, which lies at this depth of its tree."""
        phrase = self._phrase(position, orders, depth)
        if phrase is not None:
            return [phrase]
        entry = self._written[position]
        if isinstance(entry, Binder):
            heading = self._phrases.heading(self._written, position, orders)
            return self._after(heading, entry.parts[0], orders_inside(entry, orders), depth + 1)
        if isinstance(entry, Path):
            return self._path(entry, orders, depth + 1)
        assert isinstance(entry, Connective)
        return self._connective(entry, orders, depth + 1)

    def _path(self, entry: Path, orders: Orders, depth: int) -> Block:
        """Return the lines of a path through listed states, whose conditions lie at this depth."""
        graph = entry.graph
        bound = "" if graph.steps is None else f" of at most {counted(graph.steps, 'step')}"
        lines = [f"a path{bound} leads from state 0 to a goal, and all its states are open, where"]
        for s, part in enumerate(entry.parts):
            goal = "is a goal, " if s in graph.goals else ""
            successors = listed(graph.successors[s], range(graph.count))
            state = f"state {s}, labelled {entry.labels[s]}, {goal}leads to the states {successors}"
            lines += _item(self._after(f"{state}, and is open if and only if", part, orders, depth))
        return lines

    def _connective(self, entry: Connective, orders: Orders, depth: int) -> Block:
        """Return the lines of a connective whose parts lie at this depth."""
        if entry.word == "not":
            return ["this is false:", *_indented(self._block(entry.parts[0], orders, depth))]
        if entry.word == "implies":
            premise = self._after("if", entry.parts[0], orders, depth)
            return [*premise, *self._after("then", entry.parts[1], orders, depth)]

        repeats = self._parts_with_repeats(entry)
        if entry.word in ("all of", "any of") and len(repeats) <= _MAX_JOINED:
            phrases = [self._phrase(part, orders, depth) for part in repeats]
            if all(phrases):
                joint = "and" if entry.word == "all of" else "or"
                return [*(f"{phrase}, {joint}" for phrase in phrases[:-1]), f"{phrases[-1]}"]
        lines = [_HEADINGS.get(entry.word, f"at least {entry.needed} of these hold:")]
        for part, count in repeats.items():
            if count > 1 and entry.word == "at least":
                lines += _item(self._after(f"counted {count} times:", part, orders, depth))
            else:
                lines += _item(self._block(part, orders, depth))
        return lines if repeats else [*lines, *_item(["(there are none)"])]

    def _parts_with_repeats(self, entry: Connective) -> Counter[int]:
        """Return how often the connective has each part, in their order.

        Where "all of" has a part that is "all of" again, that one's own parts take its place, and
        likewise for "any of". So a & b & c is one list. Repeats mean something only in "at least".
        """
        repeats: Counter[int] = Counter()
        opened = set()
        waiting = list(reversed(entry.parts))
        while waiting:
            part = waiting.pop()
            inner = self._written[part]
            is_alike = isinstance(inner, Connective) and inner.word == entry.word
            if not is_alike or entry.word not in ("all of", "any of") or part in self._printed_once:
                repeats[part] += 1
            elif part not in opened:
                opened.add(part)
                waiting += reversed(inner.parts)
        return repeats


def _indented(block: Block) -> Block:
    return [f"  {line}" for line in block]


def _item(block: Block) -> Block:
    """Return a block as an item of the list below a heading."""
    first, *rest = block
    return _indented([f"- {first}", *_indented(rest)])
