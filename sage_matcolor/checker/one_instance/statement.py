"""Reading statement.json: an instance, with the labels and the units in which it is printed."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ..basics import index, number, require
from ..values import fields, flag, labels
from .definitions.base import Matroid
from .definitions.reading import read_matroid
from .inequalities import different_positions, whole_numbers
from .instance import Arrangement, Coloring, Fractional, Instance, Objective, Packing, Question

FORMAT = "sage_matcolor instance"
VERSION = 1

#: The kinds of objective. Each has the sign by which its values become such as are to be least.
SIGNS = {"costs": 1, "min_max": 1, "max_min": -1}
#: The most digits of a value, and of either part of its unit. Python reads and prints 4,300 digits,
#: which then is enough for a sum of values times the unit.
MAX_DIGITS = 2000
_TOO_LONG = 10**MAX_DIGITS


def is_version(value: Any) -> bool:
    """Tell whether this is the version of the format. To Python alone, true would equal 1."""
    return type(value) is int and value == VERSION


def is_short(values: Sequence[int]) -> bool:
    """Tell whether none of these numbers has more than `MAX_DIGITS` digits."""
    return all(abs(value) < _TOO_LONG for value in values)


def _require_lists(*values: Any) -> None:
    """Reject the proof unless these are lists. Python would also run through a string or an object."""
    require(all(type(value) is list for value in values), "a value of the statement is no list")


class Statement:
    """The content of a statement, every part of which has been examined."""

    def __init__(self, data: Any) -> None:
        is_known = data["format"] == FORMAT and is_version(data["version"])
        require(is_known, "the statement is of another format")
        keys = "format", "version", "elements", "matroids", "conflicts", "question", "objective"
        _, _, elements, matroids, conflicts, question, objective = fields(data, *keys)
        _require_lists(elements, matroids, conflicts)
        self.elements = labels(elements)
        self._n = len(self.elements)
        self.matroids = [read_matroid(definition, self._n) for definition in matroids]
        #: The labels of the colors and of the cells, and the matroids of single colors, if there are any.
        self.colors: list[str] = []
        self.cells: list[str] = []
        self.by_color: dict[int, list[Matroid]] = defaultdict(list)
        #: The kind of the objective, and what the value 1 of the instance's objective stands for.
        self.kind = ""
        self.unit = Fraction(1)

        asked = self._question(question)
        pairs = {self._conflict(pair) for pair in conflicts}
        valued = None if objective is None else self._objective(objective, asked)
        self.instance = Instance(self.elements, self.matroids, pairs, asked, valued)

    def _conflict(self, pair: Any) -> tuple[int, int]:
        """Return two different elements in increasing order."""
        e, f = sorted(different_positions(pair, self._n))
        return e, f

    def _question(self, data: Any) -> Question:
        """Return the question, which is of one of four kinds."""
        if data["kind"] == "coloring":
            return self._coloring(data)
        if data["kind"] == "packing":
            _, size = fields(data, "kind", "size")
            return Packing(number(size, 0))
        if data["kind"] == "arrangement":
            return self._arrangement(data)
        require(data == {"kind": "fractional"}, "the question is of an unknown kind")
        return Fractional()

    def _coloring(self, data: Any) -> Coloring:
        """Return the rules of a coloring, and note the labels and the matroids of its colors."""
        keys = "kind", "colors", "more_colors", "lists", "precoloring", "sizes", "equal", "by_color"
        _, colors, more_colors, lists, pairs, sizes, equal, by_color = fields(data, *keys)
        _require_lists(colors, pairs, by_color)
        n = self._n
        self.colors = labels(colors)
        named = len(self.colors)
        precoloring = {index(e, n): index(color, named) for e, color in pairs}
        require(len(precoloring) == len(pairs), "an element is precolored twice")
        if lists is not None:
            _require_lists(lists, *lists)
            lists = [frozenset(different_positions(listed, named)) for listed in lists]
            require(len(lists) == n, "not every element has one list")
        if sizes is not None:
            sizes = [number(size, 0) for size in sizes]
            is_partition = len(sizes) == named and sum(sizes) == n
            require(is_partition, "the sizes are not those of a partition")
            require(equal is False, "the classes have given sizes, and are to be equal too")
        for color, definition in by_color:
            self.by_color[index(color, named)].append(read_matroid(definition, n))
        if flag(more_colors):
            has_rules = lists is not None or sizes is not None or bool(by_color)
            are_all_given = len(set(precoloring.values())) == named
            require(are_all_given and not has_rules, "further colors go with a precoloring alone")
        equal_classes = None if type(equal) is bool else number(equal, 1)
        return Coloring(
            named,
            more_colors,
            lists,
            precoloring,
            sizes,
            bool(equal),
            equal_classes,
            dict(self.by_color),
        )

    def _arrangement(self, data: Any) -> Arrangement:
        """Return the cells and the lines of an arrangement, and note the labels of the cells."""
        keys = "kind", "cells", "pools", "pool_of", "lines", "min_uses", "max_uses"
        _, cells, pools, pool_of, lines, min_uses, max_uses = fields(data, *keys)
        _require_lists(cells, pools, pool_of, lines, *pools, *lines)
        self.cells = labels(cells)
        require(len(pool_of) == len(self.cells), "not every cell has one pool")
        return Arrangement(
            pools=[frozenset(different_positions(pool, self._n)) for pool in pools],
            pool_of=[index(pool, len(pools)) for pool in pool_of],
            lines=[different_positions(line, len(self.cells)) for line in lines],
            min_uses=number(min_uses, 0),
            max_uses=number(max_uses, 0),
        )

    def _objective(self, data: Any, question: Question) -> Objective:
        """Return the objective as one that is to be least, and note its kind and its unit."""
        keys = "kind", "values", "unit", "classes", "has_empty_class"
        self.kind, values, unit, classes, has_empty_class = fields(data, *keys)
        _require_lists(values)
        sign = SIGNS[self.kind]
        is_balance = self.kind != "costs"
        numerator, denominator = whole_numbers(unit)
        require(numerator > 0 and denominator > 0, "the unit of the values is not positive")
        self.unit = Fraction(sign * numerator, denominator)
        classes = number(classes, 0)
        if isinstance(question, Coloring):
            question.require_colors_for(classes)
        if isinstance(question, Arrangement):
            require(classes == 1, "the objective of an arrangement has a number of classes")
        if flag(has_empty_class):
            require(is_balance, "an empty class is weighed, and the objective is no balance")

        rows = [
            None if row is None else [sign * value for value in whole_numbers(row)]
            for row in values
        ]
        require(all(row is None or len(row) == self._n for row in rows), "an element has no value")
        may_lack_rows = is_balance and len(rows) > 1
        require(may_lack_rows or None not in rows, "a class has no values")
        suits_question = len(rows) in _row_counts(question, classes, is_balance)
        require(suits_question, "the values do not suit the question")
        are_short = is_short(unit) and all(is_short(row or ()) for row in rows)
        require(are_short, "a value has too many digits")
        return Objective(rows, classes, is_balance, has_empty_class)


def _row_counts(question: Question, classes: int, is_balance: bool) -> set[int]:
    """Return the numbers of rows of values that the question allows, and none if it has no such objective."""
    if isinstance(question, Coloring):
        return {1} if question.has_more_colors else {1, question.named}
    if isinstance(question, Packing):
        return {1, classes}
    if isinstance(question, Arrangement) and not is_balance:
        return {1, len(question.pool_of)}
    return set()
