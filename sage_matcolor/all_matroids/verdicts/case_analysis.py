"""The certificate that no matroid of a size is a counterexample.

The prover divides the possible counterexamples into *cases*. Its *tree* has the outcome of each case,
under the path to that case. A case that is not divided further is a *leaf*, and is refuted: no
matroid meets its assumptions, the axioms, and its *lemmas*. A lemma says that some answer to the
question, a *witness*, does not suit the unknowns, or it makes use of a symmetry of the statement.

A set is the bits of an integer. Much is imported late here, so that ``import sage_matcolor`` does
not load the prover.

A ``Case`` has what it assumes in four fields. ``colorings`` has pairs of an unknown and the classes
of a coloring of it. ``held`` has sets that are usable, and ``missed`` a family of which no image
under a symmetry is, or ``None``. ``cube`` has the choices of the splits: pairs of a set, whose bits
are shifted to name its unknown, and whether it is independent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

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
from ..language.unknown import MAX_STATEMENT_ELEMENTS, AnyMatroid

if TYPE_CHECKING:
    from ..prover.dimacs import WholeFormula
    from ..prover.tree import Case, Lemmas, Outcome, Tree
    from ..stating.full_statement import FullStatement


def with_given_matroids(statement: FullStatement, matroids: Sequence[Any]) -> FullStatement:
    """Return the statement with the matroids that were passed to ``verify`` as its given ones.

    Any ``AnyMatroid`` among them is ignored. If no others were passed, the statement's own stay.
    """
    given = [M for M in listed_matroids(matroids) if not isinstance(M, AnyMatroid)]
    return statement._replace(problem=with_all_matroids(statement.problem, given))


@contextmanager
def rejection_as_error() -> Iterator[None]:
    """Turn a rejection by the checker into the ``ValueError`` that any failing certificate raises."""
    from ...checker.basics import Invalid

    try:
        yield
    except Invalid as fault:
        raise ValueError(f"the certificate fails: {fault}") from None


def passed_matroids(statement: FullStatement) -> list[Any]:
    """Return the given matroids and an ``AnyMatroid`` for each unknown one, in the user's order."""
    problem = statement.problem
    problem.matroids()  # which raises an error if a loaded result lacks the given ones
    unknowns = [AnyMatroid._of(problem.ground, unknown) for unknown in statement.unknowns]
    return statement.in_passed_order(problem.given, unknowns)


class _Assumption(NamedTuple):
    """One thing that a case assumes of some sets."""

    #: What is assumed, in words that the sets can follow.
    words: str
    sets: Sequence[int]
    #: Whether the sets are assumed to fail in some way, rather than to be independent.
    is_failure: bool


