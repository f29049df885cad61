"""Edmonds' intersection algorithm, for the k-fold unions of two matroids.

A set is independent in the k-fold union of a matroid if it has a coloring with k colors there. The
algorithm grows a set of *members* that is independent in both unions. The other elements are
*outsiders*. Below, to fit and to close a circuit are meant in a union.

An *augmenting path* begins with an outsider that fits in the second union. It goes from an outsider
to a member that this can replace in the first union, and from a member to an outsider that can
replace it in the second. It ends with an outsider that fits in the first. If it is a shortest one,
its outsiders can enter while its members leave, which gains one element.

An ``EdmondsColoring`` keeps the members with a coloring in one matroid. Its ``obstacle(x)`` returns
``None`` if x fits in the union, and otherwise the *explored* elements, which are the circuit that x
closes, x included. ``insert(x)`` gives the same answer, and adds x if it fits. Both skip the
elements that are passed as ``dead``, which have to be ones that were explored in vain since the
last removal.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .edmonds import EdmondsColoring


class SpannedSets(NamedTuple):
    """The proof that no common independent set is larger than the present one.

    The two sets are disjoint, and have all outsiders between them. The members in each span it in its
    union. So no common independent set has more elements in either than the present one has.
    """

    in_first: list[int]
    in_second: list[int]


class _Exchanges(NamedTuple):
    """Each of these outsiders can replace just these members in the second union."""

    members: list[int]
    outsiders: list[int]


def path_back_from(end: int, predecessor: Mapping[int, int | None]) -> list[int]:
    """Return ``end``, its predecessor, and so on, up to an element whose predecessor is ``None``."""
    path = []
    x: int | None = end
    while x is not None:
        path.append(x)
        x = predecessor[x]
    return path


class Intersection:
    """A set, ``members``, that has a coloring with ``count`` colors in each of two matroids alone.

    ``first`` and ``second`` hold the two colorings.
    """

    def __init__(self, first: Matroid, second: Matroid, count: int, monitor: Monitor) -> None:
        self.first = EdmondsColoring.starting(first, monitor, count)
        self.second = EdmondsColoring.starting(second, monitor, count)
        self.count = count
        self.members: set[int] = set()

    def grow(self, order: Sequence[int], wanted: int) -> SpannedSets | None:
        """Reach ``wanted`` members and return ``None``, or else return the sets that forbid it.

        ``order`` has the elements, those to be tried first at the front. There is no member yet.
        """
        self._add_greedily(order, wanted)
        while len(self.members) < wanted:
            spanned = self._augment([x for x in order if x not in self.members])
            if spanned is not None:
                return spanned
        return None

    def _add_greedily(self, order: Sequence[int], wanted: int) -> None:
        """Add each element that fits in both unions when its turn comes, up to ``wanted`` members."""
        # No member leaves, so what a search has explored in vain need not be explored again.
        dead_in_first: set[int] = set()
        dead_in_second: set[int] = set()
        for x in order:
            if len(self.members) >= wanted:
                return
            explored = self.second.obstacle(x, dead_in_second)
            if explored is not None:
                dead_in_second.update(explored)
                continue
            explored = self.first.insert(x, dead_in_first)
            if explored is not None:
                dead_in_first.update(explored)
                continue
            self.second.insert(x, dead_in_second)  # which succeeds, as there was no obstacle
            self.members.add(x)

    def _augment(self, outsiders: list[int]) -> SpannedSets | None:
        """Gain a member along a shortest augmenting path, or return the proof that there is none.

        The search is breadth first. If it fails, the reached members span the reached elements in the
        first union, and the other members span the other outsiders in the second.

        The queue has the reached outsiders, beginning with those that fit in the second union. Each
        leads to the members on its circuit in the first, and those lead to the outsiders of their
        groups. The reached elements may count as ``dead``: the members among them were explored in
        vain, and ``obstacle`` explores no outsider but x.
        """
        groups = self._exchanges_in_second(outsiders)
        groups_of_member: dict[int, list[int]] = {}
        for k, group in enumerate(groups):
            for y in group.members:
                groups_of_member.setdefault(y, []).append(k)
        unreached_groups = set(range(len(groups)))
        spanned_in_second = {x for group in groups for x in group.outsiders}
        queue = [x for x in outsiders if x not in spanned_in_second]
        predecessor: dict[int, int | None] = dict.fromkeys(queue)
        for x in queue:
            # This has x, and the members on its circuit that the search has not yet reached.
            circuit = self.first.obstacle(x, dead=predecessor)
            if circuit is None:
                self._exchange_along(path_back_from(x, predecessor))
                return None
            for y in circuit:
                predecessor.setdefault(y, x)
                for k in sorted(unreached_groups.intersection(groups_of_member.get(y, ()))):
                    unreached_groups.remove(k)
                    predecessor.update(dict.fromkeys(groups[k].outsiders, y))
                    queue += groups[k].outsiders
        # To reach a member is to reach all its groups. So these groups have no reached member, and
        # they have each unreached outsider with its whole circuit in the second union.
        unreached: set[int] = set()
        for k in unreached_groups:
            unreached.update(groups[k].members, groups[k].outsiders)
        return SpannedSets(in_first=sorted(predecessor), in_second=sorted(unreached))

    def _exchange_along(self, path: list[int]) -> None:
        """Let the members on a path leave and its outsiders enter. It begins with an outsider.

        Outsiders and members alternate on it. The members leave first. The path is a shortest
        augmenting one, so the new set is independent in both unions, and each insertion succeeds.
        """
        entering = path[::2]
        leaving = path[1::2]
        self.members.symmetric_difference_update(path)
        for union in self.first, self.second:
            for y in leaving:
                union.remove(y)
            for x in entering:
                union.insert(x)

    def _exchanges_in_second(self, outsiders: list[int]) -> list[_Exchanges]:
        """Return the outsiders that do not fit in the second union, with the members they can replace.

        In a partition matroid, all outsiders in a full part can replace the same members, and form
        one group. Otherwise each outsider is a group of its own.

        The union of a partition matroid has the same parts, with ``count`` times the capacities.
        """
        matroid = self.second.matroid
        groups = []
        if isinstance(matroid, Partition):
            for part, capacity in zip(matroid.parts, matroid.capacities, strict=True):
                members = [x for x in part if x in self.members]
                if len(members) == self.count * capacity:
                    groups.append(_Exchanges(members, [x for x in part if x not in self.members]))
            return groups
        for x in outsiders:
            circuit = self.second.obstacle(x)
            if circuit is not None:
                groups.append(_Exchanges([y for y in circuit if y != x], [x]))
        return groups
