"""``arrange``.

The call reads its arguments into a question, runs the core on it, and concludes by checking the
answer against the user's own objects; see ``question.py``. In the core's answer, ``colors`` holds
the element of each cell. The core counts an arrangement as one solution, so the ``bound`` of a proof
is 0 if there is none, and 1 if there may be one.

The base class ``Question`` supplies the checks. ``_checked`` and ``_checked_certificate`` return a
result or a certificate once it has passed the checks that take no search, and raise otherwise. Only
``verify()`` repeats the search of a proof. A problem has a ``goal`` if it has an objective, and
``_conclude_objective`` then does all the work of ``conclude``.
``_nothing_found`` makes the error for "not decided". The instance numbers the elements in its own
way, and the ``task`` leads back: its ``order`` for the elements, and its ``proof`` for a proof.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from ..core.basics.monitor import Monitor
from ..core.basics.options import Options
from ..core.model import proofs
from ..core.model.instance import ARRANGEMENT, Instance
from ..problem.objectives import with_goal_of_arrangement
from ..problem.options import read_pack_options
from ..results.arrangement import Arrangement
from ..results.errors import NotArrangeableError
from ..results.unchecked import UncheckedAnswer
from .question import Question, reading_values_in_time

if TYPE_CHECKING:  # these are imported late, to keep the import of the package quick
    from ..problem.cells import ArrangementTask


def arrange(
    *matroids: Any,
    cells: Any,
    lines: Any,
    min_uses: Any = 0,
    max_uses: Any = 1,
    costs: Any = None,
    algorithm: str = "auto",
    time_limit: Any = None,
    seed: Any = 0,
    progress: bool | None = None,
) -> Arrangement:
    """
    Put an element in each cell, so that the entries of each line are distinct and independent.

    INPUT:

    - ``matroids`` -- as for :func:`color`; a line has to be independent in all. A loop fills only
      cells that are in no line. With no matroid, the entries just have to be distinct.
    - ``cells`` -- a dict from each cell to the elements that may stand there, or just the cells,
      if any element may. A cell is any hashable.
    - ``lines`` -- collections of cells, which may overlap
    - ``min_uses``, ``max_uses`` -- (default: 0 and 1) how many cells each element fills; ``None``
      is no limit
    - ``costs`` -- a function or a dict of the cell and the element, or a matrix with a row for each
      cell. Their sum is to be least.
    - ``algorithm`` -- ``"auto"`` (default), ``"exact"`` or ``"greedy"``, as for :func:`color`
    - ``time_limit``, ``seed``, ``progress`` -- as for :func:`color`

    OUTPUT: an :class:`Arrangement`, checked against the given objects. If there is none,
    :class:`NotArrangeableError` is raised with a proof; if that stays undecided,
    :class:`SearchLimitError`.

    ALGORITHM: disjoint lines are a coloring or a packing; else annealing, and a SAT solver

    EXAMPLES:

    Order the edges of K₄ in a cycle, so that any three neighbors are a spanning tree::

        sage: M = Matroid(graphs.CompleteGraph(4))
        sage: runs = [[(i + k) % 6 for k in range(3)] for i in range(6)]
        sage: order = arrange(M, cells=range(6), lines=runs)
        sage: all(M.is_basis(entries) for entries in order.lines())
        True
        sage: arrange(M, cells=range(4), lines=[range(4)])
        Traceback (most recent call last):
        ...
        NotArrangeableError: The 4 cells {0, 1, 2, 3} lie in one line, and their candidates can fill only 3 of them: there is no arrangement
    """
    question = ArrangementQuestion.from_arguments(
        matroids,
        cells=cells,
        lines=lines,
        min_uses=min_uses,
        max_uses=max_uses,
        costs=costs,
        algorithm=algorithm,
        time_limit=time_limit,
        seed=seed,
    )
    answer = question.run(progress)
    return question.conclude(answer)


class ArrangementQuestion(Question):
    """Whether the cells can be filled, or which way to fill them is cheapest."""

    name = ARRANGEMENT
    solution = "an arrangement"

    @classmethod
    def from_arguments(
        cls,
        matroids: Sequence[Any],
        *,
        cells: Any,
        lines: Any,
        min_uses: Any = 0,
        max_uses: Any = 1,
        costs: Any = None,
        algorithm: Any = "auto",
        time_limit: Any = None,
        seed: Any = 0,
    ) -> Self:
        """Return the question that ``arrange`` asks with these arguments. Its clock starts now.

        The options are those of a packing of one set, since the core counts an arrangement as one
        solution. ``read_cells`` gives the problem without costs, and ``with_goal_of_arrangement``
        adds them. The time limit also covers the reading of the objective's values. If it passes
        meanwhile, ``reading_values_in_time`` raises "not decided".
        """
        from ..problem.cells import read_cells

        options = read_pack_options(count=1, algorithm=algorithm, time_limit=time_limit, seed=seed)
        clock = Monitor(options.time_limit)
        problem = read_cells(matroids, cells, lines, min_uses, max_uses)
        if costs is not None:
            with reading_values_in_time():
                problem = with_goal_of_arrangement(problem, costs, clock)
        return cls(problem, options, clock=clock)

    @classmethod
    def read(cls, matroids: Sequence[Any], arguments: Mapping[str, Any]) -> Self:
        for name in "cells", "lines":
            if name not in arguments:
                raise TypeError(f"question=arrange needs {name}")
        return cls.from_arguments(matroids, **arguments)

    @classmethod
    def options_in(cls, arguments: Mapping[str, Any]) -> Options:
        return read_pack_options(
            count=1,
            algorithm=arguments.get("algorithm", "auto"),
            time_limit=arguments.get("time_limit"),
            seed=arguments.get("seed", 0),
        )

    @cached_property
    def task(self) -> ArrangementTask:
        """Return the instance, in which loops come last, together with the way back to the problem."""
        from ..problem.cells import arrangement_task

        return arrangement_task(self.problem)

    def instance(self) -> Instance:
        return self.task.instance

    def proof(self, answer: UncheckedAnswer) -> proofs.Proof:
        return self.task.proof(answer.proof)

    def conclude(self, answer: UncheckedAnswer, optimum: bool = False) -> Arrangement:
        """Return the answer's arrangement, checked against the user's own objects.

        Without one, raise ``NotArrangeableError`` if the checked proof shows that there is none, and
        else ``SearchLimitError``. ``optimum`` matters only with costs.
        """
        if self.problem.goal is not None:
            return self._conclude_objective(answer, self._arrangement, optimum)
        if answer.colors is not None:
            return self._checked(self._arrangement(answer))
        if answer.proof.bound != 0:
            raise self._nothing_found(answer)
        proof = self._checked_certificate(self.proof(answer))
        raise NotArrangeableError(str(proof), proof)

    def _arrangement(self, answer: UncheckedAnswer) -> Arrangement:
        """Return the answer's solution as an ``Arrangement``, which is not yet checked."""
        entries = [self.task.order[x] for x in answer.colors or ()]
        method = "".join(answer.explanation().lines)
        proof = None if self.problem.goal is None else self.proof(answer)
        return Arrangement(self.problem, entries, method, proof)
