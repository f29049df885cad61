"""``check_all_matroids``, ``all_counterexamples`` and ``check_rota``.

The docstring of this package follows a call through its steps. What the prover has *found* is a
list with a value for each unknown, which a ``Substitution`` turns into Sage's objects.

Much is imported late here, so that ``import sage_matcolor`` does not load the prover.

``read_statement`` checks the arguments of a call, and returns the statement in numbers.
``example_of`` returns unknowns that meet its hypotheses, or raises a ``ValueError`` if there are
none. ``misreading`` makes the error for a result of the package that fails its own check. A
*monitor* shows the progress, and raises ``OutOfTime`` at the time limit.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import closing
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import DECIDE, Options
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.options import read_options
from ..problem.problem import misreading
from ..questions.color import color
from ..questions.pack import pack
from ..results.errors import ProvedNo, SearchLimitError
from ..support.arguments import as_integer
from ..support.executors import as_executor
from ..support.progress import stage_bar
from . import conjecture_words
from .language.classes import are_binary, read_classes, read_flag
from .language.unknown import AnyMatroid
from .verdicts.case_analysis import CaseAnalysis
from .verdicts.verdict import Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .stating.full_statement import FullStatement
    from .stating.substitution import Found


def check_all_matroids(
    *matroids: Any,
    question: Any = color,
    claim: Any = None,
    assuming: Any = None,
    name: str | None = None,
    rank: Any = None,
    colorable: Any = None,
    independent: Any = (),
    girth: Any = None,
    binary: bool = False,
    field: Any = None,
    graphic: bool = False,
    cographic: bool = False,
    regular: bool = False,
    dependent: Any = (),
    excluded_minors: Any = (),
    time_limit: Any = None,
    executor: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    seed: Any = 0,
    progress: bool | None = None,
    **arguments: Any,
) -> Verdict:
    """
    Decide whether ``question`` succeeds, or ``claim`` holds, whatever stands for the unknowns.

    INPUT:

    - ``matroids`` -- each :class:`AnyMatroid`, and any given matroids beside them
    - ``question`` -- one of these functions, whose own ``arguments`` are passed here:

      - :func:`color` (default) needs ``max_colors``, and takes ``conflicts``, ``lists``,
        ``precoloring``, ``sizes`` and ``by_color``. Where the last two name the colors,
        ``max_colors`` is their number by default.
      - :func:`pack` needs ``count``, and ``size`` unless every rank is fixed; it takes ``conflicts``
      - :func:`arrange` needs ``cells`` and ``lines``, and takes ``min_uses`` and ``max_uses``

      ``conflicts`` may be an :class:`AnyGraph`, and ``lists`` may be :class:`AnyLists`.

    - ``claim`` -- a :class:`Condition` or a truth value, in the place of a question
    - ``assuming`` -- a condition that is a further hypothesis
    - ``name`` -- your words for the statement, which the verdict and an exported proof print apart
      from it, as words that are not checked
    - ``independent``, ``dependent``, ``girth``, ``binary``, ``field``, ``graphic``, ``cographic``,
      ``regular``, ``excluded_minors`` -- further hypotheses on each :class:`AnyMatroid`
    - ``rank``, ``colorable`` -- a short way to add one :class:`AnyMatroid` on the ground set of
      the given matroids, if there is none. In that form, ``colorable`` is ``max_colors`` by default.
    - ``executor``, ``checkpoint`` -- as for :func:`sweep`, for the cases of a long proof
    - ``time_limit``, ``seed``, ``progress`` -- as for :func:`color`

    OUTPUT: a :class:`Verdict`. If no matroid meets the hypotheses, ``ValueError`` is raised; if
    the statement stays undecided, :class:`SearchLimitError`.

    ALGORITHM: a SAT solver looks for a counterexample, in cases by how much of an answer it has

    EXAMPLES:

    Two matroids that each have a coloring with 2 colors may need 3 together::

        sage: M = AnyMatroid(6, colorable=2)
        sage: check_all_matroids(M, M, max_colors=2).holds(), check_all_matroids(M, M, max_colors=3).holds()
        (False, True)

    The short form, with one given matroid::

        sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
        sage: check_all_matroids(pairs, rank=3, max_colors=2, girth=4).holds()
        True

    In a class of matroids, a counterexample is a Sage matroid of that kind::

        sage: check_all_matroids(pairs, rank=3, max_colors=2, graphic=True).counterexample()
        Graphic matroid of rank 3 on 6 elements
        sage: check_all_matroids(AnyMatroid(5, 2, field=GF(3)), claim=False, girth=3)
        Traceback (most recent call last):
        ...
        ValueError: no matroid meets the hypotheses: on 5 elements, none has field=GF(3), rank=2 and girth=3

    A claim of your own. This one is the symmetric exchange of bases::

        sage: A, B = {0, 1, 2}, {3, 4, 5}
        sage: M = AnyMatroid(6, 3, independent=[A, B])
        sage: exchange = any_of(M.is_basis(A - {0} | {b}) & M.is_basis(B - {b} | {0}) for b in B)
        sage: check_all_matroids(M, claim=exchange).holds()
        True
    """
    from .stating.arguments import KeywordHypotheses, read_statement

    statement = read_statement(
        "check_all_matroids()",
        matroids,
        question=question,
        arguments=arguments,
        claim=claim,
        assuming=assuming,
        name=name,
        hypotheses=KeywordHypotheses(
            rank=rank,
            colorable=colorable,
            independent=independent,
            dependent=dependent,
            girth=girth,
            binary=read_flag(binary, "binary"),
            excluded_minors=excluded_minors,
            field=field,
            graphic=graphic,
            cographic=cographic,
            regular=regular,
        ),
    )
    options = read_options(time_limit=time_limit, seed=seed)
    executor = as_executor(executor)
    path = None if checkpoint is None else fspath(checkpoint)
    with stage_bar(progress) as bar:
        monitor = Monitor(options.time_limit, bar.show)
        return _decide(statement, options.seed, executor, path, monitor)


def all_counterexamples(
    *matroids: Any,
    question: Any = color,
    claim: Any = None,
    assuming: Any = None,
    name: str | None = None,
    freest: bool = False,
    rank: Any = None,
    colorable: Any = None,
    independent: Any = (),
    girth: Any = None,
    binary: bool = False,
    field: Any = None,
    graphic: bool = False,
    cographic: bool = False,
    regular: bool = False,
    dependent: Any = (),
    excluded_minors: Any = (),
    time_limit: Any = None,
    executor: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    seed: Any = 0,
    progress: bool | None = None,
    **arguments: Any,
) -> Iterator[Verdict]:
    """
    Iterate lazily over the counterexamples to a statement, each as a false :class:`Verdict`.

    There is one for each counterexample up to the permutations of the ground set that keep the
    statement, and over all ranks if none is fixed. If the iterator ends, the list is complete.
    Each verdict can be verified and exported, but that the list is complete has no proof that can be:
    it rests on the prover and the SAT solver.

    INPUT:

    - ``freest`` -- (default: ``False``) whether to keep only the counterexamples in which no
      further sets can be made independent, with the same graph and the same lists
    - the others are as for :func:`check_all_matroids`. The ``time_limit`` counts from this call, and
      then :class:`SearchLimitError` is raised. A ``checkpoint`` keeps those that were found.

    EXAMPLES:

    In rank 3, only the matroid of K₄ cannot be split into two bases that are rainbow for three pairs::

        sage: pairs = CapacitatedPartitionMatroid(["ab", "cd", "ef"])
        sage: (verdict,) = all_counterexamples(pairs, rank=3, max_colors=2)
        sage: verdict.counterexample().is_isomorphic(matroids.Wheel(3))
        True

    Everything is a counterexample to a false claim, so this lists the loopless matroids::

        sage: len(list(all_counterexamples(AnyMatroid(4), claim=False)))
        9
    """
    from .running.example import example_of
    from .running.listing import distinct_counterexamples
    from .stating.arguments import KeywordHypotheses, read_statement
    from .stating.size_checks import require_small_statement

    statement = read_statement(
        "all_counterexamples()",
        matroids,
        question=question,
        arguments=arguments,
        claim=claim,
        assuming=assuming,
        name=name,
        hypotheses=KeywordHypotheses(
            rank=rank,
            colorable=colorable,
            independent=independent,
            dependent=dependent,
            girth=girth,
            binary=read_flag(binary, "binary"),
            excluded_minors=excluded_minors,
            field=field,
            graphic=graphic,
            cographic=cographic,
            regular=regular,
        ),
    )
    # A few ranks are enough to decide a statement, since a counterexample of a high rank can be
    # truncated. But a list has to cover all ranks. That makes the formula larger, so its size is
    # tested again.
    statement = statement.in_all_ranks()
    require_small_statement(statement, needs_all_axioms=True)
    freest = read_flag(freest, "freest")
    options = read_options(time_limit=time_limit, seed=seed)
    executor = as_executor(executor)
    path = None if checkpoint is None else fspath(checkpoint)
    bar = stage_bar(progress)
    monitor = Monitor(options.time_limit, bar.show)

    def verdicts() -> Iterator[Verdict]:
        """Yield the verdicts. This is a function apart, so that a bad argument is refused at once.

        ``distinct_counterexamples`` finds one of each orbit, and does no work until it is iterated.
        Each is checked before it is yielded.
        """
        every = distinct_counterexamples(statement, freest, options.seed, executor, path, monitor)
        with bar, closing(every):
            try:
                example_of(statement, monitor)  # which refuses hypotheses that nothing meets
                for found in every:
                    yield _false_verdict(statement, found)
            except OutOfTime:
                message = (
                    "the list of counterexamples may not be complete, "
                    "because the time limit was reached"
                )
                raise SearchLimitError(message, best=None, lower_bound=0) from None

    return verdicts()


def _decide(
    statement: FullStatement,
    seed: int,
    executor: Executor | None,
    checkpoint: str | None,
    monitor: Monitor,
) -> Verdict:
    """Return the checked verdict on a statement, or raise ``SearchLimitError`` if it stays undecided.

    ``search.run`` returns a counterexample, or ``None`` once all cases in ``search.tree`` are
    refuted. It returns the example itself if the question can have no answer under the hypotheses.
    A "true" keeps the example, to show that the hypotheses can be met. The solver is believed for
    its refutations until the user calls ``verify``. ``TooManyAxioms`` says that some case was too
    large to encode, and that no other had a counterexample.
    """
    from ..checker.basics import Invalid
    from .prover import settings
    from .running.example import example_of
    from .running.search import ProofSearch, TooManyAxioms

    search = ProofSearch(statement, seed, executor, monitor)
    try:
        example = example_of(statement, monitor)
        counterexample = search.run(example, checkpoint)
    except OutOfTime:
        hint = "the same call goes on from there" if checkpoint else "a checkpoint would keep them"
        raise _not_decided(f"the time limit was reached: {search.status()}, and {hint}") from None
    except TooManyAxioms:
        most = settings.DEFAULT.most_axioms
        raise _not_decided(f"one case needs all axioms, over {most:,}: {search.status()}") from None
    except Invalid as fault:  # the checker has rejected one of the prover's lemmas
        raise misreading(str(fault)) from None
    if counterexample is not None:
        return _false_verdict(statement, counterexample)
    return _checked(Verdict(statement, example, CaseAnalysis(statement, search.tree)))


def _not_decided(reason: str) -> SearchLimitError:
    """Return the error for a statement that is neither proved nor refuted, for this reason."""
    message = f"the statement is not decided, because {reason}"
    return SearchLimitError(message, best=None, lower_bound=0)


def _false_verdict(statement: FullStatement, found: Found) -> Verdict:
    """Return the checked verdict that what the prover has found is a counterexample.

    The prover is not believed. The question is asked again of real objects, by the ordinary
    ``color``, ``pack`` or ``arrange``, and their "no" brings the verdict's certificate. A claimed
    condition needs no certificate, since the check of the verdict evaluates it.
    """
    from ..questions.kinds import KINDS
    from .stating.full_statement import CONDITION
    from .stating.substitution import Substitution

    if statement.question == CONDITION:
        return _checked(Verdict(statement, found, None))
    problem = Substitution(statement, found).whole_problem()
    # The number is the most colors, or the sets to pack, and the size is that of those sets. DECIDE
    # goes on until it is settled whether there is an answer, and answer() raises ProvedNo if not.
    options = Options(wanted=statement.number, algorithm=DECIDE, time_limit=None, seed=0)
    try:
        KINDS[statement.question](problem, options, statement.size).answer()
    except ProvedNo as no:
        return _checked(Verdict(statement, found, no.certificate))
    raise misreading("its counterexample is none")


def _checked(verdict: Verdict) -> Verdict:
    """Return the verdict if it passes the checks that take no solving, and else raise an error."""
    fault = verdict._first_fault()
    if fault is not None:
        raise misreading(fault)
    return verdict


def check_rota(rank: Any, bases: Any = None, **options: Any) -> Verdict:
    """
    Decide Rota's basis conjecture for all matroids of this ``rank`` that are disjoint bases.

    The elements are the pairs ``(i, j)``, for element j of basis i. The claim is that
    max(``rank``, ``bases``) independent sets cover them, none with two elements of one basis.

    INPUT:

    - ``bases`` -- (default: ``rank``) how many bases
    - ``options`` -- for :func:`check_all_matroids`, such as ``graphic`` and ``executor``. With
      ``question=pack`` and ``count=k``, the claim is that there are k such sets that are bases,
      or that have a given ``size``.

    Bases that share an element have parallel copies of it. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple. The claim is then about disjoint bases only.

    EXAMPLES::

        sage: check_rota(3).holds(), check_rota(3, bases=4).holds()
        (True, True)
    """
    from .prover.statement import Unknown
    from .stating.size_checks import require_small_unknown

    rank = as_integer(rank, "rank", 1)
    bases = rank if bases is None else as_integer(bases, "bases", 1)
    flags = [options.get(name, False) for name in ("graphic", "cographic", "regular")]
    classes = read_classes(options.get("field"), *flags)
    is_binary = read_flag(options.get("binary", False), "binary") or are_binary(classes)
    # A size that cannot be encoded is refused here, before any rows are built.
    require_small_unknown(rank * bases, Unknown(rank, binary=is_binary))

    question = options.get("question", color)
    if question is pack and options.get("size") is None:
        options["size"] = rank
    if options.get("name") is None:
        options["name"] = _rota_description(rank, bases, options)
    if question is color:
        options.setdefault("max_colors", max(rank, bases))

    # An independent row has as many elements as the rank, and so is a basis. The rows also color M,
    # so the default of colorable asks nothing more. The partition matroid allows one element of
    # each row.
    rows = [[(i, j) for j in range(rank)] for i in range(bases)]
    elements = [element for row in rows for element in row]
    M = AnyMatroid(elements, rank, colorable=options.pop("colorable", bases), independent=rows)
    return check_all_matroids(M, CapacitatedPartitionMatroid(rows), **options)


def _rota_description(rank: int, bases: int, options: Mapping[str, Any]) -> str:
    """Return the statement of ``check_rota`` in words, with a warning if the options change it.

    The options that the words already state are taken out. ``with_options`` calls the statement a
    special case or a variant if any other is in use, except those of the run, such as ``seed``.
    ``check_rota`` has set ``size`` for a packing, and has not yet set its default of
    ``max_colors``.
    """
    further = dict(options)
    if further.pop("question", color) is pack:
        count = further.pop("count", None)
        size = further.pop("size")
        description = conjecture_words.rota_packing(rank, bases, count, size)
    else:
        description = conjecture_words.generalized_rota(rank, bases)
    return conjecture_words.with_options(description, further)
