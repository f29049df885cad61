"""The three questions: what a witness is, and which permutations map witnesses to witnesses."""

from collections.abc import Sequence
from typing import Any

from .basics import (
    as_set,
    fields,
    image,
    index,
    keeps,
    labels,
    members,
    number,
    permutation,
    require,
)

_MOST_CELLS, _MOST_COLORS = 300, 10**30


class Coloring:
    def __init__(self, data: Any, n: int, list_colors: int) -> None:
        keys = "question", "colors", "palette", "lists", "precoloring"
        _, colors, palette, lists, precoloring = fields(data, *keys)
        self.n = n
        self.colors = number(colors, 0, _MOST_COLORS)
        self.palette = None if palette is None else labels(palette)
        #: How many colors there are to choose from.
        self.choice = list_colors or (_MOST_COLORS if palette is None else len(palette))
        self.lists = None
        if lists is not None:
            self.lists = [{index(c, self.choice) for c in lists[x]} for x in range(n)]
        self.precoloring = {index(x, n): index(c, self.choice) for x, c in precoloring}
        self.are_named = bool(list_colors) or palette is not None or lists is not None

    def may_take(self, x: int, c: int) -> bool:
        return self.precoloring.get(x, c) == c and (self.lists is None or c in self.lists[x])

    def witness(self, colors: Any) -> list[int]:
        """The classes of a color for each element."""
        classes: dict[int, int] = {}
        for x in range(self.n):
            classes[colors[x]] = classes.get(colors[x], 0) | 1 << x
        for c in classes:
            index(c, self.choice)
        restricted = range(self.n) if self.lists else self.precoloring
        are_allowed = all(self.may_take(x, colors[x]) for x in restricted)
        require(are_allowed, "a witness gives an element a color that it may not take")
        require(len(classes) <= self.colors, "a witness has too many colors")
        return list(classes.values())

    def is_kept(self, mapping: Sequence[int], cells: Any) -> bool:
        """Colors without names may be permuted, and so may the classes of a precoloring."""
        if not self.are_named:
            classes = frozenset(self._precolored_class(c) for c in self.precoloring.values())
            return keeps(mapping, classes)
        options = [
            ({self.precoloring[x]} & self.lists[x] if x in self.precoloring else self.lists[x])
            if self.lists
            else self.precoloring.get(x)
            for x in range(self.n)
        ]
        return all(options[x] == options[y] for x, y in enumerate(mapping))

    def _precolored_class(self, c: int) -> int:
        return sum(1 << x for x, own in self.precoloring.items() if own == c)


class Packing:
    def __init__(self, data: Any, n: int) -> None:
        _, count, size = fields(data, "question", "count", "size")
        self.n = n
        self.count = number(count, 0, _MOST_COLORS)
        self.size = number(size, 1, _MOST_COLORS)

    def witness(self, sets: Any) -> list[int]:
        sets = [index(S, 1 << self.n) for S in sets]
        fits = len(sets) == self.count and all(S.bit_count() == self.size for S in sets)
        require(fits, "a witness has another number of sets, or sets of another size")
        elements = [x for S in sets for x in members(S)]
        require(len(set(elements)) == len(elements), "the sets of a witness are not disjoint")
        return list(sets)

    def is_kept(self, mapping: Sequence[int], cells: Any) -> bool:
        return True


class Arrangement:
    def __init__(self, data: Any, n: int) -> None:
        keys = "question", "cells", "candidates", "lines", "min uses", "max uses"
        _, cells, candidates, lines, min_uses, max_uses = fields(data, *keys)
        self.n = n
        self.cells = labels(cells)
        count = number(len(self.cells), 0, _MOST_CELLS)
        self.candidates = [as_set(candidates[cell], n) for cell in range(count)]
        #: Each is a set of cells.
        self.lines = [as_set(line, count) for line in lines]
        self.min_uses = number(min_uses, 0, _MOST_COLORS)
        self.max_uses = number(max_uses, 0, _MOST_COLORS)

    def witness(self, entries: Any) -> list[int]:
        """The sets in the lines, from an entry for each cell."""
        pairs = zip(self.candidates, entries, strict=True)
        require(
            all(own >> x & 1 for own, x in pairs), "a witness has an entry that is no candidate"
        )
        are_used = all(self.min_uses <= entries.count(x) <= self.max_uses for x in range(self.n))
        require(are_used, "a witness uses an element too seldom or too often")
        sets = [image(entries, line) for line in self.lines]
        differ = list(map(int.bit_count, sets)) == list(map(int.bit_count, self.lines))
        require(differ, "a witness has an element twice in one line")
        return [S for S in sets if S]

    def is_kept(self, mapping: Sequence[int], cells: Any) -> bool:
        """The cells have to move along with their candidates, and to keep the lines."""
        moved = permutation(cells, len(self.cells))
        pairs = zip(self.candidates, moved, strict=True)
        follows = all(image(mapping, own) == self.candidates[other] for own, other in pairs)
        return follows and keeps(moved, frozenset(self.lines))


def read_question(data: Any, n: int, list_colors: int) -> Coloring | Packing | Arrangement | None:
    """`None` if the claim is a condition."""
    kind = data["question"]
    takes_lists = kind == "color" and data["palette"] is None
    require(takes_lists or not list_colors, "only a coloring without a palette has unknown lists")
    if kind == "condition":
        fields(data, "question", "condition")
        return None
    if kind == "color":
        return Coloring(data, n, list_colors)
    return {"pack": Packing, "arrange": Arrangement}[kind](data, n)  # type: ignore[return-value]
