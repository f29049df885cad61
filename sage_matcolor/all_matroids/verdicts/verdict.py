"""The result of ``check_all_matroids``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Any

from ...adapters import adapt
from ...checker.printing import on_one_line
from ...core.basics.monitor import Monitor, OutOfTime
from ...core.model.instance import ARRANGEMENT, COLORING, PACKING
from ...display.tables import Lines, latex_paragraph
from ...problem.options import read_options
from ...problem.problem import Problem
from ...results.base import Result
from ...results.certificates.base import most_classes
from ...results.errors import SearchLimitError
from ...support.executors import as_executor
from ...support.progress import stage_bar
from .case_analysis import CaseAnalysis, arguments_of, as_failure, with_given

if TYPE_CHECKING:
    from ..exporting.export import Proof
    from ..stating.found import Found
    from ..stating.full_statement import Claim


class Verdict(Result):
    """
    Whether a statement holds for all matroids of a size: a proof, or a counterexample.

    It comes from :func:`check_all_matroids` or :func:`check_rota`, and is true in a test if the
    statement holds. :meth:`export` writes it in a form that anybody can check.

    EXAMPLES::

        sage: check_rota(3)
        True for every matroid M of rank 3 on 9 elements that is loopless, has a coloring with 3
        colors and has the 3 given independent sets: there is a coloring with 3 colors whose
        classes are independent in M and the given matroid
        The statement is described in these words, which are not checked:
        > Rota's basis conjecture in rank 3: any 3 disjoint bases can be split into 3
        > bases that each take one element of every given basis. ...
    """

    _stored_as = "Verdict"

    def __init__(self, claim: Claim, found: Sequence[Found], proof: Any) -> None:
        """``found`` meet the hypotheses. If ``proof`` is no case analysis, it is about those."""
        self._claim, self._problem, self._found, self._proof = claim, claim.problem, found, proof

    def holds(self) -> bool:
        """
        Return whether the statement is true.

        EXAMPLES::

            sage: check_rota(2).holds()
            True
        """
        return isinstance(self._proof, CaseAnalysis)

    def __bool__(self) -> bool:
        return self.holds()

    @cached_property
    def _matroids(self) -> tuple[Any, ...]:
        from ..stating.found import sage_matroids

        return tuple(sage_matroids(self._claim, self._found))

    def counterexamples(self) -> tuple[Any, ...] | None:
        """
        Return a Sage matroid for each :class:`AnyMatroid`, for which the question fails, or ``None``.

        EXAMPLES::

            sage: M = AnyMatroid(6, colorable=2)
            sage: first, second = check_all_matroids(M, M, max_colors=2).counterexamples()
            sage: chromatic_number(first), chromatic_number(second), chromatic_number(first, second)
            (2, 2, 3)
        """
        return None if self.holds() else self._matroids

    def counterexample(self) -> Any:
        """
        Return the first of :meth:`counterexamples`, or ``None``.

        EXAMPLES::

            sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
            sage: M = check_all_matroids(pairs, rank=3, max_colors=2).counterexample()
            sage: M.is_isomorphic(matroids.CompleteGraphic(4))
            True
        """
        return None if self.holds() or not self._matroids else self._matroids[0]

    def matroids(self) -> list[Any]:
        """
        Return the given matroids and each :class:`AnyMatroid`, in their order.

        EXAMPLES::

            sage: check_all_matroids(AnyMatroid(4, 2, colorable=2), max_colors=2).matroids()
            [Any matroid of rank 2 on 4 elements that is loopless and has a coloring with 2 colors]
        """
        return arguments_of(self._claim)

    def instance(self) -> dict[str, Any] | None:
        """
        Return the counterexample as the arguments of its question, or ``None``.

        It has real matroids, a real graph and real lists, in the form that :func:`sweep` takes.

        EXAMPLES::

            sage: instance = check_all_matroids(conflicts=AnyGraph(3, 2), max_colors=2).instance()
            sage: instance["conflicts"].is_clique(), instance["matroids"], instance["max_colors"]
            (True, [], 2)
            sage: next(sweep([instance])).certificate().lower_bound()
            3
        """
        from .instance_arguments import instance_arguments

        return (
            None if self.holds() else instance_arguments(self._claim, self._matroids, self._found)
        )

    def certificate(self) -> Any:
        """
        Return a :class:`CaseAnalysis`, or the :class:`Certificate` of the counterexample.

        A counterexample to a claimed condition is its own proof, and then this is ``None``.

        EXAMPLES::

            sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
            sage: check_all_matroids(pairs, rank=3, max_colors=2).certificate().lower_bound()
            3
        """
        return self._proof

    def verify(self, *matroids: Any, executor: Any = None, progress: bool | None = None) -> bool:
        """
        Check the verdict, and return ``True`` or raise a ``ValueError`` that says what is wrong.

        It runs the checker on what :meth:`export` would write. That some matroid meets the
        hypotheses is checked too.

        INPUT:

        - ``matroids`` -- the given matroids (default: those that were passed)
        - ``executor``, ``progress`` -- as for :func:`check_all_matroids`

        EXAMPLES::

            sage: check_rota(3).verify()
            True
        """
        from ..exporting.export import verify

        proof = self._whole_proof(matroids)
        with stage_bar(progress) as bar, as_failure("the certificate"):
            verify(proof, as_executor(executor), Monitor(report=bar.show))
        return True

    def export(
        self,
        folder: str | PathLike[str],
        *matroids: Any,
        executor: Any = None,
        time_limit: Any = None,
        progress: bool | None = None,
    ) -> None:
        """
        Write the statement, its proof and a checker to a folder.

        There, ``python -I check.py`` checks the proof without Sage, a solver or any package. The files
        appear only once that checker has accepted them. An earlier proof in the folder is replaced.

        INPUT:

        - ``folder`` -- a path
        - ``matroids`` -- as for :meth:`verify`
        - ``executor``, ``time_limit``, ``progress`` -- as for :func:`check_all_matroids`

        ALGORITHM: each case is solved once more, and only the clauses that its proof uses are kept

        EXAMPLES::

            sage: import os
            sage: check_rota(3).export(folder := tmp_dir())
            sage: sorted(os.listdir(folder))
            ['README.txt', 'check.py', 'checker', 'proof.jsonl.gz', 'statement.json']
        """
        from ..exporting.export import export

        seconds, executor = read_options(time_limit=time_limit).time_limit, as_executor(executor)
        path, proof = Path(folder).expanduser().resolve(), self._whole_proof(matroids)
        try:
            with stage_bar(progress) as bar, as_failure("the certificate"):
                export(proof, path, executor, Monitor(seconds, bar.show))
        except OutOfTime:
            message = "the proof is not exported, because the time limit was reached"
            raise SearchLimitError(message, None, 0) from None

    def _whole_proof(self, matroids: Sequence[Any]) -> Proof:
        """What the checker gets, once the package's own checks have passed."""
        from ..exporting.export import Proof

        claim = with_given(self._claim, matroids)
        for fault in self._faults():
            raise ValueError(f"the verdict fails: {fault}")
        if self.holds():
            return Proof(claim, self._found, self._proof._tree)
        if self._proof is not None:
            given = [adapter.matroid for adapter in claim.problem.matroids()]
            self._proof.verify(*claim.among_given(given, self._matroids))
        return Proof(claim, self._found, None, self._proof)

    def _faults(self) -> Iterator[str]:
        """All that takes no solving. Only the first is meaningful."""
        yield from self._statement_faults()
        yield from self._instance_faults()

    def _statement_faults(self) -> Iterator[str]:
        """Whether the proof is one of this claim."""
        from ..stating.full_statement import CONDITION

        claim, proof = self._claim, self._proof
        problem = self._problem if self.holds() else claim.with_graph_and_lists(self._found)
        if (claim.question == ARRANGEMENT) != (problem.layout is not None):
            yield "its question does not suit its constraints"
        if proof is None:
            yield from ["it has no certificate"] * (claim.question != CONDITION)
        elif proof._problem.claim() != problem.claim() or claim.statement.n != len(problem.ground):
            yield "its proof is about another ground set, or other constraints"
        elif self.holds():
            if proof._claim.data() != claim.data():
                yield "its proof is of another statement"
        elif proof._question != claim.question:
            yield "its certificate is about another question"
        elif claim.question == COLORING:
            if proof.lower_bound() <= min(claim.number, most_classes(problem)):
                yield "its certificate allows a coloring"
        elif claim.question == PACKING and (
            proof.upper_bound() >= claim.number or proof._proof.size != claim.size
        ):
            yield "its certificate allows a packing"

    def _instance_faults(self) -> Iterator[str]:
        from .hypotheses import instance_faults

        return instance_faults(self._claim, self._matroids, self._found, self.holds())

    def explain(self) -> str:
        """
        Return the statement with each hypothesis and all given data in full, and its answer.

        A matroid is given by its rank and by the closures of its circuits, as Sage's
        ``Matroid(circuit_closures=...)`` takes them. ``latex`` gives the same text.

        EXAMPLES::

            sage: check_rota(2).explain()
            Let M be any matroid of rank 2 on 4 elements, such that
            - it is loopless
            - it has a coloring with 2 colors
            - it has the independent sets {(0, 0), (0, 1)} and {(1, 0), (1, 1)}
            Claim: there is a coloring with 2 colors whose classes are independent in M and the given matroid.
            The ground set is {(0, 0), (0, 1), (1, 0), (1, 1)}.
            In the given matroid, a set is independent if and only if it has at most 2 elements;
            at most 1 of each of {(0, 0), (0, 1)}, {(1, 0), (1, 1)}.
            The claim is true. Exhaustive search in 1 case: no matroid is a counterexample.
            The statement is described in these words, which are not checked:
            > Rota's basis conjecture in rank 2: ...
        """
        from . import wording
        from .condition_words import condition_in_words
        from .flat_presentation import flat_presentation

        claim, ground, lines = self._claim, self._problem.ground, []
        names = claim.names()
        for name, (kind, properties) in zip(names, wording.subjects(claim, True), strict=True):
            lines.append(f"Let {name} be any {kind.replace(f' {name} ', ' ')}, such that")
            lines += (f"- it {text}" for text in properties)
        lines += (f"Let {text}." for text in wording.other_unknowns(claim))
        if assuming := claim.statement.conditions.assuming:
            lines.append(f"Assume that {condition_in_words(claim, assuming)}.")
        lines += [f"Claim: {wording.conclusion(claim, True)}.", *wording.data_in_words(claim)]
        if self.holds():
            lines += (f"{text}." for text in wording.caveats(claim))
            lines.append(f"The claim is true. {self._proof}.")
        else:
            lines.append("The claim is false, by this counterexample.")
            for name, M in zip(names, self._matroids, strict=True):
                lines.append(
                    wording.matroid_in_words(name, flat_presentation(adapt(M), ground), ground)
                )
            lines += wording.graph_and_lists_in_words(claim, self._found)
            lines += [f"{self._proof}."] * (self._proof is not None)
        return Lines("\n".join([*map(on_one_line, lines), *wording.description(claim)]))

    def _latex_(self) -> str:
        return latex_paragraph(*self.explain().splitlines())

    def plot(self, view: str | None = None, **options: Any) -> Any:
        """
        Return a picture of the counterexample, or of the cases of the proof.

        Each matroid is drawn under its name: by its points and lines where those fit, and else by
        its cyclic flats. With a ``view`` of :meth:`Coloring.plot`, or an option for a graph, there
        is one drawing of that kind instead. For an arrangement, the picture of
        :meth:`certificate` shows the cells.

        EXAMPLES::

            sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
            sage: check_all_matroids(pairs, rank=3, max_colors=2).plot()
            Graphics object consisting of ... graphics primitives
        """
        from .counterexample_picture import counterexample_picture

        if not self.holds():
            return counterexample_picture(
                self._claim, self._matroids, self._found, self._proof, view, options
            )
        if view is not None:
            raise TypeError("the picture of a true verdict shows its cases, and takes no view")
        return self._proof.plot(**options)

    def _repr_(self) -> str:
        from .wording import description, theorem

        sentence = fill(on_one_line(theorem(self._claim, self.holds())), 90)
        return "\n".join([sentence, *description(self._claim)])

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Verdict) and self._key() == other._key()

    def _key(self) -> Any:
        return (
            self._problem.claim(),
            self._claim.data_without_name(),
            list(self._found),
            self._proof,
        )

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, self.holds()))

    def _data(self) -> dict[str, Any]:
        return {
            "problem": self._problem.data(),
            "statement": self._claim.data(),
            "found": list(self._found),
            "certificate": self._proof,
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Verdict:
        from ..stating.full_statement import Claim

        claim = Claim.from_data(Problem.from_data(data["problem"]), data["statement"])
        found = data["found"] if "unknowns" in data["statement"] else [data["found"]]
        return cls(claim, found, data["certificate"])
