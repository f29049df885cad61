"""The certificates that are one set of elements."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...problem.problem import Problem
from ...support.labels import counted
from .base import Certificate, constraint_faults, subset_faults


class DenseSet(Certificate, proof=proofs.Dense):
    """
    A set X and its rank r in one matroid. A color takes at most r of it, so that \\|X\\|/r are needed.

    EXAMPLES::

        sage: proof = color(matroids.Uniform(2, 5)).certificate()
        sage: len(proof.elements()), proof.rank(), proof.lower_bound()
        (5, 2, 3)
    """

    def rank(self) -> Integer:
        """
        Return the rank of the set.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 5)).certificate().rank()
            2
        """
        return Integer(self._proof.rank)

    def matroid_index(self) -> Integer:
        """
        Return the position, from 0, of the matroid in which the set is dense.

        EXAMPLES::

            sage: color(matroids.Uniform(3, 5), matroids.Uniform(1, 5)).certificate().matroid_index()
            1
        """
        return Integer(self._proof.matroid)

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        from ...core.polynomial.edmonds import first_obstacle

        problem = self._problem
        if len(problem.matroids()) > 1 or problem.conflicts or problem.proviso():
            yield from super()._smaller(monitor)
        else:
            numbers = self._numbers()
            (matroid,) = problem.restricted(numbers).instance(exact=True).matroids
            monitor.begin(lambda: "Edmonds' algorithm", timed=True)
            proof = first_obstacle(matroid, self._proof.bound - 1, monitor)
            yield DenseSet(problem, proofs.renumbered(proof, numbers))

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from constraint_faults(problem, [self._proof])

    def _argument(self) -> str:
        (_, elements, rank), fewer = self._proof, self._proof.bound - 1
        there = f"A class holds at most {rank} of these {len(elements)} elements"
        return f"{there}, so {fewer} {'class holds' if fewer == 1 else 'classes hold'} at most {fewer * rank}."

    def _subject(self) -> str:
        matroid, elements, rank = self._proof
        size = counted(len(elements), "element")
        return f"Dense set of {size} with rank {rank} in matroid {matroid + 1}"


class ConflictingSet(Certificate, proof=proofs.Clique):
    """
    Elements of which any two are parallel in some matroid, adjacent in ``conflicts``, or
    given different colors by a precoloring.

    EXAMPLES::

        sage: color(*examples.affine_plane(3)).certificate()
        Pairwise conflicting set of 9 elements: at least 9 colors are needed
    """

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from subset_faults(problem, self._proof.elements)
        adapters = sorted(problem.matroids(), key=lambda adapter: adapter.fragile)  # slow last
        adjacent, given = set(problem.conflicts), problem.precoloring or {}
        for pair in combinations(sorted(self._proof.elements), 2):
            differ = len({given[x] for x in pair if x in given}) == 2
            if (
                pair not in adjacent
                and not differ
                and all(problem.rank(a, pair) > 1 for a in adapters)
            ):
                u, v = problem.ground.labels(pair)
                yield f"{u!r} and {v!r} can share a color"

    def _argument(self) -> str:
        given = ", are given different colors," * bool(self._problem.precoloring)
        return f"Any two of these elements conflict{given} or are parallel in a matroid, so each needs a color of its own."

    def _subject(self) -> str:
        return f"Pairwise conflicting set of {counted(len(self._proof.elements), 'element')}"


class CrowdedSet(Certificate, proof=proofs.Crowded):
    """
    A set that its lists, or the colors under a precoloring, have no room for in one matroid.

    Each color takes at most the rank of the elements that list it, and these ranks add up to
    less than the size of the set.

    EXAMPLES::

        sage: try:
        ....:     color(matroids.Uniform(1, 3), lists={0: [1], 1: [1], 2: [1, 2, 3]})
        ....: except NotColorableError as error:
        ....:     print(error.certificate)
        Set of 2 elements that is too large for its lists in matroid 1: there is no coloring from these lists
    """

    def _faults(self, problem: Problem) -> Iterator[str]:
        elements = self._proof.elements
        yield from subset_faults(problem, elements)
        colors = self._proof.colors
        lists = problem.allowed() if colors is None else problem.skeleton().allowed(range(colors))
        if lists is None:
            yield "it is about lists or a precoloring, and there is none"
            return
        listing: dict[int, list[int]] = {}
        for x in elements:
            for c in lists[x]:
                listing.setdefault(c, []).append(x)
        rooms = {c: problem.room(c, part) for c, part in listing.items()}
        for adapter in (
            adapter for adapter in problem.matroids() if not self._is_short(rooms, problem)
        ):
            rooms = {c: min(rooms[c], problem.rank(adapter, part)) for c, part in listing.items()}
        if not self._is_short(rooms, problem):
            yield "the lists have room for the set"

    def _is_short(self, rooms: Mapping[int, int], problem: Problem) -> bool:
        """Whether the colors with the most room have too little. All given colors count."""
        colors = None if problem.lists is None else self._proof.colors
        return sum(sorted(rooms.values(), reverse=True)[:colors]) < len(self._proof.elements)

    def _argument(self) -> str:
        size = " no more than its size, and" * (self._problem.sizes is not None)
        is_choice = self._problem.lists is not None and self._proof.colors is not None
        ranks = f"the {self._proof.colors} largest of these ranks" if is_choice else "these ranks"
        return (
            f"Each color takes{size} at most the rank of those of these elements that may have it, "
            f"and {ranks} add up to less than {len(self._proof.elements)}."
        )

    def _subject(self) -> str:
        matroid, elements, colors = self._proof
        size = counted(len(elements), "element")
        room = "its lists" if colors is None else counted(colors, "color")
        if matroid < 0:
            return f"Set of {size} that is too large for {'its colors' if colors is None else f'any {room}'}"
        return f"Set of {size} that is too large for {room} in matroid {matroid + 1}"
