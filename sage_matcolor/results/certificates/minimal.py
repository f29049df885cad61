"""Dropping elements from a proof for as long as its claim still holds.

A *proof* is the core's plain data for a ``bound`` on the number of colors. An infinite bound says that
there is no coloring from the lists. A proof names elements by their numbers in a ``Problem``, which
holds the user's ground set, matroids and further constraints.
A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import inf
from typing import TypeVar

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import color_classes
from ...problem.problem import Problem, misreading
from .parts import decided

T = TypeVar("T")


def shrink(
    elements: Sequence[int],
    proved: Callable[[Sequence[int]], T | None],
    support: Callable[[T], Sequence[int]],
) -> Iterator[T]:
    """Yield proofs of one claim on ever fewer of the ``elements``. The last is minimal.

    The caller has a proof on all of them. If nothing is yielded, that one is minimal.

    ``proved`` returns a proof that uses only some given elements, or ``None`` if there is none.
    ``support`` returns the elements that a proof does use, which may be fewer still.

    Each pass tries to drop runs of elements, half as long as in the pass before. The last pass tries
    each element alone. What could not be dropped then cannot be dropped from a subset either, as long
    as more elements never make the claim harder to prove.
    """
    kept = sorted(elements)
    run_length = max(1, len(kept) // 2)
    while run_length >= 1:
        tried: set[int] = set()
        while not tried.issuperset(kept):
            untried = [x for x in kept if x not in tried]
            run = untried[:run_length]
            tried.update(run)
            smaller = proved(sorted(set(kept).difference(run)))
            if smaller is not None:
                kept = sorted(support(smaller))
                yield smaller
        run_length //= 2


def proof_within(
    problem: Problem, numbers: Sequence[int], bound: float, monitor: Monitor
) -> proofs.ColoringProof | None:
    """Return a proof that these elements alone need ``bound`` colors, or ``None`` if they do not.

    ``problem.restricted`` is the problem on those increasing ``numbers``, numbered anew from 0. In it
    the sizes are only upper bounds, and the demand for equal classes is dropped here. So each
    coloring of the whole gives one of the part, and a proof for the part holds for the whole once
    it is numbered back. ``None`` says that the part has a coloring in this weaker sense.

    ``decided`` returns a coloring with at most so many colors (any number for ``None``), or else a
    proof that there is none. It raises ``OutOfTime`` if it gets neither.

    The claim of minimality rests on such a coloring. So ``users_colors`` gives it the user's
    numbers of the colors, and ``part.faults`` checks it against the user's matroids and other
    constraints. A fault is the package's own, which ``misreading`` says in its error.
    """
    monitor.begin(lambda: f"trying {len(numbers)} elements", timed=True)
    # A part of equal classes need not be equal.
    part = problem.restricted(numbers)._replace(equal=None)
    fewer_colors = None if bound == inf else int(bound) - 1
    colors, proof = decided(part.instance(), fewer_colors, monitor)
    if proof is None:
        classes = color_classes(part.users_colors(colors or ()))
        fault = next(part.faults(classes, quick=True), None)
        if fault is not None:
            raise misreading(fault)
        return None
    assert isinstance(proof, proofs.ColoringProof)
    # The core also says "no" if the proof merely needs more colors than the lists or sizes have.
    # Then there is no coloring at all, and ``_against_lists`` gives the proof an infinite bound.
    if proof.bound < bound:
        proof = _against_lists(proof, part)
    return proofs.renumbered(proof, numbers)


def _against_lists(proof: proofs.ColoringProof, problem: Problem) -> proofs.ColoringProof:
    """Return a proof that there is no coloring, from one that the lists have too few colors.

    The given proof rules out as many colors as all the lists have together, so its rank constraints
    also rule out each coloring from the lists. The result says that by having ``None`` for its
    ``colors``, which makes its bound infinite.

    - A ``Split``, which argues from tight sets, needs no other change.
    - A ``Dense`` or ``Crowded`` set is too large for the colors in one matroid. That is what
      ``Crowded`` says of lists.
    - Any other becomes a ``Refutation``, the claim that a SAT solver finds no coloring that keeps
      the constraints. Its ``order`` names the further elements on which it rests. With sizes those
      are all, since each element takes up a place in some class, even if it is in no constraint.
    """
    if isinstance(proof, proofs.Split):
        return proof._replace(colors=None)
    if isinstance(proof, (proofs.Dense, proofs.Crowded)):
        return proofs.Crowded(proof.matroid, proof.elements)
    order = range(len(problem.ground)) if problem.sizes else []
    return proofs.Refutation(None, order, constraints_of(proof, problem))


def constraints_of(proof: proofs.Proof, problem: Problem) -> Sequence[proofs.RankConstraint]:
    """Return the rank constraints on which the proof rests.

    A clique gives one of rank 1 for each pair. A pair that is no conflict is parallel in some
    matroid. Its constraint names matroid 0, which may be the wrong one. That does no harm, since a
    check tries them all. So the clique must be one of rivals, and not of precolored elements. That
    is so where there are lists, and in a packing. ``problem.conflicts`` has each pair in increasing
    order.

    A ``Dense`` proof is itself a rank constraint. A ``Refutation`` also rests on the ranks of its
    ``spanned`` sets, of which each class holds a basis, and of the ``hyperplanes`` in them. Most
    other proofs have a field ``constraints``, and one that has none raises a ``TypeError``.
    """
    if isinstance(proof, proofs.Dense):
        return [proof]
    if isinstance(proof, proofs.Refutation):
        return [*proof.constraints, *proof.spanned, *proof.hyperplanes()]
    if isinstance(proof, proofs.Clique):
        conflicts = set(problem.conflicts)
        constraints = []
        for pair in combinations(sorted(proof.elements), 2):
            if pair in conflicts:
                constraints.append(proofs.RankConstraint.clique(pair))
            else:
                constraints.append(proofs.RankConstraint(matroid=0, elements=pair, rank=1))
        return constraints
    listed = getattr(proof, "constraints", None)
    if listed is None:
        raise TypeError("this proof does not rest on a list of rank constraints")
    return list(listed)
