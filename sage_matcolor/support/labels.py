"""Users' labels: one order for them in every process, and the numbers 0..n-1 in that order.

A *label* is whatever the user calls an element or a color: any hashable. Labels need not be comparable,
and sets run through strings in another order in each process. So the package sorts them by a key of
its own, and its results do not depend on the process. The module also words labels for messages.

An edge of a graph has several *spellings*: ``(u, v)``, ``(v, u)``, ``{u, v}``, or with its edge label.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.sets.set import Set_object_enumerated

#: The collections whose order may differ from one process to the next.
UNORDERED = (set, frozenset, Set_object_enumerated)
#: The end of the message for a pair of vertices that does not say which edge is meant.
PARALLEL = (
    "names several parallel edges; use the elements of the matroid M, "
    "of which M.edge(e) tells the ends and the label"
)
_NUMBERS = frozenset({int, Integer, Rational})
#: The kinds of labels, in the order in which they are sorted.
_NUMBER, _STRING, _TUPLE, _SET, _WITH_REPR, _WITHOUT_REPR = range(6)


def label_key(label: Any) -> tuple[Any, ...]:
    """Return a key that sorts any labels, even if they cannot be compared, and owes nothing to hashes.

    The key starts with the kind of the label, so only labels of one kind are compared further.
    Labels of other types go by their ``repr``, or by their attributes if they have no ``repr`` of
    their own. Only if those agree too does the address decide, which may differ between processes.
    """
    if type(label) in _NUMBERS:
        return _NUMBER, label
    if isinstance(label, str):
        return _STRING, label
    if isinstance(label, tuple):
        return _TUPLE, [label_key(item) for item in label]
    if isinstance(label, UNORDERED):
        return _SET, sorted(label_key(item) for item in label)
    kind: Any = type(label)
    if kind.__repr__ is object.__repr__:  # which shows an address, new in each process
        fields = sorted(getattr(label, "__dict__", {}).items())
        return _WITHOUT_REPR, kind.__name__, repr(fields), id(label)
    return _WITH_REPR, repr(label), kind.__name__


def _atom_types(labels: Collection[Any]) -> set[type]:
    """Return the types of the labels, or of their entries if all labels are tuples."""
    types = set(map(type, labels))
    if types == {tuple}:
        return set(map(type, chain.from_iterable(labels)))
    return types


def are_numeric(labels: Collection[Any]) -> bool:
    """Return whether all labels are integers or fractions, or all are tuples of those."""
    return _atom_types(labels) <= _NUMBERS


def sorted_labels(labels: Iterable[Any]) -> list[Any]:
    """Return the labels in the order of ``label_key``.

    Python's own order is the same and much quicker if they are made only of numbers, or only of strings.
    """
    labels = list(labels)
    types = _atom_types(labels)
    if types <= _NUMBERS or types == {str}:
        return sorted(labels)
    return sorted(labels, key=label_key)


def is_plain(label: Any) -> bool:
    """Return whether a label is made of integers, fractions and strings alone."""
    if isinstance(label, (tuple, frozenset)):
        return all(map(is_plain, label))
    return type(label) in _NUMBERS or isinstance(label, str)


def brief(labels: Iterable[Any], most: int = 8) -> str:
    """Return the labels as a set for a message: the first ``most``, and their number if there are more."""
    shown = sorted_labels(labels)
    more = f", ... ({len(shown)} elements)" if len(shown) > most else ""
    return "{" + ", ".join(map(repr, shown[:most])) + more + "}"


def short_text(value: Any, most: int = 80) -> str:
    """Return the ``repr`` of a value for a message, cut off after ``most`` characters."""
    try:
        text = repr(Integer(value) if type(value) is int else value)
    except ValueError:  # Python refuses to print a number of thousands of digits
        return f"a {type(value).__name__} with a very long number"
    return text if len(text) <= most else f"{text[:most]}..."


def plain_text(label: Any) -> str:
    """Return the label's ``repr`` on one line, with sets in an order that every process shares."""
    if isinstance(label, UNORDERED):
        items = ", ".join(map(plain_text, sorted_labels(label)))
        return "{" + items + "}"
    if type(label) is tuple:
        items = ", ".join(map(plain_text, label))
        return f"({items},)" if len(label) == 1 else f"({items})"
    return "".join(c if c.isprintable() else " " for c in repr(label))


def set_text(labels: Iterable[Any]) -> str:
    """Return the set of all these labels, in their order, each as its ``plain_text``."""
    return "{" + ", ".join(map(plain_text, labels)) + "}"


def distinct_texts(labels: Iterable[Any]) -> list[str]:
    """Return the ``plain_text`` of each label. Labels that print alike get their positions added."""
    texts = [plain_text(label) for label in labels]
    counts = Counter(texts)
    return [text if counts[text] == 1 else f"{text} #{k}" for k, text in enumerate(texts)]


