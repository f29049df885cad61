"""The cheapest solution under two of the constraints, in polynomial time, with its dual.

The sets of a packing together are independent in the k-fold union of each matroid. The pairs of a
coloring are independent in the direct sum of one matroid for each color, and use each element once.
If there is no other constraint, that decides the question. Else it is a bound.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Sequence
from itertools import combinations

from ..engine.scheduler import run_inner
from ..engine.stage import Signal, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance
from ..model.partial import PartialColoring
from ..model.program import Program
from ..model.proofs import RankConstraint, index_for_color
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from ..oracles.sums import DirectSum
from ..oracles.views import restriction, truncation
from ..polynomial.by_color import MatroidUnion, Partitioned
from ..polynomial.weighted import CheapestCommon, DualTerm, dual_levels
from .first import as_solution, is_mergeable

#: A class, a limit on it, and the multiplier of that row.
Term = tuple[int, RankConstraint, int]
#: The steps for building the two matroids on the pairs of an element and a color, for each pair.
_SETUP_STEPS_PER_PAIR = 3


def _groups(matroid: Matroid) -> Callable[[int], Hashable]:
    """A function that is constant on each circuit."""
    return matroid.part_of.__getitem__ if isinstance(matroid, Partition) else lambda x: 0


class TwoMatroids(Stage):
    name = "weighted matroid intersection"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        objective = instance.objective
        return objective is not None and not objective.is_balance and instance.layout is None

    def work(self, target: int) -> Work:
        instance = self.state.instance
        if not instance.n or not (instance.objective and instance.objective.classes):
            return
        if instance.size is None:
            yield from self._color()
        elif is_mergeable(instance):
            yield from self._pack()

    def _prove(self, program: Program, own: list[tuple[int, int]], terms: Iterable[Term]) -> None:
        """``own`` has the multipliers of the program's rows but the goal."""
        constraints, rows, multipliers = [], list(program.rows), [(0, 1), *own]
        for c, constraint, multiplier in terms:
            self.state.monitor.tick()
            multipliers.append((len(rows), multiplier))
            constraints.append((c, constraint))
            rows.append(program.constraint_row(c, constraint))
        bound = program.bound(rows, multipliers, {})
        self.state.prove(program.proof(bound, constraints, [multipliers]))

    def _grow_to(
        self, common: CheapestCommon, size: int, price: float
    ) -> Generator[float, None, bool]:
        """Whether it reaches this size. ``price`` is for each element that a step looks at."""
        for _ in range(size):
            yield price * common.considered
            if not common.grow():
                return False
        return True

    # Packings

    def _pack(self) -> Work:
        state, instance = self.state, self.state.instance
        program = Program(instance, is_merged=True, monitor=state.monitor)
        matroids = list(enumerate(instance.matroids))
        if len(matroids) == 1:
            return (yield from self._greedy(program))
        decides = len(matroids) == 2 and instance.neighbors is None
        for pair in combinations(matroids, 2):
            first, second = (self._union(matroid, program.copies) for _, matroid in pair)
            common = CheapestCommon(first, second, program.values, state.monitor)
            price = 0 if decides else first.cost + second.cost
            if not (yield from self._grow_to(common, program.rows[-1].most, price)):
                return
            terms: list[Term] = []
            for (i, matroid), side in zip(pair, (common.first, common.second), strict=True):
                outsiders = ((side.level(x), x) for x in common.cheap_outsiders())
                levels = dual_levels(side.set, outsiders, side.top, _groups(matroid))
                terms += self._terms(program, i, matroid, levels)
            self._prove(program, [(len(program.rows) - 1, -common.last_cost())], terms)
            yield Signal.END_TURN
            yield from self._split(common.members(), program.copies, decides)

    def _union(self, matroid: Matroid, count: int) -> Matroid:
        if isinstance(matroid, Partition):
            return Partition(matroid.parts, [count * d for d in matroid.capacities])
        allowed = [range(count)] * matroid.n
        return (
            matroid if count == 1 else MatroidUnion([matroid] * count, allowed, self.state.monitor)
        )

    def _terms(
        self, program: Program, i: int, matroid: Matroid, levels: Iterable[DualTerm]
    ) -> Iterable[Term]:
        for elements, members, multiplier in levels:
            matroid.confirm(elements, members // program.copies)
            yield 0, RankConstraint(i, elements, members // program.copies), multiplier

    def _greedy(self, program: Program) -> Work:
        state, costs, count = self.state, program.values, program.copies
        matroid = truncation(state.instance.matroids[0], state.instance.size or 0)
        union = Partitioned(
            MatroidUnion([matroid] * count, [range(count)] * matroid.n, state.monitor)
        )
        outsiders, missing = [], program.rows[-1].most
        for x in sorted(range(matroid.n), key=costs.__getitem__):
            if not union.try_to_add(x):
                outsiders.append((costs[x], x))
            elif not (missing := missing - 1):
                levels = dual_levels(union, outsiders, costs[x], _groups(matroid))
                terms = self._terms(program, 0, matroid, levels)
                self._prove(program, [(len(program.rows) - 1, -costs[x])], terms)
                if state.instance.neighbors is None:
                    return state.offer(union.union.color, "the greedy algorithm")
                chosen = sorted(x for members in union.classes() for x in members)
                return (yield from self._split(chosen, count, False))

    def _split(self, chosen: Sequence[int], count: int, is_only_choice: bool) -> Work:
        """Offer the chosen elements as so many sets, if they can be colored."""
        state, instance = self.state, self.state.instance

        def take(inner: SearchState) -> None:
            if inner.answered():
                color = dict(zip(chosen, inner.best or (), strict=True))
                found = [color.get(x, UNCOLORED) for x in range(instance.n)]
                state.offer(as_solution(instance, found), self.name)

        part = instance._replace(objective=None).on(chosen).capped()
        steps = self.settings.budget * (30 if is_only_choice else 0.1)
        yield from run_inner(state, part, count, take, steps)

    # Colorings

    def _color(self) -> Work:
        state, instance = self.state, self.state.instance
        program = Program(instance, monitor=state.monitor)
        if not state.monitor.has_time_for(_SETUP_STEPS_PER_PAIR * program.width):
            return
        once = Partition([row.variables for row in program.rows[1 : 1 + instance.n]])
        parts = [[v for (v,) in variables.values()] for variables in program.in_class]
        for layer in instance._replace(palette=len(parts)).layers():
            summands = []
            for c, variables in enumerate(program.in_class):
                state.monitor.tick()
                summand = restriction(layer[c], list(variables))
                summands.append(truncation(summand, program.size_range(c)[1]))
            together = DirectSum(summands, parts)
            state.monitor.tick()
            common = CheapestCommon(together, once, program.values, state.monitor)
            price = 0 if instance.has_one_layer() else 2 + together.cost
            if not (yield from self._grow_to(common, instance.n, price)):
                return
            self._prove_for_colors(program, common, together)
            if _is_coloring(program, found := program.solution(common.members())):
                state.offer(found, self.name)
            yield Signal.END_TURN

    def _prove_for_colors(
        self, program: Program, common: CheapestCommon, together: DirectSum
    ) -> None:
        first, second, pairs = common.first, common.second, program.pairs
        own = [(1 + pairs[v][1], -first.top - share) for v, share in second.share.items()]
        needy = (
            v for v in common.cheap_outsiders() if program.values[v] < first.top + second.level(v)
        )
        outsiders = ((first.level(v), v) for v in needy)
        terms = []
        for variables, rank, y in dual_levels(
            first.set, outsiders, first.top, lambda v: pairs[v][0]
        ):
            together.confirm(variables, rank)
            c = pairs[variables[0]][0]
            terms.append(
                (c, RankConstraint(index_for_color(c), [pairs[v][1] for v in variables], rank), y)
            )
        self._prove(program, own, terms)


def _is_coloring(program: Program, colors: Sequence[int]) -> bool:
    """Whether it also keeps the constraints that were left aside."""
    instance, classes, sizes = program.instance, program.objective.classes, Counter(colors)
    least = program.size_range(0)[0] if instance.equal else 0
    if len(sizes) > classes or min([*sizes.values(), *[0] * (len(sizes) < classes)]) < least:
        return False
    coloring = PartialColoring(instance)
    for x, c in enumerate(colors):
        if coloring.free_color(x, [c]) is None:
            return False
        coloring.assign(x, c)
    return True
