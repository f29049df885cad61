"""A first solution and a first bound."""

from __future__ import annotations

from ..engine.scheduler import run_inner
from ..engine.stage import DirectStage, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.program import Program
from ..model.proofs import NoSolution


def is_mergeable(instance: Instance) -> bool:
    """Whether only the union of the sets of a packing matters to the objective."""
    objective = instance.objective
    assert objective is not None
    return instance.size is not None and objective.is_uniform() and not objective.is_balance


def as_solution(instance: Instance, found: list[int]) -> list[int]:
    """Colors without names become 0, 1, ..., and the sets that are too many are left over."""
    assert instance.objective is not None
    if instance.layout is not None or instance.lists is not None:
        return found
    given = sorted(set((instance.fixed or {}).values()))
    colors = list(dict.fromkeys([*given, *color_classes(found)]))[: instance.objective.classes]
    name = {c: k for k, c in enumerate(colors)}
    return [name.get(c, UNCOLORED) for c in found]


class AnySolution(Stage):
    """It asks the question without the objective."""

    name = "solving without the objective"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        assert instance.objective is not None

        def take(inner: SearchState) -> None:
            if inner.answered():
                found = inner.best or [UNCOLORED] * instance.n * (instance.layout is None)
                state.offer(as_solution(instance, found), inner.method)
            elif inner.refuted():
                state.prove(NoSolution(inner.proof))

        plain = instance._replace(objective=None)
        for price in run_inner(state, plain, instance.objective.classes, take):
            yield price
            if state.best is not None:
                return


class SimpleBound(DirectStage):
    """The bound that leaves the matroids aside. For balance it is the average."""

    name = "the simple bound on the objective"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        instance, objective = self.state.instance, self.state.instance.objective
        assert objective is not None
        if (instance.size or 0) * objective.classes > instance.n:
            return  # there is no such packing, and its program may be huge
        program = Program(instance, is_mergeable(instance))
        self.state.prove(program.counting_proof())
        if objective.has_empty_class:  # the last goal says that its load is 0
            self.state.prove(program.proof(0, [], [[(program.goal_rows - 1, 1)]]))
