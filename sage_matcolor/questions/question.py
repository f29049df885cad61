"""One object for each question: how it is read, asked of the engine, and concluded."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

from ..answers.unchecked import UncheckedAnswer, run
from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import Options
from ..core.model import proofs
from ..core.model.instance import Instance
from ..problem.problem import Problem, misreading
from ..results.certificates import Certificate, certificate
from ..results.errors import SearchLimitError, undecided
from ..support.progress import stage_bar


class Question(ABC):
    """A problem with the options of a run. The public functions, sweeps and proofs all go through it."""

    name: ClassVar[str]
    #: The arguments that say how to look for an answer, and how many classes it is to have.
    option_names: ClassVar[tuple[str, ...]]
    #: What is looked for, as in "whether there is ...".
    solution: ClassVar[str]

    def __init__(self, problem: Problem, options: Options, size: int | None = None) -> None:
        """``size`` is that of the sets of a packing, if it was given."""
        self.problem, self.options, self.size = problem, options, size
        #: What is left of the time limit. ``read`` starts the clock before it reads anything.
        self.clock = Monitor(options.time_limit)

    @classmethod
    def read(cls, matroids: Sequence[Any], arguments: Mapping[str, Any]) -> Self:
        """From the arguments of the public function. Any that are missing have their defaults."""
        options = cls.options_in(arguments)
        others = {name: value for name, value in arguments.items() if name not in cls.option_names}
        clock = Monitor(options.time_limit)
        try:
            question = cls._read(matroids, options, clock, **others)
        except OutOfTime:
            message = "the time limit was reached while the costs or the weights were read"
            raise SearchLimitError(message, None, 0) from None
        question.clock = clock
        return question

    @classmethod
    def options_in(cls, arguments: Mapping[str, Any]) -> Options:
        return cls._options(
            **{name: arguments[name] for name in cls.option_names if name in arguments}
        )

    @classmethod
    @abstractmethod
    def _options(cls, *arguments: Any, **named: Any) -> Options: ...

    @classmethod
    @abstractmethod
    def _read(
        cls, matroids: Sequence[Any], options: Options, clock: Monitor, *more: Any, **named: Any
    ) -> Self: ...

    @abstractmethod
    def instance(self) -> Instance: ...

    def proof(self, outcome: UncheckedAnswer) -> Any:
        """That of the outcome, as one about the problem."""
        return outcome.proof

    @abstractmethod
    def _result(self, outcome: UncheckedAnswer) -> Any:
        """What the user gets for the outcome's solution. It is not yet checked."""

    @abstractmethod
    def _conclude(self, outcome: UncheckedAnswer, optimum: bool) -> Any:
        """``conclude`` without an objective."""

    def answer(self, progress: Any = False, optimum: bool = False) -> Any:
        with stage_bar(progress) as bar:
            instance = self.instance()
            return self.conclude(run(instance, self.remaining_options(), bar.show), optimum)

    def remaining_options(self) -> Options:
        """Return the options, with only the time that is left as their time limit."""
        return self.options._replace(time_limit=self.clock.seconds_left())

    def conclude(self, outcome: UncheckedAnswer, optimum: bool = False) -> Any:
        """Check an outcome against the user's own objects, and return its result.

        A proved "no" and a "not decided" are raised. With ``optimum``, a result that is not proved
        optimal leaves the question open.
        """
        optimum |= self.options.algorithm == "exact" and self.options.time_limit is None
        if self.problem.goal is None:
            return self._conclude(outcome, optimum)
        if isinstance(outcome.proof, proofs.NoSolution):
            return self.plain()._conclude(outcome._replace(proof=outcome.proof.proof), False)
        if outcome.colors is None:
            raise self._nothing_found(outcome)
        best = self._checked(self._result(outcome))
        if optimum and not best.is_optimal():
            raise undecided("the best objective", self.options, outcome.stopped, best, 0)
        return best

    def plain(self) -> Self:
        """The same without the objective, and with its number of classes."""
        assert self.problem.goal is not None
        options = self.options._replace(wanted=self.problem.goal.objective.classes)
        return type(self)(self.problem._replace(goal=None), options, self.size)

    def _nothing_found(self, outcome: UncheckedAnswer) -> Exception:
        """The error for an outcome with neither a solution nor a proof that there is none."""
        return undecided(
            f"whether there is {self.solution}", self.options, outcome.stopped, None, 0
        )

    def _checked(self, result: Any) -> Any:
        """The result, once it and its proof have passed all checks that take no search."""
        if result._proof is not None:
            self._certificate(result._proof)
        for fault in result._faults(self.problem, quick=True):
            raise misreading(fault)
        return result

    def _certificate(self, proof: Any) -> Certificate:
        """The same for a proof alone."""
        found = certificate(self.problem, proof)
        for fault in found._faults(self.problem):
            raise misreading(fault)
        return found

    def _needs_exact_oracles(self) -> bool:
        """A search through all classes has no limits by which to test what an oracle says."""
        if self.problem.goal is None or not self.problem.goal.objective.is_balance:
            return False
        from ..core.optimization.light_classes import MOST_ELEMENTS

        return len(self.problem.ground) <= MOST_ELEMENTS


def split_arguments(arguments: Mapping[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The matroids and the question's other arguments, from the ``locals()`` of a public function."""
    others = {name: own for name, own in arguments.items() if name not in ("matroids", "progress")}
    return arguments["matroids"], others
