"""For a "false": the question has no answer for the counterexample, by a count or by a search."""

from collections import Counter
from functools import cache
from typing import Any

from .basics import MOST_SETS, as_set, flag, index, members, number, require
from .instance import Instance
from .questions import Coloring, Packing

#: The sets that each block of an answer may be; how often an element is used, at least and at most.
Blocks = tuple[list[list[int]], int, int]


class Answers:
    def __init__(self, instance: Instance) -> None:
        """Past `given up to` too many sets may count as usable, which only makes an answer easier."""
        statement = instance.statement
        self.question: Any = statement.question
        self.n, self.lists = statement.n, instance.lists
        self.usable, level = {0}, [0]
        while level:
            larger = (S | 1 << x for S in level for x in range(S.bit_length(), self.n))
            level = [S for S in larger if instance.is_usable(S) and statement.is_allowed(S)]
            self.usable.update(level)
            number(len(self.usable), 0, MOST_SETS)

    def require_none(self, kind: str, *reason: Any) -> None:
        if kind == "weights":
            weights = [number(reason[0][x], -(10**30), 10**30) for x in range(self.n)]
            fails = is_too_heavy(self.blocks(reason[1]), weights)
        else:
            searches = {Coloring: self._can_color, Packing: self._can_pack}
            fails = not searches.get(type(self.question), self._can_fill)(*reason)
        require(fails, "the question may have an answer for the counterexample")

    def _takers(self) -> Counter[int]:
        """For each set of elements, how many colors just those may take."""
        question, elements = self.question, range(self.n)
        # Without lists, n colors beside the given ones are as good as all.
        colors = {*question.precoloring.values(), *range(min(question.choice, 2 * self.n))}
        colors = colors.union(*question.lists or (), *map(members, self.lists))
        lists = self.lists or [-1] * self.n
        return Counter(
            sum(1 << x for x in elements if question.may_take(x, c) and lists[x] >> c & 1)
            for c in colors
        )

    def _can_color(self, part: Any) -> bool:
        """Choose the class of the first element that is left, and its color."""
        takers, largest = self._takers(), max(map(int.bit_count, self.usable))

        @cache
        def can_color(left: int, used: tuple[int, ...]) -> bool:
            if not left or left.bit_count() > (self.question.colors - len(used)) * largest:
                return not left
            classes = [S for S in self.usable if S & left & -left and S & left == S]
            colors = [may for may, count in takers.items() if used.count(may) < count]
            return any(
                can_color(left ^ S, tuple(sorted((*used, may))))
                for may in colors
                for S in classes
                if S & may == S
            )

        return can_color(index(part, 1 << self.n), ())

    def _can_pack(self, part: Any) -> bool:
        """The first element that is left is in one of the sets, or it is left over."""
        sets = [S for S in self.usable if S.bit_count() == self.question.size]

        @cache
        def can_pack(left: int, count: int) -> bool:
            if not count or left.bit_count() < count * self.question.size:
                return not count
            fitting = (S for S in sets if S & left & -left and S & left == S)
            is_used = any(can_pack(left ^ S, count - 1) for S in fitting)
            return is_used or can_pack(left & left - 1, count)

        return can_pack((1 << self.n) - 1, self.question.count)

    def _can_fill(self, part: Any) -> bool:
        """Fill the cells of `part` in that order. A line that is full no longer matters."""
        question, count = self.question, len(self.question.cells)
        cells = list(dict.fromkeys(index(cell, count) for cell in part))
        least = question.min_uses if len(cells) == count else 0

        @cache
        def can_fill(i: int, uses: tuple[int, ...], sets: tuple[int, ...]) -> bool:
            lacking = sum(max(0, least - own) for own in uses)
            if i == len(cells) or lacking > len(cells) - i:
                return not lacking
            cell, later = cells[i], as_set(cells[i + 1 :], count)
            lines = list(zip(question.lines, sets, strict=True))
            for x in members(question.candidates[cell]):
                fits = all(self._fits(S, x) for line, S in lines if line >> cell & 1)
                if fits and uses[x] < question.max_uses:
                    now = (S | (line >> cell & 1) << x if line & later else 0 for line, S in lines)
                    if can_fill(i + 1, (*uses[:x], uses[x] + 1, *uses[x + 1 :]), tuple(now)):
                        return True
            return False

        return can_fill(0, (0,) * self.n, (0,) * len(question.lines))

    def _fits(self, S: int, x: int) -> bool:
        return not S >> x & 1 and S | 1 << x in self.usable

    def blocks(self, choice: Any) -> Blocks:
        question, usable = self.question, list(self.usable)
        if isinstance(question, Packing):
            large = [S for S in usable if S.bit_count() == question.size]
            return [large] * min(question.count, self.n + 1), 0, 1
        if isinstance(question, Coloring) and flag(choice):
            return [[S for S in usable if S & may == S] for may in self._takers().elements()], 1, 1
        if isinstance(question, Coloring):
            return [usable] * min(question.colors, self.n), 1, 1
        left, blocks = (1 << len(question.cells)) - 1, []
        for line in (question.lines[index(k, len(question.lines))] for k in choice):
            sets = {0}
            for cell in members(line & left):
                candidates = members(question.candidates[cell])
                sets = {S | 1 << x for S in sets for x in candidates if self._fits(S, x)}
            blocks.append(list(sets))
            left &= ~line
        blocks += ([1 << x for x in members(question.candidates[cell])] for cell in members(left))
        return blocks, question.min_uses, question.max_uses


def is_too_heavy(blocks: Blocks, weights: list[int]) -> bool:
    """Whether the blocks of any answer would weigh more than the elements can give."""
    options, least, most = blocks
    if not all(options):  # some block cannot be filled at all
        return True
    weight = cache(lambda S: sum(weights[x] for x in members(S)))
    needed = sum(min(map(weight, sets)) for sets in options)
    return needed > sum(own * (most if own > 0 else least) for own in weights)
