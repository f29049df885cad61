"""Sets and families of sets in the words of the theorem, in a short form where that says the same.

A set is the number whose bits are its elements, as basics.py explains. The labels have passed through
`printed` in printing.py, so none of them is "..." or has a "*" for an entry.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from math import prod

from ..basics import members

#: A run of whole numbers is cut short from this length on.
_LONG_RUN = 7
#: Patterns are used only among so many labels or more. Fewer are easier to read in full.
_MANY_LABELS = 9
_WHOLE_NUMBER = re.compile("0|[1-9][0-9]*")
_TUPLE_OF_NUMBERS = re.compile(r"\([0-9]+(, [0-9]+)+\)")


class SetWords:
    """Prints sets of the things that have these labels, such as the elements or the cells.

    A long run of whole numbers is printed as {3, ..., 9}. If all labels are tuples of numbers, a set
    may have a *pattern*: {(0, *)} is the set of all the pairs among the labels that begin with 0. And
    all the labels together may be a product, such as {0, 1} x {0, 1, 2}.
    """

    def __init__(self, labels: Sequence[str], has_patterns: bool = True) -> None:
        self.labels = labels
        #: The first pattern that was printed, so that the theorem can explain it.
        self.pattern_in_use: str | None = None
        #: The entries of each label, if patterns are used.
        self._tuples: list[list[str]] = []
        has_patterns = has_patterns and len(labels) >= _MANY_LABELS
        if has_patterns and all(map(_TUPLE_OF_NUMBERS.fullmatch, labels)):
            tuples = [label[1:-1].split(", ") for label in labels]
            if len(set(map(len, tuples))) == 1:
                self._tuples = tuples

    def everything(self) -> str:
        """Return the set of all the labels."""
        factors = [list(dict.fromkeys(column)) for column in zip(*self._tuples, strict=True)]
        if factors and prod(map(len, factors)) == len(self.labels):
            return " x ".join(map(_in_braces, factors))
        return _in_braces(self.labels)

    def _listing(self, S: int) -> str:
        return _in_braces([self.labels[x] for x in members(S)])

    def one(self, S: int) -> str:
        """Return the set in braces, by its pattern if it has one."""
        if not self._tuples or S.bit_count() < 2:
            return self._listing(S)
        columns = zip(*[self._tuples[x] for x in members(S)], strict=True)
        pattern = [column[0] if len(set(column)) == 1 else "*" for column in columns]
        matching = [x for x, entries in enumerate(self._tuples) if _matches(entries, pattern)]
        if matching != members(S):
            return self._listing(S)
        text = "{(" + ", ".join(pattern) + ")}"
        self.pattern_in_use = self.pattern_in_use or text
        return text

    def several(self, sets: Iterable[int]) -> str:
        """Return these sets with commas between them, or "none"."""
        return ", ".join(map(self.one, sorted(sets, key=members))) or "none"

    def bounds(self, circuits: Collection[int]) -> str:
        """Return a phrase such as "at most 1 element of each of {0, 1, 2}, {3, 4}", for a matroid's circuits.

        They have to be all circuits of a matroid up to some size. The phrase says that a set has at
        most |C| - 1 elements of the closure of each circuit C. An independent set does, since the
        closure has that rank, and a set that holds C does not. For a partition matroid, these closures
        are its parts.
        """
        closures: dict[int, list[int]] = {}  # by their rank
        for C in sorted(circuits):
            of_this_rank = closures.setdefault(C.bit_count() - 1, [])
            if not any(C & F == C for F in of_this_rank):
                of_this_rank.append(_closure(C, circuits))
        phrases = []
        for rank, flats in sorted(closures.items()):
            each = "" if len(flats) == 1 else "each of "
            phrases.append(f"at most {counted(rank, 'element')} of {each}{self.several(flats)}")
        return "; and ".join(phrases)


def _in_braces(labels: Sequence[str]) -> str:
    """Return the set of these labels, with "..." for the middle of a long run of whole numbers."""
    if len(labels) >= _LONG_RUN and _WHOLE_NUMBER.fullmatch(labels[0]):
        run = range(int(labels[0]), int(labels[0]) + len(labels))
        if list(labels) == list(map(str, run)):
            labels = [labels[0], "...", labels[-1]]
    return "{" + ", ".join(labels) + "}"


def _matches(entries: list[str], pattern: list[str]) -> bool:
    return all(wanted in ("*", entry) for entry, wanted in zip(entries, pattern, strict=True))


def _closure(C: int, circuits: Collection[int]) -> int:
    """Return the closure of the circuit C, given all circuits that are no larger.

    C less one element spans as much as C. It spans a further element just if that makes a circuit with
    some of its elements, and such a circuit is no larger than C.
    """
    spanning = C ^ (1 << members(C)[0])
    closure = C
    for other in circuits:
        if (other & ~spanning).bit_count() == 1:
            closure |= other
    return closure


def counted(count: int, noun: str) -> str:
    """Return the number with its noun, as in "1 color" or "3 colors"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
