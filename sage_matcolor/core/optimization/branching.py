"""Branch and cut. Each case is closed by multipliers that are checked in whole numbers."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Any

from ..bounds.weights import LP_PRICE
from ..engine.stage import Signal, Stage, Work
from ..model.program import Program
from ..model.proofs import RankConstraint, color_of_index
from .cuts import TOLERANCE, crowded_flats
from .relaxation import Relaxation

_MOST_VARIABLES = 300_000


@dataclass
class _Case:
    """The solutions in which some variables are ``fixed``. None of them is below ``bound``."""

    fixed: Mapping[int, int]
    bound: Any = -inf
    multipliers: Sequence[tuple[int, int]] = ()
    #: If it has been split: the variable, and the cases in which that is 1 and 0.
    variable: int | None = None
    parts: list[_Case] = field(default_factory=list)


class BranchAndCut(Stage):
    """It dives from the open case with the least bound, until a case is closed."""

    name = "branch and cut"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        state = self.state
        self.program = program = Program(state.instance, monitor=state.monitor)
        if program.width > _MOST_VARIABLES:
            return state.note_no_exact_method(
                f"an exact search takes at most {_MOST_VARIABLES:,} pairs"
            )
        yield LP_PRICE + state.constraints.steps_to_list * len(program.in_class)
        self._start()
        self.root, serial = _Case({}), count()
        waiting = [(-inf, next(serial), self.root)]
        solved = next_report = 0
        while waiting and waiting[0][0] < state.value:
            case: _Case | None = heappop(waiting)[2]
            while case is not None and case.bound < state.value:
                point = yield from self._tighten(case)
                case, other = self._split(case, point)
                if other is not None:
                    heappush(waiting, (other.bound, next(serial), other))
                if (solved := solved + 1) > next_report:  # to write a proof takes long
                    next_report = solved + solved // 4
                    self._report()
                    yield Signal.END_TURN if state.done() else solved
        self._report()

    def _start(self) -> None:
        state, program = self.state, self.program
        self.rows = list(program.rows)
        #: The class and the limit of each row after the program's own, and the position of each.
        self.constraints: list[tuple[int, RankConstraint]] = []
        self.known: dict[tuple[int, ...], int] = {}
        for constraint in [*state.constraints.with_ranks, *state.constraints.listed_by_color]:
            for c in self._classes_of(constraint.matroid):
                state.monitor.tick()
                self._row_of(c, constraint)
        self.listed_rows = len(self.rows)
        self.matroids = [
            *state.constraints.unlisted.items(),
            *state.constraints.unlisted_by_color(),
        ]
        self.relaxation = Relaxation(program, self.rows, state.monitor)

    def _classes_of(self, index: int) -> Sequence[int]:
        """Those that the matroid with this index binds."""
        own = color_of_index(index)
        return range(len(self.program.in_class)) if own is None else [own]

    def _row_of(self, c: int, constraint: RankConstraint) -> int:
        if (key := (c, constraint.rank, *constraint.elements)) not in self.known:
            self.known[key] = len(self.rows)
            self.rows.append(self.program.constraint_row(c, constraint))
            self.constraints.append((c, constraint))
        return self.known[key]

    def _tighten(self, case: _Case) -> Generator[float, None, Any]:
        """Raise the case's bound by cuts. Returns the last point of the linear program."""
        state, program = self.state, self.program
        cuts = {i for i, _ in case.multipliers if i >= self.listed_rows}
        rounds = self.settings.cut_rounds if case.fixed else self.settings.first_cut_rounds
        for done in count(1):
            coefficient_cap = inf
            if program.goal_rows == 1 and state.value < inf:
                coefficient_cap = 4 * (state.value - self.relaxation.least_possible) + 1
            point, multipliers, price = self.relaxation.solve(
                case.fixed, sorted(cuts), coefficient_cap
            )
            if (bound := program.bound(self.rows, multipliers, case.fixed)) >= case.bound:
                case.bound, case.multipliers = bound, multipliers
            is_weak = program.objective.is_balance and program.objective.is_uniform()
            yield price * (self.settings.price_of_branching_for_balance if is_weak else 1)
            if point is None or case.bound >= state.value:
                break
            is_whole = abs(point - point.round()).max(initial=0) < TOLERANCE
            broken = set(self._broken_rows(point))
            if is_whole and not broken:
                state.offer(program.solution((point > 0.5).nonzero()[0].tolist()), self.name)
            if broken <= cuts or (done >= rounds and not is_whole):
                break
            cuts |= broken
        return point

    def _broken_rows(self, point: Any) -> Iterator[int]:
        values = point.tolist()
        for i, matroid in self.matroids:
            for c in self._classes_of(i):
                self.state.monitor.tick()
                own = self.program.in_class[c].items()
                sums = ((x, sum([values[v] for v in variables])) for x, variables in own)
                amount = {x: total for x, total in sums if total > TOLERANCE}
                for flat, rank in crowded_flats(matroid, amount):
                    yield self._row_of(c, RankConstraint(i, flat, rank))

    def _split(self, case: _Case, point: Any) -> tuple[_Case | None, _Case | None]:
        """Its two parts, the more promising one first; none if it is closed."""
        program = self.program
        free = [v for v in range(program.width) if v not in case.fixed]
        if case.bound >= self.state.value or not free:
            return None, None
        at = [0.5] * program.width if point is None else point.tolist()
        weights = self.relaxation.importance
        # A whole point that does not close its case is due to rounding. Its ones are fixed first.
        v = max(free, key=lambda v: (round(at[v] * (1 - at[v]), 5) * weights[v], at[v], weights[v]))
        case.variable = v
        case.parts = [_Case({**case.fixed, v: x}, case.bound, case.multipliers) for x in (1, 0)]
        return case.parts[0], case.parts[1]

    def _report(self) -> None:
        """Prove the least bound of the cases, with just the limits that their multipliers name."""
        cases, stack = [], [self.root]
        while stack:
            cases.append(case := stack.pop())
            stack += case.parts[::-1]
        bound = min(case.bound for case in cases if not case.parts)
        if bound <= self.state.proof.bound or bound == inf:
            return
        first, position = len(self.program.rows), dict[int, int]()

        def renamed(i: int) -> int:
            return i if i < first else position.setdefault(i, first + len(position))

        tree = [
            case.variable if case.parts else [(renamed(i), y) for i, y in case.multipliers]
            for case in cases
        ]
        self.state.prove(
            self.program.proof(bound, [self.constraints[i - first] for i in position], tree)
        )
