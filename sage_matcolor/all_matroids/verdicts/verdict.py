"""The result of ``check_all_matroids``.

A verdict holds three things: the statement, what the prover has *found* for its unknowns, and a
certificate. If the statement is true, what was found only shows that the hypotheses can be met, and
the certificate is a ``CaseAnalysis``. If it is false, what was found is the counterexample, and the
certificate is the ordinary one by which ``color``, ``pack`` or ``arrange`` has said no to it.

Much is imported late here, so that ``import sage_matcolor`` does not load the prover.

``statement.problem`` is the *given part*: the ground set, the real matroids and the other arguments
of the question. ``statement.number`` is the most colors, or the number of sets to pack. A statement
whose ``question`` is ``CONDITION`` claims a condition instead. ``Evidence`` holds all that the
checker's files are written from, and ``rejection_as_error`` turns a rejection by the checker into a
``ValueError``.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Any

from ...core.basics.monitor import Monitor, OutOfTime
from ...core.model.instance import ARRANGEMENT, COLORING, PACKING
from ...display.tables import Lines, latex_paragraph
from ...problem.options import read_options
from ...problem.problem import Problem
from ...results.base import Result
from ...results.certificates.base import Certificate, most_classes
from ...results.errors import SearchLimitError
from ...support.executors import as_executor
from ...support.progress import stage_bar
from .case_analysis import CaseAnalysis, passed_matroids, rejection_as_error, with_given_matroids

if TYPE_CHECKING:
    from ..exporting.export import Evidence
    from ..stating.full_statement import FullStatement
    from ..stating.substitution import Found, Substitution

#: The columns at which a printed verdict is wrapped.
_WIDTH = 90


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

    def __init__(
        self, statement: FullStatement, found: Found, certificate: CaseAnalysis | Certificate | None
    ) -> None:
        """Keep the three parts unchecked. A counterexample to a condition has no certificate."""
        self._statement = statement
        self._problem = statement.problem
        self._found = found
        self._certificate = certificate

    def holds(self) -> bool:
        """
        Return whether the statement is true.

        EXAMPLES::

            sage: check_rota(2).holds()
            True
        """
        return isinstance(self._certificate, CaseAnalysis)

    def __bool__(self) -> bool:
        return self.holds()

    @cached_property
    def _substitution(self) -> Substitution:
        """What was found for the unknowns, as Sage matroids, a graph and lists."""
        from ..stating.substitution import Substitution

        return Substitution(self._statement, self._found)

    def counterexamples(self) -> tuple[Any, ...] | None:
        """
        Return a Sage matroid for each :class:`AnyMatroid`, for which the question fails, or ``None``.

        EXAMPLES::

            sage: M = AnyMatroid(6, colorable=2)
            sage: first, second = check_all_matroids(M, M, max_colors=2).counterexamples()
            sage: chromatic_number(first), chromatic_number(second), chromatic_number(first, second)
            (2, 2, 3)
        """
        return None if self.holds() else self._substitution.matroids

    def counterexample(self) -> Any:
        """
        Return the first of :meth:`counterexamples`, or ``None``.

        EXAMPLES::

            sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
            sage: M = check_all_matroids(pairs, rank=3, max_colors=2).counterexample()
            sage: M.is_isomorphic(matroids.CompleteGraphic(4))
            True
        """
        matroids = self.counterexamples()
        return matroids[0] if matroids else None

    def matroids(self) -> list[Any]:
        """
        Return the given matroids and each :class:`AnyMatroid`, in their order.

        EXAMPLES::

            sage: check_all_matroids(AnyMatroid(4, 2, colorable=2), max_colors=2).matroids()
            [Any matroid of rank 2 on 4 elements that is loopless and has a coloring with 2 colors]
        """
        return passed_matroids(self._statement)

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

        return None if self.holds() else instance_arguments(self._substitution)

    def certificate(self) -> Any:
        """
        Return a :class:`CaseAnalysis`, or the :class:`Certificate` of the counterexample.

        A counterexample to a claimed condition is its own proof, and then this is ``None``.

        EXAMPLES::

            sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
            sage: check_all_matroids(pairs, rank=3, max_colors=2).certificate().lower_bound()
            3
        """
        return self._certificate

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

        evidence = self._evidence(matroids)
        with stage_bar(progress) as bar, rejection_as_error():
            verify(evidence, as_executor(executor), Monitor(report=bar.show))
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

        seconds = read_options(time_limit=time_limit).time_limit
        executor = as_executor(executor)
        path = Path(folder).expanduser().resolve()
        evidence = self._evidence(matroids)
        try:
            with stage_bar(progress) as bar, rejection_as_error():
                export(evidence, path, executor, Monitor(seconds, bar.show))
        except OutOfTime:
            message = "the proof is not exported, because the time limit was reached"
            raise SearchLimitError(message, best=None, lower_bound=0) from None

    def _evidence(self, matroids: Sequence[Any]) -> Evidence:
        """Return what the checker's files are written from, once the package's own checks have passed.

        ``matroids`` are those that the user has passed in the place of the given ones, if any.
        ``in_passed_order`` merges the given and the found ones into the order of the user's call.

        A ``ValueError`` is raised if ``_first_fault`` finds one. The certificate of a
        counterexample also has to pass its own ``verify``, on the given matroids together with
        those that were found. The cases of a "true" are left to the checker.
        """
        from ..exporting.export import Evidence

        statement = with_given_matroids(self._statement, matroids)
        fault = self._first_fault()
        if fault is not None:
            raise ValueError(f"the verdict fails: {fault}")
        certificate = self._certificate
        if isinstance(certificate, CaseAnalysis):
            return Evidence(statement, self._found, cases=certificate._tree)
        if certificate is not None:
            given = [adapter.matroid for adapter in statement.problem.matroids()]
            certificate.verify(*statement.in_passed_order(given, self._substitution.matroids))
        return Evidence(statement, self._found, cases=None, certificate=certificate)

    def _first_fault(self) -> str | None:
        """Return what is wrong with the verdict, as far as that shows without solving, or ``None``.

        The certificate has to be about this statement, and what was found has to meet the
        hypotheses. Whether the certificate itself holds is left to ``verify``.
        """
        from .hypotheses import substitution_fault

        fault = self._mismatch_of_certificate()
        if fault is not None:
            return fault
        return substitution_fault(self._substitution, is_counterexample=not self.holds())

    def _mismatch_of_certificate(self) -> str | None:
        """Return why the certificate, even if it holds, does not settle the statement, or ``None``.

        A case analysis has to be of this very statement. The certificate of a counterexample has to
        be about the given part with the graph and the lists that were found, which is
        ``problem_of_given_matroids()``, and its bound has to rule out the claim. The matroids are
        not compared here, since ``verify`` checks either certificate against the right ones.
        """
        from ..stating.full_statement import CONDITION

        statement = self._statement
        certificate = self._certificate
        problem = self._problem if self.holds() else self._substitution.problem_of_given_matroids()
        # A problem has a layout of cells just if it is an arrangement.
        if (statement.question == ARRANGEMENT) != (problem.layout is not None):
            return "its question does not suit its constraints"
        if certificate is None:
            return None if statement.question == CONDITION else "it has no certificate"
        # Problem.claim() has the ground set and all the constraints but the matroids.
        if certificate._problem.claim() != problem.claim() or statement.n != len(problem.ground):
            return "its proof is about another ground set, or other constraints"
        if isinstance(certificate, CaseAnalysis):
            is_same = certificate._statement.data() == statement.data()
            return None if is_same else "its proof is of another statement"
        return _gap_to_claim(certificate, statement, problem)

    def theorem(self, *matroids: Any) -> str:
        """
        Return the statement as the checker prints it for an exported proof.

        This text is all that ties a proof to your question, so read it before you publish. It does not
        say whether the statement is true. The ``matroids`` are as for :meth:`verify`.

        EXAMPLES::

            sage: A, B = {0, 1}, {2, 3}
            sage: M = AnyMatroid(4, 2, independent=[A, B])
            sage: claim = for_some_subset(B, lambda Y: M.is_basis(A - {0} | Y))
            sage: check_all_matroids(M, claim=claim).theorem()
            Let E be the set {0, 1, 2, 3} of 4 elements.
            Let M be any matroid of rank 2 on E, such that
            - it has no loop
            - these sets are independent in it: {0, 1}, {2, 3}
            Claim: there is a subset Y of {2, 3} such that {1} + Y is a basis of M.
        """
        from ..exporting.export import printed_theorem

        return Lines(printed_theorem(with_given_matroids(self._statement, matroids)))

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
        from ...checker.printing import on_one_line
        from . import wording

        # A caveat warns that the hypotheses make a "true" weaker than it looks. The description is
        # the name that the author gave, marked as not checked.
        lines = wording.statement_in_full(self._statement)
        if self.holds():
            lines += [f"{caveat}." for caveat in wording.caveats(self._statement)]
            lines.append(f"The claim is true. {self._certificate}.")
        else:
            lines.append("The claim is false, by this counterexample.")
            lines += wording.counterexample_in_full(self._substitution)
            if self._certificate is not None:
                lines.append(f"{self._certificate}.")
        # A line break in a label must not be able to start what looks like a further hypothesis.
        lines = [on_one_line(line) for line in lines]
        return Lines("\n".join(lines + wording.description(self._statement)))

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

        certificate = self._certificate
        if not isinstance(certificate, CaseAnalysis):
            return counterexample_picture(self._substitution, certificate, view, options)
        if view is not None:
            raise TypeError("the picture of a true verdict shows its cases, and takes no view")
        return certificate.plot(**options)

    def _repr_(self) -> str:
        from ...checker.printing import on_one_line
        from .wording import description, theorem

        sentence = fill(on_one_line(theorem(self._statement, self.holds())), _WIDTH)
        return "\n".join([sentence, *description(self._statement)])

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Verdict) and self._key() == other._key()

    def _key(self) -> tuple[object, ...]:
        """Return what equal verdicts share: all but the given matroids and the author's words."""
        return (
            self._problem.claim(),
            self._statement.data_without_name(),
            list(self._found),
            self._certificate,
        )

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, self.holds()))

    def _data(self) -> dict[str, Any]:
        return {
            "problem": self._problem.data(),
            "statement": self._statement.data(),
            "found": list(self._found),
            "certificate": self._certificate,
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Verdict:
        """Return the verdict that any release has stored as these data."""
        from ..stating.full_statement import FullStatement, is_in_first_format

        statement = FullStatement.from_data(Problem.from_data(data["problem"]), data["statement"])
        found = data["found"]
        if is_in_first_format(data["statement"]):  # which had one unknown, and no list of them
            found = [found]
        return cls(statement, found, data["certificate"])


def _gap_to_claim(certificate: Any, statement: FullStatement, problem: Problem) -> str | None:
    """Return why a counterexample's certificate leaves room for the claimed answer, or ``None``.

    For a coloring it has to show that more colors are needed than the statement or the ``problem``
    allows. For a packing it has to show that fewer sets of the statement's size fit. Any
    certificate of an arrangement says that there is none.

    ``most_classes(problem)`` is a number of classes that no coloring exceeds, by the named colors
    and the sizes. So a lower bound above it shows that there is no coloring at all.
    """
    if certificate._question != statement.question:
        return "its certificate is about another question"
    if statement.question == COLORING:
        allowed_colors = min(statement.number, most_classes(problem))
        if certificate.lower_bound() <= allowed_colors:
            return "its certificate allows a coloring"
    if statement.question == PACKING:
        is_for_other_size = certificate._proof.size != statement.size
        if certificate.upper_bound() >= statement.number or is_for_other_size:
            return "its certificate allows a packing"
    return None
