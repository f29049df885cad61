"""``check_all_matroids`` and ``check_rota``."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.basics.options import DECIDE, Options
from ..core.model.instance import COLORING, PACKING
from ..matroids.partition import CapacitatedPartitionMatroid
from ..matroids.unknown import NO_MATROID, AnyMatroid, as_reusable, read_unknown
from ..reading.constraints import listed_matroids
from ..reading.options import read_options
from ..reading.problem import misreading
from ..results.certificates import CaseAnalysis
from ..results.errors import ProvedNo, SearchLimitError
from ..results.unchecked_answer import run
from ..results.verdict import Verdict
from ..support.arguments import as_integer, is_unlimited
from ..support.executors import as_executor
from ..support.labels import listed
from ..support.progress import stage_bar
from .color import color
from .pack import pack

if TYPE_CHECKING:
    from ..core.universal.statement import Unknown
    from ..reading.claims import Claim
    from ..results.found import Found


def check_all_matroids(
    *matroids: Any,
    question: Any = color,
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
    Decide whether ``question`` succeeds, whatever matroids stand for each :class:`AnyMatroid`.

    INPUT:

    - ``matroids`` -- one :class:`AnyMatroid` or more, and any given matroids beside them
    - ``question`` -- one of these functions, whose own ``arguments`` are passed here:

      - :func:`color` (default) needs ``max_colors``, and takes ``conflicts``, ``lists`` and
        ``precoloring``
      - :func:`pack` needs ``count``, and ``size`` unless every rank is fixed; it takes ``conflicts``
      - :func:`arrange` needs ``cells`` and ``lines``, and takes ``min_uses`` and ``max_uses``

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
    """
    from .kinds import question_of

    options, executor = read_options(time_limit=time_limit, seed=seed), as_executor(executor)
    path = None if checkpoint is None else fspath(checkpoint)
    short = {"rank": rank, "colorable": colorable}
    further = {
        "independent": independent,
        "dependent": dependent,
        "girth": girth,
        "binary": binary,
        "excluded_minors": excluded_minors,
    }
    claim = _read(listed_matroids(matroids), question_of(question), short, further, arguments)
    with stage_bar(progress) as bar:
        verdict = _decide(
            claim, options.seed, Monitor(options.time_limit, bar.show), executor, path
        )
    for fault in chain(verdict._proof_faults(), verdict._hypothesis_faults()):
        raise misreading(fault)
    return verdict


def _read(
    matroids: list[Any],
    question: str,
    short: dict[str, Any],
    further: dict[str, Any],
    arguments: dict[str, Any],
) -> Claim:
    from ..core.universal.statement import Statement
    from ..reading.claims import Claim
    from .kinds import check_arguments, options_of, problem_of

    if "algorithm" in arguments:
        raise TypeError("check_all_matroids() takes no algorithm: it goes on until it is decided")
    check_arguments(question, arguments, "check_all_matroids()")
    number = options_of(question, arguments).max_colors
    if number is None and not is_unlimited(arguments.get("max_colors")):
        needed = "max_colors" if question == COLORING else "count"
        raise TypeError(
            f"check_all_matroids() needs {needed}, the number that the statement claims"
        )
    places = [i for i, M in enumerate(matroids) if isinstance(M, AnyMatroid)]
    if places:
        for name in (name for name, value in short.items() if value is not None):
            raise TypeError(
                f"{name} is a hypothesis of an AnyMatroid: pass AnyMatroid(..., {name}=...)"
            )
    elif short["rank"] is None:
        raise TypeError(
            "check_all_matroids() needs an AnyMatroid among the matroids, or else a rank"
        )
    # A free matroid stands in for each unknown one, while the rest is read.
    free = {i: CapacitatedPartitionMatroid([matroids[i].groundset()], 64) for i in places}
    problem = problem_of(question, [free.get(i, M) for i, M in enumerate(matroids)], arguments)
    number = len(problem.ground) if number is None else number
    if question == COLORING:
        as_integer(number, "max_colors", 1)
        problem.instance()  # which refuses loops
    further = {name: as_reusable(value) for name, value in further.items()}
    unknowns = [matroids[i]._with(**further)._on(problem.ground) for i in places]
    if not places:
        name = "max_colors" if short["colorable"] is None and question == COLORING else "colorable"
        short = short | {"colorable": number} if name == "max_colors" else short
        unknowns = [read_unknown(problem.ground, **short, **further, colors_name=name)]
    adapters, given = (
        [x for i, x in enumerate(xs) if i not in free] for xs in (problem.matroids(), problem.given)
    )
    size = _size(unknowns, given, arguments.get("size")) if question == PACKING else None
    statement = Statement(len(problem.ground), unknowns)
    claim = Claim(
        problem._replace(adapters=adapters, given=given),
        statement,
        question,
        number,
        size,
        places or [0],
    )
    claim.check_size()
    return claim


