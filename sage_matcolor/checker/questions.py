"""The three questions. For a "true" each reads a witness, and for a "false" it looks for one.

`usable` is the set of all usable sets of a counterexample, the empty one included. `lists` are its
lists, as a set of colors for each element, if those are unknowns.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

from .basics import (
    as_set,
    fields,
    flag,
    image,
    index,
    keeps,
    members,
    number,
    permutation,
    require,
    text,
)

#: The sets that an answer's blocks may be, and how often an element is used, at least and at most.
Blocks = tuple[list[list[int]], int, int]
_MOST_CELLS, _MOST_COLORS = 300, 10**30


class Coloring:
    def __init__(self, data: Any, n: int, list_colors: int) -> None:
        keys = "question", "colors", "palette", "lists", "precoloring"
        _, colors, palette, lists, precoloring = fields(data, *keys)
        self.n = n
        self.colors = number(colors, 0, _MOST_COLORS)
        self.palette = None if palette is None else list(map(text, palette))
        #: How many colors there are to choose from.
        self.choice = list_colors or (_MOST_COLORS if palette is None else len(palette))
        self.lists = None
        if lists is not None:
            self.lists = [{index(c, self.choice) for c in lists[x]} for x in range(n)]
        self.given = {index(x, n): index(c, self.choice) for x, c in precoloring}
        self.are_named = bool(list_colors) or palette is not None or lists is not None

    def may_take(self, x: int, c: int) -> bool:
        return self.given.get(x, c) == c and (self.lists is None or c in self.lists[x])

    def witness(self, colors: Any) -> list[int]:
        """The classes of a color for each element."""
        classes: dict[int, int] = {}
        for x in range(self.n):
            classes[colors[x]] = classes.get(colors[x], 0) | 1 << x
        for c in classes:
            index(c, self.choice)
        restricted = range(self.n) if self.lists else self.given
        require(
            all(self.may_take(x, colors[x]) for x in restricted),
            "a witness gives an element a color that it may not take",
        )
        require(len(classes) <= self.colors, "a witness has too many colors")
        return list(classes.values())

    def is_kept(self, mapping: Sequence[int], cells: Any) -> bool:
        """Colors without names may be permuted, and so may the classes of a precoloring."""
        if not self.are_named:
            classes = frozenset(self._given_class(c) for c in self.given.values())
            return keeps(mapping, classes)
        options = [
            ({self.given[x]} & self.lists[x] if x in self.given else self.lists[x])
            if self.lists
            else self.given.get(x)
            for x in range(self.n)
        ]
        return all(options[x] == options[y] for x, y in enumerate(mapping))

    def _given_class(self, c: int) -> int:
        return sum(1 << x for x, own in self.given.items() if own == c)

    def _takers(self, lists: Sequence[int]) -> Counter[int]:
        """For each set of elements, how many colors just those may take."""
        if self.lists is not None:
            colors = {c for own in self.lists for c in own}
        elif lists:
            colors = {c for own in lists for c in members(own)}
        else:  # n colors beside the given ones are as good as all
            colors = set(self.given.values())
            colors |= set(range(min(self.choice, self.n + len(colors))))
        return Counter(
            sum(
                1 << x
                for x in range(self.n)
                if self.may_take(x, c) and (not lists or lists[x] >> c & 1)
            )
            for c in colors
        )

    def has_answer(self, usable: set[int], lists: Sequence[int], part: Any) -> bool:
        """Whether the elements of `part` can be colored. The class of the first one comes first."""
        takers = self._takers(lists)
        part = index(part, 1 << self.n)
        classes = [S for S in usable if S & part == S]
        largest = max(map(int.bit_count, classes))

        @cache
        def can_color(left: int, used: tuple[int, ...]) -> bool:
            if not left or left.bit_count() > (self.colors - len(used)) * largest:
                return not left
            first = left & -left
            return any(
                can_color(left ^ S, tuple(sorted((*used, may))))
                for may, count in takers.items()
                if may & first and used.count(may) < count
                for S in classes
                if S & first and S & left & may == S
            )

        return can_color(part, ())

    def blocks(self, usable: set[int], lists: Sequence[int], by_color: Any) -> Blocks:
        if not flag(by_color):
            return [list(usable)] * min(self.colors, self.n), 1, 1
        takers = self._takers(lists).items()
        return (
            [own for may, count in takers for own in [[S for S in usable if S & may == S]] * count],
            1,
            1,
        )


class Packing:
    def __init__(self, data: Any, n: int) -> None:
        _, count, size = fields(data, "question", "count", "size")
        self.n = n
        self.count = number(count, 0, _MOST_COLORS)
        self.size = number(size, 1, _MOST_COLORS)

    def witness(self, sets: Any) -> list[int]:
        sets = [index(S, 1 << self.n) for S in sets]
        require(
            len(sets) == self.count and all(S.bit_count() == self.size for S in sets),
            "a witness has another number of sets, or sets of another size",
        )
        elements = [x for S in sets for x in members(S)]
        require(len(set(elements)) == len(elements), "the sets of a witness are not disjoint")
        return list(sets)

    def is_kept(self, mapping: Sequence[int], cells: Any) -> bool:
        return True

    def has_answer(self, usable: set[int], lists: Sequence[int], part: Any) -> bool:
        """The first element is in one of the sets, or it is left over."""
        sets = [S for S in usable if S.bit_count() == self.size]

        @cache
        def can_pack(left: int, count: int) -> bool:
            if not count or left.bit_count() < count * self.size:
                return not count
            first = left & -left
            fitting = (S for S in sets if S & first and S & left == S)
            return any(can_pack(left ^ S, count - 1) for S in fitting) or can_pack(
                left ^ first, count
            )

        return can_pack((1 << self.n) - 1, self.count)

    def blocks(self, usable: set[int], lists: Sequence[int], unused: Any) -> Blocks:
        return (
            [[S for S in usable if S.bit_count() == self.size]] * min(self.count, self.n + 1),
            0,
            1,
        )


class Arrangement:
    def __init__(self, data: Any, n: int) -> None:
        keys = "question", "cells", "candidates", "lines", "min uses", "max uses"
        _, cells, candidates, lines, min_uses, max_uses = fields(data, *keys)
        self.n = n
        self.cells = list(map(text, cells))
        count = number(len(self.cells), 0, _MOST_CELLS)
        self.candidates = [as_set(candidates[cell], n) for cell in range(count)]
        #: Each is a set of cells.
        self.lines = [as_set(line, count) for line in lines]
        self.min_uses = number(min_uses, 0, _MOST_COLORS)
        self.max_uses = number(max_uses, 0, _MOST_COLORS)

    def witness(self, entries: Any) -> list[int]:
        """The sets in the lines, from an entry for each cell."""
        require(
            all(own >> x & 1 for own, x in zip(self.candidates, entries, strict=True)),
            "a witness has an entry that is no candidate",
        )
        uses = list(map(entries.count, range(self.n)))
        require(
            self.min_uses <= min(uses) and max(uses) <= self.max_uses,
            "a witness uses an element too seldom or too often",
        )
        sets = [image(entries, line) for line in self.lines]
        require(
            list(map(int.bit_count, sets)) == list(map(int.bit_count, self.lines)),
            "a witness has an element twice in one line",
        )
        return [S for S in sets if S]

    def is_kept(self, mapping: Sequence[int], cells: Any) -> bool:
        """The cells have to move along with their candidates, and to keep the lines."""
        moved = permutation(cells, len(self.cells))
        pairs = zip(self.candidates, moved, strict=True)
        follows = all(image(mapping, own) == self.candidates[other] for own, other in pairs)
        return follows and keeps(moved, frozenset(self.lines))

    def has_answer(self, usable: set[int], lists: Sequence[int], part: Any) -> bool:
        """Whether the cells of `part` can be filled, in that order."""
        cells = list(dict.fromkeys(index(cell, len(self.cells)) for cell in part))
        least = self.min_uses if len(cells) == len(self.cells) else 0
        failed = set()

        def can_fill(i: int, uses: list[int], sets: list[int]) -> bool:
            if sum(max(0, least - count) for count in uses) > len(cells) - i:
                return False
            if i == len(cells):
                return True
            # A line that is full no longer matters.
            left = as_set(cells[i:], len(self.cells))
            state = i, *uses, *(S for S, line in zip(sets, self.lines, strict=True) if line & left)
            if state in failed:
                return False
            lines = [k for k, line in enumerate(self.lines) if line >> cells[i] & 1]
            for x in members(self.candidates[cells[i]]):
                if uses[x] < self.max_uses and all(_fits(sets[k], x, usable) for k in lines):
                    now = [S | 1 << x if k in lines else S for k, S in enumerate(sets)]
                    if can_fill(i + 1, [count + (y == x) for y, count in enumerate(uses)], now):
                        return True
            failed.add(state)
            return False

        return can_fill(0, [0] * self.n, [0] * len(self.lines))

    def blocks(self, usable: set[int], lists: Sequence[int], lines: Any) -> Blocks:
        left, blocks = (1 << len(self.cells)) - 1, []
        for line in (self.lines[index(k, len(self.lines))] for k in lines):
            sets = {0}
            for cell in members(line & left):
                options = members(self.candidates[cell])
                sets = {S | 1 << x for S in sets for x in options if _fits(S, x, usable)}
            blocks.append(list(sets))
            left &= ~line
        for cell in members(left):
            is_free = not any(line >> cell & 1 for line in self.lines)
            blocks.append(
                [1 << x for x in members(self.candidates[cell]) if is_free or 1 << x in usable]
            )
        return blocks, self.min_uses, self.max_uses


def _fits(S: int, x: int, usable: set[int]) -> bool:
    return not S >> x & 1 and S | 1 << x in usable


def is_too_heavy(blocks: Blocks, weights: list[int]) -> bool:
    """Whether the blocks of any answer would weigh more than the elements can give."""
    options, least, most = blocks
    if not all(options):  # some block cannot be filled at all
        return True
    weight = cache(lambda S: sum(weights[x] for x in members(S)))
    needed = sum(min(map(weight, sets)) for sets in options)
    return needed > sum(own * (most if own > 0 else least) for own in weights)


def read_question(data: Any, n: int, list_colors: int) -> Coloring | Packing | Arrangement | None:
    """`None` if the claim is a condition."""
    kind = data["question"]
    require(kind == "color" or not list_colors, "only a coloring has lists")
    if kind == "condition":
        fields(data, "question", "condition")
        return None
    if kind == "color":
        return Coloring(data, n, list_colors)
    return {"pack": Packing, "arrange": Arrangement}[kind](data, n)  # type: ignore[return-value]
