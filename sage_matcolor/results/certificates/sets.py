"""The certificates that are one set of elements, which is too large for the colors.

Elements are numbers. ``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...support.labels import counted, plain_text
from .base import Certificate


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

    def _require_no_misreading(self) -> None:
        """Raise an error unless the set has its rank, which is all that can be wrong with it.

        Most calls end with such a set, and to start the checker would add a third to a small one.
        """
        problem, proof = self._problem, self._proof
        if problem.rank(problem.matroids()[proof.matroid], proof.elements) > proof.rank:
            super()._require_no_misreading()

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

    def _details(self) -> Iterator[str]:
        """Yield the set, and for each color its room: the most of the set that it can take."""
        from ...derivations.colorings import rooms_of_colors

        yield from super()._details()
        problem, proof = self._problem, self._proof
        by_color = problem.by_color
        has_matroids = problem.adapters is not None and (
            by_color is None or by_color.adapters is not None
        )
        lists = problem.skeleton().allowed(range(proof.colors or 0)) if has_matroids else None
        if lists is None:
            return
        colors = problem.most_colors() if proof.colors is None else proof.colors
        for c, room in sorted(rooms_of_colors(problem, lists, proof.elements, colors).items()):
            (color,) = problem.users_colors([c])
            yield f"The color {plain_text(problem.color_label(color))} takes at most {room.rank} of {self._set_text(room.elements)}"
