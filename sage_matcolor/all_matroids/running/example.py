"""Unknowns that meet the hypotheses of a statement, so that a "true" is not an empty one.

The uniform matroid of the largest rank that is checked meets most hypotheses. In a class, such as
that of the graphic matroids, a few parallel classes mostly do. For the rest, the prover's ``example``
asks the SAT solver. What is *found* is one list: an entry for each unknown
matroid, in which ``None`` is the uniform one, and then any edges and any lists. A set is the bits
of an integer.

``example(part, monitor)`` returns such a list for the matroids of an ``UnknownPart`` that claims
nothing, or ``None`` if there provably are none. An ``Unknown`` holds the hypotheses on one matroid.
Its ``has_uniform_example()`` says that it has no ``dependent`` sets and is in no class, which are
the only ones that more independent sets can break. Its ``number_of_sets`` counts the sets that need
a variable. ``conditions.assuming`` and ``conditions.claim`` are references to gates, and 0 stands
for no condition.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...checker.all_matroids.classes import FIELD_ORDERS
from ...core.basics.bitsets import bitset
from ...core.basics.monitor import Monitor
from ...support.labels import listed
from ..language.classes import are_binary
from ..language.unknown import NO_MATROID
from ..prover import parallel_classes
from ..prover.cases import example
from ..prover.statement import Unknown, UnknownPart
from ..stating.full_statement import FullStatement
from ..stating.substitution import Found

#: The fields of an ``Unknown`` that an error message tries to do without, in this order.
_HYPOTHESES = "colorable", "independent", "dependent", "girth", "classes", "binary", "excluded"
_NO_HYPOTHESES = Unknown(rank=None)


def example_of(statement: FullStatement, monitor: Monitor) -> Found:
    """Return values for all unknowns that meet the hypotheses, or raise a ``ValueError``.

    If the solver is needed, each matroid is first found by itself, so that an error can name its hypotheses. Only the
    assumed condition ties the matroids together, and if there is one they are found again all
    at once. No condition speaks of the graph or the lists, so the simplest will do for those: no
    edges, and for each element the first ``size`` colors, which is the length that a list has to have.
    """
    plain = _without_solver(statement, monitor)
    if plain is not None:
        found = list(plain)
    else:
        found = [_one_matroid(statement.n, unknown, monitor) for unknown in statement.unknowns]
        if statement.conditions.assuming:
            found = list(_matroids_with_assumption(statement, monitor))
    if statement.unknown_graph:
        found.append([])  # a graph without edges has no vertex of too large a degree
    if statement.unknown_lists:
        first_colors = bitset(range(statement.unknown_lists.size))
        found.append([first_colors] * statement.n)
    return found


def _without_solver(statement: FullStatement, monitor: Monitor) -> Found | None:
    """Return uniform matroids, or matroids of parallel classes, that meet all the hypotheses.

    ``None`` says only that a search is needed. ``conditions.values`` evaluates the conditions by a
    function that gives the rank of a set in unknown k.
    """
    n = statement.n
    unknowns = statement.unknowns
    points_of = {}
    for k, unknown in enumerate(unknowns):
        if not unknown.has_uniform_example():
            points = parallel_classes.points_that_suit(n, unknown, monitor)
            if points is None:
                return None
            points_of[k] = points
    largest_ranks = [unknown.largest_rank(n) for unknown in unknowns]

    def rank(k: int, subset: int) -> int:
        if k in points_of:
            return parallel_classes.rank_in(points_of[k], subset)
        return min(largest_ranks[k], subset.bit_count())

    conditions = statement.conditions
    if conditions.assuming and not conditions.values(rank)(conditions.assuming):
        return None
    return [
        parallel_classes.description(n, points_of[k], unknown) if k in points_of else None
        for k, unknown in enumerate(unknowns)
    ]


def _matroids_with_assumption(statement: FullStatement, monitor: Monitor) -> Found:
    """Return matroids that meet their hypotheses and the assumed condition, or raise an error."""
    monitor.begin(lambda: "looking for matroids that meet the assumed condition", timed=True)
    without_claim = statement.conditions._replace(claim=0)
    found = example(UnknownPart(statement.n, statement.unknowns, without_claim), monitor)
    if found is None:
        raise ValueError(NO_MATROID + "the condition in assuming fails whenever the others hold")
    return found


def _one_matroid(n: int, unknown: Unknown, monitor: Monitor) -> Sequence[int] | None:
    """Return the entry for a matroid that meets these hypotheses, or raise a ``ValueError``.

    The entry is ``None`` for the uniform matroid, and else the bases or, if it is binary, the vectors.
    ``AnyMatroid`` has refused a rank that is too small for ``colorable``, ``girth`` or ``independent``,
    and without a given rank only those are checked that are large enough. So the uniform matroid
    meets these three.
    """
    if unknown.has_uniform_example():
        return None
    monitor.begin(lambda: "looking for a matroid that meets the hypotheses", timed=True)
    found = example(UnknownPart(n, [unknown]), monitor)
    if found is not None:
        return found[0]
    # The message begins with ``NO_MATROID``, and ``listed`` joins the phrases into one.
    to_blame = _hypotheses_in_words(_with_fewer_hypotheses(n, unknown, monitor))
    raise ValueError(f"{NO_MATROID}on {n} elements, none has {listed(to_blame)}")


def _with_fewer_hypotheses(n: int, unknown: Unknown, monitor: Monitor) -> Unknown:
    """Return ``unknown``, whose hypotheses no matroid meets, less some that are not needed for that.

    Each hypothesis in turn is set to its default, and stays so if ``example`` still finds no matroid.
    So no matroid meets the result either. It serves to shorten an error message, and need not be
    minimal. A hypothesis is kept without a search if the uniform matroid meets all the others, or if
    the formula would be larger without it.
    """
    for name in _HYPOTHESES:
        weaker = unknown._replace(**{name: getattr(_NO_HYPOTHESES, name)})
        is_absent = not getattr(unknown, name) or weaker == unknown
        # A class such as "graphic" has set ``binary``, which the user may not have typed.
        is_tied = name in ("classes", "binary") and are_binary(unknown.classes)
        if is_absent or is_tied or weaker.has_uniform_example():
            continue
        if weaker.number_of_sets(n) > unknown.number_of_sets(n):
            continue
        if example(UnknownPart(n, [weaker]), monitor) is None:
            unknown = weaker
    return unknown


def _hypotheses_in_words(unknown: Unknown) -> list[str]:
    """Return each hypothesis on the unknown by the name of its argument, to follow "none has".

    A field that has its default is no hypothesis, and is left out.
    """
    words = [
        f"field={name}" if name in FIELD_ORDERS else f"{name}=True" for name in unknown.classes
    ]
    if unknown.binary and not are_binary(unknown.classes):
        words.append("binary=True")
    for name in "rank", "colorable", "girth":
        value = getattr(unknown, name)
        if value != getattr(_NO_HYPOTHESES, name):
            words.append(f"{name}={value}")
    if unknown.independent:
        words.append("the sets in independent")
    if unknown.dependent:
        words.append("the sets in dependent")
    if unknown.excluded:
        words.append("none of the excluded_minors")
    return words
