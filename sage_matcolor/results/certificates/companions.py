"""The certificate that some elements lie only in classes that are too small.

Its proof has an earlier ``proof``, which rules out few classes, and some ``groups`` of elements. Each
group has a *reason*: a proof that no class holds more than ``size`` of the reason's ``elements``, which
are the group's companions. So the classes that meet a group are small, and the sizes that were asked for
have too few small ones. Elements are numbers.

``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...core.model import proofs
from ...support.labels import brief, counted
from ...support.sets import ElementSet
from .base import certificate
from .sizes import OfAllElements

#: The argument has a sentence on each of so many groups.
_MAX_EXPLAINED_GROUPS = 5


class FewCompanions(OfAllElements, proof=proofs.TooFewCompanions):
    """
    Groups of elements whose classes cannot have the sizes that were asked for.

    The *companions* of a group are its members and the elements that can share a class with one
    of them. A class that meets a group lies within its companions, and meets no other group.

    EXAMPLES:

    The center of a star is alone in its class, so no equal class has more than two vertices::

        sage: proof = color(conflicts=graphs.StarGraph(40), sizes="equal").certificate(); proof
        The classes that meet {0} cannot have the sizes of 2 to 20 equal classes: at least 21 colors are needed with equal classes
        sage: proof.verify()
        True
    """

    _proof: proofs.TooFewCompanions

    def groups(self) -> list[tuple[Any, Any]]:
        """
        Return a pair for each group: its members, and its companions.

        EXAMPLES::

            sage: color(conflicts=graphs.StarGraph(40), sizes="equal").certificate().groups()
            [({0}, {0})]
        """
        labels = self._problem.ground.labels
        return [
            (ElementSet(labels(group)), ElementSet(labels(reason.elements)))
            for group, reason in zip(self._proof.groups, self._proof.reasons, strict=True)
        ]

    def _grouped(self) -> list[int]:
        """Return the members of all groups. An element that is in two groups is there twice."""
        return sorted(x for group in self._proof.groups for x in group)

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return [("a group", group) for group in self._proof.groups]

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows.

        The first names the earlier proof, by its ``_subject``, and the number of classes that it
        demands. Then come the first few groups, so the ``zip`` may leave reasons over. ``brief`` writes
        some labels as a set, cut short if long. The sentence on two groups names the method ``groups()``.
        """
        earlier = certificate(self._problem, self._proof.proof)
        labels = self._problem.ground.labels
        sentences = [f"{earlier._subject()}, so there are at least {self._proof.proof.bound}."]
        groups = self._proof.groups
        for group, reason in zip(groups[:_MAX_EXPLAINED_GROUPS], self._proof.reasons, strict=False):
            sentences.append(
                f"A class that meets {brief(labels(group))} lies within "
                f"{brief(labels(reason.elements))}, and has at most "
                f"{counted(reason.size, 'element')}."
            )
        if len(groups) > 1:
            sentences.append(f"No class meets two of the {len(groups)} groups().")
        sentences.append("By counting, no such classes of the right sizes cover these elements.")
        return " ".join(sentences)

    def _subject(self) -> str:
        """Return the words for the groups, and for the numbers of classes that they rule out."""
        least = self._proof.proof.bound
        most = self._proof.bound - 1
        if self._problem.sizes is not None:
            sizes = "the given sizes"
        elif least == most:
            sizes = f"the sizes of {least} equal classes"
        else:
            sizes = f"the sizes of {least} to {most} equal classes"
        elements = brief(self._problem.ground.labels(self._grouped()))
        return f"The classes that meet {elements} cannot have {sizes}"

    def _details(self) -> Iterator[str]:
        """Yield the earlier proof, and each group with its companions and the bound on a class among them."""
        earlier = certificate(self._problem, self._proof.proof)
        yield earlier._argument()
        yield from earlier._details()
        for group, reason in zip(self._proof.groups, self._proof.reasons, strict=True):
            yield (
                f"The group {self._set_text(group)} has the companions {self._set_text(reason.elements)}, "
                f"of which a class holds at most {reason.size}."
            )
            for name, elements in certificate(self._problem, reason)._reasons():
                yield f"  {name} {self._set_text(elements)}"
