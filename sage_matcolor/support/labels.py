"""Users' labels: one order for them in every process, and the numbers 0..n-1 in that order."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.sets.set import Set_object_enumerated

UNORDERED = (set, frozenset, Set_object_enumerated)
PARALLEL = (
    "names several parallel edges; use the elements of the matroid M, "
    "of which M.edge(e) tells the ends and the label"
)
_NUMBERS = frozenset({int, Integer, Rational})


def label_key(label: Any) -> tuple[Any, ...]:
    """A total order that owes nothing to hashes, even for labels that cannot be compared."""
    if type(label) in _NUMBERS:
        return 0, label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple):
        return 2, [label_key(item) for item in label]
    if isinstance(label, UNORDERED):
        return 3, sorted(label_key(item) for item in label)
    kind: Any = type(label)
    if kind.__repr__ is object.__repr__:  # which shows an address, new in each process
        fields = sorted(getattr(label, "__dict__", {}).items())
        return 5, kind.__name__, repr(fields), id(label)
    return 4, repr(label), kind.__name__


def _atom_types(labels: Collection[Any]) -> set[type]:
    """The types of the labels; of their entries if all are tuples."""
    types = set(map(type, labels))
    return set(map(type, chain.from_iterable(labels))) if types == {tuple} else types


def are_numeric(labels: Collection[Any]) -> bool:
    return _atom_types(labels) <= _NUMBERS


def sorted_labels(labels: Iterable[Any]) -> list[Any]:
    labels = list(labels)
    types = _atom_types(labels)
    if types <= _NUMBERS or types == {str}:
        return sorted(labels)
    return sorted(labels, key=label_key)


def is_plain(label: Any) -> bool:
    """Whether a label is made of integers, fractions and strings alone."""
    if isinstance(label, (tuple, frozenset)):
        return all(map(is_plain, label))
    return type(label) in _NUMBERS or isinstance(label, str)


def brief(labels: Iterable[Any], most: int = 8) -> str:
    """A set of labels for a message."""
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
    """Its ``repr`` on one line, with sets in an order that every process shares."""
    if isinstance(label, UNORDERED):
        return "{" + ", ".join(map(plain_text, sorted_labels(label))) + "}"
    if type(label) is tuple:
        return "(" + ", ".join(map(plain_text, label)) + "," * (len(label) == 1) + ")"
    return "".join(c if c.isprintable() else " " for c in repr(label))


def counted(count: int, noun: str) -> str:
    return f"{short_text(int(count))} {noun}" + ("" if count == 1 else "s")


def listed(phrases: Sequence[str]) -> str:
    """As in a sentence: a, b and c."""
    return " and ".join([", ".join(phrases[:-1]), phrases[-1]] if len(phrases) > 1 else phrases)


def at_least(colors: int) -> str:
    return f"at least {counted(colors, 'color')} {'is' if colors == 1 else 'are'} needed"


class GroundSet:
    def __init__(
        self, elements: Iterable[Hashable], aliases: Callable[[], Mapping[Any, Any]] = dict
    ) -> None:
        """``elements`` are numbered in the order given. ``aliases()`` maps other names to them."""
        self.elements, self._find_aliases = tuple(elements), aliases

    def __getstate__(self) -> dict[str, Any]:
        return {"elements": self.elements}

    @cached_property
    def _aliases(self) -> Mapping[Any, Any]:
        return self.__dict__.get("_find_aliases", dict)()  # type: ignore[no-any-return]

    def is_ambiguous(self, label: Any) -> bool:
        """Whether it names several parallel edges."""
        try:
            return self._aliases.get(label, label) is None and label is not None
        except TypeError:
            return False

    def __len__(self) -> int:
        return len(self.elements)

    @cached_property
    def index(self) -> dict[Hashable, int]:
        return {element: x for x, element in enumerate(self.elements)}

    def labels(self, numbers: Iterable[int]) -> list[Any]:
        return list(map(self.elements.__getitem__, numbers))

    @cached_property
    def _pairs_are_edges(self) -> bool:
        """With both (u, v) and (v, u) in the ground set, the order of a pair matters."""
        pairs = (e for e in self.elements if isinstance(e, tuple) and len(e) == 2)
        return not any(u != v and (v, u) in self.index for u, v in pairs)

    def find(self, label: Any) -> int | None:
        """The number of a label. An edge (u, v) may be written (v, u), or with its edge label."""
        try:
            if isinstance(label, list):
                label = tuple(label)
            elif isinstance(label, set):
                label = frozenset(label)
            if label in self.index:
                return self.index[label]
            if (element := self._aliases.get(label)) is not None:
                return self.index.get(element)
            lengths = (2, 3) if isinstance(label, tuple) else (2,)
            if isinstance(label, (tuple, *UNORDERED)) and len(label) in lengths:
                u, v, *_ = label
                if self._pairs_are_edges:
                    return self.index.get((u, v), self.index.get((v, u)))
        except TypeError:  # unhashable, so no element
            pass
        return None

    def number(self, label: Any, where: str) -> int:
        x = self.find(label)
        if x is None and self.is_ambiguous(label):
            raise ValueError(f"{label!r} in {where} {PARALLEL}")
        if x is None:
            raise ValueError(
                f"{label!r} in {where} is not in the ground set {brief(self.elements, 4)}"
            )
        return x

    def keyed(self, mapping: Mapping[Any, Any], where: str) -> dict[int, Any]:
        """A user's dict, by the elements' numbers."""
        values: dict[int, Any] = {}
        for label, value in mapping.items():
            x = self.number(label, where)
            if x in values:
                raise ValueError(f"{where} names the element {self.elements[x]!r} twice")
            values[x] = value
        return values

    def matching(self, labels: Collection[Hashable]) -> dict[Hashable, Hashable] | None:
        """Element -> label, if ``labels`` are these very edges in other spellings."""
        found = {self.find(label): label for label in labels}
        if None in found or not len(found) == len(labels) == len(self):
            return None
        return {element: found[x] for x, element in enumerate(self.elements)}
