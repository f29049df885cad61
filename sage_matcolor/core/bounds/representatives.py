"""Saying "without loss of generality" in the search for one class.

If a class holds an element of the orbit of x, then one of its images under the symmetries holds x, the
*leader* of that orbit. The symmetries that fix x then give a second leader, and so on.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Sequence
from random import Random

from ..basics import settings
from ..model.automorphisms import Symmetries
from ..model.proofs import RankConstraint, SmallClass, SmallClassBySymmetry, orbit
from ..model.sizes import covers

Permutation = list[int]


def with_representatives(
    claim: SmallClass, random: Random
) -> Generator[float, None, SmallClassBySymmetry]:
    """The same claim, with as many leaders as it finds. It is not yet proved."""
    n, place = len(claim.elements), {x: k for k, x in enumerate(claim.elements)}
    constraints = [
        RankConstraint(i, [place[x] for x in X], rank) for i, X, rank in claim.constraints
    ]
    tight = (cover for cover in covers(range(n), constraints) if cover.spare(claim.size + 1) <= 0)
    needed = [constraint for cover in tight for constraint in cover.constraints]
    representatives, symmetries = list[int](), list[list[Permutation]]()
    while len(representatives) <= claim.size:
        images = yield from _generators(n, constraints, representatives, random)
        free = _free_elements(n, constraints, representatives)
        orbits = [own for own in _orbits(free, images) if len(own) > 1]
        if not orbits:
            break
        representatives.append(_likeliest(orbits, needed, free)[0])
        symmetries.append(images)
    return SmallClassBySymmetry(*claim, representatives, symmetries)


def _generators(
    n: int, constraints: Sequence[RankConstraint], fixed: Sequence[int], random: Random
) -> Generator[float, None, list[Permutation]]:
    """Random symmetries that fix these elements, until several in a row join no orbits."""
    yield 3 * sum(len(constraint.elements) for constraint in constraints)
    sets = [*(constraint.elements for constraint in constraints), *([x] for x in fixed)]
    marks = range(n, n + len(fixed))  # no limit has such a rank
    graph = Symmetries.of_sets(n, sets, [*(constraint.rank for constraint in constraints), *marks])
    images, orbits, in_vain = list[Permutation](), n, 0
    while in_vain < settings.DEFAULT.symmetries_in_vain:
        image = yield from graph.random(random, settings.DEFAULT.wrong_marks)
        in_vain += 1
        if image is not None and (fewer := len(_orbits(range(n), [*images, image[:n]]))) < orbits:
            images.append(image[:n])
            orbits, in_vain = fewer, 0
        yield 3 * n
    return images


def _free_elements(
    n: int, constraints: Sequence[RankConstraint], representatives: Sequence[int]
) -> list[int]:
    """Those that can be in one class with the leaders."""
    chosen, free = set(representatives), set(range(n)).difference(representatives)
    for _, X, rank in constraints:
        if len(chosen.intersection(X)) >= rank:
            free.difference_update(X)
    return sorted(free)


def _orbits(elements: Sequence[int], images: Sequence[Permutation]) -> list[list[int]]:
    found, seen = list[list[int]](), set[int]()
    for x in elements:
        if x not in seen:
            found.append(orbit(x, images))
            seen.update(found[-1])
    return found


def _likeliest(
    orbits: list[list[int]], needed: Sequence[RankConstraint], free: Sequence[int]
) -> list[int]:
    """The orbit that a class is most likely to meet.

    That is the one with the greatest share of what is free in a limit that the class has to fill, and
    else the largest.
    """
    number, is_free = {x: k for k, own in enumerate(orbits) for x in own}, set(free).__contains__
    shares = [0.0] * len(orbits)
    for constraint in needed:
        left = list(filter(is_free, constraint.elements))
        for k, count in Counter(number[x] for x in left if x in number).items():
            shares[k] = max(shares[k], count / len(left))
    return orbits[max(range(len(orbits)), key=lambda k: (shares[k], len(orbits[k])))]
