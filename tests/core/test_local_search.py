"""What the local searches share: the loop, Metropolis' rule, the tabu list and the tallies."""

from itertools import combinations
from math import exp
from random import Random

import pytest

from sage_matcolor.core.engine.stage import Signal
from sage_matcolor.core.oracles.partition import Partition
from sage_matcolor.core.search.local_search import Bag, LocalSearch, TabuList, tolerated_loss
from sage_matcolor.core.search.tallies import ConflictTally, PartTally, RankTally

N, COLORS = 12, 3


class Scripted(LocalSearch):
    """A search whose measures are given. Each move takes 7 steps."""

    def __init__(self, measures):
        self.measures = list(measures)

    def measure(self):
        return self.measures[0]

    def move(self):
        del self.measures[0]
        return 7


def test_only_a_record_is_progress_and_the_goal_ends_the_search():
    search = Scripted([5, 6, 5, 4, 6, 4, 2, 1, 0])
    assert list(search.run(goal=2)) == [7, 7, Signal.PROGRESS, 7, 7, Signal.PROGRESS]
    assert list(Scripted([0]).run()) == []


def test_a_search_that_is_not_promising_pays_for_its_records():
    search = Scripted([2, 1, 0])
    search.is_promising = lambda: False
    assert list(search.run()) == [7, 7]


@pytest.mark.parametrize("loss", [0, 0.5, 1, 3])
def test_metropolis_rule_accepts_a_loss_with_its_probability(loss):
    accepted = sum(loss <= tolerated_loss(2, k / 1000) for k in range(1000))
    assert accepted / 1000 == pytest.approx(exp(-loss / 2), abs=0.002)


def test_a_bar_lasts_for_its_tenure():
    tabu = TabuList(3)
    assert tabu.not_barred(range(3)) == [0, 1, 2]
    tabu.bar(1, tenure=2)
    seen = []
    for _ in range(3):
        tabu.next_move()
        seen.append((tabu.is_barred(1), tabu.not_barred(range(3))))
    assert seen == [(True, [0, 2]), (True, [0, 2]), (False, [0, 1, 2])]


def test_a_bag_has_the_members_of_a_set():
    random = Random(0)
    bag = Bag()
    expected = set()
    for _ in range(300):
        x = random.randrange(8)
        change = random.choice(["add", "discard"])
        getattr(bag, change)(x)
        getattr(expected, change)(x)
        assert sorted(bag.items) == sorted(expected)
        assert (x in bag) == (x in expected)


def tally_and_count(kind, color, random):
    """Return an empty tally, and a function that counts from scratch what a coloring breaks."""
    if kind is ConflictTally:
        edges = random.sample(list(combinations(range(N), 2)), 14)
        neighbors = [[u + v - x for u, v in edges if x in (u, v)] for x in range(N)]
        tally = ConflictTally(neighbors, color, COLORS)
        return tally, lambda color: sum(color[u] == color[v] for u, v in edges)

    parts = [range(3), range(3, 6), range(6, 12)]
    capacities = [1, 1, 2]

    def nullities(color):
        return sum(
            max(0, [color[x] for x in part].count(c) - capacity)
            for part, capacity in zip(parts, capacities, strict=True)
            for c in range(COLORS)
        )

    matroid = Partition(parts, capacities)
    if kind is PartTally:
        return PartTally(matroid, color, COLORS), nullities
    return RankTally([matroid] * COLORS, color), nullities


@pytest.mark.parametrize("kind", [PartTally, RankTally, ConflictTally])
def test_a_tally_foretells_the_loss_of_each_swap(kind):
    random = Random(1)
    color = [x % COLORS for x in range(N)]
    tally, broken = tally_and_count(kind, color, random)
    for x, c in enumerate(color):
        tally.put(x, c)
    for _ in range(400):
        before = broken(color)
        assert bool(tally.faults.items) == (before > 0)
        if kind is not ConflictTally:
            assert len(tally.faults.items) == before
        x = random.randrange(N)
        y = random.choice([y for y in range(N) if color[y] != color[x]])
        a, b = color[x], color[y]
        (loss,) = tally.losses_of_swaps(x, b, [y])
        tally.take(y, b)
        tally.exchange(x, y, a)
        tally.put(x, b)
        color[x], color[y] = b, a
        assert broken(color) - before == loss
