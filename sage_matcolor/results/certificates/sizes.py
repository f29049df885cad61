"""The certificates that rest on the sizes of the classes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...adapters import Adapter, adapt
from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...matroids.internal import Padded, StandIn
from ...problem.problem import Problem
from ...support.labels import GroundSet
from .base import Certificate, certificate


class OfAllElements(Certificate):
    """The sizes come from all elements, so none can be dropped."""

    def _numbers(self) -> Sequence[int]:
        return range(len(self._problem.ground))

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        return iter(())


class GivenSizes(OfAllElements, proof=proofs.CountFromSizes):
    """
    The sizes themselves, which say how many classes there are.

    EXAMPLES::

        sage: color(matroids.Uniform(3, 5), sizes=[2, 2, 1]).certificate()
        The sizes ask for 3 nonempty classes: at least 3 colors are needed with these sizes
    """

    def _faults(self, problem: Problem) -> Iterator[str]:
        given = problem.equal and problem.equal.classes
        if len(problem.sizes or range(min(given or 0, len(problem.ground)))) < self._proof.bound:
            yield "the sizes ask for fewer classes"

    def _argument(self) -> str:
        return "Each color with a positive size is used."

    def _subject(self) -> str:
        count = self._proof.bound
        return f"The sizes ask for {count} nonempty {'class' if count == 1 else 'classes'}"


class UnequalClasses(OfAllElements, proof=proofs.Unequal):
    """
    A lower bound, and for each next number of classes a proof that they cannot be equal.

    EXAMPLES:

    A star has a coloring with 2 colors, but its center is then alone in its class::

        sage: proof = color(conflicts=graphs.StarGraph(6), sizes="equal").certificate(); proof
        No 2 or 3 classes can be equal: at least 4 colors are needed with equal classes
        sage: proof.verify()
        True
    """

    def reasons(self) -> list[Certificate]:
        """
        Return the certificate of the lower bound, and then the one for each number of classes.

        In the latter, the smaller classes are filled up by new elements, the *stand-ins*. Each matroid
        has those as parallel elements, and is truncated to the larger size. A free one comes last.

        EXAMPLES::

            sage: proof = color(conflicts=graphs.StarGraph(6), sizes="equal").certificate()
            sage: all(reason.verify() for reason in proof.reasons())
            True
        """
        return self._reasons_in(self._problem)

    def _reasons_in(self, problem: Problem) -> list[Certificate]:
        first, others = self._proof
        padded = (
            certificate(_padded(problem, q), own) for q, own in enumerate(others, first.bound)
        )
        return [certificate(problem, first), *padded]

    def _faults(self, problem: Problem) -> Iterator[str]:
        sizes, (first, others) = problem.sizes, self._proof
        if problem.equal is None and (not sizes or max(sizes) - min(sizes) > 1):
            yield "it is about equal classes, and none were asked for"
        if first.bound < 1 or self._proof.bound > len(problem.ground) + 1:
            yield "it speaks of more classes than there are elements, or of none"
        if any(own.bound <= q for q, own in enumerate(others, first.bound)):
            yield "one of its reasons allows its number of classes"
        problem.matroids()
        for reason in self._reasons_in(problem):
            yield from reason._faults(reason._problem)

    def _search_faults(self) -> Iterator[str]:
        for reason in self.reasons():
            yield from reason._search_faults()

    def _argument(self) -> str:
        first, *others = self.reasons()
        each = (
            f"For {q} equal classes: {own._subject()}."
            for q, own in enumerate(others[:5], self._proof.proof.bound)
        )
        more = f" The other {len(others) - 5} are in reasons()." * (len(others) > 5)
        start = first._subject() if isinstance(first, GivenSizes) else first
        return f"{start}. {' '.join(each)}{more}"

    def _subject(self) -> str:
        least, most = self._proof.proof.bound, self._proof.bound - 1
        numbers = f"{least} {'or' if most == least + 1 else 'to'} {most}" if least < most else least
        return f"No {numbers} classes can be equal"


def _padded(problem: Problem, classes: int) -> Problem:
    """Its colorings with so many colors include those of the problem with equal classes."""
    from ...core.model.sizes import equal_shape

    size, count = equal_shape(len(problem.ground), classes)
    labels = [*problem.ground.elements, *map(StandIn, range(count))]

    def padded(rank: Any) -> Adapter:
        return adapt(Padded(rank, labels, count, size))

    if problem.sizes is not None:
        problem = problem._replace(palette=None, lists=None, precoloring=None, by_color=None)
    own, adapters = problem.by_color, problem.adapters
    if own is not None and own.adapters is not None:
        own = own._replace(adapters=[padded(a.rank) for a in own.adapters], given=(), cores=())
    return problem._replace(
        ground=GroundSet(labels),
        adapters=None if adapters is None else [*(padded(a.rank) for a in adapters), padded(len)],
        given=(),
        lists=problem.lists and [*problem.lists, *[range(problem.most_colors())] * count],
        by_color=own,
        sizes=None,
        equal=None,
        positions=None,
    )
