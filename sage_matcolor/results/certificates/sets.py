"""The certificates that are one set of elements, which is too large for the colors.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. Elements are numbers, and
``problem.rank`` asks the user's own matroid, which an *adapter* wraps. ``base.py`` says what each
private method of a certificate is for.

``subset_faults`` yields a fault unless some numbers are different elements, and
``constraint_faults`` unless some rank constraints hold in the user's matroids. The problem's
``conflicts`` are pairs (x, y) with x < y, and its ``precoloring`` maps elements to their given
colors.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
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

    _proof: proofs.Dense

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

    def _numbers(self) -> Sequence[int]:
        return self._proof.elements

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Yield ever smaller certificates of the same bound. The last is minimal.

        In general the base class solves the problem again on subsets. For one matroid and nothing
        else, one run of Edmonds' algorithm with one color too few is enough: ``first_obstacle``
        returns the first set at which it gets stuck, and that is a minimal one. It runs on the
        oracle of the proof's elements alone, which do need ``bound`` colors. They are numbered from 0
        there, so the result is numbered back.
        """
        from ...core.polynomial.edmonds import first_obstacle

        problem = self._problem
        # The proviso is a text that is empty unless there are lists, sizes, a precoloring or the like.
        has_further_rules = bool(problem.conflicts or problem.proviso())
        if len(problem.matroids()) > 1 or has_further_rules:
            yield from super()._smaller(monitor)
            return
        numbers = self._numbers()
        (matroid,) = problem.restricted(numbers).instance(exact=True).matroids
        monitor.begin(lambda: "Edmonds' algorithm", timed=True)
        obstacle = first_obstacle(matroid, self._proof.bound - 1, monitor)
        yield DenseSet(problem, proofs.renumbered(obstacle, numbers))

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the proof holds as a rank constraint (X, r), with r ≥ 1.

        A ``Dense`` proof has the fields of a rank constraint. It holds if X has at most the rank r in
        some matroid. Its bound is not stored but computed, as ⌈|X| / r⌉, and so needs no check.
        """
        yield from constraint_faults(problem, [self._proof])

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        # The bound is ⌈|X| / rank⌉, so one class fewer holds less than X.
        rank = self._proof.rank
        too_few = self._proof.bound - 1
        classes_hold = "class holds" if too_few == 1 else "classes hold"
        return (
            f"A class holds at most {rank} of these {len(self._proof.elements)} elements, "
            f"so {too_few} {classes_hold} at most {too_few * rank}."
        )

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints."""
        proof = self._proof
        size = counted(len(proof.elements), "element")
        return f"Dense set of {size} with rank {proof.rank} in matroid {proof.matroid + 1}"


class ConflictingSet(Certificate, proof=proofs.Clique):
    """
    Elements of which any two are parallel in some matroid, adjacent in ``conflicts``, or
    given different colors by a precoloring.

    EXAMPLES::

        sage: color(*examples.affine_plane(3)).certificate()
        Pairwise conflicting set of 9 elements: at least 9 colors are needed
    """

    _proof: proofs.Clique

    def _numbers(self) -> Sequence[int]:
        return self._proof.elements

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault for two elements that neither a conflict, a precoloring nor a matroid parts.

        If there is none, each element needs a color to itself, and the proof's bound is their
        number.
        """
        yield from subset_faults(problem, self._proof.elements)
        # The order matters only for speed. A ``fragile`` matroid changes itself to find a rank, and is
        # slow to ask, so it comes last.
        adapters = sorted(problem.matroids(), key=lambda adapter: adapter.fragile)
        conflicts = set(problem.conflicts)
        given = problem.precoloring or {}
        for x, y in combinations(sorted(self._proof.elements), 2):
            if (x, y) in conflicts:
                continue
            if x in given and y in given and given[x] != given[y]:
                continue
            # A pair of rank at most 1 is dependent, and so lies in no class.
            if all(problem.rank(adapter, (x, y)) > 1 for adapter in adapters):
                first, second = problem.ground.labels((x, y))
                yield f"{first!r} and {second!r} can share a color"

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        precolored = ", are given different colors," if self._problem.precoloring else ""
        return (
            f"Any two of these elements conflict{precolored} or are parallel in a matroid, "
            "so each needs a color of its own."
        )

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

    _proof: proofs.Crowded

    def _numbers(self) -> Sequence[int]:
        return self._proof.elements

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the rooms of the colors add up to less than the size of the set.

        A color's *room* bounds how many elements of the set it can take: by its size, its own
        matroids, and the rank in any matroid of the elements that may have it. The matroids are
        asked one by one, until the rooms are small enough.

        The proof rules out so many ``colors``, or every coloring from the lists if that is
        ``None``. ``problem.allowed()`` has the colors that each element can really take, which are
        its list as cut down by the precoloring, the sizes and the matroids by color. It is ``None``
        without lists. ``problem.room`` gives the part of a room that is due to the color's size and
        its own matroids.
        """
        elements = self._proof.elements
        yield from subset_faults(problem, elements)
        if self._proof.colors is None:
            lists = problem.allowed()
        else:
            # With lists, this is ``problem.allowed()`` again. With only a precoloring, the given colors
            # are renamed 0, 1, ..., and each other element may take any of so many colors.
            lists = problem.skeleton().allowed(range(self._proof.colors))
        if lists is None:
            yield "it is about lists or a precoloring, and there is none"
            return
        candidates_of: dict[int, list[int]] = {}
        for x in elements:
            for c in lists[x]:
                candidates_of.setdefault(c, []).append(x)
        rooms = {c: problem.room(c, candidates) for c, candidates in candidates_of.items()}
        for adapter in problem.matroids():
            if self._has_too_little_room(rooms, problem):
                break
            for c, candidates in candidates_of.items():
                rooms[c] = min(rooms[c], problem.rank(adapter, candidates))
        if not self._has_too_little_room(rooms, problem):
            yield "the lists have room for the set"

    def _has_too_little_room(self, rooms: Mapping[int, int], problem: Problem) -> bool:
        """Return whether the colors, with these ``rooms``, cannot hold the whole set.

        If the proof rules out a number of colors from the lists, a coloring may choose which it
        uses. So that many count, those with the most room. Otherwise ``rooms`` has just the colors
        in question, and all count.
        """
        counted_rooms = sorted(rooms.values(), reverse=True)
        if problem.lists is not None and self._proof.colors is not None:
            counted_rooms = counted_rooms[: self._proof.colors]
        return sum(counted_rooms) < len(self._proof.elements)

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        by_size = "" if self._problem.sizes is None else " no more than its size, and"
        if self._problem.lists is not None and self._proof.colors is not None:
            ranks = f"the {self._proof.colors} largest of these ranks"
        else:
            ranks = "these ranks"
        return (
            f"Each color takes{by_size} at most the rank of those of these elements that may have it, "
            f"and {ranks} add up to less than {len(self._proof.elements)}."
        )

    def _subject(self) -> str:
        """Return the words for the set. They name a matroid only if one binds all the colors."""
        proof = self._proof
        start = f"Set of {counted(len(proof.elements), 'element')} that is too large for"
        # ``matroid`` is a position from 0. A negative one, from ``CONFLICT`` down, names no matroid.
        # ``colors`` is the number that is ruled out, or ``None`` if no number is enough for the lists.
        names_a_matroid = proof.matroid > proofs.CONFLICT
        if names_a_matroid:
            room = "its lists" if proof.colors is None else counted(proof.colors, "color")
            return f"{start} {room} in matroid {proof.matroid + 1}"
        if proof.colors is None:
            return f"{start} its colors"
        return f"{start} any {counted(proof.colors, 'color')}"
