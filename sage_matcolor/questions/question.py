"""What the calls ``color``, ``pack`` and ``arrange`` have in common.

Each of them makes a *question*, and takes it through three steps:

1. ``from_arguments`` reads the user's arguments into a ``Problem``, which says what is asked, and
   into ``Options``, which say how to look for it.
2. ``run`` turns the problem into an ``Instance``, whose elements are numbers and whose matroids are
   oracles, and lets the stages of the core work on that. They give an ``UncheckedAnswer``: the best
   solution found, and a proof whose ``bound`` no solution can beat.
3. ``conclude`` checks both against the user's own objects. It returns a *result*, or raises the
   error for a proved "no" or for "not decided".

The steps are apart because a sweep may get the answer from a worker or from a checkpoint instead.
A problem has a ``goal`` if costs or weights were given. The bound is then one on that objective,
and otherwise on the number of classes. A *fault* is a sentence that says why a check has failed.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar, Self, TypeVar

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import Options
from ..core.model import proofs
from ..core.model.instance import Instance
from ..problem.problem import Problem, require_no_misreading
from ..results.arrangement import Arrangement
from ..results.certificates import Certificate, certificate
from ..results.coloring import Coloring
from ..results.errors import SearchLimitError, undecided
from ..results.packing import Packing
from ..results.unchecked import Explanation, UncheckedAnswer
from ..support.progress import stage_bar
from .explanation import explanation_of, require_plan

ResultOfQuestion = Coloring | Packing | Arrangement
R = TypeVar("R", bound=ResultOfQuestion)


class Question(ABC):
    """A problem with the options of a run."""

    #: The name of this kind of question in stored files.
    name: ClassVar[str]
    #: What is looked for, as in "whether there is ...".
    solution: ClassVar[str]

    def __init__(
        self,
        problem: Problem,
        options: Options,
        size: int | None = None,
        clock: Monitor | None = None,
    ) -> None:
        self.problem = problem
        self.options = options
        #: The size of the sets of a packing, if it was given.
        self.size = size
        #: Knows what is left of the time limit, which also covers the reading of the arguments.
        self.clock = Monitor(options.time_limit) if clock is None else clock

    @classmethod
    @abstractmethod
    def read(cls, matroids: Sequence[Any], arguments: Mapping[str, Any]) -> Self:
        """Return the question for a dict of the public function's arguments, as a sweep has it."""

    @classmethod
    @abstractmethod
    def options_in(cls, arguments: Mapping[str, Any]) -> Options:
        """Return the options that such a dict holds, without reading the other arguments."""

    @abstractmethod
    def instance(self) -> Instance:
        """Return the instance on which the core works."""

    def run(self, progress: bool | None = False) -> UncheckedAnswer:
        """Return what the stages of the core find in the time that is left."""
        with stage_bar(progress) as bar:
            instance = self.instance()
            return run(instance, self.remaining_options(), bar.show)

    @abstractmethod
    def conclude(self, answer: UncheckedAnswer, optimum: bool = False) -> ResultOfQuestion:
        """Check an answer against the user's own objects, and return its result.

        A proved "no" and a "not decided" are raised. With ``optimum``, a result that is not proved
        optimal counts as not decided.
        """

    def answer(self) -> ResultOfQuestion:
        """Run and conclude in one step, without a progress bar."""
        return self.conclude(self.run())

    def remaining_options(self) -> Options:
        """Return the options, with only the time that is left as their time limit."""
        return self.options._replace(time_limit=self.clock.seconds_left())

    def proof(self, answer: UncheckedAnswer) -> proofs.Proof:
        """Return the answer's proof with the problem's numbers of the elements."""
        return answer.proof

    def _must_be_optimal(self, optimum: bool) -> bool:
        """Return whether only a proved optimum will do: the caller says so, or the algorithm does."""
        promises_optimum = self.options.algorithm == "exact" and self.options.time_limit is None
        return optimum or promises_optimum

    def _conclude_objective(
        self, answer: UncheckedAnswer, result_of: Callable[[UncheckedAnswer], R], optimum: bool
    ) -> R:
        """Do the work of ``conclude`` for a problem with costs or weights.

        ``result_of`` turns an answer that has a solution into a result, without checking it.

        A ``NoSolution`` wraps a proof, as its field ``proof``, that there is no solution at all. If
        that turns out to prove too little, the question stays open. ``undecided`` makes the
        ``SearchLimitError``. Its ``bound`` is one on the number of classes, and is 0 because a
        proof about an objective says nothing of that. ``answer.stopped`` says why the search ended.
        """
        if isinstance(answer.proof, proofs.NoSolution):
            # The proof inside says that the constraints alone cannot be met. So the question without
            # the objective checks it, and raises its "no".
            self._without_objective().conclude(answer._replace(proof=answer.proof.proof))
            raise self._nothing_found(answer)
        if answer.colors is None:  # no solution was found
            raise self._nothing_found(answer)
        best = self._checked(result_of(answer))
        if self._must_be_optimal(optimum) and not best.is_optimal():
            raise undecided("the best objective", self.options, answer.stopped, best, bound=0)
        return best

    def _without_objective(self) -> Self:
        """Return the question whether there is any solution with the objective's number of classes."""
        assert self.problem.goal is not None
        options = self.options._replace(wanted=self.problem.goal.objective.classes)
        return type(self)(self.problem._replace(goal=None), options, self.size)

    def _nothing_found(self, answer: UncheckedAnswer) -> Exception:
        """Return the error for an answer with neither a solution nor a proof that there is none."""
        question = f"whether there is {self.solution}"
        return undecided(question, self.options, answer.stopped, best=None, bound=0)

    def _checked(self, result: R) -> R:
        """Return the result, once it and its proof have passed all checks that take no search."""
        if result._proof is not None:
            self._checked_certificate(result._proof)
        require_no_misreading(result._faults(self.problem, quick=True))
        return result

    def _checked_certificate(self, proof: proofs.Proof) -> Certificate:
        """Return the proof as a certificate, once it has passed all checks that take no search."""
        found = certificate(self.problem, proof)
        found._require_no_misreading()
        return found

    def _needs_exact_oracles(self) -> bool:
        """Return whether the oracles must never take an independent set for a dependent one.

        A quick oracle may do so, and most proofs name rank constraints by which that is noticed.
        But a small problem of balance may be proved by a search through all classes, which names none.
        """
        goal = self.problem.goal
        if goal is None or not goal.objective.is_balance:
            return False
        # Imported late, since only a balance needs that stage and its libraries.
        from ..core.optimization.light_classes import MOST_ELEMENTS

        return len(self.problem.ground) <= MOST_ELEMENTS


