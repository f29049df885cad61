"""Whether the objects that the prover has found meet the hypotheses on the unknown ones.

The tests ask the Sage matroids that the user gets for their ranks and bases, and use none of the
prover's clauses. Each function returns a *fault*: a phrase on the first thing that is wrong, which
follows "the verdict fails:". If all is well it returns ``None``. A set is the bits of an integer.

``values`` is a ``Substitution``. It has the statement, a Sage matroid for each unknown one, the
edges of an unknown graph as sets, and each element's unknown list as a set of colors. An
``Unknown`` has the hypotheses on one matroid: its ``rank`` and ``colorable``, which are ``None`` if
there is no such hypothesis, its ``independent`` and ``dependent`` sets, a least ``girth``, whether
it is ``binary``, its ``classes``, and its ``excluded`` minors.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from math import floor
from typing import TYPE_CHECKING

from ...checker.all_matroids.classes import is_representation
from ...checker.all_matroids.instance import has_minor
from ...checker.all_matroids.matroids import are_bases
from ...checker.all_matroids.statement import StatedMinor
from ...checker.basics import down_closure
from ...core.basics.bitsets import bitset, members
from ...core.basics.subsets import subsets_of_size
from ...core.model.instance import color_classes
from ...matroids.internal import Pullback
from ...problem.constraints import read_problem
from ...problem.options import read_options
from ...questions.question import run
from ...support.labels import GroundSet, brief
from ..prover.statement import Unknown
from ..stating.substitution import Substitution

if TYPE_CHECKING:
    from sage.matroids.matroid import Matroid


def substitution_fault(values: Substitution, is_counterexample: bool) -> str | None:
    """Return a fault if these values for the unknowns fail a hypothesis, or else ``None``.

    If they are said to be a counterexample, a claimed condition has to be false for them too. If
    the claim is that a question has an answer, it is not tested here that there is none.

    ``values.matroids`` has one matroid for each of the statement's ``unknowns``, in their order.
    """
    statement = values.statement
    for k, (matroid, unknown) in enumerate(zip(values.matroids, statement.unknowns, strict=False)):
        fault = _matroid_fault(matroid, unknown, statement.problem.ground, values.is_uniform(k))
        if fault is None:
            fault = _class_fault(values, k)
        if fault is not None:
            return fault
    if not _graph_suits(values):
        return "its graph is not of the kind that was asked for"
    if not _lists_suit(values):
        return "its lists are not of the kind that was asked for"
    return _condition_fault(values, is_counterexample)


def _class_fault(values: Substitution, k: int) -> str | None:
    """Return a fault unless the matroid for unknown k has a graph or a matrix for each of its classes.

    The checker compares each with the bases that the prover has found. The Sage matroid is built from
    the first of them, so it is compared with those bases too.
    """
    statement = values.statement
    classes = statement.unknowns[k].classes
    if not classes:
        return None
    bases = values.bases()[k]
    for name, found in zip(classes, values.representations()[k], strict=True):
        if found is None or not is_representation(name, found, statement.n, bases):
            return f"its matroid is not in the class {name}"
    labels = statement.problem.ground.labels
    matroid = values.matroids[k]
    rank = bases[0].bit_count()
    sage_bases = [
        S for S in subsets_of_size(statement.n, rank) if matroid.rank(labels(members(S))) == rank
    ]
    if matroid.rank() != rank or set(sage_bases) != set(bases):
        return "its Sage matroid is not the one that was found"
    return None


def _graph_suits(values: Substitution) -> bool:
    """Return whether each edge joins two vertices of the unknown graph, and no degree is too large.

    ``graph.vertices`` is a bit set, and ``graph.degree`` is the largest degree that is allowed.
    Without an unknown graph there is nothing to test.
    """
    graph = values.statement.unknown_graph
    if graph is None:
        return True
    degrees = [0] * values.statement.n
    for edge in values.edges():
        if edge.bit_count() != 2 or edge & ~graph.vertices:
            return False
        for x in members(edge):
            degrees[x] += 1
    return max(degrees) <= graph.degree


def _lists_suit(values: Substitution) -> bool:
    """Return whether each element has a list of the size that the unknown lists should have."""
    lists = values.statement.unknown_lists
    if lists is None:
        return True
    sizes = [colors.bit_count() for colors in values.lists()]
    return sizes == [lists.size] * values.statement.n


def _condition_fault(values: Substitution, is_counterexample: bool) -> str | None:
    """Return a fault if the assumed condition is false, or a counterexample meets the claimed one.

    ``conditions.assuming`` and ``conditions.claim`` are references to gates, or 0 if there is no
    such condition. ``conditions.values(rank)`` evaluates the gates by these ranks, and returns the
    test of a reference.
    """
    conditions = values.statement.conditions
    if not conditions.assuming and not is_counterexample:
        return None
    ground = values.statement.problem.ground

    def rank(unknown: int, subset: int) -> int:
        return int(values.matroids[unknown].rank(ground.labels(members(subset))))

    holds = conditions.values(rank)
    if conditions.assuming and not holds(conditions.assuming):
        return "the assumed condition fails for its matroids"
    if is_counterexample and conditions.claim and holds(conditions.claim):
        return "the claim holds for its counterexample"
    return None


def _matroid_fault(
    matroid: Matroid, unknown: Unknown, ground: GroundSet, is_uniform: bool
) -> str | None:
    """Return a hypothesis of ``unknown`` that the Sage matroid fails, or ``None``.

    ``Substitution`` builds it in one of three ways: as a uniform matroid if ``is_uniform``, else
    from vectors over GF(2) if the unknown is binary, and else from a list of bases. Only the
    vectors show it to be binary, so a uniform one is refused for a binary unknown. The girth is at
    least 2, so its test also finds any loop.
    """
    # A matrix or a uniform matroid needs no test. Sage's is_valid() would compare all pairs of bases.
    is_from_bases = not is_uniform and not unknown.binary
    if is_from_bases and not are_bases(_bases(matroid, ground)):
        return "what it found is no matroid"
    has_wrong_rank = unknown.rank is not None and unknown.rank != matroid.rank()
    if has_wrong_rank or (is_uniform and unknown.binary):
        return f"its matroid, of rank {matroid.rank()}, is not of the kind that was asked for"
    fault = _independence_fault(matroid, unknown, ground)
    if fault is not None:
        return fault
    if _has_excluded_minor(matroid, unknown, ground):
        return "its matroid has an excluded minor"
    if unknown.colorable is not None:
        return _density_fault(matroid, unknown.colorable, ground)
    return None


def _independence_fault(matroid: Matroid, unknown: Unknown, ground: GroundSet) -> str | None:
    """Return a fault if the matroid fails ``independent``, ``girth`` or ``dependent``.

    The girth is at least g just if all sets of g - 1 elements are independent, or the whole ground
    set if that is smaller.
    """
    named = [ground.labels(members(subset)) for subset in unknown.independent]
    below_the_girth = combinations(ground.elements, min(unknown.girth - 1, len(ground)))
    for X in (*named, *below_the_girth):
        if matroid.rank(X) < len(X):
            return f"{brief(X)} is dependent in its matroid"
    for subset in unknown.dependent:
        X = ground.labels(members(subset))
        if matroid.rank(X) == len(X):
            return f"{brief(X)} is independent in its matroid"
    return None


def _has_excluded_minor(matroid: Matroid, unknown: Unknown, ground: GroundSet) -> bool:
    """Return whether the matroid has one of the unknown's excluded minors.

    Sage's ``has_minor`` can take minutes on 15 elements. The checker's looks once at each place.
    """
    if not unknown.excluded:
        return False
    independent_sets = down_closure(_bases(matroid, ground))
    return any(
        has_minor(independent_sets, len(ground), StatedMinor(minor.n, map(members, minor.bases)))
        for minor in unknown.excluded
    )


def _density_fault(matroid: Matroid, colorable: Fraction, ground: GroundSet) -> str | None:
    """Return a fault unless |X| ≤ ``colorable`` · rank(X) for every set X.

    Make q parallel copies of each element. By Edmonds' theorem, the copies have a coloring with p
    colors just if no set is denser than p/q. That coloring is found, and its classes are tested.
    """
    # A density has a denominator of at most n. So the largest such fraction within the bound says
    # the same as the bound, and needs few copies.
    n = len(ground)
    bound = max(Fraction(floor(colorable * rank), rank) for rank in range(1, n + 1))
    original_of = {
        (x, copy): element
        for x, element in enumerate(ground.elements)
        for copy in range(bound.denominator)
    }
    # In the pullback each copy stands for its original, so the copies of one element are parallel.
    # ``copies`` is the problem of coloring it, and its ``faults`` tell of any dependent class.
    copies = read_problem([Pullback(matroid, original_of)])
    # This is what color() runs. The caller has ruled out loops, so there is a coloring. For one
    # matroid it is optimal. One with more colors could only cause a false alarm, since the classes
    # are tested by the matroid's own ranks.
    fewest_colors = run(copies.instance(), read_options()).colors
    classes = color_classes(fewest_colors or ())
    if sum(map(len, classes.values())) < len(original_of):
        return "its matroid alone could not be colored"
    fault = next(copies.faults(classes), None)
    if fault is not None:
        return fault
    if len(classes) > bound.numerator:
        return f"its matroid alone needs more than {colorable} colors"
    return None


def _bases(matroid: Matroid, ground: GroundSet) -> list[int]:
    """Return the bases of a Sage matroid, in the numbers of ``ground``."""
    return [bitset(ground.index[element] for element in basis) for basis in matroid.bases()]
