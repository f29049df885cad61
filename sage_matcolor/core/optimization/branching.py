"""Branch and cut on the integer program of an instance (see ``model/program.py``).

A *case* is the set of solutions in which some variables are fixed at 0 or 1. Its linear program suggests
a point, and a multiplier for each row. Floating point is not trusted: the case's bound is what the sum of
those multiples of the rows gives in whole numbers. A *cut* is a rank constraint that the point breaks, and
becomes a new row. A case is *closed* once its bound is no less than the best solution's value. Else it is
split on one more variable. The tree of cases, with the multipliers of its leaves, is the proof.

Names from other modules:

- The ``Program`` has ``width`` variables, each of which is 1 if some element is in some class or
  cell. ``in_class[c][x]`` lists those that put x in class c. Its ``rows`` have all rules but the
  matroids and conflicts, and ``constraint_row`` makes the row of a rank constraint on one class.
  The first ``goal_rows`` rows say that a load is at most the objective: one for costs, and one for
  each class for balance.
- The program's ``bound`` is what some multiples of rows prove in a case, or ``inf`` if they rule it
  out. Its ``solution`` turns the variables that are 1 into colors or entries, and its ``proof``
  packs a tree of cases in preorder, with the class and the constraint of each further row.
- ``Relaxation.solve`` returns a case's point, multipliers and steps. Its ``least_possible`` is the
  simple bound on the costs, and its ``importance`` rates each variable.
- ``crowded_flats`` yields flats of which a fractional class holds more than their rank. It finds
  one for sure if the class is whole and dependent.
- A constraint's *index* is the number of its matroid. If the matroid binds only one color, the
  index stands for that, and ``color_of_index`` returns it. ``listed_by_color`` and
  ``unlisted_by_color`` are for those matroids.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value, or ``inf`` while there is none.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
  ``state.proof`` is the strongest proof so far. The state is ``done`` once nothing is left to find
  or to prove.
- ``with_ranks`` is the listed constraints, and the ground set with its rank in each unlisted
  matroid. ``unlisted`` maps the number of each unlisted matroid to its oracle. ``steps_to_list`` is
  what it takes to list the constraints.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import inf

from ..basics.linear_program import STEPS_TO_START
from ..engine.stage import Signal, Stage, Work
from ..model.program import Program
from ..model.proofs import RankConstraint, color_of_index
from .cuts import TOLERANCE, crowded_flats
from .relaxation import Point, Relaxation

#: A larger linear program takes minutes for each case.
_MOST_VARIABLES = 300_000
#: How often cuts are added to the linear program of the first case, and to that of any later one.
_FIRST_CUT_ROUNDS = 30
_CUT_ROUNDS = 3
#: The proof is written out whenever the number of solved cases has grown by this factor.
_REPORT_GROWTH = 1.25
#: A cost counts as no more than so many times the gap between the best solution and the simple bound.
#: No better solution pays it, and floating point would lose the small costs beside it.
_GAPS_PER_COST = 4


@dataclass
class _Case:
    """The solutions in which some variables are ``fixed``. None of them is below ``bound``."""

    fixed: Mapping[int, int]
    bound: float = -inf
    #: The pairs of a row and its multiplier that prove the bound.
    multipliers: Sequence[tuple[int, int]] = ()
    #: If it has been split: the variable, and the cases in which that is 1 and 0.
    variable: int | None = None
    parts: list[_Case] = field(default_factory=list)

    def in_preorder(self) -> list[_Case]:
        """Return this case and all below it, each before its parts."""
        cases = []
        stack = [self]
        while stack:
            case = stack.pop()
            cases.append(case)
            stack += reversed(case.parts)
        return cases


class BranchAndCut(Stage):
    """Finds and proves the optimum of any objective, given time.

    It takes the open case with the least bound, and dives from there until a case is closed.
    """

    name = "branch and cut"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        """Solve and split cases until all are closed, and hand in solutions and bounds on the way.

        The leaves of the tree always hold all solutions between them, so their least bound can be
        proved at any time. Once all are closed, it shows that the best solution is optimal.

        To write out a proof takes about a step for each solved case, so that is done ever more
        seldom. The ``target`` plays no part. Too large a program is not tried, and the state is
        told why.
        """
        state = self.state
        self.program = Program(state.instance, monitor=state.monitor)
        if self.program.width > _MOST_VARIABLES:
            state.note_no_exact_method(f"an exact search takes at most {_MOST_VARIABLES:,} pairs")
            return
        yield STEPS_TO_START + state.constraints.steps_to_list * len(self.program.in_class)
        self._set_up()
        root = _Case(fixed={})
        next_report = 0
        for solved, case in enumerate(self._open_cases(root), start=1):
            point = yield from self._raise_bound(case)
            self._split(case, point)
            if solved > next_report:
                next_report = int(solved * _REPORT_GROWTH)
                self._prove_least_bound(root)
                yield Signal.END_TURN if state.done() else solved
        self._prove_least_bound(root)

    def _open_cases(self, root: _Case) -> Iterator[_Case]:
        """Yield each case that is not closed when its turn comes. The caller may split it meanwhile.

        The first part of a case comes next, and the second waits for its bound to be the least. A
        case that the caller does not split stays a leaf, and is not yielded again.
        """
        arrival = count()  # it breaks ties, so that cases are never compared
        waiting = [(root.bound, next(arrival), root)]
        while waiting:
            _, _, case = heappop(waiting)
            while case.bound < self.state.value:
                yield case
                if not case.parts:
                    break
                case, later = case.parts
                heappush(waiting, (later.bound, next(arrival), later))

    def _set_up(self) -> None:
        """Add a row for each known rank constraint on each class, and build the linear program.

        The relaxation shares the list ``rows``, and so sees the cuts that are appended later.
        """
        known = self.state.constraints
        self.rows = list(self.program.rows)
        #: The class and the rank constraint of each row after the program's own.
        self.constraints: list[tuple[int, RankConstraint]] = []
        self._row_numbers: dict[tuple[int, ...], int] = {}
        for constraint in [*known.with_ranks, *known.listed_by_color]:
            for c in self._classes_bound_by(constraint.matroid):
                self.state.monitor.tick()
                self._row_number(c, constraint)
        #: The rows from here on are cuts.
        self.first_cut = len(self.rows)
        self.unlisted = [*known.unlisted.items(), *known.unlisted_by_color()]
        self.relaxation = Relaxation(self.program, self.rows, self.state.monitor)

    def _classes_bound_by(self, matroid: int) -> Sequence[int]:
        """Return the classes that have to be independent in the matroid with this index."""
        color = color_of_index(matroid)
        return range(len(self.program.in_class)) if color is None else [color]

    def _row_number(self, c: int, constraint: RankConstraint) -> int:
        """Return the number of the row for this constraint on class c. It is added if it is new."""
        key = (c, constraint.rank, *constraint.elements)
        if key not in self._row_numbers:
            self._row_numbers[key] = len(self.rows)
            self.rows.append(self.program.constraint_row(c, constraint))
            self.constraints.append((c, constraint))
        return self._row_numbers[key]

    def _raise_bound(self, case: _Case) -> Generator[float, None, Point | None]:
        """Solve the case's linear program again and again with more cuts, and keep the best bound.

        Return the last point, or ``None`` if the program seems to have none. A point of zeros and ones
        that breaks no rank constraint is a solution, and is offered.

        The listed constraints are rows from the start, so only the unlisted matroids give cuts. It
        stops once the case is closed, no new cut is found, or the *rounds*, each one solve, are used
        up. ``program.bound`` uses the true rows, so the cap on the costs cannot make a bound wrong.
        """
        state, program = self.state, self.program
        # A case starts with the cuts on which the bound of its parent rests.
        cuts = {row for row, _ in case.multipliers if row >= self.first_cut}
        rounds_left = _CUT_ROUNDS if case.fixed else _FIRST_CUT_ROUNDS
        while True:
            point, multipliers, steps = self.relaxation.solve(
                case.fixed, sorted(cuts), self._largest_cost()
            )
            bound = program.bound(self.rows, multipliers, case.fixed)
            if bound >= case.bound:
                case.bound = bound
                case.multipliers = multipliers
            # The linear program spreads equal values evenly and then bounds little, so it gets less
            # time.
            if program.objective.is_balance and program.objective.is_uniform():
                steps *= self.settings.branching_penalty_for_balance
            yield steps
            if point is None or case.bound >= state.value:
                return point
            is_whole = abs(point - point.round()).max(initial=0) < TOLERANCE
            broken = set(self._broken_rows(point))
            if is_whole and not broken:
                ones = (point > 0.5).nonzero()[0].tolist()
                state.offer(program.solution(ones), self.name)
            rounds_left -= 1
            # A whole point gives nothing to split on, so it is cut off however many rounds that takes.
            if broken <= cuts or (rounds_left <= 0 and not is_whole):
                return point
            cuts |= broken

    def _largest_cost(self) -> float:
        """Return the number at which the linear program may cap the costs."""
        if self.program.goal_rows > 1 or self.state.value == inf:
            return inf
        return _GAPS_PER_COST * (self.state.value - self.relaxation.least_possible) + 1

    def _broken_rows(self, point: Point) -> Iterator[int]:
        """Yield the row numbers of some rank constraints that the point breaks.

        A constraint that has no row yet gets one. ``amount[x]`` is the fraction of x that the point
        puts in class c. The listed constraints are always in the linear program, and need no test.
        """
        values = point.tolist()
        for i, matroid in self.unlisted:
            for c in self._classes_bound_by(i):
                self.state.monitor.tick()
                amount = {}
                for x, variables in self.program.in_class[c].items():
                    total = sum([values[v] for v in variables])
                    if total > TOLERANCE:
                        amount[x] = total
                for flat, rank in crowded_flats(matroid, amount):
                    yield self._row_number(c, RankConstraint(i, flat, rank))

    def _split(self, case: _Case, point: Point | None) -> None:
        """Give the case its two parts, unless it is closed. They inherit its bound.

        The variable is the one that is furthest from whole, weighted by how much it matters to the
        objective. A whole point that does not close its case is due to rounding, and has its ones
        fixed first. Without a point, all variables count as 1/2. Any choice is sound.

        A case with no free variable is not split either. It stays a leaf with the bound that it has,
        so the proof may be weaker for it, but not wrong.
        """
        width = self.program.width
        free = [v for v in range(width) if v not in case.fixed]
        if case.bound >= self.state.value or not free:
            return
        values = [0.5] * width if point is None else point.tolist()
        importance = self.relaxation.importance

        def urgency(v: int) -> tuple[float, float, float]:
            fractionality = round(values[v] * (1 - values[v]), 5)
            return fractionality * importance[v], values[v], importance[v]

        variable = max(free, key=urgency)
        case.variable = variable
        case.parts = [
            _Case({**case.fixed, variable: value}, case.bound, case.multipliers) for value in (1, 0)
        ]

    def _prove_least_bound(self, root: _Case) -> None:
        """Hand in the proof that no solution is below the least bound of the leaves, if that is a gain.

        In the proof's tree, a split case is its variable and a leaf is its multipliers. The proof has
        only the rank constraints that those name, so their rows are renumbered. A finite bound is a
        whole number, and ``-inf`` is never a gain.

        An infinite bound would say that there is no solution at all. That is left to the question
        without the objective, whose proof says why.
        """
        cases = root.in_preorder()
        bound = min(case.bound for case in cases if not case.parts)
        if bound <= self.state.proof.bound or bound == inf:
            return
        first = len(self.program.rows)
        new_number: dict[int, int] = {}

        def renumbered(row: int) -> int:
            return row if row < first else new_number.setdefault(row, first + len(new_number))

        tree = [
            case.variable if case.parts else [(renumbered(row), y) for row, y in case.multipliers]
            for case in cases
        ]
        named = [self.constraints[row - first] for row in new_number]
        self.state.prove(self.program.proof(int(bound), named, tree))
