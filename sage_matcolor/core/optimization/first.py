"""A first solution and a first bound for a question with an objective."""

from __future__ import annotations

from ..engine.scheduler import run_inner
from ..engine.stage import DirectStage, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.program import Program
from ..model.proofs import NoSolution


def is_mergeable(instance: Instance) -> bool:
    """Return whether this is a packing of whose sets only the union matters to the objective."""
    objective = instance.objective
    assert objective is not None
    return instance.size is not None and objective.is_uniform() and not objective.is_balance


def as_solution(instance: Instance, found: list[int]) -> list[int]:
    """Return a solution of the question without the objective as one that the objective can value.

    The objective has values for the colors 0, 1, ... So colors without names are renumbered, after the
    given ones. If a packing has more sets than are asked for, the last ones are left over.
    """
    assert instance.objective is not None
    if instance.layout is not None or instance.lists is not None:
        return found
    given = sorted(set((instance.fixed or {}).values()))
    colors = list(dict.fromkeys([*given, *color_classes(found)]))
    number = {c: k for k, c in enumerate(colors[: instance.objective.classes])}
    return [number.get(c, UNCOLORED) for c in found]


class AnySolution(Stage):
    """Finds a first solution, or proves that there is none, by asking the question without the objective."""

    name = "solving without the objective"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        instance = self.state.instance
        assert instance.objective is not None
        plain = instance._replace(objective=None)
        for report in run_inner(self.state, plain, instance.objective.classes, self._take):
            yield report
            if self.state.best is not None:
                return

    def _take(self, inner: SearchState) -> None:
        """Hand on the answer of the inner run, once it has one."""
        instance = self.state.instance
        if inner.answered():
            # A packing of no sets is an answer without any work.
            found = [UNCOLORED] * instance.n if inner.best is None else inner.best
            self.state.offer(as_solution(instance, found), inner.method)
        elif inner.refuted():
            self.state.prove(NoSolution(inner.proof))


class SimpleBound(DirectStage):
    """Proves the bound that leaves the matroids aside: each element's least value, or the average load."""

    name = "the simple bound on the objective"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        instance = self.state.instance
        objective = instance.objective
        assert objective is not None
        if (instance.size or 0) * objective.classes > instance.n:
            return  # there is no such packing, and its program may be huge
        program = Program(instance, is_mergeable(instance))
        self.state.prove(program.counting_proof())
        if objective.has_empty_class:
            # Its load is 0, so the objective is at least that. The last goal row says so by itself.
            only_case = [(program.goal_rows - 1, 1)]
            self.state.prove(program.proof(0, [], [only_case]))