def counted(count: int, noun: str) -> str:
    """Return the number with its noun, as in "1 color" or "3 colors"."""
    ending = "" if count == 1 else "s"
    return f"{short_text(int(count))} {noun}{ending}"


def listed(phrases: Sequence[str]) -> str:
    """Return the phrases as a sentence lists them: "a, b and c"."""
    if len(phrases) <= 1:
        return "".join(phrases)
    return ", ".join(phrases[:-1]) + " and " + phrases[-1]


def at_least(colors: int) -> str:
    """Return a lower bound in words, as in "at least 3 colors are needed"."""
    verb = "is" if colors == 1 else "are"
    return f"at least {counted(colors, 'color')} {verb} needed"


class GroundSet:
    """The user's elements, numbered 0, 1, ... in the order given.

    ``aliases()`` returns a dict from other spellings to the elements, and is called only when a label
    is not found. There ``None`` stands for a spelling that fits several parallel edges.
    """

    def __init__(
        self, elements: Iterable[Hashable], aliases: Callable[[], Mapping[Any, Any]] = dict
    ) -> None:
        self.elements = tuple(elements)
        self._find_aliases = aliases

    def __getstate__(self) -> dict[str, Any]:
        """Return only the elements for a pickle, since the aliases would drag a matroid along."""
        return {"elements": self.elements}

    @cached_property
    def _aliases(self) -> Mapping[Any, Any]:
        """Return the other spellings. A ground set from a pickle has no way to find any."""
        return self._find_aliases() if hasattr(self, "_find_aliases") else {}

    def is_ambiguous(self, label: Any) -> bool:
        """Return whether the label names several parallel edges."""
        try:
            return label in self._aliases and self._aliases[label] is None
        except TypeError:  # unhashable, so no name of an edge
            return False

    def __len__(self) -> int:
        return len(self.elements)

    @cached_property
    def index(self) -> dict[Hashable, int]:
        """Return the number of each element, under exactly the spelling that ``elements`` has."""
        return {element: x for x, element in enumerate(self.elements)}

    def labels(self, numbers: Iterable[int]) -> list[Any]:
        """Return the elements with these numbers."""
        return list(map(self.elements.__getitem__, numbers))

    @cached_property
    def _pairs_are_edges(self) -> bool:
        """Return whether (v, u) may be read as (u, v), which it may not if any pair is here in both orders."""
        pairs = (e for e in self.elements if isinstance(e, tuple) and len(e) == 2)
        return not any(u != v and (v, u) in self.index for u, v in pairs)

    def find(self, label: Any) -> int | None:
        """Return the number of a label in any of its spellings, or ``None`` if it is no element.

        A list stands for a tuple, and a set for a frozenset.

        The label is looked for as it is, then among the aliases, and last as a pair with the same
        two ends.
        """
        try:
            if isinstance(label, list):
                label = tuple(label)
            elif isinstance(label, set):
                label = frozenset(label)
            if label in self.index:
                return self.index[label]
            element = self._aliases.get(label)
            if element is not None:
                return self.index.get(element)
            return self._find_by_ends(label)
        except TypeError:  # unhashable, so no element
            return None

    def _find_by_ends(self, label: Any) -> int | None:
        """Return the number of the pair that has the ends of this edge in either order, or ``None``.

        An edge is a set of two ends, or a tuple of two ends and perhaps an edge label, which is
        ignored. Nothing is found if some pair is an element in both orders, since the order then
        has a meaning.
        """
        if isinstance(label, tuple):
            is_edge = len(label) in (2, 3)  # the third entry is an edge label
        else:
            is_edge = isinstance(label, UNORDERED) and len(label) == 2
        if not is_edge or not self._pairs_are_edges:
            return None
        u, v, *_ = label
        return self.index.get((u, v), self.index.get((v, u)))

    def number(self, label: Any, where: str) -> int:
        """Return the number of a label in any spelling, or raise an error that says ``where`` it was."""
        x = self.find(label)
        if x is not None:
            return x
        if self.is_ambiguous(label):
            raise ValueError(f"{label!r} in {where} {PARALLEL}")
        raise ValueError(f"{label!r} in {where} is not in the ground set {brief(self.elements, 4)}")

    def keyed(self, mapping: Mapping[Any, Any], where: str) -> dict[int, Any]:
        """Return the user's dict, which is called ``where``, with the elements' numbers as its keys."""
        values: dict[int, Any] = {}
        for label, value in mapping.items():
            x = self.number(label, where)
            if x in values:
                raise ValueError(f"{where} names the element {self.elements[x]!r} twice")
            values[x] = value
        return values

    def matching(self, labels: Collection[Hashable]) -> dict[Hashable, Hashable] | None:
        """Return each element's spelling among ``labels``, or ``None`` unless they match one to one."""
        label_of = {self.find(label): label for label in labels}
        is_one_to_one = None not in label_of and len(label_of) == len(labels) == len(self)
        if not is_one_to_one:
            return None
        return {element: label_of[x] for x, element in enumerate(self.elements)}
