"""Whether a family of sets belongs to a matroid, in a time that is linear in its independent sets.

A set is the number whose bits are its elements, as basics.py explains.
"""

from collections.abc import Collection, Iterator
from itertools import combinations

from ..basics import MAX_LISTED_SETS, down_closure, members


def addable_elements(independent: Collection[int]) -> dict[int, int]:
    """Return for each independent set the set of the elements that can be added to it.

    The family has to be closed under subsets. In a matroid, the elements that cannot be added to an
    independent set are its closure.
    """
    addable = dict.fromkeys(independent, 0)
    for S in independent:
        for x in members(S):
            addable[S ^ (1 << x)] |= 1 << x  # x can be added to S - x
    return addable


def is_matroid(addable: dict[int, int]) -> bool:
    """Tell whether a family that is closed under subsets is a matroid, from its `addable_elements`.

    It is enough to test the augmentation axiom on the sets S + a and S + b + c, since the other
    cases follow by induction on the difference of the two sets. There the axiom says: if S + a and
    S + b are independent and S + a + b is not, then each c that can be added to S + b can be added
    to S + a. As a and b may be swapped, the two sets take the same further elements.
    """
    rank = max(map(int.bit_count, addable))
    for S, elements in addable.items():
        if S.bit_count() + 2 > rank:  # no set S + b + c is independent
            continue
        one_larger = [S | (1 << x) for x in members(elements)]
        for A, B in combinations(one_larger, 2):
            if A | B not in addable and addable[A] != addable[B]:
                return False
    return True


def are_bases(sets: Collection[int]) -> bool:
    """Tell whether these sets are the bases of a matroid: they have one size, and their subsets are a matroid."""
    sizes = {B.bit_count() for B in sets}
    return len(sizes) == 1 and is_matroid(addable_elements(down_closure(sets)))


def with_a_later_element(sets: list[int], n: int) -> Iterator[int]:
    """Return an iterator over the sets S + x, for each of these sets S and each x after its elements.

    A nonempty set arises in just one way, namely from itself without its largest element.
    """
    return (S | (1 << x) for S in sets for x in range(S.bit_length(), n))


def are_small_circuits(sets: Collection[int], n: int, largest: int) -> bool:
    """Tell whether these are shown to be all circuits with at most `largest` elements of a matroid.

    The sets of at most that size that hold none of them have to be a matroid, whose circuits they
    are. The answer is also "no" if there are too many sets to test.

    That matroid has no larger independent sets. The sets are grown size by size, and a listed set
    that holds a smaller one is never met, so that the answer is "no".
    """
    listed = set(sets)
    circuits: set[int] = set()
    independent = {0}
    newest = [0]  # the independent sets of the largest size so far
    for _ in range(largest):
        one_larger = with_a_later_element(newest, n)
        newest = []
        for S in one_larger:
            if not all(S ^ (1 << x) in independent for x in members(S)):
                continue  # it holds a smaller circuit
            if S in listed:
                circuits.add(S)
            else:
                independent.add(S)
                newest.append(S)
            if len(independent) + len(circuits) > MAX_LISTED_SETS:
                return False
    return circuits == listed and is_matroid(addable_elements(independent))
