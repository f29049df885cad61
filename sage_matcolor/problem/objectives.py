"""From the costs or the weights that a user typed to a ``Goal``.

The *table* of an objective has a row for each color, set or cell, with a value for each element.
If an element has the same value everywhere, one row serves for all.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice, product
from math import gcd, lcm
from typing import Any, cast

from sage.rings.integer import Integer

from ..core.basics.monitor import Monitor
from ..core.model.instance import Equal
from ..core.model.objective import Objective
from ..support.labels import brief, short_text
from .goal import COSTS, MAX_MIN, Goal
from .numbers import Number, exact_number
from .problem import Problem
from .values import cost_in_cell, cost_in_color, function_of_element, weights_by_color

MAX_PAIRS = 5_000_000
#: So many values are read between two looks at the clock. The user's function may be slow.
_BATCH = 200


class _Reader:
    """Asks the user's functions for exact values while the clock runs, and makes a goal of them."""

    def __init__(self, clock: Monitor) -> None:
        self.clock = clock
        self.has_decimals = False
        self.has_fractions = False

    def check_time(self) -> None:
        """Raise ``OutOfTime`` if the time limit and its grace have passed."""
        self.clock.begin(lambda: "reading the objective", timed=False)

    def values(
        self,
        function: Callable[..., Any],
        keys: Iterable[tuple[Any, ...]],
        describe: Callable[..., str],
    ) -> list[Number]:
        """Return ``function(*key)`` for each key. ``describe(*key)`` names a value in an error."""
        values: list[Number] = []
        remaining = iter(keys)
        while batch := list(islice(remaining, _BATCH)):
            if values:
                self.check_time()
            given: list[Any] = []
            try:
                for key in batch:  # map() would take the user's StopIteration for the end
                    given.append(function(*key))
            except KeyError as error:
                raise ValueError(f"{describe(*batch[len(given)])} is missing") from error
            if set(map(type, given)) <= {int, Integer}:
                values += map(int, given)
            else:
                pairs = zip(given, batch, strict=True)
                values += (self._exact(value, key, describe) for value, key in pairs)
        return values

    def _exact(self, value: Any, key: tuple[Any, ...], describe: Callable[..., str]) -> Number:
        """Return the value as an exact number, and note what kind of number it was."""
        try:
            number, is_decimal = exact_number(value)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{describe(*key)} {error}") from None
        self.has_decimals |= is_decimal
        self.has_fractions |= type(number) is Fraction
        return number

    def row(self, given: Any, name: str, problem: Problem, noun: str) -> list[Number]:
        """Return the value of each element. ``name`` is that of the argument that gives them."""
        where = "" if name in ("costs", "weights") else f" in {name}"
        return self.values(
            function_of_element(given, name, problem),
            zip(problem.ground.elements),
            lambda element: f"the {noun} of {element!r}{where}",
        )

    def goal(self, kind: str, table: Sequence[Sequence[Number]], classes: int) -> Goal:
        """Return the goal whose values are whole numbers without a common factor, to be made least."""
        denominator = 1
        if self.has_fractions:
            denominator = lcm(*{value.denominator for row in table for value in row})
            table = self._each_row(table, partial(_multiplied, factor=denominator))
        whole = cast("Sequence[Sequence[int]]", table)
        divisor = 0
        for row in whole:
            divisor = gcd(divisor, *row)
            if divisor == 1:
                break
        divisor = max(divisor, 1)
        if kind == MAX_MIN:
            divisor = -divisor
        if divisor != 1:
            whole = self._each_row(whole, lambda row: [value // divisor for value in row])
        objective = Objective(whole, classes, kind != COSTS)
        return Goal(kind, objective, Fraction(divisor, denominator), has_decimals=self.has_decimals)

    @staticmethod
    def _each_row(table: Sequence[Any], convert: Callable[[Any], list[int]]) -> list[list[int]]:
        """Return the converted rows. A row that several colors share is converted once."""
        distinct = {id(row): row for row in table}
        converted = {key: convert(row) for key, row in distinct.items()}
        return [converted[id(row)] for row in table]


def _multiplied(row: Sequence[Number], factor: int) -> list[int]:
    """Return the values times a multiple of all their denominators."""
    return [value.numerator * (factor // value.denominator) for value in row]


def _require_few(elements: int, places: int, noun: str) -> None:
    pairs = elements * places
    if pairs > MAX_PAIRS:
        shown = f"{pairs:,}" if pairs < 10**30 else short_text(pairs)
        raise ValueError(
            f"an objective takes at most {MAX_PAIRS:,} pairs of an element and a {noun}, not {shown}"
        )


def _weights(
    reader: _Reader, weights: Any, problem: Problem, colors: Sequence[Hashable]
) -> list[list[Number]]:
    """Return the table of the weights. Colors that have one object as their weights share a row."""
    by_color = weights_by_color(weights)
    if by_color is None:
        return [reader.row(weights, "weights", problem, "weight")]
    if missing := [c for c in colors if c not in by_color]:
        raise ValueError(f"weights has no values for the colors {brief(missing)}")
    if others := set(by_color).difference(colors):
        raise ValueError(
            f"weights has values for {brief(others)}, and the colors are {brief(colors)}"
        )
    rows: dict[int, list[Number]] = {}
    given = [by_color[c] for c in colors]
    for c, of_color in zip(colors, given, strict=True):
        if id(of_color) not in rows:
            if rows:
                reader.check_time()
            rows[id(of_color)] = reader.row(of_color, f"weights[{c!r}]", problem, "weight")
    return [rows[id(of_color)] for of_color in given]


def _costs(
    reader: _Reader, costs: Any, problem: Problem, colors: Sequence[Hashable], classes: int
) -> list[list[Number]]:
    """Return the table of a coloring's costs. A pair that is not allowed is not asked for, and has 0."""
    elements = problem.ground.elements
    function = cost_in_color(costs, problem, colors)
    describe = "the cost of {!r} in color {!r}".format
    allowed = problem.skeleton().allowed(range(classes))
    if not colors:
        return [[0] * len(elements)]
    is_full = problem.lists is not None and all(len(some) == len(colors) for some in allowed or ())
    if allowed is None or is_full:
        values = reader.values(function, product(elements, colors), describe)
        return [values[c :: len(colors)] for c in range(len(colors))]

    def pairs() -> Iterable[tuple[int, int]]:
        return ((x, c) for x, listed in enumerate(allowed) for c in listed if c < len(colors))

    values = reader.values(function, ((elements[x], colors[c]) for x, c in pairs()), describe)
    table: list[list[Number]] = [[0] * len(elements) for _ in colors]
    for (x, c), value in zip(pairs(), values, strict=True):
        table[c][x] = value
    return table


def for_coloring(
    problem: Problem, kind: str, given: Any, max_colors: int | None, clock: Monitor
) -> Problem:
    """Return the problem with its goal. ``given`` holds the costs or the weights, as ``kind`` says."""
    n = len(problem.ground)
    colors: Sequence[Hashable]
    if problem.palette is not None:
        colors = problem.palette
        classes = min(problem.most_colors(), len(colors) if max_colors is None else max_colors)
        _require_few(n, len(colors), "color")
    elif max_colors is None:
        raise TypeError("an objective needs the number of classes: pass max_colors")
    else:
        classes = max_colors
        _require_few(max(n, 1), classes, "color")
        is_uniform = kind != COSTS and weights_by_color(given) is None
        colors = [] if is_uniform else list(map(Integer, problem.users_colors(range(classes))))

    reader = _Reader(clock)
    if kind == COSTS:
        table = _costs(reader, given, problem, colors, classes)
    else:
        table = _weights(reader, given, problem, colors)
    goal = reader.goal(kind, table, classes)
    if problem.has_size_0 and kind != COSTS and (max_colors is None or max_colors > classes):
        goal = goal._replace(objective=goal.objective._replace(has_empty_class=bool(classes)))
    if problem.equal is not None and problem.equal.classes is None:
        problem = problem._replace(equal=Equal(max(classes, 1)))
    return problem._replace(goal=goal)


def for_packing(
    problem: Problem, kind: str, given: Any, count: int | None, clock: Monitor
) -> Problem:
    """Return the problem with the goal of a packing of ``count`` sets."""
    if count is None:
        raise TypeError("an objective needs the number of sets: pass count")
    reader = _Reader(clock)
    if kind == COSTS:
        table = [reader.row(given, "costs", problem, "cost")]
    else:
        _require_few(max(len(problem.ground), 1), count, "set")
        table = _weights(reader, given, problem, range(count))
    return problem._replace(goal=reader.goal(kind, table, count)._replace(is_packing=True))


def for_cells(problem: Problem, costs: Any, clock: Monitor) -> Problem:
    """Return the problem with the goal of a cheapest arrangement."""
    assert problem.layout is not None and problem.cells is not None
    elements = problem.ground.elements
    cells = problem.cells.elements
    candidates = problem.layout.candidates
    _require_few(len(elements), len(cells), "cell")

    def pairs() -> Iterable[tuple[int, int]]:
        return ((p, x) for p in range(len(cells)) for x in candidates(p))

    reader = _Reader(clock)
    values = reader.values(
        cost_in_cell(costs, problem, cells),
        ((cells[p], elements[x]) for p, x in pairs()),
        "the cost of {1!r} in the cell {0!r}".format,
    )
    table: list[list[Number]] = [[0] * len(elements) for _ in cells]
    for (p, x), value in zip(pairs(), values, strict=True):
        table[p][x] = value
    return problem._replace(goal=reader.goal(COSTS, table, 1))
