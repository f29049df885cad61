"""From the costs or the weights that a user typed to a ``Goal``.

A *goal* holds the core's ``Objective``, which is in whole numbers and is to be made least, and the unit
that leads back to the user's numbers. Its *table* has a row for each color, set or cell, with a value
for each element. If an element has the same value everywhere, one row serves for all.

``values.py`` turns each way to give values into a function, which raises a ``KeyError`` for a value
that is missing. The problem's *palette* holds the labels of the colors, if other arguments name them.

The kind of a goal is ``COSTS`` for a least total, and otherwise a *balance* of the classes'
weights. A ``GivenObjective`` holds the kind and the argument as it was typed. ``weights_by_color``
gives each color's weights if the user has a dict of them by color, and ``None`` if all colors have
the same. A color whose own weights are ``None`` is *unweighed*, and has a row of zeros.
``problem.most_colors()`` is the number of colors of the palette, less those that get no
element by the sizes. The *clock* is a ``Monitor`` that knows the time limit.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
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
from .options import GivenObjective
from .problem import Problem
from .values import (
    cost_in_cell,
    cost_in_color,
    function_of_element,
    unweighed_colors,
    weights_by_color,
)

#: A larger table would fill the memory.
MAX_PAIRS = 5_000_000
#: So many values are read between two looks at the clock. The user's function may be slow.
_BATCH = 200
#: A larger number is cut short in a message.
_LARGEST_SHOWN = 10**30


def with_goal_of_coloring(
    problem: Problem, given: GivenObjective, max_colors: int | None, clock: Monitor
) -> Problem:
    """Return the problem with the goal of a coloring. Raise ``OutOfTime`` if the clock runs out.

    ``problem.has_size_0`` says that the user gave a color the size 0. The core never sees that
    color, so ``has_empty_class`` tells it to count one more class, of weight 0. An objective fixes
    the number of classes, empty ones included. So a demand for equal classes that left their number
    free gets that one.
    """
    classes = _number_of_classes(problem, max_colors)
    colors = _colors_with_values(problem, given, classes)
    reader = _Reader(clock)
    if given.kind == COSTS:
        table = _costs(reader, given.values, problem, colors, classes)
    else:
        table = _weights(reader, given.values, problem, colors)
    goal = reader.goal(given.kind, table, classes)
    # The core never sees the colors that get no element by the sizes. They come last.
    seen = len(colors) if problem.palette is None else problem.most_colors()
    goal = _with_unweighed(goal, given, colors[:seen])

    # A color of size 0 is an empty class in a balance, unless ``max_colors`` leaves no room for it.
    has_room_for_more = max_colors is None or max_colors > classes
    if given.kind != COSTS and problem.has_size_0 and has_room_for_more and classes > 0:
        is_weighed = not set(colors[seen:]) <= set(unweighed_colors(given.values))
        goal = goal._replace(objective=goal.objective._replace(has_empty_class=is_weighed))
    if problem.equal is not None and problem.equal.classes is None:
        problem = problem._replace(equal=Equal(max(classes, 1)))
    return problem._replace(goal=goal)


def _with_unweighed(goal: Goal, given: GivenObjective, colors: Sequence[Hashable]) -> Goal:
    """Return the goal in which those of the ``colors`` that have the weight ``None`` are unweighed.

    Raise a ``ValueError`` if a solution could then do without any weighed class, since it would have
    no value.
    """
    labels = set() if given.kind == COSTS else set(unweighed_colors(given.values))
    if not labels:
        return goal
    rows = frozenset(c for c, label in enumerate(colors) if label in labels)
    if rows and len(rows) == len(colors):
        raise ValueError("every class has the weight None, so there is nothing to balance")
    if rows and len(rows) >= goal.objective.classes:
        raise ValueError(
            f"the colors {brief(labels)} have the weight None and count among the classes, "
            f"so max_colors must be at least {len(rows) + 1}"
        )
    return goal._replace(objective=goal.objective._replace(unweighed=rows))


def _number_of_classes(problem: Problem, max_colors: int | None) -> int:
    """Return how many classes a coloring with an objective has, empty ones included."""
    if problem.palette is None:
        if max_colors is None:
            raise TypeError("an objective needs the number of classes: pass max_colors")
        return max_colors
    if max_colors is None:
        return problem.most_colors()
    return min(problem.most_colors(), max_colors)


def _colors_with_values(
    problem: Problem, given: GivenObjective, classes: int
) -> Sequence[Hashable]:
    """Return the user's label of the color of each row. Refuse a table that would be too large.

    Row c is for the core's color c. Without a palette, the core numbers the colors of a precoloring
    first, and ``users_colors`` gives the user's number of each. But if one row of weights then
    serves all colors, their labels are not needed, and the list is empty.
    """
    n = len(problem.ground)
    if problem.palette is not None:
        _require_few_pairs(n, len(problem.palette), "color")
        return problem.palette
    _require_few_pairs(max(n, 1), classes, "color")
    if given.kind != COSTS and weights_by_color(given.values) is None:
        return []
    return list(map(Integer, problem.users_colors(range(classes))))


def with_goal_of_packing(
    problem: Problem, given: GivenObjective, count: int | None, clock: Monitor
) -> Problem:
    """Return the problem with the goal of a packing of ``count`` sets.

    An element costs the same in every set, so the costs are one row. Weights may be given for each
    set, and the user then calls the sets 0, ..., ``count`` - 1.
    """
    if count is None:
        raise TypeError("an objective needs the number of sets: pass count")
    reader = _Reader(clock)
    if given.kind == COSTS:
        table = [reader.row(given.values, "costs", problem, "cost")]
    else:
        _require_few_pairs(max(len(problem.ground), 1), count, "set")
        table = _weights(reader, given.values, problem, range(count))
    goal = _with_unweighed(reader.goal(given.kind, table, count), given, range(count))
    return problem._replace(goal=goal._replace(is_packing=True))


def with_goal_of_arrangement(problem: Problem, costs: Any, clock: Monitor) -> Problem:
    """Return the problem with the goal of a cheapest arrangement.

    The table has a row for each cell p. Only ``layout.candidates(p)`` may stand there, so only
    their costs are asked for, and the rest of the row is 0. The costs of all cells are summed as
    those of one class.
    """
    assert problem.layout is not None and problem.cells is not None
    elements = problem.ground.elements
    cells = problem.cells.elements
    candidates = problem.layout.candidates
    _require_few_pairs(len(elements), len(cells), "cell")

    def allowed_pairs() -> Iterator[tuple[int, int]]:
        return ((p, x) for p in range(len(cells)) for x in candidates(p))

    reader = _Reader(clock)
    values = reader.values(
        function=cost_in_cell(costs, problem, cells),
        keys=((cells[p], elements[x]) for p, x in allowed_pairs()),
        describe="the cost of {1!r} in the cell {0!r}".format,
    )
    table: list[list[Number]] = [[0] * len(elements) for _ in cells]
    for (p, x), value in zip(allowed_pairs(), values, strict=True):
        table[p][x] = value
    return problem._replace(goal=reader.goal(COSTS, table, classes=1))


def _require_few_pairs(elements: int, places: int, noun: str) -> None:
    """Raise a ``ValueError`` if a table is too large for so many colors, sets or cells (``noun``)."""
    pairs = elements * places
    if pairs > MAX_PAIRS:
        shown = f"{pairs:,}" if pairs < _LARGEST_SHOWN else short_text(pairs)
        raise ValueError(
            f"an objective takes at most {MAX_PAIRS:,} pairs of an element and a {noun}, not {shown}"
        )


def _weights(
    reader: _Reader, weights: Any, problem: Problem, colors: Sequence[Hashable]
) -> list[list[Number]]:
    """Return the table of the weights. Colors that have one object as their weights share a row.

    Unless one row serves all, the weights have to name exactly the ``colors``, which give the rows'
    order.
    """
    by_color = weights_by_color(weights)
    if by_color is None:
        return [reader.row(weights, "weights", problem, "weight")]
    missing = [c for c in colors if c not in by_color]
    if missing:
        raise ValueError(f"weights has no values for the colors {brief(missing)}")
    unknown = set(by_color).difference(colors)
    if unknown:
        raise ValueError(
            f"weights has values for {brief(unknown)}, and the colors are {brief(colors)}"
        )
    given = [by_color[c] for c in colors]
    rows: dict[int, list[Number]] = {id(None): [0] * len(problem.ground)}
    for c, of_color in zip(colors, given, strict=True):
        if id(of_color) in rows:
            continue
        if len(rows) > 1:  # the first weights are always read
            reader.check_time()
        rows[id(of_color)] = reader.row(of_color, f"weights[{c!r}]", problem, "weight")
    return [rows[id(of_color)] for of_color in given]


def _costs(
    reader: _Reader, costs: Any, problem: Problem, colors: Sequence[Hashable], classes: int
) -> list[list[Number]]:
    """Return the table of a coloring's costs. A pair that is not allowed is not asked for, and has 0.

    ``colors`` has the user's label for each row, and ``classes`` is the number of classes.
    ``allowed`` has the core's colors that each element may take by its list and the precoloring, or
    is ``None`` if there are neither. A precoloring with more colors than there are classes has
    colors without a row. It has no solution, so those are skipped. With no color at all, one row of
    zeros keeps the table's shape.
    """
    elements = problem.ground.elements
    count = len(colors)
    function = cost_in_color(costs, problem, colors)
    describe = "the cost of {!r} in color {!r}".format
    if count == 0:
        return [[0] * len(elements)]
    # The skeleton is the instance without its matroids.
    allowed = problem.skeleton().allowed(range(classes))
    # If each pair is allowed, all are read in one go.
    has_full_lists = problem.lists is not None and all(len(some) == count for some in allowed or ())
    if allowed is None or has_full_lists:
        # The values come element by element, so those of one color lie ``count`` apart.
        values = reader.values(function, product(elements, colors), describe)
        return [values[c::count] for c in range(count)]

    def allowed_pairs() -> Iterator[tuple[int, int]]:
        return ((x, c) for x, listed in enumerate(allowed) for c in listed if c < count)

    keys = ((elements[x], colors[c]) for x, c in allowed_pairs())
    values = reader.values(function, keys, describe)
    table: list[list[Number]] = [[0] * len(elements) for _ in colors]
    for (x, c), value in zip(allowed_pairs(), values, strict=True):
        table[c][x] = value
    return table


class _Reader:
    """Asks the user's functions for exact values while the clock runs, and makes a goal of them."""

    def __init__(self, clock: Monitor) -> None:
        self._clock = clock
        #: Whether some value so far was given as a decimal, and whether some was not an ``int``.
        self._has_decimals = False
        self._has_fractions = False

    def check_time(self) -> None:
        """Raise ``OutOfTime`` if the time limit has passed, and the second of grace after it."""
        self._clock.begin(lambda: "reading the objective", timed=False)

    def values(
        self,
        function: Callable[..., Any],
        keys: Iterable[tuple[Any, ...]],
        describe: Callable[..., str],
    ) -> list[Number]:
        """Return ``function(*key)`` for each key. ``describe(*key)`` names a value in an error.

        The values are exact. The clock is looked at between batches, so the first batch is always
        read.
        """
        values: list[Number] = []
        remaining = iter(keys)
        while batch := list(islice(remaining, _BATCH)):
            if values:
                self.check_time()
            given = _call_on_each(function, batch, describe)
            if set(map(type, given)) <= {int, Integer}:  # the usual case, kept quick
                values += map(int, given)
            else:
                for value, key in zip(given, batch, strict=True):
                    values.append(self._exact(value, key, describe))
        return values

    def _exact(self, value: Any, key: tuple[Any, ...], describe: Callable[..., str]) -> Number:
        """Return the value as an exact number, and note what kind of number it was."""
        try:
            number, is_decimal = exact_number(value)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{describe(*key)} {error}") from None
        self._has_decimals |= is_decimal
        self._has_fractions |= type(number) is Fraction
        return number

    def row(self, given: Any, name: str, problem: Problem, noun: str) -> list[Number]:
        """Return each element's cost or weight (``noun``), from the argument called ``name``."""
        where = "" if name in ("costs", "weights") else f" in {name}"
        return self.values(
            function=function_of_element(given, name, problem),
            keys=zip(problem.ground.elements),
            describe=lambda element: f"the {noun} of {element!r}{where}",
        )

    def goal(self, kind: str, table: Sequence[Sequence[Number]], classes: int) -> Goal:
        """Return the goal whose values are whole numbers without a common factor, to be made least.

        The table is multiplied by the common denominator, and divided by the common divisor. That
        divisor is taken negative if the user maximizes. The goal's unit undoes both steps.

        So a user's value is the unit times the whole number. ``MAX_MIN`` is the one kind that
        maximizes: it makes the lightest class heavy. ``classes`` is the number of classes, empty
        ones included, and the ``table`` has to come from this reader, which has noted any fraction.
        """
        denominator = 1
        if self._has_fractions:
            denominator = lcm(*{value.denominator for row in table for value in row})
            table = _each_row(table, partial(_multiplied, factor=denominator))
        whole = cast("Sequence[Sequence[int]]", table)
        divisor = _common_divisor(whole)
        if kind == MAX_MIN:
            divisor = -divisor
        if divisor != 1:
            whole = _each_row(whole, lambda row: [value // divisor for value in row])
        objective = Objective(whole, classes, is_balance=kind != COSTS)
        unit = Fraction(divisor, denominator)
        return Goal(kind, objective, unit, has_decimals=self._has_decimals)


def _call_on_each(
    function: Callable[..., Any], keys: Sequence[tuple[Any, ...]], describe: Callable[..., str]
) -> list[Any]:
    """Return ``function(*key)`` for each key.

    A ``KeyError`` is reported as a missing value, and is kept as its cause. Any other exception of
    the user's function passes. That rules out ``map``, which takes a ``StopIteration`` for the end.
    """
    values = []
    for key in keys:
        try:
            values.append(function(*key))
        except KeyError as error:
            raise ValueError(f"{describe(*key)} is missing") from error
    return values


def _common_divisor(table: Sequence[Sequence[int]]) -> int:
    """Return the greatest common divisor of all entries, or 1 if all are 0."""
    divisor = 0
    for row in table:
        divisor = gcd(divisor, *row)
        if divisor == 1:
            break
    return max(divisor, 1)


def _each_row(table: Sequence[Any], convert: Callable[[Any], list[int]]) -> list[list[int]]:
    """Return the converted rows. A row that several colors share is converted once."""
    distinct = {id(row): row for row in table}
    converted = {key: convert(row) for key, row in distinct.items()}
    return [converted[id(row)] for row in table]


def _multiplied(row: Sequence[Number], factor: int) -> list[int]:
    """Return the values times a multiple of all their denominators."""
    return [value.numerator * (factor // value.denominator) for value in row]
