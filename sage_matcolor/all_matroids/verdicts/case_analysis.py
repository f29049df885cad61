"""The certificate that no matroid of a size is a counterexample."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...display.tables import Lines
from ...problem.constraints import listed_matroids, with_all_matroids
from ...problem.problem import Problem
from ...results.base import Result
from ...results.certificates.files import dimacs_lines, written
from ...support.executors import as_executor
from ...support.labels import brief, counted
from ...support.progress import stage_bar
from ..language.unknown import AnyMatroid

if TYPE_CHECKING:
    from ..prover.tree import Case, Lemmas, Outcome, Tree
    from ..stating.full_statement import Claim


def with_given(claim: Claim, matroids: Sequence[Any]) -> Claim:
    """The same claim about other given matroids, if any are passed."""
    given = [M for M in listed_matroids(matroids) if not isinstance(M, AnyMatroid)]
    return claim._replace(problem=with_all_matroids(claim.problem, given))


@contextmanager
def as_failure(what: str) -> Iterator[None]:
    """The checker's rejection, in the words of the package's other checks."""
    from ...checker.basics import Invalid

    try:
        yield
    except Invalid as fault:
        raise ValueError(f"{what} fails: {fault}") from None


def arguments_of(claim: Claim) -> list[Any]:
    claim.problem.matroids()
    unknowns = [AnyMatroid._of(claim.problem.ground, u) for u in claim.statement.unknowns]
    return claim.among_given(claim.problem.given, unknowns)


class CaseAnalysis(Result):
    """
    The proof of a :class:`Verdict` that holds: cases, each with clauses that cannot be satisfied.

    EXAMPLES::

        sage: check_rota(3).certificate()
        Exhaustive search in 7 cases: no matroid is a counterexample
    """

    _stored_as = "CaseAnalysis"

    def __init__(self, claim: Claim, tree: Tree) -> None:
        self._claim, self._problem, self._tree = claim, claim.problem, tree

    def _leaves(self) -> list[tuple[Case, Lemmas, Outcome]]:
        from ..prover.tree import leaves

        return list(leaves(self._tree))

    def matroids(self) -> list[Any]:
        """
        Return the same as :meth:`Verdict.matroids`.

        EXAMPLES::

            sage: len(check_rota(2).certificate().matroids())
            2
        """
        return arguments_of(self._claim)

    def number_of_cases(self) -> Integer:
        """
        Return the number of the cases that were refuted.

        EXAMPLES::

            sage: check_rota(3).certificate().number_of_cases()
            7
        """
        return Integer(len(self._leaves()))

    def verify(self, *matroids: Any, executor: Any = None, progress: bool | None = None) -> bool:
        """
        Solve each case once more with a proof, and run the checker of exported proofs on that.

        The input and output are those of :meth:`Verdict.verify`.

        EXAMPLES::

            sage: check_rota(3).certificate().verify()
            True
        """
        from ..exporting.export import Proof, verify
        from ..running.example import example_of

        claim = with_given(self._claim, matroids)
        with stage_bar(progress) as bar, as_failure("the certificate"):
            monitor = Monitor(report=bar.show)
            proof = Proof(claim, example_of(claim.statement, monitor), self._tree)
            verify(proof, as_executor(executor), monitor)
        return True

    def explain(self) -> str:
        """
        Return a line on each case: what it assumes, and what refutes it.

        EXAMPLES::

            sage: check_rota(2).certificate().explain()
            Exhaustive search in 1 case: no matroid is a counterexample.
            Case 1 assumes only the hypotheses. It is refuted by 2 witnesses, 0 symmetries and all axioms.
        """
        lines, labels = [f"{self}."], self._problem.ground.labels
        for case, lemmas, outcome in self._leaves():
            assumed = [
                f"{words} {', '.join(brief(labels(members(S)), 64) for S in sets)}"
                for words, sets, _ in self._assumptions(case)
            ]
            witnesses, images, leaders, *_ = (len(own) for own in lemmas)
            lines.append(
                f"Case {len(lines)} assumes {'; '.join(assumed) or 'only the hypotheses'}. "
                f"It is refuted by {witnesses} witnesses, {images + leaders} symmetries and "
                f"{'all axioms' if outcome.radius is None else 'the axioms near its sets'}."
            )
        return Lines("\n".join(lines))

    def _assumptions(self, case: Case) -> Iterator[tuple[str, Sequence[int], bool]]:
        """Sets, each group with words on what is assumed of it, and whether that is a failure."""
        n, names = self._claim.statement.n, self._claim.names()
        for k, classes in case.colorings:
            yield f"independent in {names[k]}:", classes, False
        if case.held:
            yield "independent:", case.held, False
        if case.missed is not None:
            yield "no independent copy of:", case.missed, True
        for k, name in enumerate(names):
            for value in True, False:
                own = [S >> k * n for S, v in case.cube if v == value and 0 < S >> k * n < 1 << n]
                if own:
                    yield f"{'in' * value}dependent in {name}:", own, not value

    def plot(self, **options: Any) -> Any:
        """
        Return a picture of the cases, each with what it assumes to be independent, and to fail.

        EXAMPLES::

            sage: check_rota(2).certificate().plot()
            Graphics object consisting of ... graphics primitives
        """
        from ...display.views import plot_cases

        labels, cases = self._problem.ground.labels, []
        for number, (case, _, _) in enumerate(self._leaves(), 1):
            rows = [
                (words, [" ".join(map(str, labels(members(S)))) for S in sets], fails)
                for words, sets, fails in self._assumptions(case)
            ]
            words, texts, fails = rows[0] if rows else ("only", ["the hypotheses"], False)
            cases.append([(f"case {number}, {words}", texts, fails), *rows[1:]])
        note = (
            "No case has a counterexample. A copy of some sets is their image under a symmetry of "
            "the statement, and it is independent if all of its sets are."
        )
        return plot_cases(cases, note, options)

    def _formula(self) -> Any:
        from ..prover.dimacs import WholeFormula

        return WholeFormula(self._claim.statement, self._claim.witnesses(()), self._tree)

    def dimacs(self, path: str | PathLike[str] | None = None) -> str | None:
        """
        Return the clauses of all cases as one formula in DIMACS CNF, or write them to ``path``.

        Comment lines say which variable means that which set is independent.

        EXAMPLES::

            sage: print(check_rota(2).certificate().dimacs())
            c 3 independent in matroid 1: [(0, 0), (1, ...)]
            ...
        """
        whole, labels = self._formula(), self._problem.ground.labels
        comments = (
            f"{v} independent in matroid {place + 1}: {labels(members(S))!a}"
            for place, matroid in zip(self._claim.places, whole.formula.matroids, strict=True)
            for S, v in matroid.sets.items()
        )
        return written(dimacs_lines(comments, whole.formula.variables.top, whole.clauses()), path)

    def drat(self, path: str | PathLike[str] | None = None) -> str | None:
        """
        Return a DRAT proof that :meth:`dimacs` cannot be satisfied, or write it to ``path``.

        It solves every case again, and the proof is in text form.

        EXAMPLES::

            sage: check_rota(2).certificate().drat().split()[-1]
            '0'
        """
        return written(self._formula().drat(), path)

    def _repr_(self) -> str:
        return f"Exhaustive search in {counted(self.number_of_cases(), 'case')}: no matroid is a counterexample"

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, CaseAnalysis) and self._key() == other._key()

    def _key(self) -> Any:
        return self._problem.claim(), self._claim.data_without_name(), dict(self._tree)

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, len(self._tree)))

    def _data(self) -> dict[str, Any]:
        from ..prover.tree import outcome_data

        cases = [
            {"path": list(path), **outcome_data(self._tree[path])} for path in sorted(self._tree)
        ]
        return {
            "problem": self._problem.data(),
            "statement": self._claim.data(),
            "cases": cases,
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> CaseAnalysis:
        from ..prover.tree import outcome_from
        from ..stating.full_statement import Claim

        tree = {tuple(case["path"]): outcome_from(case) for case in data["cases"]}
        return cls(Claim.from_data(Problem.from_data(data["problem"]), data["statement"]), tree)
