"""``pack``."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from ..answers.unchecked import UncheckedAnswer
from ..core.basics.monitor import Monitor
from ..core.basics.options import Options
from ..core.model.instance import PACKING, Instance, color_classes
from ..problem.constraints import read_problem
from ..problem.goal import given_objective
from ..problem.options import read_pack_options
from ..results.errors import NotPackableError, undecided
from ..results.packing import Packing
from ..support.arguments import as_integer
from ..support.labels import counted
from .question import Question, split_arguments

if TYPE_CHECKING:
    from ..problem.packing import PackingTask


class PackingQuestion(Question):
    name, solution = PACKING, "a packing"
    option_names = "count", "algorithm", "time_limit", "seed"

    @classmethod
    def _options(cls, **named: Any) -> Options:
        return read_pack_options(**named)

    @classmethod
    def _read(
        cls,
        matroids: Sequence[Any],
        options: Options,
        clock: Monitor,
        conflicts: Any = None,
        size: Any = None,
        costs: Any = None,
        weights: Any = None,
        balance: Any = None,
    ) -> Self:
        objective = given_objective(costs, weights, balance)
        problem = read_problem(matroids, conflicts, caller="pack")
        if objective is not None:
            from ..problem.objectives import for_packing

            problem = for_packing(problem, *objective, options.wanted, clock)
        return cls(problem, options, None if size is None else as_integer(size, "size", 1))

    @cached_property
    def task(self) -> PackingTask:
        from ..problem.packing import read_packing

        return read_packing(self.problem, self.size, self._needs_exact_oracles())

    def instance(self) -> Instance:
        return self.task.instance

    def proof(self, outcome: UncheckedAnswer) -> Any:
        return self.task.proof(outcome.proof)

    def _result(self, outcome: UncheckedAnswer) -> Packing:
        found, goal = list(color_classes(outcome.colors or ()).values()), self.problem.goal
        if goal is None or goal.objective.is_uniform():  # else each set has values of its own
            found.sort()
        sets = [[self.task.usable[x] for x in members] for members in found[: self.options.wanted]]
        return Packing(
            self.problem, sets, self.proof(outcome), "".join(outcome.explanation().lines)
        )

    def _conclude(self, outcome: UncheckedAnswer, optimum: bool) -> Packing:
        packing: Packing = self._checked(self._result(outcome))
        wanted, bound = self.options.wanted, packing._proof.bound
        if wanted is None:
            question = "the optimum"
            if packing.is_optimal() or not optimum:
                return packing
        else:
            sets, proof = f"packing of {counted(wanted, 'set')}", packing.certificate()
            if wanted > bound:
                raise NotPackableError(f"there is no {sets}. {proof}", proof)
            if len(packing) == wanted:
                return packing
            question = f"whether there is a {sets}"
        reason = f"{outcome.stopped}: the best found has {len(packing)}, and the bound is {bound}"
        raise undecided(question, self.options, reason, packing, len(packing))


def pack(
    *matroids: Any,
    conflicts: Any = None,
    count: Any = None,
    size: Any = None,
    costs: Any = None,
    weights: Any = None,
    balance: Any = None,
    algorithm: str = "auto",
    time_limit: Any = None,
    seed: Any = 0,
    progress: bool | None = None,
) -> Packing:
    """
    Find as many disjoint sets of ``size`` elements as possible, each independent in all ``matroids``.

    INPUT:

    - ``matroids``, ``conflicts`` -- as for :func:`color`; loops are allowed, and left over
    - ``count`` -- decide whether there are this many sets, and return just so many
    - ``size`` -- (default: the least rank, so that the sets are common bases)
    - ``costs`` -- a dict or a function of the element, a matrix if the elements are pairs, or
      ``"weight"`` for the labels of a graph's edges; the ``count`` sets are to be cheapest together
    - ``weights``, ``balance`` -- as for :func:`color`; the sets are 0, ..., ``count`` - 1
    - ``algorithm`` -- ``"auto"`` (default), ``"exact"`` or ``"greedy"``, as for :func:`color`
    - ``time_limit``, ``seed``, ``progress`` -- as for :func:`color`

    OUTPUT: a :class:`Packing`, checked against the given objects. If there are not ``count``
    sets, :class:`NotPackableError` is raised with a proof; if that stays undecided,
    :class:`SearchLimitError`.

    ALGORITHM: Edmonds' for one matroid, in polynomial time; else search, a bound from the unions
    of two matroids, and a SAT solver.

    EXAMPLES::

        sage: pack(Matroid(graphs.CompleteGraph(41)))
        Packing of 20 disjoint sets of 40 elements, with 20 left over (optimal)
        sage: pack(*examples.k4_obstruction())
        Packing of 1 set of 3 elements, with 3 left over (optimal)
        sage: pack(Matroid(graphs.CompleteGraph(6)), count=2, costs=sum)
        Packing of 2 disjoint sets of 5 elements, with 5 left over; the cost is 38 (optimal)
        sage: pack(matroids.Uniform(2, 5), count=3)
        Traceback (most recent call last):
        ...
        NotPackableError: there is no packing of 3 sets. Each set needs 2 elements, and there are only 5: at most 2 disjoint sets are possible
    """
    found: Packing = PackingQuestion.read(*split_arguments(locals())).answer(progress)
    return found
