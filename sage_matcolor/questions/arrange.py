"""``arrange``."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from ..answers.unchecked import UncheckedAnswer
from ..core.basics.monitor import Monitor
from ..core.basics.options import Options
from ..core.model.instance import ARRANGEMENT, Instance
from ..problem.options import read_pack_options
from ..results.arrangement import Arrangement
from ..results.errors import NotArrangeableError
from .question import Question, split_arguments

if TYPE_CHECKING:
    from ..problem.cells import ArrangementTask


class ArrangementQuestion(Question):
    name, solution = ARRANGEMENT, "an arrangement"
    option_names = "algorithm", "time_limit", "seed"

    @classmethod
    def _options(cls, **named: Any) -> Options:
        return read_pack_options(count=1, **named)

    @classmethod
    def _read(
        cls,
        matroids: Sequence[Any],
        options: Options,
        clock: Monitor,
        costs: Any = None,
        **shape: Any,
    ) -> Self:
        from ..problem.cells import read_cells
        from ..problem.objectives import for_cells

        for name in sorted({"cells", "lines"} - shape.keys()):
            raise TypeError(f"question=arrange needs {name}")
        problem = read_cells(matroids, **shape)
        return cls(problem if costs is None else for_cells(problem, costs, clock), options)

    @cached_property
    def task(self) -> ArrangementTask:
        from ..problem.cells import arrangement_task

        return arrangement_task(self.problem)

    def instance(self) -> Instance:
        return self.task.instance

    def proof(self, outcome: UncheckedAnswer) -> Any:
        return self.task.proof(outcome.proof)

    def _result(self, outcome: UncheckedAnswer) -> Arrangement:
        entries = [self.task.order[x] for x in outcome.colors or ()]
        proof = self.proof(outcome) if self.problem.goal else None
        return Arrangement(self.problem, entries, "".join(outcome.explanation().lines), proof)

    def _conclude(self, outcome: UncheckedAnswer, optimum: bool) -> Any:
        if outcome.colors is not None:
            return self._checked(self._result(outcome))
        if outcome.proof.bound:
            raise self._nothing_found(outcome)
        proof = self._certificate(self.proof(outcome))
        raise NotArrangeableError(str(proof), proof)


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
    found: Arrangement = ArrangementQuestion.read(*split_arguments(locals())).answer(progress)
    return found
