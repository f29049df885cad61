"""``check_all_matroids``, ``all_counterexamples`` and ``check_rota``."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import DECIDE, Options
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.constraints import listed_matroids
from ..problem.options import read_options
from ..problem.problem import misreading
from ..questions.color import color
from ..questions.pack import pack
from ..results.errors import ProvedNo, SearchLimitError
from ..support.arguments import as_integer
from ..support.executors import as_executor
from ..support.progress import stage_bar
from .language.unknown import AnyMatroid
from .verdicts.case_analysis import CaseAnalysis
from .verdicts.verdict import Verdict

if TYPE_CHECKING:
    from .stating.found import Found
    from .stating.full_statement import Claim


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
    - ``independent``, ``dependent``, ``girth``, ``binary``, ``excluded_minors`` -- further
      hypotheses on each :class:`AnyMatroid`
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

    A claim of your own. This one is the symmetric exchange of bases::

        sage: A, B = {0, 1, 2}, {3, 4, 5}
        sage: M = AnyMatroid(6, 3, independent=[A, B])
        sage: exchange = any_of(M.is_basis(A - {0} | {b}) & M.is_basis(B - {b} | {0}) for b in B)
        sage: check_all_matroids(M, claim=exchange).holds()
        True
    """
    statement = _read("check_all_matroids()", locals())
    options, executor = read_options(time_limit=time_limit, seed=seed), as_executor(executor)
    path = None if checkpoint is None else fspath(checkpoint)
    with stage_bar(progress) as bar:
        monitor = Monitor(options.time_limit, bar.show)
        return _decide(statement, options.seed, monitor, executor, path)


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
    statement = _read("all_counterexamples()", locals())
    statement = statement._replace(statement=statement.statement.in_all_ranks())
    statement.check_size(needs_all_axioms=True)
    if freest not in (True, False):
        raise TypeError(f"freest must be True or False, not {freest!r}")
    options, executor = read_options(time_limit=time_limit, seed=seed), as_executor(executor)
    path = None if checkpoint is None else fspath(checkpoint)
    bar = stage_bar(progress)
    monitor = Monitor(options.time_limit, bar.show)

    def verdicts() -> Iterator[Verdict]:
        from .running.example import example_of
        from .running.listing import distinct_counterexamples

        every = distinct_counterexamples(statement, freest, options.seed, executor, path, monitor)
        with bar, closing(every):
            try:
                example_of(statement.statement, monitor)
                for found in every:
                    yield _false_verdict(statement, found)
            except OutOfTime:
                message = "the list of counterexamples may not be complete, because the time limit was reached"
                raise SearchLimitError(message, None, 0) from None

    return verdicts()


def _read(caller: str, typed: Mapping[str, Any]) -> Claim:
    """``typed`` has the arguments that both functions share."""
    from .stating.arguments import Stated, read_claim

    further = "independent", "dependent", "girth", "binary", "excluded_minors"
    stated = Stated(
        caller=caller,
        matroids=listed_matroids(typed["matroids"]),
        short={key: typed[key] for key in ("rank", "colorable")},
        further={key: typed[key] for key in further},
        **{key: typed[key] for key in ("question", "arguments", "claim", "assuming", "name")},
    )
    return read_claim(stated)


def _decide(claim: Claim, seed: int, monitor: Monitor, executor: Any, path: str | None) -> Verdict:
    from ..checker.basics import Invalid
    from .prover import settings
    from .running.example import example_of
    from .running.search import ProofSearch, TooManyAxioms

    search = ProofSearch(claim, seed, executor, monitor)
    try:
        example = example_of(claim.statement, monitor)
        found = search.run(example, path)
    except (OutOfTime, TooManyAxioms) as stop:
        hint = "the same call goes on from there" if path else "a checkpoint would keep them"
        reason = f"the time limit was reached: {search.status()}, and {hint}"
        if isinstance(stop, TooManyAxioms):
            most = settings.DEFAULT.most_axioms
            reason = f"one case needs all axioms, over {most:,}: {search.status()}"
        raise SearchLimitError(f"the statement is not decided, because {reason}", None, 0) from None
    except Invalid as fault:
        raise misreading(str(fault)) from None
    if found is not None:
        return _false_verdict(claim, found)
    return _checked(Verdict(claim, example, CaseAnalysis(claim, search.tree)))


def _false_verdict(claim: Claim, found: Sequence[Found]) -> Verdict:
    """The question is asked of real objects, and has to prove that it has no answer."""
    from ..questions.kinds import KINDS
    from .stating.found import sage_matroids
    from .stating.full_statement import CONDITION

    if claim.question == CONDITION:
        return _checked(Verdict(claim, found, None))
    problem = claim.instantiated(sage_matroids(claim, found), found)
    try:
        KINDS[claim.question](problem, Options(claim.number, DECIDE, None, 0), claim.size).answer()
    except ProvedNo as error:
        return _checked(Verdict(claim, found, error.certificate))
    raise misreading("its counterexample is none")


def _checked(verdict: Verdict) -> Verdict:
    for fault in verdict._faults():
        raise misreading(fault)
    return verdict


def check_rota(rank: Any, bases: Any = None, **options: Any) -> Verdict:
    """
    Decide Rota's basis conjecture for all matroids of this ``rank`` that are disjoint bases.

    The elements are the pairs ``(i, j)``, for element j of basis i. The claim is that
    max(``rank``, ``bases``) independent sets cover them, none with two elements of one basis.

    INPUT:

    - ``bases`` -- (default: ``rank``) how many bases
    - ``options`` -- for :func:`check_all_matroids`, such as ``binary`` and ``executor``. With
      ``question=pack`` and ``count=k``, the claim is that there are k such sets that are bases,
      or that have a given ``size``.

    Bases that share an element have parallel copies of it. A ``girth`` above 2 forbids those, and
    so may an excluded minor that is not simple. The claim is then about disjoint bases only.

    EXAMPLES::

        sage: check_rota(3).holds(), check_rota(3, bases=4).holds()
        (True, True)
    """
    from . import conjecture_words
    from .prover.statement import Unknown
    from .stating.full_statement import check_size

    r = as_integer(rank, "rank", 1)
    m = r if bases is None else as_integer(bases, "bases", 1)
    check_size(r * m, Unknown(r, binary=bool(options.get("binary"))))
    question = options.get("question", color)
    further = {name: value for name, value in options.items() if name != "question"}
    if question is pack:
        if options.get("size") is None:
            options["size"] = r
        words = conjecture_words.rota_packing(r, m, further.pop("count", None), options["size"])
        further.pop("size", None)
    else:
        words = conjecture_words.generalized_rota(r, m)
    if options.get("name") is None:
        options["name"] = conjecture_words.with_options(words, further)
    rows = [[(i, j) for j in range(r)] for i in range(m)]
    M = AnyMatroid(
        [cell for row in rows for cell in row],
        r,
        colorable=options.pop("colorable", m),
        independent=rows,
    )
    claimed = {"max_colors": max(r, m)} if question is color else {}
    return check_all_matroids(M, CapacitatedPartitionMatroid(rows), **{**claimed, **options})
