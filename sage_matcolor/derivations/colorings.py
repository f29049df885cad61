"""The proofs that some classes are no coloring, since they are too few."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..checker.basics import Invalid, require
from ..checker.one_instance.facts import Fact
from ..core.model import proofs
from ..problem.problem import Problem
from .classes import Classes
from .small_classes import SmallClassProof, small_class
from .writer import AT_LEAST, AT_MOST


def coloring_refuted(classes: Classes, proof: proofs.ColoringProof) -> Fact:
    """Return a contradiction, from a proof that a coloring needs more colors than the classes use."""
    writer = classes.writer
    if isinstance(proof, SmallClassProof):
        return classes.too_few_classes(small_class(classes, proof), proof.elements)
    if isinstance(proof, proofs.Crowded):
        return classes.with_too_many_given_colors() or _crowded(classes, proof)
    if isinstance(proof, proofs.CountFromSizes):
        return writer.add(writer.fact("count", AT_LEAST), classes.few_classes)
    if isinstance(proof, proofs.Split):
        from .tight_sets import SplitClasses

        return coloring_refuted(SplitClasses(classes, proof), proof.proof)
    if isinstance(proof, proofs.Refutation) and writer.skips_searches:
        return classes.skipped_search([*proof.constraints, *proof.spanned, *proof.hyperplanes()])
    if isinstance(proof, proofs.Refutation):
        from .searches.colorings import coloring_refuted_by_search

        return classes.with_too_many_given_colors() or coloring_refuted_by_search(classes, proof)
    if isinstance(proof, (proofs.NoCover, proofs.NoLargeClasses)):
        from .lists import coloring_refuted_by_list

        return coloring_refuted_by_list(classes, proof)
    raise Invalid("a proof about equal classes stands inside another proof")


def _crowded(classes: Classes, proof: proofs.Crowded) -> Fact:
    """Return the contradiction that the colors have too little room for the proof's elements.

    The *room* of a color bounds how many of them it takes, if it is used. If only q of the colors can be
    used, the q largest rooms count. To say so in a sum, let λ be the q-th largest. Then q · λ pays for λ
    of the room of each used color, and only what a room has beyond λ remains.
    """
    writer = classes.writer
    constraints = rooms_of_colors(classes.problem, classes.allowed, proof.elements, classes.most)
    ranks = sorted((constraint.rank for constraint in constraints.values()), reverse=True)
    if writer.skips_searches:  # the sum below has a term for each element and color
        has_too_little_room = sum(ranks[: classes.most]) < len(set(proof.elements))
        require(has_too_little_room, "the colors have room for its elements")
        return writer.taken_on_trust()
    rooms = [
        writer.one_class(classes.holds(constraint), c) for c, constraint in constraints.items()
    ]
    multiples = [(1, fact) for fact in [classes.colored(proof.elements), *rooms]]
    if len(constraints) > classes.most:
        threshold = ranks[max(classes.most - 1, 0)]
        used_in_all = writer.fact("total", AT_MOST, writer.case.used)
        multiples += [(threshold, used_in_all), (threshold, classes.few_classes)]
    return writer.sum(multiples)


def rooms_of_colors(
    problem: Problem, lists: Sequence[Sequence[int]], elements: Sequence[int], colors: int
) -> dict[int, proofs.RankConstraint]:
    """Return for each color a rank constraint on the elements that list it, whose rank is its room.

    The room is first that of the color's size and its own matroids. The matroids of all colors are
    then asked one by one, until the rooms of any so many ``colors`` are too small for the elements.
    """
    candidates = defaultdict(list)
    for x in elements:
        for c in lists[x]:
            candidates[c].append(x)
    rooms = {
        c: proofs.RankConstraint.for_color(c, X, problem.room(c, X)) for c, X in candidates.items()
    }
    for i, adapter in enumerate(problem.matroids()):
        ranks = sorted((room.rank for room in rooms.values()), reverse=True)
        if sum(ranks[:colors]) < len(elements):
            break
        for c, X in candidates.items():
            rank = problem.rank(adapter, X)
            if rank < rooms[c].rank:
                rooms[c] = proofs.RankConstraint(i, X, rank)
    return rooms
