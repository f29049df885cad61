"""The certificate that some elements lie only in classes that are too small.

Its proof has an earlier ``proof``, which rules out few classes, and some ``groups`` of elements. Each
group has a *reason*: a proof that no class holds more than ``size`` of the reason's ``elements``, which
are the group's companions. So the classes that meet a group are small, and for each further number
of classes ``CompanionCount`` finds too few small ones among the sizes that were asked for.

A problem may have ``sizes``, one for each color, or ask for ``equal`` classes. ``class_sizes`` says how
many classes then have each size. ``CompanionCount.rules_out`` returns whether those sizes are
impossible: the classes that meet the groups cannot be filled from the companions, or the groups hold
all elements and make too few classes. It trusts the groups and their reasons, which are checked here.
``constraint_faults`` yields a fault unless rank constraints hold in the user's matroids or conflicts.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. Elements are numbers.
``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...core.model import proofs
from ...core.model.companions import CompanionCount, class_sizes
from ...problem.problem import Problem
from ...support.labels import brief, counted
from ...support.sets import ElementSet
from .base import Certificate, certificate, constraint_faults, subset_faults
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

    def _parts(self, problem: Problem) -> list[Certificate]:
        """Return the certificate against fewer classes, and those on the size of a class."""
        return [certificate(problem, part) for part in [self._proof.proof, *self._proof.reasons]]

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless each number of classes below the bound is ruled out.

        The earlier proof rules out those below its own bound, and the count of companions the rest.

        The count needs exact sizes. Given ``sizes`` are upper bounds, and are exact only if they
        add up to the number of elements. ``class_sizes`` returns those whatever the number of classes,
        and otherwise the sizes of so many equal classes. ``CLASS_SIZES`` are the kinds of proof that
        bound the size of a class. The searches in the parts are left to ``_search_faults``.
        """
        proof = self._proof
        n = len(problem.ground)
        if problem.equal is None and sum(problem.sizes or ()) != n:
            yield "it is about the sizes of the classes, and none were asked for"
        if not 1 <= proof.proof.bound < proof.bound <= n + 1:
            yield "it speaks of more classes than there are elements, or of none"
        are_on_size = all(isinstance(reason, proofs.CLASS_SIZES) for reason in proof.reasons)
        if len(proof.reasons) != len(proof.groups) or not are_on_size:
            yield "each of its groups needs a bound on the size of a class"
        for part in self._parts(problem):
            yield from part._faults(problem)
        yield from self._group_faults(problem)
        count = CompanionCount.of(proof)
        for classes in range(int(proof.proof.bound), proof.bound):
            if not count.rules_out(class_sizes(n, classes, problem.sizes)):
                yield f"its count allows {counted(classes, 'color')}"

    def _group_faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault if a group has more companions than it says, or one in another group.

        The *rivals* of an element lie with it in a set of rank 1, and so cannot share its class. Each
        element that is not listed as a companion has to be a rival of all the group's members. So a
        class that meets the group lies within the companions, which meet no other group.

        ``subset_faults`` yields a fault unless some numbers are different elements, and so makes sure
        that the groups are disjoint.
        """
        proof = self._proof
        grouped = self._grouped()
        yield from subset_faults(problem, grouped)
        yield from constraint_faults(problem, proof.constraints)
        rivals: dict[int, set[int]] = {x: set() for x in grouped}
        for constraint in proof.constraints:
            if constraint.rank == 1:
                for x in rivals.keys() & constraint.elements:
                    rivals[x].update(constraint.elements)
        for group, reason in zip(proof.groups, proof.reasons, strict=True):
            grouped_companions = rivals.keys() & reason.elements
            if grouped_companions != set(group):
                yield "the companions of a group have to hold that group, and meet no other"
            others = set(range(len(problem.ground))).difference(reason.elements)
            if not all(others <= rivals[x] for x in group):
                yield "a group has more companions than it says"

    def _search_faults(self) -> Iterator[str]:
        """Yield the faults of the searches in the earlier proof and in the groups' reasons."""
        for part in self._parts(self._problem):
            yield from part._search_faults()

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
