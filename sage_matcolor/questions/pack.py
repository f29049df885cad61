"""``pack``.

The call reads its arguments into a question, runs the core on it, and concludes by checking the
answer against the user's own objects; see ``question.py``. The core sees a packing as a partial
coloring of the elements that are no loops, with a color for each set. The ``bound`` of an answer's
proof is a number of sets that no packing exceeds.

``options.wanted`` is ``count``. The ``task`` leads back from the core: its element x is the
problem's ``task.usable[x]``, and ``task.proof`` restates a proof for the problem. A ``Packing``
keeps that as ``_proof``.

The base class ``Question`` supplies the checks. ``_checked`` and ``_checked_certificate`` return a
result with its proof, or a certificate, once it has passed the checks that take no search, and raise
otherwise. Only ``verify()`` repeats the search of a proof. A problem has a ``goal`` if it has an
objective, and ``_conclude_objective`` then does all the work of ``conclude``.
``_must_be_optimal`` holds if the caller asks for the optimum, or if the algorithm is "exact" and
has no time limit.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from ..core.basics.monitor import Monitor
from ..core.basics.options import Options
from ..core.model import proofs
from ..core.model.instance import PACKING, Instance, color_classes
from ..problem.constraints import read_problem
from ..problem.objectives import with_goal_of_packing
from ..problem.options import read_objective, read_pack_options
from ..results.errors import NotPackableError, undecided
from ..results.packing import Packing
from ..results.unchecked import UncheckedAnswer
from ..support.arguments import as_integer
from ..support.labels import counted
from .question import Question, reading_values_in_time

if TYPE_CHECKING:  # these are imported late, to keep the import of the package quick
    from ..problem.packing import PackingTask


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
    question = PackingQuestion.from_arguments(
        matroids,
        conflicts=conflicts,
        count=count,
        size=size,
        costs=costs,
        weights=weights,
        balance=balance,
        algorithm=algorithm,
        time_limit=time_limit,
        seed=seed,
    )
    answer = question.run(progress)
    return question.conclude(answer)


class PackingQuestion(Question):
    """How many disjoint sets of one size there are, or which of them have the best objective."""

    name = PACKING
    solution = "a packing"

    @classmethod
    def from_arguments(
        cls,
        matroids: Sequence[Any],
        *,
        conflicts: Any = None,
        count: Any = None,
        size: Any = None,
        costs: Any = None,
        weights: Any = None,
        balance: Any = None,
        algorithm: Any = "auto",
        time_limit: Any = None,
        seed: Any = 0,
    ) -> Self:
        """Return the question that ``pack`` asks with these arguments. Its clock starts now.

        ``read_problem`` gives the problem without an objective, and ``with_goal_of_packing`` adds
        that. The time limit also covers the reading of the objective's values. If it passes
        meanwhile, ``reading_values_in_time`` raises "not decided".
        """
        options = read_pack_options(count, algorithm, time_limit, seed)
        clock = Monitor(options.time_limit)
        objective = read_objective(costs, weights, balance)
        problem = read_problem(matroids, conflicts, caller="pack")
        if objective is not None:
            with reading_values_in_time():
                problem = with_goal_of_packing(problem, objective, options.wanted, clock)
        if size is not None:
            size = as_integer(size, "size", least=1)
        return cls(problem, options, size, clock)

    @classmethod
    def read(cls, matroids: Sequence[Any], arguments: Mapping[str, Any]) -> Self:
        return cls.from_arguments(matroids, **arguments)

    @classmethod
    def options_in(cls, arguments: Mapping[str, Any]) -> Options:
        return read_pack_options(
            count=arguments.get("count"),
            algorithm=arguments.get("algorithm", "auto"),
            time_limit=arguments.get("time_limit"),
            seed=arguments.get("seed", 0),
        )

    @cached_property
    def task(self) -> PackingTask:
        """Return the instance without the loops, together with the way back to the problem."""
        from ..problem.packing import packing_task

        return packing_task(self.problem, self.size, self._needs_exact_oracles())

    def instance(self) -> Instance:
        return self.task.instance

    def proof(self, answer: UncheckedAnswer) -> proofs.Proof:
        return self.task.proof(answer.proof)

    def conclude(self, answer: UncheckedAnswer, optimum: bool = False) -> Packing:
        """Return the answer's packing, checked against the user's own objects.

        Raise ``NotPackableError`` if the checked proof allows fewer sets than are wanted. Raise
        ``SearchLimitError`` if fewer were found, or if the ``optimum`` is asked for and not proved.
        """
        if self.problem.goal is not None:
            return self._conclude_objective(answer, self._packing, optimum)
        packing = self._checked(self._packing(answer))
        wanted = self.options.wanted
        if wanted is None:
            if self._must_be_optimal(optimum) and not packing.is_optimal():
                raise self._left_open("the optimum", answer, packing)
            return packing

        wanted_packing = f"packing of {counted(wanted, 'set')}"
        if wanted > packing._proof.bound:
            proof = packing.certificate()
            raise NotPackableError(f"there is no {wanted_packing}. {proof}", proof)
        if len(packing) != wanted:
            raise self._left_open(f"whether there is a {wanted_packing}", answer, packing)
        return packing

    def _packing(self, answer: UncheckedAnswer) -> Packing:
        """Return no more than the wanted sets of the answer, as a ``Packing`` not yet checked.

        ``color_classes`` gives the sets by increasing color, without the elements that are left
        over. They are sorted, unless each has weights of its own, so that its position matters. The
        core may have found more sets than are wanted, and any of them will do. The explanation of a
        packing is just the name of the method that found it.
        """
        classes = list(color_classes(answer.colors or ()).values())
        goal = self.problem.goal
        if goal is None or goal.objective.is_uniform():  # else each set has values of its own
            classes.sort()
        usable = self.task.usable
        sets = [[usable[x] for x in members] for members in classes[: self.options.wanted]]
        method = "".join(answer.explanation().lines)
        return Packing(self.problem, sets, self.proof(answer), method)

    def _left_open(self, question: str, answer: UncheckedAnswer, best: Packing) -> Exception:
        """Return the error which says that ``question`` is not decided, and what is known."""
        bound = best._proof.bound
        reason = f"{answer.stopped}: the best found has {len(best)}, and the bound is {bound}"
        return undecided(question, self.options, reason, best, len(best))