def run(
    instance: Instance, options: Options, report: Callable[[str], None] | None = None
) -> UncheckedAnswer:
    """Return what the stages find on the instance. ``report`` is told now and then which one works.

    ``solve`` runs the stages, and returns their state. The criterion is ``FewestColors`` for a
    coloring without an objective. Its colors are renamed in the order of their first use, unless
    lists give them a meaning. A packing, an arrangement or a solution with an objective is returned
    as it was found.

    The algorithm "augmenting" is the paper's alone. An instance that it cannot take is a
    ``ValueError``.
    """
    # The algorithms are imported on the first call, to keep the import of the package quick.
    from ..core.engine.criterion import FewestColors
    from ..core.solve import solve

    if options.algorithm == "augmenting":
        _require_papers_setting(instance)
    state = solve(instance, options, Monitor(options.time_limit, report))
    is_optimal = state.value == state.proof.bound
    stopped = "" if is_optimal else state.stop_reason
    colors = state.best
    if not isinstance(state.criterion, FewestColors):
        # Only the number of colors has a guarantee. The one line here names the successful stage.
        explanation = Explanation(None, [state.method])
        return UncheckedAnswer(colors, state.proof, stopped, lambda: explanation)
    if colors is not None and instance.lists is None:
        colors = _numbered_by_first_use(colors, instance)
    return UncheckedAnswer(colors, state.proof, stopped, partial(explanation_of, state))


def _numbered_by_first_use(colors: Sequence[int], instance: Instance) -> list[int]:
    """Return the coloring with its colors renamed 0, 1, ... in the order in which they first occur.

    The colors of a precoloring are 0, ..., k - 1. They are counted first, and so keep their numbers.
    """
    precolored = range(instance.given_colors())
    in_order = dict.fromkeys([*precolored, *colors])
    new_number = {c: i for i, c in enumerate(in_order)}
    return [new_number[c] for c in colors]


def _require_papers_setting(instance: Instance) -> None:
    """Raise a ``ValueError`` unless the paper's algorithm alone can color this instance.

    It cannot with a precoloring (``fixed``), with sizes or matroids by color (``colors_differ``),
    with equal classes or with an objective. ``require_plan`` raises if more than one matroid has no
    known reduction to a partition matroid. It asks the ``Theory``, which looks for the reductions.
    """
    from ..core.polynomial.theory import Theory

    way_out = 'use algorithm="auto"'
    if instance.fixed:
        raise ValueError(
            f"the paper's algorithm may recolor any element, so it takes no precoloring; {way_out}"
        )
    if instance.colors_differ() or instance.equal or instance.objective:
        raise ValueError(f"the paper's algorithm takes no sizes, by_color or objective; {way_out}")
    require_plan(Theory(instance, Monitor()), way_out)


@contextmanager
def reading_values_in_time() -> Iterator[None]:
    """Raise "not decided" if the time runs out in the block, which reads the costs or the weights.

    That is a ``SearchLimitError``, in place of the monitor's ``OutOfTime``. No search has begun, so it
    has no best solution, and the trivial bound 0.
    """
    try:
        yield
    except OutOfTime:
        message = (
            "the time limit was reached while the costs or the weights were read, "
            "before the search began; pass a larger time_limit"
        )
        raise SearchLimitError(message, best=None, lower_bound=0) from None
