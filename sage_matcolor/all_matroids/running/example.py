"""Unknowns that meet the hypotheses of a statement, so that a "true" is not an empty one.

The uniform matroid of the largest rank that is checked meets most hypotheses. For the others, the
prover's ``example`` asks the SAT solver. What is *found* is one list: an entry for each unknown
matroid, in which ``None`` is the uniform one, and then any edges and any lists. A set is the bits
of an integer.

``example(part, monitor)`` returns such a list for the matroids of an ``UnknownPart`` that claims
nothing, or ``None`` if there provably are none. An ``Unknown`` holds the hypotheses on one matroid.
Its ``has_uniform_example()`` says that it has none of ``dependent``, ``binary`` and ``excluded``,
the only ones that more independent sets can break. Its ``number_of_sets`` counts the sets that need
a variable. ``conditions.assuming`` and ``conditions.claim`` are references to gates, and 0 stands
for no condition.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.basics.bitsets import bitset
from ...core.basics.monitor import Monitor
from ...support.labels import listed
from ..language.unknown import NO_MATROID
from ..prover.cases import example
from ..prover.statement import Unknown, UnknownPart
from ..stating.full_statement import FullStatement
from ..stating.substitution import Found

#: The fields of an ``Unknown`` that an error message tries to do without, in this order.
_HYPOTHESES = "colorable", "independent", "dependent", "girth", "binary", "excluded"
_NO_HYPOTHESES = Unknown(rank=None)


def example_of(statement: FullStatement, monitor: Monitor) -> Found:
    """Return values for all unknowns that meet the hypotheses, or raise a ``ValueError``.

    Each matroid is first found by itself, so that an error can name its hypotheses. Only the
    assumed condition ties the matroids together, and if that is in doubt they are found again all
    at once. No condition speaks of the graph or the lists, so the simplest will do for those: no
    edges, and for each element the first ``size`` colors, which is the length that a list has to have.
    """
    found = [_one_matroid(statement.n, unknown, monitor) for unknown in statement.unknowns]
    if not _plainly_meets_assumption(statement, found):
        found = list(_matroids_with_assumption(statement, monitor))
    if statement.unknown_graph:
        found.append([])  # a graph without edges has no vertex of too large a degree
    if statement.unknown_lists:
        first_colors = bitset(range(statement.unknown_lists.size))
        found.append([first_colors] * statement.n)
    return found


def _plainly_meets_assumption(statement: FullStatement, matroids: Found) -> bool:
    """Return whether no condition is assumed, or the matroids are all uniform and meet it.

    ``False`` says only that a search is needed. ``in_uniform_matroids`` returns the test of a
    reference in the uniform matroids of these ranks. An entry ``None`` stands for the uniform matroid
    of the unknown's ``largest_rank``.
    """
    conditions = statement.conditions
    if not conditions.assuming:
        return True
    if any(entry is not None for entry in matroids):
        return False
    ranks = [unknown.largest_rank(statement.n) for unknown in statement.unknowns]
    holds = conditions.in_uniform_matroids(ranks)
    return holds(conditions.assuming)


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
        if is_absent or weaker.has_uniform_example():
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
    words = []
    for name in "binary", "rank", "colorable", "girth":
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