def _size(unknowns: list[Unknown], given: list[Any], size: Any) -> int:
    if size is not None:
        return as_integer(size, "size", 1)
    if any(unknown.rank is None for unknown in unknowns):
        raise TypeError("question=pack needs size, unless each AnyMatroid has a rank")
    ranks = [*(unknown.rank or 0 for unknown in unknowns), *(M.full_rank() for M in given)]
    return as_integer(min(ranks), "the least rank", 1)


def _decide(claim: Claim, seed: int, monitor: Monitor, executor: Any, path: str | None) -> Verdict:
    from ..core.universal.cases import MOST_AXIOMS, TooManyAxioms
    from ..results.found import sage_matroids
    from .case_work import CaseWork
    from .kinds import Posed

    work, n = CaseWork(claim, seed, monitor), claim.statement.n
    try:
        examples = [_example(n, unknown, monitor) for unknown in claim.statement.unknowns]
        found = work.run(examples, executor, path)
    except (OutOfTime, TooManyAxioms) as stop:
        hint = "the same call goes on from there" if path else "a checkpoint would keep them"
        reason = f"the time limit was reached: {work.status()}, and {hint}"
        if isinstance(stop, TooManyAxioms):
            reason = f"one case needs all axioms, over {MOST_AXIOMS:,}: {work.status()}"
        raise SearchLimitError(f"the statement is not decided, because {reason}", None, 0) from None
    if found is None:
        return Verdict(claim, examples, CaseAnalysis(claim, work.tree))
    problem = claim.instantiated(sage_matroids(claim, found))
    posed = Posed(claim.question, problem, Options(claim.number, DECIDE, None, 0), claim.size)
    try:
        posed.conclude(run(posed.instance(), posed.options))
    except ProvedNo as error:
        return Verdict(claim, found, error.certificate)
    raise misreading("its counterexample is none")


def _example(n: int, unknown: Unknown, monitor: Monitor) -> Found:
    """A matroid that meets the hypotheses. If there is none, the error names few of them."""
    from ..core.universal.cases import example
    from ..core.universal.statement import Statement, Unknown

    if unknown.has_uniform_example():
        return None
    monitor.begin(lambda: "looking for a matroid that meets the hypotheses", timed=True)
    if (found := example(Statement(n, [unknown]), monitor)) is not None:
        return found[0]
    weakest = Unknown(unknown.rank)
    for name in Unknown._fields[1:]:
        weaker = unknown._replace(**{name: getattr(weakest, name)})
        if getattr(unknown, name) and weaker != unknown and not weaker.has_uniform_example():
            is_small = weaker.subsets(n) <= unknown.subsets(n)
            unknown = (
                weaker if is_small and not example(Statement(n, [weaker]), monitor) else unknown
            )
    raise ValueError(f"{NO_MATROID}on {n} elements, none has {listed(list(_names(unknown)))}")


def _names(unknown: Unknown) -> Iterator[str]:
    from ..core.universal.statement import Unknown

    for name in "binary", "rank", "colorable", "girth":
        if getattr(unknown, name) != getattr(Unknown(None), name):
            yield f"{name}={getattr(unknown, name)}"
    yield from (
        f"the sets in {name}" for name in ("independent", "dependent") if getattr(unknown, name)
    )
    yield from ["none of the excluded_minors"] * bool(unknown.excluded)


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
    from ..core.universal.statement import Unknown
    from ..reading.claims import check_size

    r = as_integer(rank, "rank", 1)
    m = r if bases is None else as_integer(bases, "bases", 1)
    check_size(r * m, Unknown(r, binary=bool(options.get("binary"))))
    rows = [[(i, j) for j in range(r)] for i in range(m)]
    M = AnyMatroid(
        [cell for row in rows for cell in row],
        r,
        colorable=options.pop("colorable", m),
        independent=rows,
    )
    question = options.get("question", color)
    claimed = {"max_colors": max(r, m)} if question is color else {}
    if question is pack and options.get("size") is None:
        options["size"] = r
    return check_all_matroids(M, CapacitatedPartitionMatroid(rows), **{**claimed, **options})
