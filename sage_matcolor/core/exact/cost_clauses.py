"""The clauses of an integer program with costs, and its penalties as literals.

``cnf.py`` explains literals and clauses, and ``model/proofs/cores.py`` groups, levels and penalties. The
variable v of the ``Program`` is the variable v + 1 here. Each further variable is a *counter*, which
says that at least so many of some literals are true.

Every clause comes with its *premises*: sides of rows, and halves of the definitions of counters. These
are linear inequalities, and their sum fails if all literals of the clause are false. That is all that a
proof needs to know about the encoding.

Of the ``Program``, this module uses the following:

- Its ``rows`` say that a sum of variables is between ``least`` and ``most``. The first is the goal. Then
  comes one for each group, which has the variables of its choices, and then the other rules.
- ``values`` has the cost of each variable. ``size_range(c)`` has the sizes that class c may have.
- ``constraint_row`` makes the row by which one class keeps a rank constraint.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..model.program import Program, Row
from ..model.proofs import RankConstraint
from ..model.proofs.cores import LEVEL, Core, Penalty

#: Up to so many literals, "at most one" has a clause for each pair.
_MAX_LITERALS_IN_PAIRS = 10


class RowSide(NamedTuple):
    """The upper or the lower bound of the row with this number in ``CostFormula.rows``."""

    row: int
    is_upper: bool


class Definition(NamedTuple):
    """What a counter says of its literals if it ``is_true``, or else if it is false."""

    counter: int
    is_true: bool


Premise = RowSide | Definition


class AtLeast(NamedTuple):
    """The meaning of a counter: at least ``least`` of the literals are true."""

    literals: tuple[int, ...]
    least: int


class Group(NamedTuple):
    """An element or a cell, with the costs of its choices."""

    #: The number of the row that has its variables.
    row: int
    #: The cost of each of those, by its variable here.
    costs: dict[int, int]
    #: Whether it may take none of them, at the cost 0. An element of a packing may.
    may_stay_out: bool
    levels: list[int]

    def counts_dear_choices(self, level: int) -> bool:
        """Return whether "it has this level or more" is said as "it takes a dear choice".

        Otherwise it is said as "it takes no cheap choice". Only to stay out tells the two apart.
        """
        return self.may_stay_out and self.levels[level] > 0


class Costs:
    """The costs of a program as groups with levels."""

    def __init__(self, program: Program) -> None:
        instance = program.instance
        #: In a packing this is taken off each cost. The elements that would fill the sets most
        #: cheaply then cost at most 0, and all others at least 0.
        self.shift = 0
        count = instance.n if instance.layout is None else len(instance.layout.pool_of)
        rows = range(program.goal_rows, program.goal_rows + count)
        places = (instance.size or 0) * program.objective.classes
        if instance.size is not None:
            self.shift = max(sorted(program.objective.row(0))[:places], default=0)
        self.groups = [self._group(program, row) for row in rows]
        #: The cost of a solution without any true penalty.
        self.base = self.shift * places + sum(min(group.levels, default=0) for group in self.groups)

    def _group(self, program: Program, row: int) -> Group:
        """Return the group whose variables this row has."""
        variables, least, _most, _coefficients = program.rows[row]
        costs = {v + 1: program.values[v] - self.shift for v in variables}
        may_stay_out = least == 0
        levels = {0, *costs.values()} if may_stay_out else set(costs.values())
        return Group(row, costs, may_stay_out, sorted(levels))

    def weights(self) -> dict[Penalty, int]:
        """Return the penalties of the levels, each with the step up to its level."""
        return {
            Penalty(LEVEL, number, level): group.levels[level] - group.levels[level - 1]
            for number, group in enumerate(self.groups)
            for level in range(1, len(group.levels))
        }


class CostFormula:
    """Clauses that every solution keeps, if each counter is given its true value.

    Conversely, a model of the clauses keeps all rows, and a counter is true in it if its meaning is.
    """

    def __init__(self, program: Program) -> None:
        """Begin without clauses. They are appended to ``clauses``, and their premises to ``premises``."""
        self.program = program
        self.costs = Costs(program)
        self.clauses: list[list[int]] = []
        self.premises: list[Sequence[Premise]] = []
        #: The rows of the program, and then those of rank constraints.
        self.rows = list(program.rows)
        #: The class and the rank constraint of each row after the program's own.
        self.constraints: list[tuple[int, RankConstraint]] = []
        #: The meaning of each counter, which has only smaller variables.
        self.meanings: dict[int, AtLeast] = {}
        self._counters: dict[AtLeast, int] = {}
        #: The literals of the penalties of each core so far.
        self.cores: list[tuple[int, ...]] = []

    def own_rows(self) -> list[int]:
        """Return the numbers of the program's rows that the clauses have to say.

        Those are all but the goal. But where colors may be unused and classes have any size, the long
        rows on their sizes say no more than the short ones by which an element's color is used.
        """
        program = self.program
        has_sizes = bool(program.instance.sizes or program.instance.equal)
        numbers = range(program.goal_rows, len(program.rows))
        return [i for i in numbers if has_sizes or not _has_large_coefficient(program.rows[i])]

    def add_constraint(self, constraint: RankConstraint) -> None:
        """Add the clauses by which each class that the rank constraint binds keeps it."""
        bound_color = constraint.color
        for c in range(len(self.program.in_class)) if bound_color is None else [bound_color]:
            self.constraints.append((c, constraint))
            self.rows.append(self.program.constraint_row(c, constraint))
            self.add_row(len(self.rows) - 1)

    def add_row(self, number: int) -> None:
        """Add the clauses of both sides of a row.

        A term a · v counts as a copies of v, and a term -a · v as a copies of its negation, less a.
        """
        row = self.rows[number]
        literals: list[int] = []
        offset = 0
        for v, a in row.terms():
            literals += [v + 1 if a > 0 else -(v + 1)] * abs(a)
            offset += max(-a, 0)
        self._at_most(literals, row.most + offset, RowSide(number, is_upper=True))
        negated = [-literal for literal in literals]
        most_false = len(literals) - (row.least + offset)
        self._at_most(negated, most_false, RowSide(number, is_upper=False))

    def _at_most(self, literals: list[int], most: int, side: RowSide) -> None:
        """Add clauses by which at most so many of the literals are true, which this side of a row says."""
        if most >= len(literals):
            return
        is_short = most == 1 and len(literals) <= _MAX_LITERALS_IN_PAIRS
        if most <= 0 or most == len(literals) - 1 or is_short:
            for too_many in combinations(literals, max(most + 1, 0)):
                self._add([-literal for literal in too_many], [side])
        else:
            counter = self.at_least(tuple(literals), most + 1)
            self._add([-counter], [side, Definition(counter, is_true=True)])

    def at_least(self, literals: tuple[int, ...], least: int) -> int:
        """Return a literal which says that at least ``least`` of these are true, where that is 1 to all.

        It is a counter, unless there is only one literal. A new counter gets clauses that make it true:
        one for each way to divide ``least`` between the two halves of the literals. This is the
        *totalizer* of Bailleux and Boufkhad, with only the outputs that are asked for.
        """
        if len(literals) == 1:
            return literals[0]
        meaning = AtLeast(literals, least)
        if meaning in self._counters:
            return self._counters[meaning]
        counter = self.program.width + len(self.meanings) + 1
        self._counters[meaning] = counter
        self.meanings[counter] = meaning
        if_false = Definition(counter, is_true=False)
        if least in (1, len(literals)):
            for enough in combinations(literals, least):
                self._add([counter, *(-literal for literal in enough)], [if_false])
            return counter
        middle = len(literals) // 2
        left, right = literals[:middle], literals[middle:]
        for in_left in range(max(0, least - len(right)), min(least, len(left)) + 1):
            clause = [counter]
            premises = [if_false]
            for half, in_half in (left, in_left), (right, least - in_left):
                if in_half == 0:
                    continue
                has_so_many = self.at_least(half, in_half)
                clause.append(-has_so_many)
                if len(half) > 1:
                    premises.append(Definition(has_so_many, is_true=True))
            self._add(clause, premises)
        return counter

    def literal(self, penalty: Penalty) -> int:
        """Return the literal which says that the penalty is true."""
        if penalty.kind != LEVEL:
            return self.at_least(self.cores[penalty.number], penalty.least)
        group = self.costs.groups[penalty.number]
        level = group.levels[penalty.least]
        if group.counts_dear_choices(penalty.least):
            dear = tuple(v for v, cost in group.costs.items() if cost >= level)
            return self.at_least(dear, 1)
        not_cheap = tuple(-v for v, cost in group.costs.items() if cost < level)
        return self.at_least(not_cheap, len(not_cheap))

    def note_core(self, core: Core) -> None:
        """Give the core the next number, so that later penalties can count its own. This adds no claim."""
        self.cores.append(tuple(map(self.literal, core.penalties)))

    def is_met(self, number: int) -> int:
        """Return a literal that is true just if the core with this number has a true penalty."""
        literals = self.cores[number]
        counter = self.at_least(literals, 1)
        if len(literals) > 1:
            self._add([-counter, *literals], [Definition(counter, is_true=True)])
        return counter

    def _add(self, clause: list[int], premises: Sequence[Premise]) -> None:
        self.clauses.append(clause)
        self.premises.append(premises)


def _has_large_coefficient(row: Row) -> bool:
    return any(abs(a) > 1 for a in row.coefficients or ())


def clauses_for(row: Row) -> int:
    """Return about how many clauses the row takes: a count to k among m literals takes some m · k."""
    count = sum(abs(a) for _, a in row.terms())
    sides = [min(bound, count - bound) for bound in (abs(row.least), abs(row.most))]
    return count * max(1, *sides)
