"""An instance with an objective as an integer program, and the bound that multipliers give.

A *variable* is 1 if an element is in a class, or in a cell, and else 0. A *row* bounds a sum of variables
from both sides. The *load* of a class is the sum of the values of its elements. The rows come in this order:

1. The *goals*, which say that a load is at most the objective, plus the row's ``most``. For balance there is
   one for each class that is not ``objective.unweighed``, and for costs one for all classes together.
2. One for each element or cell, which gets one color or one entry. In a packing, an element may get none.
3. Those on the sizes of the classes, or in an arrangement on the uses of the elements.

The matroids are not among them. A proof appends the rank constraints that it needs as further rows.
A *multiplier* of a row is a whole number: a positive one takes its upper bound, and a negative one its lower.

Stored proofs name the variables and the rows by their positions, so those never change.

The instance gives these things:

- ``objective.classes`` is the number of classes of a solution, of which some may be empty.
  ``objective.row(c)`` has each element's value in the class or cell c. With ``is_balance`` the
  objective is the largest load, and otherwise the sum of all loads. With ``has_empty_class``, one
  more class without elements counts in a balance.
- ``instance.size`` is set only in a packing, and is the size of its sets. With
  ``objective.takes_smaller`` they may be smaller. ``instance.sizes`` has the exact size of each
  color's class, ``instance.equal`` asks for sizes that differ by at most one, and
  ``instance.fixed`` is the precoloring.
- ``instance.layout`` is set only in an arrangement. Its objective is a sum over the cells. Each of
  its ``elements`` stands in ``min_uses`` to ``max_uses`` cells.

Lists may name more colors than a solution has classes. Each color then has a further *use
variable*, which is 1 if the color is *used*. Exactly ``objective.classes`` colors are used. A used
color is one of the solution's classes, even if it is empty. An unused color has no elements, and
its load and its size do not count.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import accumulate, pairwise
from math import inf
from typing import Any, NamedTuple

from ..basics.monitor import Monitor
from .instance import UNCOLORED, Instance
from .layout import Layout
from .objective import Objective
from .proofs import Duals, RankConstraint
from .proofs.chains import RankChain

#: Pairs of the position of a row and a whole number.
Multipliers = Sequence[Sequence[int]]


class Row(NamedTuple):
    """The sum of these variables is between ``least`` and ``most``."""

    variables: Sequence[int]
    least: int
    most: int
    #: Those of the variables, unless all are 1.
    coefficients: Sequence[int] | None = None

    def terms(self) -> Iterable[tuple[int, int]]:
        """Return the pairs of a variable and its coefficient."""
        return zip(self.variables, self.coefficients or [1] * len(self.variables), strict=True)

    def add_to(self, sums: list[int], factor: int) -> None:
        """Add ``factor`` times the coefficient of each variable v of the row to ``sums[v]``."""
        if not isinstance(self.variables, range):
            if self.coefficients is None:
                for v in self.variables:
                    sums[v] += factor
            else:
                for v, a in self.terms():
                    sums[v] += factor * a
            return
        # The longest rows are ranges, and a slice is several times as quick as the loop.
        part = slice(self.variables.start, self.variables.stop, self.variables.step)
        if self.coefficients is None:
            sums[part] = [total + factor for total in sums[part]]
        else:
            pairs = zip(sums[part], self.coefficients, strict=True)
            sums[part] = [total + factor * a for total, a in pairs]


#: For each element that a class may hold, the variables that put it there.
ClassVariables = dict[int, list[int]]


class _Classes:
    """The variables of each class, which are listed when that class is first asked for."""

    def __init__(self, count: int, variables_of: Callable[[int], ClassVariables]) -> None:
        self._count = count
        self._variables_of = cache(variables_of)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, c: int) -> ClassVariables:
        return self._variables_of(c)

    def __iter__(self) -> Iterator[ClassVariables]:
        return map(self._variables_of, range(self._count))


class Program:
    """The variables and the rows of one instance. In an arrangement, its classes are the lines.

    A *merged* program has one class in the place of all the sets of a packing, and so is only a
    relaxation.

    There may be millions of variables, so each part is built when it is first used. That work
    heeds the clock of ``monitor``.

    Only a sum of costs that are the same in all sets may be merged. The caller has to see to that.
    """

    def __init__(
        self, instance: Instance, is_merged: bool = False, monitor: Monitor | None = None
    ) -> None:
        """Number the variables, and count the goal rows.

        First comes a variable for each pair of an element and one of its colors, or of a cell and
        one of its candidates. The use variables follow, if there are more colors than classes. The
        lines of an arrangement and the one class of a merged program need none.
        """
        assert instance.objective is not None
        self.instance = instance
        self.objective = instance.objective
        self._monitor = monitor or Monitor()
        #: How many classes each class of the program stands for.
        self.copies = self.objective.classes if is_merged else 1
        self.is_merged = is_merged
        classes = self._number_of_classes()
        self.in_class = _Classes(classes, self._variables_of_class)
        #: The colors of each element, or the candidates of each cell. The variables follow these.
        self._choices = self._list_choices()
        starts = list(accumulate(map(len, self._choices), initial=0))
        #: The variables of each element, or of each cell.
        self._variables = [range(start, stop) for start, stop in pairwise(starts)]
        self._pair_count = starts[-1]
        has_colors = instance.layout is None
        has_use_variables = has_colors and classes > self.objective.classes and not is_merged
        #: The number of variables.
        self.width = self._pair_count + (classes if has_use_variables else 0)
        #: The use variable of each color. They come last.
        self.use_variables = range(self._pair_count, self.width)
        self._has_use_variables = has_use_variables
        #: Whether each weighed class has a goal row, as in a balance. Otherwise there is one for all.
        self.has_goal_per_class = has_colors and self.objective.is_balance and classes > 0
        #: The classes whose loads count. In a balance, goal row i is that of ``weighed[i]``.
        self.weighed = [c for c in range(classes) if c not in self.objective.unweighed]
        #: How many of the rows are goals.
        self.goal_rows = 1
        if self.has_goal_per_class:
            self.goal_rows = len(self.weighed) + int(self.objective.has_empty_class)

    def _number_of_classes(self) -> int:
        """Return how many classes have variables. With lists, that may be more than a solution uses."""
        if self.instance.layout is not None:
            return len(self.instance.layout.lines)
        if self.is_merged:
            return 1
        return self.objective.classes if self.instance.lists is None else self.instance.palette

    def _list_choices(self) -> Sequence[Sequence[int]]:
        """Return the colors that each element may take, or the candidates of each cell.

        A precolored element has only its given color. If that is not among the classes, it has
        none, and the program has no solution. An instance with lists has no ``fixed``, since its
        precoloring is worked into them. ``layout.pools[g]`` has the candidates of the cells of pool g.
        """
        instance = self.instance
        colors = range(len(self.in_class))
        if instance.layout is not None:
            return [instance.layout.pools[g] for g in instance.layout.pool_of]
        choices = list(instance.lists or [colors] * instance.n)
        for x, c in (instance.fixed or {}).items():
            choices[x] = [c] if c in colors else []
        return choices

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        """For each variable but the use variables, the pair of its color or its cell, and its element."""
        pairs: list[tuple[int, int]] = []
        for k, choices in enumerate(self._choices):
            self._monitor.tick()
            if self.instance.layout is None:
                pairs += [(c, k) for c in choices]
            else:
                pairs += [(k, x) for x in choices]
        return pairs

    @cached_property
    def values(self) -> list[int]:
        """For each variable but the use variables, the value of its element in its class or its cell."""
        if self.is_merged:  # each element is its own variable
            return list(self.objective.row(0))
        values: list[int] = []
        if self.instance.layout is None:
            by_color = list(map(self.objective.row, range(len(self.in_class))))
            for x, colors in enumerate(self._choices):
                self._monitor.tick()
                values += [by_color[c][x] for c in colors]
        else:
            for cell, candidates in enumerate(self._choices):
                self._monitor.tick()
                values += map(self.objective.row(cell).__getitem__, candidates)
        return values

    @cached_property
    def _least_values(self) -> list[int]:
        """The least value of each element, or of each cell, over its choices; 0 if it has none.

        ``objective.values`` has a row for each color, or one for all if the objective ``is_uniform``.
        """
        row = self.objective.row
        if self.instance.layout is not None:
            cells = enumerate(self._choices)
            return [min(map(row(cell).__getitem__, choices), default=0) for cell, choices in cells]
        # For an element that may take every color, or has one value in all, this is the answer.
        over_all_colors = list(map(min, zip(*self.objective.values, strict=True)))
        least = []
        for x, colors in enumerate(self._choices):
            if not colors:
                least.append(0)
            elif self.objective.is_uniform() or len(colors) == len(self.objective.values):
                least.append(over_all_colors[x])
            else:
                least.append(min(row(c)[x] for c in colors))
        return least

    def simple_multipliers(self) -> list[tuple[int, int]]:
        """Return multipliers of the rows after the goals, for a sum that has each load once.

        In that sum each variable has its value as its coefficient. The multipliers take off as much
        as they can without making a coefficient negative. Let m(x) be the least value of x.

        Outside a packing, the row of each element or cell x gets -m(x).

        A packing has k = size · classes places. Let d be the largest of the k least m(x). The row of
        each set's size gets -d, and that of each element with m(x) < d gets d - m(x). A variable of
        x so loses min(d, m(x)). A packing has no lists, so each set has one such row, and those come
        right after the rows of the elements. If the sets may be smaller, no place has to be filled,
        and there are no multipliers.
        """
        instance = self.instance
        first = self.goal_rows  # the row of the first element or cell
        least = self._least_values
        if instance.size is None:
            return [(first + x, -value) for x, value in enumerate(least) if value]
        if self.objective.takes_smaller:
            return []
        dearest = max(sorted(least)[: instance.size * self.objective.classes], default=0)
        of_sets = [(first + instance.n + c, -dearest) for c in range(len(self.in_class))]
        cheaper = [(first + x, dearest - value) for x, value in enumerate(least) if value < dearest]
        return of_sets + cheaper

    def counting_proof(self) -> Duals:
        """Return the proof that adds up all loads and the ``simple_multipliers``.

        No variable has a negative coefficient in that sum, so its bound takes no look at them.

        The sum says that the loads together are at least the least values of all elements or cells,
        or in a packing of as many of the cheapest elements as it has places. Each goal row bounds
        its load by the objective plus ``allowance_if_unused``, so the objective is at least the
        average of what is left, rounded up. The tree of the proof is one leaf. The sets of a packing
        have to be full, since otherwise no place need be filled.
        """
        assert not self.objective.takes_smaller
        loads = len(self.weighed) if self.has_goal_per_class else 1
        least = self._least_values
        if self.instance.size is not None:
            least = sorted(least)[: self.instance.size * self.objective.classes]
        total = sum(least) - loads * self.allowance_if_unused
        multipliers = [(i, 1) for i in range(loads)] + self.simple_multipliers()
        return self.proof(_rounded_up(total, loads), [], [multipliers])

    def _allows_every_color(self) -> bool:
        """Return whether each element x has each color c. Its variable is then x · colors + c."""
        return self.instance.lists is None and not self.instance.fixed

    @cached_property
    def _variables_by_color(self) -> Sequence[Sequence[int]]:
        """For each color, its variables, in the order of their elements. An arrangement has no colors."""
        count = len(self.in_class)
        if self._allows_every_color():
            return [range(c, self._pair_count, count) for c in range(count)]
        by_color: list[list[int]] = [[] for _ in range(count)]
        for colors, variables in zip(self._choices, self._variables, strict=True):
            self._monitor.tick()
            for c, v in zip(colors, variables, strict=True):
                by_color[c].append(v)
        return by_color

    def _variables_of_class(self, c: int) -> ClassVariables:
        """Return, for each element, the variables that put it in class c.

        A color has one for each element that may take it. A line has one for each of its cells of
        which the element is a candidate. An element that has none is left out.
        """
        self._monitor.tick()
        if self.instance.layout is not None:
            of_line: ClassVariables = {}
            for cell in sorted(self.instance.layout.lines[c]):
                for x, v in zip(self._choices[cell], self._variables[cell], strict=True):
                    of_line.setdefault(x, []).append(v)
            return of_line
        if self._allows_every_color():
            return {x: [v] for x, v in enumerate(self._variables_by_color[c])}
        of_color: ClassVariables = {}
        for v in self._variables_by_color[c]:
            _, x = self.pairs[v]
            of_color[x] = [v]
        return of_color

    def size_range(self, c: int) -> tuple[int, int]:
        """Return the fewest and the most elements in class c, if it is used.

        Equal classes have n divided by their number, rounded down or up. Without any rule on the
        sizes, a used class may be empty. In a merged program this is the range of one set. The lines
        of an arrangement have no such range.
        """
        instance, classes = self.instance, self.objective.classes
        if instance.size is not None:
            least = 0 if self.objective.takes_smaller else instance.size
            return least, instance.size
        if instance.sizes:
            return instance.sizes[c], instance.sizes[c]
        if instance.equal and classes:
            return instance.n // classes, _rounded_up(instance.n, classes)
        return 0, instance.n

    @cached_property
    def rows(self) -> list[Row]:
        """All rows, in the order that the module lists."""
        return self._listed(map(self.row, range(self.row_count())))

    def row_count(self) -> int:
        """Return the number of rows."""
        return self.goal_rows + len(self._variables) + len(self._last_rows)

    def row(self, i: int) -> Row:
        """Return ``rows[i]``, without making the rows of all the elements or cells.

        The variables of an element or a cell add up to 1. In a packing they may also add up to 0.
        """
        if i < self.goal_rows:
            return self._first_rows[i]
        k = i - self.goal_rows
        if k < len(self._variables):
            return Row(self._variables[k], 1 if self.instance.size is None else 0, 1)
        return self._last_rows[k - len(self._variables)]

    @cached_property
    def _first_rows(self) -> list[Row]:
        """The goal rows."""
        return self._listed(self._goals())

    @cached_property
    def _last_rows(self) -> list[Row]:
        """The rows on the sizes of the classes, or in an arrangement on the uses of the elements."""
        layout = self.instance.layout
        return self._listed(self._class_rows() if layout is None else self._use_rows(layout))

    def _listed(self, rows: Iterable[Row]) -> list[Row]:
        """Return the rows as a list, and heed the clock meanwhile."""
        listed = []
        for row in rows:
            self._monitor.tick()
            listed.append(row)
        return listed

    @cached_property
    def _values_by_color(self) -> Sequence[Sequence[int]]:
        """For each color, the values of its variables, in the order of ``_variables_by_color``."""
        by_color = list(map(self.objective.row, range(len(self.in_class))))
        if self._allows_every_color():
            return by_color
        values: list[list[int]] = [[] for _ in by_color]
        for x, colors in enumerate(self._choices):
            self._monitor.tick()
            for c in colors:
                values[c].append(by_color[c][x])
        return values

    @cached_property
    def allowance_if_unused(self) -> int:
        """By how much the load 0 of an unused color may exceed the objective.

        Values may be negative, and so may the largest load of the used colors. But no load is below
        the sum of its negative values. The allowance is needed only where a color has both a goal
        row and a use variable.
        """
        if not self._has_use_variables or not self.has_goal_per_class:
            return 0
        return max(-sum([value for value in load if value < 0]) for load in self._values_by_color)

    def _goals(self) -> Iterator[Row]:
        """Yield the goal rows.

        With a use variable u and A = ``allowance_if_unused``, the row is load + A · u ≤ objective + A.
        For a used color that is load ≤ objective. For an unused one it is -A ≤ objective, which
        always holds. Without use variables each row is just load ≤ objective.

        The row without variables says that the load 0 of the further empty class is at most the
        objective. The ``least`` of a goal row has no meaning, since ``bound`` refuses a negative
        multiplier for it.
        """
        if not self.has_goal_per_class:
            yield Row(range(self._pair_count), 0, 0, self.values)
            return
        for c in self.weighed:
            variables = self._variables_by_color[c]
            values = self._values_by_color[c]
            if self._has_use_variables:
                yield Row(
                    [*variables, self.use_variables[c]],
                    0,
                    self.allowance_if_unused,
                    [*values, self.allowance_if_unused],
                )
            else:
                yield Row(variables, 0, 0, values)
        if self.objective.has_empty_class:
            yield Row([], 0, 0)

    def _class_rows(self) -> Iterator[Row]:
        """Yield the rows on the size of each class, and on which colors are used.

        The sum of a color's variables is the size of its class. Without use variables, one row
        keeps that within ``size_range``. The one class of a merged program stands for ``copies``
        sets, so its range is so many times as large.

        With use variables the program is not merged. If u is that of a color, its size is between
        least · u and most · u. So an unused color is empty, and a used one keeps its range. The
        last row says how many colors are used. A row needs two sides, and in the rows of one color
        the side that is not 0 always holds.
        """
        for c, variables in enumerate(self._variables_by_color):
            least, most = self.size_range(c)
            if not self._has_use_variables:
                yield Row(variables, least * self.copies, most * self.copies)
                continue
            # These two rows say size - most · used ≤ 0, and size - least · used ≥ 0.
            used = self.use_variables[c]
            ones = [1] * len(variables)
            yield Row([*variables, used], -most, 0, [*ones, -most])
            yield Row([*variables, used], 0, self.instance.n, [*ones, -least])
            for v in variables:
                # In whole numbers v ≤ used follows from the first row. For fractions it does not,
                # so this row lets multipliers prove more.
                yield Row([v, used], -1, 0, [1, -1])
        if self._has_use_variables:
            yield Row(self.use_variables, self.objective.classes, self.objective.classes)

    def _use_rows(self, layout: Layout) -> Iterator[Row]:
        """Yield the rows on how often each element is used, in all and in each line.

        The entries of a line have to be different. If no element may stand in two cells at all,
        that needs no rows of its own. The *uses* of an element are the cells in which it stands, and
        have nothing to do with the use variables of colors.
        """
        of_element: list[list[int]] = [[] for _ in range(layout.elements)]
        for candidates, variables in zip(self._choices, self._variables, strict=True):
            self._monitor.tick()
            for x, v in zip(candidates, variables, strict=True):
                of_element[x].append(v)
        for uses in of_element:
            yield Row(uses, layout.min_uses, layout.max_uses)
        if layout.max_uses > 1:  # no line has an element twice
            for line in self.in_class:
                for uses in line.values():
                    yield Row(uses, 0, 1)

    def constraint_row(self, c: int, constraint: RankConstraint) -> Row:
        """Return the row which says that class c keeps this rank constraint."""
        variables_of = self.in_class[c]
        variables = [v for x in constraint.elements for v in variables_of.get(x, ())]
        return Row(variables, 0, constraint.rank * self.copies)

    def chain_row(self, chain: RankChain) -> Row:
        """Return the row that is the sum of the chain's multiples of rank constraints."""
        if self.is_merged:  # each element is its own variable
            weight_of = chain.weights()
        else:
            variables_of = self.in_class[chain.scope]
            weight_of = {v: w for x, w in chain.weights().items() for v in variables_of.get(x, ())}
        return Row(list(weight_of), 0, chain.most() * self.copies, list(weight_of.values()))

    def solution(self, ones: Iterable[int]) -> list[int]:
        """Return the color of each element, or the entry of each cell, from the variables that are 1.

        The use variables say nothing about the elements, and are skipped. An element that a packing
        leaves over is ``UNCOLORED``.
        """
        if self.is_merged:  # each element is its own variable
            pairs = [(0, x) for x in ones]
        else:
            pairs = [self.pairs[v] for v in ones if v < self._pair_count]
        if self.instance.layout is not None:
            return [x for _, x in sorted(pairs)]
        colors = [UNCOLORED] * self.instance.n
        for c, x in pairs:
            colors[x] = c
        return colors

    def ones(self, solution: Sequence[int]) -> list[int]:
        """Return the variables that are 1 in this solution, but for the use variables."""
        return [
            variables[choices.index(choice)]
            for variables, choices, choice in zip(
                self._variables, self._choices, solution, strict=True
            )
            if choice in choices
        ]

    def bound(
        self,
        rows: Sequence[Row] | Mapping[int, Row],
        multipliers: Multipliers,
        fixed: Mapping[int, int],
    ) -> Any:
        """Return the least objective that the sum of these multiples of the rows allows, in whole numbers.

        A row with the multiplier y says y · (its sum) ≤ y · ``most`` if y > 0, and else ≤ y · ``least``.
        A goal has y · objective on the right as well. Added up, they say: weight · objective ≥ total +
        Σ coefficient · variable. Each variable that is not ``fixed`` takes the value that makes that
        least, which is 1 just if its coefficient is negative. The bound is ``inf`` if the sum rules
        out every solution, and ``-inf`` if it proves nothing.

        ``fixed`` maps the variables that a case has decided to 0 or 1. The *weight* is the sum of
        the goal rows' multipliers. If it is 0, the sum does not mention the objective, and is a
        contradiction just if its right side is positive.

        A negative position, or a negative multiplier of a goal row, stands for no valid inequality, and
        so proves nothing. A fixed variable that does not exist is ignored, which can only weaken the bound.
        """
        weight = 0
        total = 0
        coefficients = [0] * self.width
        for i, y in multipliers:
            if i < 0 or (i < self.goal_rows and y < 0):
                return -inf
            self._monitor.tick()
            if i < self.goal_rows:
                weight += y
            total -= y * (rows[i].most if y > 0 else rows[i].least)
            rows[i].add_to(coefficients, y)
        for v, value in fixed.items():
            if 0 <= v < self.width:
                total += value * coefficients[v]
                coefficients[v] = 0
        total += sum([a for a in coefficients if a < 0])
        if weight:
            return _rounded_up(total, weight)
        return inf if total > 0 else -inf

    def proof(
        self, bound: int, constraints: Sequence[tuple[int, RankConstraint]], tree: Sequence[Any]
    ) -> Duals:
        """Return the proof of this bound by a tree of cases, as ``Duals`` describes it.

        ``constraints`` has the class and the rank constraint of each row after the program's own.
        """
        instance = self.instance
        elements = range(instance.n if instance.layout is None else instance.layout.elements)
        scopes = [c for c, _ in constraints]
        sets = [constraint for _, constraint in constraints]
        return Duals(bound, elements, instance.size, self.is_merged, sets, scopes, tree)


def _rounded_up(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def pricing_instance(instance: Instance, weights: Sequence[int]) -> Instance:
    """Return the instance that looks for a heaviest class. Its objective is that weight, negated."""
    objective = Objective(
        [[-weight for weight in weights]], classes=1, is_balance=False, takes_smaller=True
    )
    return instance._replace(size=instance.n, objective=objective)
