"""The certificates that rest on the sizes of the classes.

A problem may have ``sizes``, one for each color. Or it may ask for ``equal`` classes, whose sizes differ
by at most one, and perhaps for their number. An *adapter* wraps a matroid.

An ``Unequal`` proof has an earlier ``proof``, which rules out the numbers of classes below its own
``bound``. Each of its ``reasons`` rules out the next number, so its ``bound`` is the earlier one
plus the number of reasons. A reason is a proof about the problem that ``_padded`` makes.

A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. ``base.py`` says what each
private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...adapters import Adapter, adapt
from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...matroids.internal import Padded, StandIn
from ...problem.problem import Problem
from ...support.labels import GroundSet
from .base import Certificate, certificate

#: The argument has a sentence on each of so many numbers of classes.
_MAX_EXPLAINED = 5


class OfAllElements(Certificate):
    """A certificate that rests on the sizes of the classes, and so on the number of all elements."""

    def _numbers(self) -> Sequence[int]:
        return range(len(self._problem.ground))

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Yield nothing: to drop an element would change the sizes, so this one is minimal."""
        return iter(())


class GivenSizes(OfAllElements, proof=proofs.CountFromSizes):
    """
    The sizes themselves, which say how many classes there are.

    EXAMPLES::

        sage: color(matroids.Uniform(3, 5), sizes=[2, 2, 1]).certificate()
        The sizes ask for 3 nonempty classes: at least 3 colors are needed with these sizes
    """

    _proof: proofs.CountFromSizes

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the problem asks for as many nonempty classes as the bound says.

        Each of the ``sizes`` is positive. Of a given number of equal classes, none is empty unless
        the elements are fewer.
        """
        if problem.sizes:
            asked_for = len(problem.sizes)
        elif problem.equal is not None and problem.equal.classes:
            asked_for = min(problem.equal.classes, len(problem.ground))
        else:
            asked_for = 0
        if asked_for < self._proof.bound:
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

    _proof: proofs.Unequal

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

    def _numbered_reasons(self) -> list[tuple[int, proofs.ColoringProof]]:
        """Return each number of classes from the earlier proof's bound on, with the proof against it."""
        return list(enumerate(self._proof.reasons, start=int(self._proof.proof.bound)))

    def _reasons_in(self, problem: Problem) -> list[Certificate]:
        """Return :meth:`reasons` for the matroids of this problem."""
        reasons = [certificate(problem, self._proof.proof)]
        for classes, proof in self._numbered_reasons():
            reasons.append(certificate(_padded(problem, classes), proof))
        return reasons

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the classes have to be equal, and each reason rules out its number.

        Given ``sizes`` that differ by at most one ask for equal classes too. The ``bound`` of a reason
        is a number of colors that its padded problem needs, and so has to exceed its number of
        classes. Each nested proof is checked against its own problem, padded or not, and its search
        is left to ``_search_faults``.

        The earlier proof rules out all smaller numbers. A number of classes has to lie between 1
        and n, so that ``_padded`` has a size to go by.
        """
        sizes = problem.sizes
        has_equal_sizes = bool(sizes and max(sizes) - min(sizes) <= 1)
        if problem.equal is None and not has_equal_sizes:
            yield "it is about equal classes, and none were asked for"
        if self._proof.proof.bound < 1 or self._proof.bound > len(problem.ground) + 1:
            yield "it speaks of more classes than there are elements, or of none"
        if any(proof.bound <= classes for classes, proof in self._numbered_reasons()):
            yield "one of its reasons allows its number of classes"
        problem.matroids()  # which raises an error if a loaded certificate lacks them
        for reason in self._reasons_in(problem):
            yield from reason._faults(reason._problem)

    def _search_faults(self) -> Iterator[str]:
        """Yield the faults of the searches in the reasons, which ``_faults`` leaves out."""
        for reason in self.reasons():
            yield from reason._search_faults()

    def _argument(self) -> str:
        """Return a sentence on the lower bound, and one on each of the first few numbers of classes."""
        earlier, *reasons = self.reasons()
        start = earlier._subject() if isinstance(earlier, GivenSizes) else str(earlier)
        explained = enumerate(reasons[:_MAX_EXPLAINED], start=int(self._proof.proof.bound))
        sentences = [f"For {q} equal classes: {reason._subject()}." for q, reason in explained]
        if len(reasons) > _MAX_EXPLAINED:
            sentences.append(f"The other {len(reasons) - _MAX_EXPLAINED} are in reasons().")
        return f"{start}. {' '.join(sentences)}"

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints.

        They name the numbers of classes that the reasons rule out, from ``least`` to ``most``.
        """
        least = self._proof.proof.bound
        most = self._proof.bound - 1
        if most <= least:
            numbers = f"{least}"
        elif most == least + 1:
            numbers = f"{least} or {most}"
        else:
            numbers = f"{least} to {most}"
        return f"No {numbers} classes can be equal"


def _padded(problem: Problem, classes: int) -> Problem:
    """Return a problem without sizes that has a coloring if this one has so many equal ``classes``.

    Add one new element, a *stand-in*, to each of the smaller classes, so that all have the larger
    size. That is a coloring in the ``Padded`` matroids, in which the stand-ins are parallel and no
    larger set is independent. A stand-in may take any color. So a proof that the padded problem needs
    more colors rules out these equal classes.

    ``equal_shape`` gives the larger size, and the number of smaller classes. A loaded problem may
    lack its adapters, and then the padded one lacks them too. The conflicts stay, since the old
    elements keep their numbers. So do the lists, the precoloring and the matroids by color, unless
    there are ``sizes``. Those say which colors have the smaller classes, and the proof ignores all
    that tells colors apart. ``given`` and ``positions`` are the user's own objects and places in a
    picture, and ``cores`` are oracles made earlier. None of those suits the new ground set.
    """
    from ...core.model.sizes import equal_shape

    size, stand_ins = equal_shape(len(problem.ground), classes)
    labels = [*problem.ground.elements, *map(StandIn, range(stand_ins))]

    def padded(rank: Callable[[Any], int]) -> Adapter:
        return adapt(Padded(rank, labels, stand_ins, size))

    if problem.sizes is not None:  # the colors are made alike, which only allows more
        problem = problem._replace(palette=None, lists=None, precoloring=None, by_color=None)

    adapters = None
    if problem.adapters is not None:
        adapters = [padded(adapter.rank) for adapter in problem.adapters]
        adapters.append(padded(len))  # the free matroid, which is there even if no other is
    by_color = problem.by_color
    if by_color is not None and by_color.adapters is not None:
        padded_by_color = [padded(adapter.rank) for adapter in by_color.adapters]
        by_color = by_color._replace(adapters=padded_by_color, given=(), cores=())
    lists = problem.lists
    if lists:
        every_color = range(problem.most_colors())
        lists = [*lists, *[every_color] * stand_ins]
    return problem._replace(
        ground=GroundSet(labels),
        adapters=adapters,
        given=(),
        lists=lists,
        by_color=by_color,
        sizes=None,
        equal=None,
        positions=None,
    )
