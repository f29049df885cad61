"""A first solution and a first bound for a question with an objective.

Names from other modules:

- An objective gives each element a value in each of its ``classes``, and a class's *load* is the
  sum. It ``is_uniform`` if the values are the same in all classes. With ``is_balance`` the largest
  load is to be least, and else their sum. ``has_empty_class`` says that a color of size 0 counts
  too.
- A ``Program`` is the instance as an integer program, and a *merged* one has one class for all sets
  of a packing. Its first ``goal_rows`` rows say that a load is at most the objective. A proof adds
  up multiples of rows, in each of some cases. The ``counting_proof`` adds all loads, and counts
  each element with its least value.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out. ``run_inner`` lets all stages look for a solution of another instance
  with a wanted value, for at most some steps if those are given. It passes their state to a
  callback at least once, and after each gain.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
"""

from __future__ import annotations

from ..engine.scheduler import run_inner
from ..engine.stage import DirectStage, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.program import Program
from ..model.proofs import Fractional, NoSolution, ObjectiveProof


def is_mergeable(instance: Instance) -> bool:
    """Return whether this is a packing of whose sets only the union matters to the objective."""
    objective = instance.objective
    assert objective is not None
    return instance.size is not None and objective.is_uniform() and not objective.is_balance


def as_solution(instance: Instance, found: list[int]) -> list[int]:
    """Return a solution of the question without the objective as one that the objective can value.

    The objective has values for the colors 0, 1, ... So colors without names are renumbered, after the
    given ones. If a packing has more sets than are asked for, the last ones are left over.

    Entries of cells and colors from lists mean something already, and stay as they are.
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
        """Run all stages on the instance without its objective, until any stage has found a solution."""
        instance = self.state.instance
        assert instance.objective is not None
        plain = instance._replace(objective=None)
        for report in run_inner(self.state, plain, instance.objective.classes, self._take):
            yield report
            if self.state.best is not None:
                return

    def _take(self, inner: SearchState) -> None:
        """Hand on the answer of the inner run, once it has one.

        That run asks for the objective's number of ``classes``: at most so many colors, or at least
        so many sets. No other solutions count here, so if it is refuted there is none, and
        ``NoSolution`` says that with an infinite bound. ``inner.method`` names the stage that found
        the solution.
        """
        instance = self.state.instance
        if inner.answered():
            # A packing of no sets is an answer without any work.
            found = [UNCOLORED] * instance.n if inner.best is None else inner.best
            self.state.offer(as_solution(instance, found), inner.method)
        elif inner.refuted():
            assert not isinstance(inner.proof, ObjectiveProof | Fractional)  # it has no objective
            self.state.prove(NoSolution(inner.proof))


class SimpleBound(DirectStage):
    """Proves the bound that leaves the matroids aside: each element's least value, or the average load."""

    name = "the simple bound on the objective"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        """Prove the counting bound, and also the bound 0 if an empty class counts towards the balance.

        A packing that needs more than n elements is left to ``AnySolution``, which refutes it.
        ``program.proof`` only wraps up a bound and its multipliers, and checks nothing.
        """
        instance = self.state.instance
        objective = instance.objective
        assert objective is not None
        if (instance.size or 0) * objective.classes > instance.n:
            return  # there is no such packing, and its program may be huge
        program = Program(instance, is_merged=is_mergeable(instance))
        self.state.prove(program.counting_proof())
        if objective.has_empty_class:
            # The last goal row is that of the empty class, and says 0 ≤ objective. So the proof has
            # one case, which takes that row with the multiplier 1.
            only_case = [(program.goal_rows - 1, 1)]
            self.state.prove(program.proof(bound=0, constraints=[], tree=[only_case]))
