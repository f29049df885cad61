"""The checker's search for disjoint listed sets with some excess, against brute force."""

from itertools import product
from random import Random

import pytest

from sage_matcolor.checker.one_instance.choice import Kind, _Choice


def most_excess(kinds, base, classes):
    """Try each set of its kind, or none, for each class."""
    best = 0
    for choice in product(*([None, *kind.sets] for kind in kinds for _ in range(kind.classes))):
        chosen = [S for S in choice if S is not None]
        sizes = [S.bit_count() for S in chosen]
        if len(chosen) <= classes and sum(chosen).bit_count() == sum(sizes):  # a carry loses a bit
            best = max(best, sum(sizes) - base * len(chosen))
    return best


@pytest.mark.parametrize("base", [-1, 0, 1, 2])
def test_the_largest_excess_is_reached_and_no_more(base):
    for seed in range(150):
        random = Random(seed)
        size = random.randint(4, 10)
        kinds = []
        for count in random.choice([[3], [4], [1, 2], [1, 1, 2]]):
            sizes = [random.randint(base + 1, 4) for _ in range(random.randint(0, 6))]
            sets = {sum(1 << x for x in random.sample(range(size), k)) for k in sizes}
            kinds.append(Kind(count, sorted(sets)))
        classes = random.randint(0, 4)
        best = most_excess(kinds, base, classes)
        choice = _Choice(size, base, kinds)
        assert choice.can_reach(best, classes) and not choice.can_reach(best + 1, classes), seed
