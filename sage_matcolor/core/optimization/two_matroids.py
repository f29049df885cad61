"""The cheapest solution under two of the constraints, by weighted matroid intersection.

- The k sets of a packing are together independent in the k-fold union of each matroid.
- A coloring is a set of pairs of an element and a color. It is independent in the direct sum of one
  matroid for each color, and in the partition matroid that lets each element be in one pair.

If there is no other constraint, the cheapest common independent set decides the question in polynomial
time. Else its cost is a lower bound. Either way its dual solution (see ``polynomial/weighted.py``) becomes
multipliers for the rows of the integer program (see ``model/program.py``). The bound is computed from
those, so a slip in that translation could only make it weaker.

Names from other modules:

- The ``Program`` has a variable for each element and each class that may hold it. ``pairs`` has the
  color and the element of each variable, ``values`` its cost, and ``in_class[c][x]`` lists it. Row
  0 says that the costs are at most the objective. After the ``goal_rows`` comes a row for each
  element, and then one on the size of each class, which ``size_range`` gives. A *merged* program
  has one class for all the ``copies`` sets of a packing, which suits (``is_mergeable``) if the
  costs are the same in each set. ``bound`` returns what some multiples of rows prove. A negative
  multiplier takes a row's lower side.
- ``cheapest_common`` returns the ``members`` of a cheapest common independent set, a ``top``, and
  weights for each matroid, under which the members are a heaviest independent set of it. An
  element's cost and its two weights add up to the top or more, and to just that for a member.
- ``dual_chains`` yields chains of sets that the members in them span, with ranks and multipliers.
  Those at each given outsider add up to at least its weight.
- ``Partitioned`` is an independent set of a ``MatroidUnion``, kept as one class for each summand.
- ``instance.layers()`` has lists of one matroid for each color. Together they are all the matroids
  that bind the classes.
- ``as_solution`` renames the colors of a solution to those that the objective has values for.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out. ``run_inner`` lets all stages look for a solution of another instance
  with a wanted value, for at most some steps if those are given. It passes their state to a
  callback at least once, and after each gain.
- ``has_one_layer`` says that at most one matroid binds each class, and nothing conflicts.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
  ``capped()`` is the instance in which a matroid keeps each class within the packing's size. An
  instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence

from ..engine.scheduler import run_inner
from ..engine.stage import Signal, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance
from ..model.partial import PartialColoring
from ..model.program import Program, Row
from ..model.proofs import index_for_color
from ..model.proofs.chains import RankChain
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from ..oracles.sums import DirectSum
from ..oracles.views import restriction, truncation
from ..polynomial.branchings import as_digraph
from ..polynomial.by_color import MatroidUnion, Partitioned
from ..polynomial.dual_chains import DualChain, dual_chains
from ..polynomial.weighted import Cheapest, cheapest_common
from .first import as_solution, is_mergeable

#: The steps for building the two matroids on the pairs of an element and a color, for each pair.
_SETUP_STEPS_PER_PAIR = 3
#: The budgets for splitting the cheapest union into sets: many if nothing else could be cheaper.
_BUDGETS_FOR_THE_OPTIMUM = 30
_BUDGETS_FOR_A_GUESS = 0.1
#: A chain whose sets have no more elements than this in all is written out, which is easier to read.
_MOST_WRITTEN_OUT = 10_000
#: Each of so many parts gets rank constraints of its own. For more, one chain is far quicker to check.
_MOST_SEPARATE_PARTS = 200


class TwoMatroids(Stage):
    """Bounds the costs of a coloring or a packing by two of its matroids, and is exact if it has no more."""

    name = "weighted matroid intersection"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        objective = instance.objective
        return objective is not None and not objective.is_balance and instance.layout is None

    def work(self, target: int) -> Work:
        """Prove the bounds that two matroids give, and offer the solutions that come with them.

        A packing whose costs differ between the sets is left to other stages. So is the proof that
        there is no solution at all: here the work just ends.
        """
        instance = self.state.instance
        assert instance.objective is not None
        if instance.n == 0 or instance.objective.classes == 0:
            return
        if instance.size is None:
            yield from self._color()
        elif is_mergeable(instance):
            program = Program(instance, is_merged=True, monitor=self.state.monitor)
            if len(instance.matroids) == 1:
                yield from self._pack_greedily(program)
            else:
                yield from self._pack(program)

    def _prove(
        self, program: Program, of_rows: list[tuple[int, int]], chains: Iterable[RankChain]
    ) -> None:
        """Hand in the bound that the costs give, with these multipliers of rows and these chains.

        ``of_rows`` has pairs of the number of a row and its multiplier. Row 0, on the costs, is
        taken once. Each long chain becomes a new row, and so does each rank constraint of a short
        one. Every solution meets all rows, so any multipliers give a valid bound. ``program.proof``
        packs it with the new rows and a tree of cases, which is here a single case in which no
        variable is fixed.
        """
        costs_once = (0, 1)
        multipliers = [costs_once, *of_rows]
        rows = {i: program.row(i) for i, _ in multipliers}
        new_numbers = itertools.count(program.row_count())

        def take(row: Row, multiplier: int) -> None:
            number = next(new_numbers)
            rows[number] = row
            multipliers.append((number, multiplier))

        constraints = []
        long_chains = []
        for chain in chains:
            if sum(chain.lengths) > _MOST_WRITTEN_OUT:
                long_chains.append(chain)
                continue
            for constraint, multiplier in chain.terms():
                self.state.monitor.tick()
                take(program.constraint_row(chain.scope, constraint), multiplier)
                constraints.append((chain.scope, constraint))
        for chain in long_chains:
            take(program.chain_row(chain), 1)
        bound = program.bound(rows, multipliers, fixed={})
        proof = program.proof(bound, constraints, [multipliers])
        self.state.prove(proof._replace(chains=long_chains))

    def _cheapest(
        self, first: Matroid, second: Matroid, program: Program, size: int, is_decisive: bool
    ) -> Generator[float, None, Cheapest | None]:
        """Return a common independent set of this size with the least ``program.values``, if any.

        Where the result decides the question, no steps are reported, so that it is never paused.
        """
        work = cheapest_common(first, second, program.values, size, self.state.monitor)
        if is_decisive:
            return self.state.monitor.finish(work)
        return (yield from work)

    # Packings. Their program is merged: it has one class, whose last row fixes its size.

    def _pack(self, program: Program) -> Work:
        """For each two matroids, find the cheapest union of the sets, prove its bound, and try to split it.

        The size row charges each element of the union ``top``, and the rank constraints make
        up for the outsiders that are cheaper. The bound holds whether or not the union splits into
        sets that are independent in all matroids. With no further constraint, such sets would be
        optimal, so that try gets far more steps. The ``most`` of the size row is the number of
        elements in all the sets. If two unions have no common set of that size, there is no
        packing, and the work ends without a proof.
        """
        instance = self.state.instance
        size_row = program.row_count() - 1
        is_decisive = len(instance.matroids) == 2 and instance.neighbors is None
        for pair in itertools.combinations(range(len(instance.matroids)), 2):
            first, second = (self._union(instance.matroids[i], program.copies) for i in pair)
            size = program.row(size_row).most
            common = yield from self._cheapest(first, second, program, size, is_decisive)
            if common is None:
                return
            chains: list[RankChain] = []
            sides = [(first, common.first_weights), (second, common.second_weights)]
            for i, (union, weights) in zip(pair, sides, strict=True):
                matroid = instance.matroids[i]
                dual = _dual(union, common.members, weights, _circuit_groups(matroid))
                chains += _chains_of_union(i, matroid, program.copies, dual)
            self._prove(program, [(size_row, -common.top)], chains)
            if is_decisive and program.copies == 1:
                self.state.offer(program.solution(common.members), self.name)
                return
            yield Signal.END_TURN
            budgets = _BUDGETS_FOR_THE_OPTIMUM if is_decisive else _BUDGETS_FOR_A_GUESS
            yield from self._split(common.members, program.copies, budgets)

    def _pack_greedily(self, program: Program) -> Work:
        """Find and prove the cheapest packing of one matroid: the greedy basis of the union of its copies.

        The matroid is truncated to the size, so the classes of that basis are sets of just that
        size. They are a solution unless there are conflicts. The dual is that of the greedy
        algorithm: each element is charged the last cost, and the spans of the rejected elements
        make up for those that are cheaper. An element is rejected only before the sets are full, so
        those spans have the same ranks without the truncation. ``any_set`` lets each element go to
        any of the sets. ``try_to_add`` may move earlier elements between them, and ``union.color``
        has each element's present set, or ``UNCOLORED``.
        """
        state, instance = self.state, self.state.instance
        costs, count = program.values, program.copies
        size_row = program.row_count() - 1
        matroid = truncation(instance.matroids[0], instance.size or 0)
        any_set = [range(count)] * matroid.n
        chosen = Partitioned(MatroidUnion([matroid] * count, any_set, state.monitor))
        rejected = []
        missing = program.row(size_row).most
        for x in sorted(range(matroid.n), key=costs.__getitem__):
            if not chosen.try_to_add(x):
                rejected.append(x)
                continue
            missing -= 1
            if missing == 0:
                last_cost = costs[x]
                break
        else:
            return  # there is no such packing
        weights = {x: last_cost - costs[x] for x in rejected}
        dual = dual_chains(chosen, weights, _circuit_groups(matroid))
        self._prove(program, [(size_row, -last_cost)], _chains_of_union(0, matroid, count, dual))
        if instance.neighbors is None:
            state.offer(chosen.union.color, "the greedy algorithm")
        else:
            elements = sorted(x for members in chosen.classes() for x in members)
            yield from self._split(elements, count, _BUDGETS_FOR_A_GUESS)

    def _union(self, matroid: Matroid, count: int) -> Matroid:
        """Return the union of so many copies of the matroid."""
        if isinstance(matroid, Partition):
            return Partition(matroid.parts, [count * capacity for capacity in matroid.capacities])
        if count == 1:
            return matroid
        any_set = [range(count)] * matroid.n
        return MatroidUnion([matroid] * count, any_set, self.state.monitor)

    def _split(self, chosen: Sequence[int], count: int, budgets: float) -> Work:
        """Offer the chosen elements as so many sets, if the stages can color them within so many budgets.

        There are ``count`` times the packing's size of them, in increasing order. So each class of a
        coloring with ``count`` colors, none of which is above that size, has exactly that size.
        ``part`` numbers them in that order and has no objective, since any split of them costs the
        same.
        """
        state, instance = self.state, self.state.instance

        def take(inner: SearchState) -> None:
            if inner.answered():
                color = dict(zip(chosen, inner.best or (), strict=True))
                found = [color.get(x, UNCOLORED) for x in range(instance.n)]
                state.offer(as_solution(instance, found), self.name)

        part = instance._replace(objective=None).on(chosen).capped()
        yield from run_inner(state, part, count, take, budgets * self.settings.budget)

    # Colorings. The elements of the two matroids are the variables of the program.

    def _color(self) -> Work:
        """For each layer, which has one matroid for each color, find the cheapest coloring and prove its bound.

        *Layer* is meant as in ``instance.layers()``. A common independent set with n variables
        gives each element one color, and keeps that layer. So its cost is a lower bound, and it is
        optimal if it happens to keep the other constraints too. If there is no such set, there is
        no coloring, and the work ends without a proof. It also ends if the time left is too short
        to build the matroids on the ``width`` variables.
        """
        state, instance = self.state, self.state.instance
        program = Program(instance, monitor=state.monitor)
        if not state.monitor.has_time_for(_SETUP_STEPS_PER_PAIR * program.width):
            return
        element_rows = program.rows[program.goal_rows :][: instance.n]
        one_color_each = Partition([row.variables for row in element_rows])
        # A layer has a matroid for each color of the palette, which is 0 without lists.
        for layer in instance._replace(palette=len(program.in_class)).layers():
            independent_classes = self._direct_sum(program, layer)
            state.monitor.tick()
            common = yield from self._cheapest(
                independent_classes, one_color_each, program, instance.n, instance.has_one_layer()
            )
            if common is None:
                return
            self._prove_for_colors(program, common, independent_classes)
            colors = program.solution(common.members)
            if _keeps_all_constraints(program, colors):
                state.offer(colors, self.name)
            yield Signal.END_TURN

    def _direct_sum(self, program: Program, layer: Sequence[Matroid]) -> DirectSum:
        """Return the matroid on the variables in which each class c is independent in ``layer[c]``, and not too large.

        ``restriction`` calls the k-th element that may take c by the number k, and ``DirectSum`` puts
        that at the variable ``parts[c][k]``. In a coloring, each pair has exactly one variable.
        ``size_range`` gives the fewest and the most elements of a class, and a matroid can express
        only the second.
        """
        summands = []
        parts = []
        for c, variables_of in enumerate(program.in_class):
            self.state.monitor.tick()
            _, largest_size = program.size_range(c)
            summands.append(truncation(restriction(layer[c], list(variables_of)), largest_size))
            parts.append([variable for (variable,) in variables_of.values()])
        return DirectSum(summands, parts)

    def _prove_for_colors(self, program: Program, common: Cheapest, direct_sum: DirectSum) -> None:
        """Hand in the bound from the dual of the intersection.

        The second matroid's part of the dual goes to the rows that give each element one color. The first
        matroid's part is a chain of rank constraints for each color.

        Each element has one member among its variables, which has the least *price*: the cost plus
        the first weight. Its row takes that price off the cost of each. An outsider that costs less
        is then left with a negative coefficient, which the rank constraints bring up to 0.
        """
        color_of = [c for c, _ in program.pairs]
        element_of = [x for _, x in program.pairs]
        costs = program.values
        price = {element_of[v]: costs[v] + common.first_weights[v] for v in common.members}
        of_element_rows = [(program.goal_rows + x, -price[x]) for x in price]
        shortfalls = [price[x] - cost for x, cost in zip(element_of, costs, strict=True)]
        chains = []
        for dual in _dual(direct_sum, common.members, shortfalls, color_of.__getitem__):
            _confirm(direct_sum, dual)
            c = color_of[dual.elements[0]]
            chains.append(RankChain(c, index_for_color(c), *dual).renumbered(element_of))
        self._prove(program, of_element_rows, chains)


def asks_for_branching(instance: Instance) -> bool:
    """Return whether the instance asks for just the cheapest branching or arborescence of a digraph.

    Contracting cycles finds that in nearly linear time, so no first solution has to be searched for.
    """
    assert instance.objective is not None
    if instance.objective.classes != 1 or not is_mergeable(instance):
        return False
    if not instance.is_plain(matroids=2):
        return False
    first, second = instance.matroids
    return as_digraph(first, second) is not None or as_digraph(second, first) is not None


def _dual(
    matroid: Matroid,
    members: Sequence[int],
    weights: Sequence[int],
    group_of: Callable[[int], Hashable],
) -> Iterator[DualChain]:
    """Return the chains that give each outsider its weight, where the members are a heaviest set."""
    independent = matroid.new_set()
    independent.add_all(members)
    of_outsiders = dict(enumerate(weights))
    for x in members:
        del of_outsiders[x]
    return dual_chains(independent, of_outsiders, group_of)


def _chains_of_union(
    i: int, matroid: Matroid, count: int, dual: Iterable[DualChain]
) -> Iterator[RankChain]:
    """Yield the dual for the union of ``count`` copies of matroid i as rank constraints of that matroid.

    Each set of the dual is spanned by each of the ``count`` sets of the packing.
    """
    for in_union in dual:
        chain = in_union._replace(ranks=[rank // count for rank in in_union.ranks])
        _confirm(matroid, chain)
        yield RankChain(0, i, *chain)


def _confirm(matroid: Matroid, chain: DualChain) -> None:
    """Make sure of the ranks of the chain, if the oracle may have seen a false dependence."""
    if not matroid.exact:
        for length, rank in zip(chain.lengths, chain.ranks, strict=True):
            matroid.confirm(chain.elements[:length], rank)


def _circuit_groups(matroid: Matroid) -> Callable[[int], Hashable]:
    """Return a function of the elements that is constant on each circuit: their parts, if there are few."""
    if isinstance(matroid, Partition) and len(matroid.parts) <= _MOST_SEPARATE_PARTS:
        return matroid.part_of.__getitem__
    return lambda _: 0


def _keeps_all_constraints(program: Program, colors: Sequence[int]) -> bool:
    """Return whether these colors are a solution also under what the intersection left aside.

    Those are the number of colors in use, the least size of equal classes, and the other matroids
    and conflicts. The lists, the precoloring and the largest sizes are built into the intersection.
    Given sizes add up to n, so if no class is too large then none is too small. ``colors`` has the
    color of every element, and equal classes all have the range of sizes of class 0.
    """
    instance, classes = program.instance, program.objective.classes
    # ``classes`` is the most colors that may be in use. Lists may offer more than that.
    sizes = list(Counter(colors).values())
    if len(sizes) > classes:
        return False
    if instance.equal:
        sizes += [0] * (classes - len(sizes))
        least_size, _ = program.size_range(0)
        if min(sizes) < least_size:
            return False
    coloring = PartialColoring(instance)
    for x, c in enumerate(colors):
        if coloring.free_color(x, [c]) is None:
            return False
        coloring.assign(x, c)
    return True
