"""From a heaviest independent set to the chains of rank constraints that prove it heaviest.

These are the duals of the greedy algorithm. An outsider of positive weight closes a circuit whose
members all weigh as much or more. So the outsiders from some weight on, together with the members on
their circuits, are a set whose rank is the number of those members. These sets grow as the weight
falls, and so they are the prefixes of one list.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from ..oracles.base import IndependentSet


class DualChain(NamedTuple):
    """Growing prefixes of ``elements``, each of which is spanned by the members in it.

    Each of the last three fields has an entry for each prefix.
    """

    elements: list[int]
    lengths: list[int]
    ranks: list[int]
    multipliers: list[int]


def dual_chains(
    independent: IndependentSet, weights: Mapping[int, int], group_of: Callable[[int], Hashable]
) -> Iterator[DualChain]:
    """Yield chains whose multipliers add up to at least its weight at each outsider in ``weights``.

    Those with a positive weight do not fit in ``independent``. At a member, the multipliers add up to
    the largest weight of an outsider that has it on its circuit. All elements of a circuit have the
    same value of ``group_of``, and each such group gets a chain of its own, which keeps the sets small.
    """
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    for x in sorted(weights, key=weights.__getitem__, reverse=True):
        if weights[x] > 0:
            groups[group_of(x)].append(x)
    for outsiders in groups.values():
        yield _chain(independent, outsiders, weights)


def _chain(
    independent: IndependentSet, outsiders: list[int], weights: Mapping[int, int]
) -> DualChain:
    """Return the chain for some outsiders, which come in the order of falling weights.

    A new set begins with each outsider that brings new members and is lighter than the one that
    began the last set. The *level* of a set is the weight of that outsider, and its multiplier is
    its level less the next one.

    ``explorer()`` returns a function like ``circuit``, which may leave out the members that it has
    returned before.
    """
    circuit = independent.explorer()
    members: set[int] = set()
    elements: list[int] = []
    lengths: list[int] = []
    ranks: list[int] = []
    levels = [weights[outsiders[0]]]
    for x in outsiders:
        new_members = [y for y in circuit(x) if y not in members]
        if new_members and weights[x] < levels[-1]:
            lengths.append(len(elements))
            ranks.append(len(members))
            levels.append(weights[x])
        members.update(new_members)
        elements += [*new_members, x]
    lengths.append(len(elements))
    ranks.append(len(members))
    multipliers = [level - next_level for level, next_level in pairwise([*levels, 0])]
    return DualChain(elements, lengths, ranks, multipliers)
