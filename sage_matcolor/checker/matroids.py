"""Whether a family of sets belongs to a matroid, in a time that is linear in its independent sets."""

from collections.abc import Collection
from itertools import combinations

from .basics import MOST_SETS, down_closure, members


def addable_elements(independent: Collection[int]) -> dict[int, int]:
    """Return for each independent set the set of the elements that can be added to it."""
    addable = dict.fromkeys(independent, 0)
    for S in independent:
        for x in members(S):
            addable[S ^ 1 << x] |= 1 << x
    return addable


def is_matroid(addable: dict[int, int]) -> bool:
    """Tell whether a family that is closed under subsets is a matroid, from its `addable_elements`.

    It is enough to test the augmentation axiom on the sets S + a and S + b + c. There it says: if
    S + a and S + b are independent and S + a + b is not, then they take the same further elements.
    """
    rank = max(map(int.bit_count, addable))
    for S, elements in addable.items():
        if S.bit_count() + 2 <= rank:
            grown = [S | 1 << x for x in members(elements)]
            for A, B in combinations(grown, 2):
                if A | B not in addable and addable[A] != addable[B]:
                    return False
    return True


def are_bases(sets: Collection[int]) -> bool:
    """Tell whether these sets are the bases of a matroid."""
    sizes = {B.bit_count() for B in sets}
    return len(sizes) == 1 and is_matroid(addable_elements(down_closure(sets)))


def are_small_circuits(sets: Collection[int], n: int, largest: int) -> bool:
    """Tell whether these are shown to be all circuits with at most `largest` elements of a matroid.

    The sets of at most that size that hold none of them have to be a matroid, whose circuits they
    are. The answer is also "no" if there are too many sets to test.
    """
    listed, circuits = set(sets), set[int]()
    independent, level = {0}, [0]
    for _ in range(largest):
        larger = (S | 1 << x for S in level for x in range(S.bit_length(), n))
        level = []
        for S in larger:
            if not all(S ^ 1 << x in independent for x in members(S)):
                continue
            if S in listed:
                circuits.add(S)
            else:
                independent.add(S)
                level.append(S)
            if len(independent) + len(circuits) > MOST_SETS:
                return False
    return circuits == listed and is_matroid(addable_elements(independent))
