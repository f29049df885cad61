"""Dividing a statement into cases, by how much of one witness is usable.

A set is *usable* if it is independent in all unknown matroids and holds no edge of the unknown graph.
A *witness* is an answer to the question, so in a counterexample not all of its sets are usable. A set is
the integer that has its elements as bits.

A *chain* is a list of families of sets, before which comes the empty family. Case i says that family i
is usable, and that no image of family i + 1 under a symmetry is. Any families would give sound cases:
in a counterexample, take the last family that has a usable image, and undo that symmetry. So all here
is a matter of speed. The families hold ever more of the witness. Then in the last cases, which are the
hardest, the solver knows nearly all of it and can reason near it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from ...core.basics.bitsets import bitset, members
from .statement import UnknownPart

Family = list[int]


class _PlainlyUsable:
    """Tells the sets that are usable for a plain reason, so that assuming them would add nothing."""

    def __init__(self, statement: UnknownPart) -> None:
        self._vertices = statement.vertices()
        #: For each unknown matroid, its girth and the sets that are known to be independent in it.
        self._girths_and_sets = [
            (unknown.girth, statement.known(k)) for k, unknown in enumerate(statement.unknowns)
        ]

    def has(self, subset: int, held: Sequence[int] = ()) -> bool:
        """Return whether the set is usable by the hypotheses, or lies in one of the usable sets ``held``.

        A set with two vertices of the unknown graph may hold an edge, so the hypotheses never make it
        usable. Any other is usable if in each unknown matroid it is smaller than the girth, or lies in
        a set that is known to be independent. The answer "false" proves nothing.
        """
        if _lies_in_one(subset, held):
            return True
        may_hold_edge = (subset & self._vertices).bit_count() >= 2
        if may_hold_edge:
            return False
        return all(
            subset.bit_count() < girth or _lies_in_one(subset, known)
            for girth, known in self._girths_and_sets
        )


def _lies_in_one(subset: int, sets: Sequence[int]) -> bool:
    return any(subset & other == subset for other in sets)


def chain_of(statement: UnknownPart, witness_sets: Sequence[int]) -> list[Family]:
    """Return the families of a chain that leads up to these sets, in steps that get finer.

    The sets in doubt are taken in one by one, but of the last only proper subsets are: the witness is
    not expected to be usable as a whole. A set is *in doubt* if it is not plainly usable. A family
    is skipped if the hypotheses and the family before make it usable, so the list may be empty.

    Any families give sound cases, as the module explains. The choice bears only on the speed.
    """
    plain = _PlainlyUsable(statement)
    in_doubt = _ordered_sets_in_doubt(witness_sets, plain)
    if not in_doubt:
        return []
    *earlier, last = in_doubt

    chain: list[Family] = []
    held: Family = []
    for family in _families_up_to(earlier) + _families_within_last(earlier, last, plain):
        adds_nothing = all(plain.has(subset, held) for subset in family)
        if not adds_nothing:  # or else its case would be empty
            chain.append(family)
            held = family

    # The solver gets the matroid axioms near the sets that a case holds. So the last case holds the
    # rest of the last set even if that is plainly usable.
    rest = _without_largest(last)
    if chain and rest and rest not in chain[-1]:
        chain[-1].append(rest)
    return chain


def _ordered_sets_in_doubt(witness_sets: Sequence[int], plain: _PlainlyUsable) -> list[int]:
    """Return the sets that are not plainly usable, ordered so that each is near the earlier ones.

    A set that lies in an earlier one is left out.

    The set that has just been chosen lies in itself, so it leaves ``left`` too.
    """
    largest_first = sorted(witness_sets, key=int.bit_count, reverse=True)
    certain = [subset for subset in largest_first if plain.has(subset)]
    left = [subset for subset in largest_first if not plain.has(subset)]
    order: list[int] = []
    while left:
        order.append(max(left, key=partial(_nearness, certain + order)))
        left = [subset for subset in left if not plain.has(subset, order)]
    return order


def _nearness(earlier: Sequence[int], subset: int) -> tuple[int, bool, int]:
    """Return a key that is largest for the set that should come after the ``earlier`` ones.

    That is one that shares most with some earlier set. Among those it is one that misses the latest
    set, and then one whose best match is most recent.
    """
    if not earlier:
        return 0, True, 0
    shared = [(subset & other).bit_count() for other in earlier]
    most_shared = max(shared)
    misses_latest = shared[-1] == 0
    latest_best_match = max(i for i, count in enumerate(shared) if count == most_shared)
    return most_shared, misses_latest, latest_best_match


def _families_up_to(sets: list[int]) -> list[Family]:
    """Return families that take in these sets one by one. The final set comes in two steps."""
    if not sets:
        return []
    families = [sets[:count] for count in range(1, len(sets))]
    families.append([*sets[:-1], _without_largest(sets[-1])])
    families.append(list(sets))
    return families


def _families_within_last(earlier: list[int], last: int, plain: _PlainlyUsable) -> list[Family]:
    """Return families that have all the ``earlier`` sets, and ever more proper subsets of ``last``.

    First that set grows element by element, up to all but its largest one. Then its subsets with the
    largest element come in, the small ones first.

    A subset that is plainly usable gets no family, and one that lies in a newer subset is dropped,
    since neither would add anything. ``last`` is in doubt, so it is not empty. Its elements are
    compared by their numbers.
    """
    *others, largest = members(last)
    families = [[*earlier, bitset(others[:count])] for count in range(2, len(others) + 1)]
    with_largest: list[int] = []
    for size in range(1, len(others)):
        for part in sorted(map(bitset, combinations(others, size))):
            subset = part | (1 << largest)
            if plain.has(subset, earlier):
                continue
            with_largest = [other for other in with_largest if not _lies_in_one(other, [subset])]
            with_largest.append(subset)
            families.append([*earlier, bitset(others), *with_largest])
    return families


def _without_largest(subset: int) -> int:
    """Return a nonempty set without its largest element."""
    return bitset(members(subset)[:-1])
