"""The certificates that rest on the sizes of the classes.

A problem may have ``sizes``, one for each color. Or it may ask for ``equal`` classes, whose sizes differ
by at most one, and perhaps for their number.

An ``Unequal`` proof has an earlier ``proof``, which rules out the numbers of classes below its own
``bound``. Each of its ``reasons`` rules out the next number. A reason is a proof about the
``padded_problem``, in which a new element fills up each of the smaller classes.

``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...core.basics.monitor import Monitor
from ...core.model import proofs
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

    def _argument(self) -> str:
        return "Each color with a positive size is used."

    def _subject(self) -> str:
        count = self._proof.bound
        return f"The sizes ask for {count} nonempty {'class' if count == 1 else 'classes'}"

    def _details(self) -> Iterator[str]:
        """Yield nothing, since the argument is the whole proof."""
        return iter(())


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
        from ...derivations.stand_ins import padded_problem

        earlier = self._proof.proof
        reasons = [certificate(self._problem, earlier)]
        for classes, proof in enumerate(self._proof.reasons, start=int(earlier.bound)):
            reasons.append(certificate(padded_problem(self._problem, classes), proof))
        return reasons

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

    def _details(self) -> Iterator[str]:
        """Yield the argument and the details of each reason, after a line on what it is about."""
        earlier, *reasons = self.reasons()
        yield earlier._argument()
        yield from earlier._details()
        for classes, reason in enumerate(reasons, start=int(self._proof.proof.bound)):
            yield f"For {classes} classes, fill up each smaller one with a stand-in. {reason._argument()}"
            yield from reason._details()
