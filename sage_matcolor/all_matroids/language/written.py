"""A condition as the user wrote it, and as the ``statement.json`` of an exported proof has it.

Nothing is simplified here: "X is a basis" stays that, and a sum of ranks keeps its terms. The checker
prints this form, and expands it by its own code. So it does not rest on the expansion that a
``Condition`` holds for the prover.

A ``Written`` becomes one *entry* of the file: its kind, then its details, and then the positions of
its parts, if it is of a kind that has parts. doc/proof-format.md lists the kinds. Among the details, an
unknown matroid is the ``AnyMatroid`` itself, a set is a frozenset of labels or a term, and a list is a
tuple.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...support.labels import GroundSet
from .set_terms import Operation, SetTerm, Slice, Variable, are_equal, substituted


class UnknownMatroid:
    """What a condition needs of the ``AnyMatroid`` that it speaks of."""

    #: The elements, and the number of each.
    _ground: GroundSet

    def _rank_bounds(self, subset: int) -> tuple[int, int]:
        """Return a lower and an upper bound that the hypotheses put on the rank of this set."""
        raise NotImplementedError


class Written:
    """One condition as it was written. ``parts`` is ``None`` for the kinds that speak of a matroid."""

    __slots__ = "details", "kind", "parts"

    def __init__(
        self, kind: str, details: tuple[Any, ...] = (), parts: Sequence[Written] | None = None
    ) -> None:
        self.kind = kind
        self.details = details
        self.parts = parts

    def __reduce__(self) -> tuple[Any, ...]:
        return Written, (self.kind, self.details, self.parts)


TRUE = Written("true", parts=())
FALSE = Written("false", parts=())


def parts_first(roots: Sequence[Written]) -> Iterator[Written]:
    """Yield the roots and all that lies below them, each once and after its parts, without recursion."""
    opened: set[Written] = set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        written, has_parts_done = stack.pop()
        if has_parts_done:
            yield written
        elif written not in opened:
            opened.add(written)
            stack.append((written, True))
            stack += [(part, False) for part in reversed(written.parts or ()) if part not in opened]


def mentioned(root: Written) -> Iterator[Any]:
    """Yield the matroids, the real sets and the variables in a condition and its parts, with repeats."""
    waiting: list[Any] = [written.details for written in parts_first([root])]
    while waiting:
        detail = waiting.pop()
        if isinstance(detail, tuple):
            waiting += detail
        elif isinstance(detail, Operation):
            waiting += [detail.left, detail.right]
        elif isinstance(detail, Slice):
            yield detail.order
        elif isinstance(detail, (UnknownMatroid, frozenset, Variable)):
            yield detail


class Instantiation:
    """Tells whether a condition with variables becomes another one, once some variables get values."""

    def __init__(self, values: Mapping[Variable, Any]) -> None:
        #: These values, and for each variable that the first condition binds, its twin in the other.
        self._values = dict(values)
        self._matched: set[tuple[Written, Written]] = set()

    def gives(self, general: Written, special: Written) -> bool:
        """Return whether ``general``, with the values in the places of their variables, is ``special``."""
        if general is special or (general, special) in self._matched:
            return True
        general_parts = general.parts or ()
        special_parts = special.parts or ()
        if general.kind != special.kind or len(general_parts) != len(special_parts):
            return False
        if general.kind in BINDERS:  # its first detail is its variable, which each call makes anew
            self._values[general.details[0]] = special.details[0]
        if not self._gives_detail(general.details, special.details):
            return False
        if not all(map(self.gives, general_parts, special_parts)):
            return False
        self._matched.add((general, special))
        return True

    def _gives_detail(self, general: Any, special: Any) -> bool:
        if isinstance(general, tuple):
            has_same_length = isinstance(special, tuple) and len(general) == len(special)
            return has_same_length and all(map(self._gives_detail, general, special))
        if isinstance(general, SetTerm):
            return are_equal(substituted(general, self._values), special)
        if isinstance(general, Variable):
            return self._values.get(general) is special
        if isinstance(general, UnknownMatroid):  # two equal ones are still two unknowns
            return general is special
        return bool(general == special)


#: The kinds that bind a variable in their one part.
BINDERS = frozenset(
    ["each subset", "some subset", "each order", "some order", "exchange path", "serial exchange"]
)


class Entries(NamedTuple):
    """Some conditions as the entries of a file, which have JSON's types only."""

    entries: list[list[Any]]
    #: The position of each of those conditions among the entries.
    positions: list[int]


def as_entries(
    roots: Sequence[Written],
    matroid_number: Callable[[Any], int],
    element_number: Callable[[Hashable], int],
) -> Entries:
    """Return the entries for these conditions and all their parts. Equal parts share one entry."""

    def plain(detail: Any) -> Any:
        """Return a detail in the form of the file, but with tuples for its lists."""
        if isinstance(detail, frozenset):
            return tuple(sorted(map(element_number, detail)))
        if isinstance(detail, tuple):
            return tuple(map(plain, detail))
        if isinstance(detail, UnknownMatroid):
            return matroid_number(detail)
        if isinstance(detail, Variable):
            return detail.name
        if isinstance(detail, Operation):
            return detail.sign, plain(detail.left), plain(detail.right)
        if isinstance(detail, Slice):
            return "slice", detail.order.name, detail.start, detail.stop
        return detail

    position_of_entry: dict[tuple[Any, ...], int] = {}
    position_of: dict[Written, int] = {}
    for written in parts_first(roots):
        entry = (written.kind, *plain(written.details))
        if written.parts is not None:
            entry += (tuple([position_of[part] for part in written.parts]),)
        position_of[written] = position_of_entry.setdefault(entry, len(position_of_entry))
    return Entries(list(map(_with_lists, position_of_entry)), [position_of[root] for root in roots])


def _with_lists(value: tuple[Any, ...]) -> list[Any]:
    """Return nested tuples as nested lists."""
    return [_with_lists(item) if type(item) is tuple else item for item in value]