class CaseAnalysis(Result):
    """
    The proof of a :class:`Verdict` that holds: cases, each with clauses that cannot be satisfied.

    EXAMPLES::

        sage: check_rota(3).certificate()
        Exhaustive search in 7 cases: no matroid is a counterexample
    """

    _stored_as = "CaseAnalysis"

    def __init__(self, statement: FullStatement, tree: Tree) -> None:
        self._statement = statement
        self._problem = statement.problem
        self._tree = tree

    def _leaves(self) -> list[tuple[Case, Lemmas, Outcome]]:
        """Return each refuted case, with all the lemmas that it may use and with its outcome."""
        from ..prover.tree import leaves

        return list(leaves(self._tree))

    def matroids(self) -> list[Any]:
        """
        Return the given matroids and each :class:`AnyMatroid`, in their order.

        EXAMPLES::

            sage: len(check_rota(2).certificate().matroids())
            2
        """
        return passed_matroids(self._statement)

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

        Return ``True``, or raise a ``ValueError`` that says what is wrong. Any ``matroids`` take the
        place of the given ones. ``executor`` and ``progress`` are as for :func:`check_all_matroids`.

        EXAMPLES::

            sage: check_rota(3).certificate().verify()
            True
        """
        from ..exporting.export import Evidence, verify
        from ..running.example import example_of

        # A proof begins with unknowns that meet the hypotheses. None are kept here, so example_of
        # finds some. Then verify writes the proof's files, and has the checker read them.
        statement = with_given_matroids(self._statement, matroids)
        with stage_bar(progress) as bar, rejection_as_error():
            monitor = Monitor(report=bar.show)
            evidence = Evidence(statement, example_of(statement, monitor), cases=self._tree)
            verify(evidence, as_executor(executor), monitor)
        return True

    def explain(self) -> str:
        """
        Return a line on each case: what it assumes, and what refutes it.

        EXAMPLES::

            sage: check_rota(2).certificate().explain()
            Exhaustive search in 1 case: no matroid is a counterexample.
            Case 1 assumes only the hypotheses. It is refuted by 2 witnesses, 0 symmetries and all axioms.
        """
        from ..prover.tree import drops_classes

        lines = [f"{self}."]
        if drops_classes(self._tree):
            lines.append(
                "The proof holds for all matroids: it uses no class, and no excluded minor."
            )
        for number, (case, lemmas, outcome) in enumerate(self._leaves(), 1):
            # Symmetries give two kinds of lemmas: that an image of ``missed`` is not usable, and that
            # a counterexample is the least of its orbit. Lemmas on minors and paths are not counted.
            # A radius says that only the matroid axioms near the case's sets were needed.
            symmetries = len(lemmas.images) + len(lemmas.ordering_symmetries)
            axioms = "all axioms" if outcome.radius is None else "the axioms near its sets"
            lines.append(
                f"Case {number} assumes {self._assumptions_in_words(case)}. It is refuted by "
                f"{len(lemmas.witnesses)} witnesses, {symmetries} symmetries and {axioms}."
            )
        return Lines("\n".join(lines))

    def _assumptions(self, case: Case) -> list[_Assumption]:
        """Return what a case assumes beyond the hypotheses of the statement.

        Each way of dividing a case adds its own kind. One fixes a coloring of an unknown. A *chain*
        holds some sets to be usable, and no image of some others under a symmetry; the words say
        "independent" for that, and "copy" for an image. A *split* chooses for single sets whether
        they are independent in one unknown.
        """
        names = self._statement.unknown_names()
        assumptions = []
        for k, classes in case.colorings:
            assumptions.append(
                _Assumption(f"independent in {names[k]}:", classes, is_failure=False)
            )
        if case.held:
            assumptions.append(_Assumption("independent:", case.held, is_failure=False))
        if case.missed is not None:
            assumptions.append(_Assumption("no independent copy of:", case.missed, is_failure=True))
        for k, name in enumerate(names):
            independent = self._chosen_by_splits(case, k, is_independent=True)
            if independent:
                assumptions.append(
                    _Assumption(f"independent in {name}:", independent, is_failure=False)
                )
            dependent = self._chosen_by_splits(case, k, is_independent=False)
            if dependent:
                assumptions.append(_Assumption(f"dependent in {name}:", dependent, is_failure=True))
        return assumptions

    def _chosen_by_splits(self, case: Case, k: int, is_independent: bool) -> list[int]:
        """Return the sets that the splits above a case make independent, or dependent, in unknown k.

        The sets are nonempty. After the shift back, one of an earlier unknown has no bit left, and
        one of a later unknown has more than n bits.
        """
        n = self._statement.n
        sets = []
        for shifted, choice in case.cube:
            subset = shifted >> (k * n)  # the prover shifts the sets of unknown k by k · n bits
            is_of_this_unknown = 0 < subset < 1 << n
            if is_of_this_unknown and choice == is_independent:
                sets.append(subset)
        return sets

    def _assumptions_in_words(self, case: Case) -> str:
        """Return what a case assumes, as a phrase that can follow "it assumes".

        ``brief(labels, most)`` writes a set, and cuts it short after so many labels. No statement
        has more than ``MAX_STATEMENT_ELEMENTS``, so none is left out.
        """
        labels = self._problem.ground.labels
        phrases = []
        for assumption in self._assumptions(case):
            sets = [
                brief(labels(members(subset)), MAX_STATEMENT_ELEMENTS) for subset in assumption.sets
            ]
            phrases.append(f"{assumption.words} {', '.join(sets)}")
        return "; ".join(phrases) or "only the hypotheses"

    def _rows_of_picture(self, number: int, case: Case) -> list[tuple[str, list[str], bool]]:
        """Return for each assumption of a case a heading, its sets as texts, and whether they fail."""
        labels = self._problem.ground.labels
        rows: list[tuple[str, list[str], bool]] = []
        for assumption in self._assumptions(case):
            heading = assumption.words if rows else f"case {number}, {assumption.words}"
            texts = [" ".join(map(str, labels(members(subset)))) for subset in assumption.sets]
            rows.append((heading, texts, assumption.is_failure))
        return rows or [(f"case {number}, only", ["the hypotheses"], False)]

    def plot(self, **options: Any) -> Any:
        """
        Return a picture of the cases, each with what it assumes to be independent, and to fail.

        EXAMPLES::

            sage: check_rota(2).certificate().plot()
            Graphics object consisting of ... graphics primitives
        """
        from ...display.views import plot_cases

        cases = [
            self._rows_of_picture(number, case)
            for number, (case, _lemmas, _outcome) in enumerate(self._leaves(), 1)
        ]
        note = (
            "No case has a counterexample. A copy of some sets is their image under a symmetry of "
            "the statement, and it is independent if all of its sets are."
        )
        # This draws the rows of each case, with the note as its legend. The options are the user's.
        return plot_cases(cases, note, options)

    def _formula(self) -> WholeFormula:
        """Return the clauses of all cases as one formula."""
        from ..prover.dimacs import WholeFormula
        from ..prover.tree import drops_classes
        from ..running.classes import without_classes
        from ..stating.given import prover_question

        statement = self._statement
        if drops_classes(self._tree):
            statement = without_classes(statement)
        # The witnesses are in the tree already, so the given matroids need not be read for more.
        question = prover_question(statement, forbidden=())
        return WholeFormula(statement.unknown_part, question, self._tree)

    def dimacs(self, path: str | PathLike[str] | None = None) -> str | None:
        """
        Return the clauses of all cases as one formula in DIMACS CNF, or write them to ``path``.

        Comment lines say which variable means that which set is independent.

        EXAMPLES::

            sage: print(check_rota(2).certificate().dimacs())
            c 3 independent in matroid 1: [(0, 0), (1, ...)]
            ...
        """
        # Each case has a variable that switches its clauses on. The whole statement is switched on,
        # and a divided case implies one of its parts. So the formula has no solution if no leaf
        # has.
        whole = self._formula()
        labels = self._problem.ground.labels
        # The formula has, for each unknown matroid, the variable of each set. A place is the
        # position of that unknown among all the matroids, and top is the largest variable.
        comments = (
            f"{variable} independent in matroid {place + 1}: {labels(members(subset))!a}"
            for place, matroid in zip(self._statement.places, whole.formula.matroids, strict=True)
            for subset, variable in matroid.sets.items()
        )
        # written() returns the lines as one text if there is no path, and else writes them there.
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
        cases = counted(self.number_of_cases(), "case")
        return f"Exhaustive search in {cases}: no matroid is a counterexample"

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, CaseAnalysis) and self._key() == other._key()

    def _key(self) -> tuple[object, ...]:
        """Return what equal analyses share: all but the given matroids and the author's words."""
        return self._problem.claim(), self._statement.data_without_name(), dict(self._tree)

    def __hash__(self) -> int:
        return hash((self._problem.ground.elements, len(self._tree)))

    def _data(self) -> dict[str, Any]:
        """Return the stored form: the given part, the rest of the statement, and each case's outcome.

        A path is a key of the tree. The divided cases are stored as well as the leaves, and
        ``outcome_data`` gives an outcome's fields as plain data, which ``outcome_from`` reads back.
        """
        from ..prover.tree import outcome_data

        cases = [
            {"path": list(path), **outcome_data(self._tree[path])} for path in sorted(self._tree)
        ]
        return {
            "problem": self._problem.data(),
            "statement": self._statement.data(),
            "cases": cases,
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> CaseAnalysis:
        """Return the analysis that any release has stored as these data."""
        from ..prover.tree import outcome_from
        from ..stating.full_statement import FullStatement

        statement = FullStatement.from_data(Problem.from_data(data["problem"]), data["statement"])
        tree = {tuple(case["path"]): outcome_from(case) for case in data["cases"]}
        return cls(statement, tree)
