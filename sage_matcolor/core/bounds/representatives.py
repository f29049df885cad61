"""Saying "without loss of generality" in the search for one large class.

If a class holds an element of the orbit of x, then one of its images under the symmetries holds x,
the *representative* of that orbit. So the search may assume that a class which meets the orbit holds
x. The symmetries that fix x then give a second representative, and so on. A *symmetry* is here a
permutation of the elements that keeps the rank constraints, and the *chain* is the list of the
representatives.

Names from other modules:

- A ``SmallClass`` claims that any ``size`` + 1 of its ``elements`` break one of its
  ``constraints``.
- ``covers`` yields covers by the constraints. A cover's ``spare(s)`` is the sum of its ranks less
  s · depth. If that is 0 or less, a class of s elements has to fill all its constraints.
- ``automorphisms`` of an ``incidence_graph`` returns generators of the permutations that take each
  set to one of the same kind. Their first n points are the elements. ``RandomElements`` draws from
  their group, and ``orbit_numbers`` names the orbit of each element.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Sequence
from random import Random

from ..model.automorphisms import RandomElements, automorphisms, incidence_graph, orbit_numbers
from ..model.proofs import RankConstraint, SmallClass, SmallClassBySymmetry
from ..model.sizes import covers

#: The orbits are taken for known once so many random symmetries in a row have joined none.
_DRAWS_IN_VAIN = 8


def with_representatives(
    claim: SmallClass, random: Random
) -> Generator[float, None, SmallClassBySymmetry]:
    """Return the claim with a chain of representatives and their symmetries. It is not yet proved.

    The representatives and the symmetries name an element by its position in ``claim.elements``.

    Each representative comes with symmetries that fix the earlier ones. Of the images of a class,
    prefer those that hold the first representative, then the second, and so on. The best image
    holds each representative whose orbit it meets, or one of these symmetries would improve it. So
    all may be assumed at once, however they were chosen. The chain ends when no two elements that
    could join it share an orbit, or when it has the ``claim.size`` + 1 elements of the class
    sought.
    """
    n = len(claim.elements)
    position = {x: k for k, x in enumerate(claim.elements)}
    constraints = [
        RankConstraint(i, [position[x] for x in elements], rank)
        for i, elements, rank in claim.constraints
    ]
    # A class that is larger than claimed has to fill these.
    to_fill = [
        constraint
        for cover in covers(range(n), constraints)
        if cover.spare(claim.size + 1) <= 0
        for constraint in cover.constraints
    ]
    representatives: list[int] = []
    symmetries: list[list[list[int]]] = []
    while len(representatives) <= claim.size:
        fixing = yield from _symmetries_fixing(n, constraints, representatives, random)
        free = _free_elements(n, constraints, representatives)
        orbits = _proper_orbits(free, orbit_numbers(n, fixing))
        if not orbits:
            break
        representatives.append(_likeliest(orbits, to_fill, free)[0])
        symmetries.append(fixing)
    return SmallClassBySymmetry(*claim, representatives, symmetries)


def _symmetries_fixing(
    n: int, constraints: Sequence[RankConstraint], fixed: Sequence[int], random: Random
) -> Generator[float, None, list[list[int]]]:
    """Return a few permutations of 0..n-1 that fix these elements and keep the constraints.

    Each takes a constraint to one of the same rank. The proof will list them, so they are not the
    group's many generators, but random elements of it, each kept if it joins some orbits. Their
    orbits may be smaller than the group's, or the list empty, which only lets the search assume
    less.
    """
    yield 3 * sum(len(constraint.elements) for constraint in constraints)
    sets = [constraint.elements for constraint in constraints] + [[x] for x in fixed]
    # Each fixed element is a set with a kind of its own. No constraint has so high a rank.
    kinds = [constraint.rank for constraint in constraints] + [n + k for k in range(len(fixed))]
    generators = yield from automorphisms(incidence_graph(n, sets, kinds))
    if not generators:
        return []
    elements = RandomElements([generator[:n] for generator in generators], random)
    kept: list[list[int]] = []
    orbit_count = n
    in_vain = 0
    while in_vain < _DRAWS_IN_VAIN:
        yield 3 * n
        candidate = elements.draw().tolist()
        new_count = len(set(orbit_numbers(n, [*kept, candidate])))
        if new_count < orbit_count:
            kept.append(candidate)
            orbit_count = new_count
            in_vain = 0
        else:
            in_vain += 1
    return kept


def _free_elements(
    n: int, constraints: Sequence[RankConstraint], representatives: Sequence[int]
) -> list[int]:
    """Return the other elements that the constraints allow in one class with the representatives."""
    chosen = set(representatives)
    free = set(range(n)) - chosen
    for _, elements, rank in constraints:
        if len(chosen.intersection(elements)) >= rank:
            free.difference_update(elements)
    return sorted(free)


def _proper_orbits(elements: Sequence[int], orbit_of: Sequence[int]) -> list[list[int]]:
    """Group the elements by their orbits, and return the groups with more than one."""
    orbits: dict[int, list[int]] = {}
    for x in elements:
        orbits.setdefault(orbit_of[x], []).append(x)
    return [orbit for orbit in orbits.values() if len(orbit) > 1]


def _likeliest(
    orbits: list[list[int]], to_fill: Sequence[RankConstraint], free: Sequence[int]
) -> list[int]:
    """Return the orbit that a large class is most likely to meet. Any choice would be sound.

    The ``free`` elements are those that may still join the class. An orbit's *share* of a constraint
    is the fraction of its free elements that lie in the orbit. The orbit with the greatest share
    of some constraint in ``to_fill`` is taken, and among equals the largest.
    """
    number_of_orbit = {x: k for k, orbit in enumerate(orbits) for x in orbit}
    is_free = set(free)
    shares = [0.0] * len(orbits)
    for constraint in to_fill:
        available = [x for x in constraint.elements if x in is_free]
        by_orbit = Counter(number_of_orbit[x] for x in available if x in number_of_orbit)
        for k, count in by_orbit.items():
            shares[k] = max(shares[k], count / len(available))
    best = max(range(len(orbits)), key=lambda k: (shares[k], len(orbits[k])))
    return orbits[best]
