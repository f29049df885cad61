"""The searches that split two or three classes anew, each by itself, against brute force."""

from functools import cache
from random import Random

import pytest

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.engine.state import SearchState
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.model.objective import Objective
from sage_matcolor.core.optimization.first import SimpleBound
from sage_matcolor.core.optimization.splitting import SplitByLists, SplitPairs
from sage_matcolor.core.oracles.partition import Partition

N, COLORS = 7, 4


def drawn(random):
    """Return a partition matroid and a conflict, perhaps with lists, sizes or a given color."""
    order = random.sample(range(N), N)
    x, y = random.sample(range(N), 2)
    neighbors = [[] for _ in range(N)]
    neighbors[x].append(y)
    neighbors[y].append(x)
    rows = [[random.randint(-9, 40) for _ in range(N)] for _ in range(random.choice([1, COLORS]))]
    matroid = Partition([order[:3], order[3:]], [1, 2])
    instance = Instance(N, [matroid], neighbors, objective=Objective(rows, COLORS, True))
    listed = {"lists": [random.sample(range(COLORS), 3) for _ in range(N)], "palette": COLORS}
    sized = {**listed, "sizes": [1, 2, 2, 2]}
    return instance._replace(**random.choice([{}, listed, sized, {"fixed": {order[0]: 0}}]))


def colorings(instance):
    """Return all colorings, by giving one element after the other each color that it can take."""
    (matroid,) = instance.matroids
    part_of = matroid.part_of

    def can_take(x, c, start):
        members = [y for y in range(x) if start[y] == c]
        in_its_part = sum(part_of[y] == part_of[x] for y in members)
        has_neighbor = any(y in members for y in instance.neighbors[x])
        return in_its_part < matroid.capacities[part_of[x]] and not has_neighbor

    found = [()]
    for x, allowed in enumerate(instance.allowed(range(COLORS)) or [range(COLORS)] * N):
        found = [(*start, c) for start in found for c in allowed if can_take(x, c, start)]
    if instance.sizes is None:
        return found
    return [colors for colors in found if list(map(colors.count, range(COLORS))) == instance.sizes]


@cache
def instance_and_values(seed):
    """Return a random instance, and the largest load of each of its colorings."""
    instance = drawn(Random(seed))
    rows = [instance.objective.row(c) for c in range(COLORS)]
    value = {}
    for colors in colorings(instance):
        loads = [0] * COLORS
        for x, c in enumerate(colors):
            loads[c] += rows[c][x]
        value[colors] = max(loads)
    return instance, value


@pytest.mark.parametrize("stage", [SplitByLists, SplitPairs])
def test_it_offers_only_colorings_and_mostly_gets_from_the_worst_to_the_best(stage):
    reached = []
    for seed in range(30):
        instance, value = instance_and_values(seed)
        with_all_colors = [colors for colors in value if len(set(colors)) == COLORS]
        if not with_all_colors:
            continue
        state = SearchState(instance, Options(None, "auto", None, seed), Monitor())
        SimpleBound(state).apply()
        state.offer(max(with_all_colors, key=value.get), "the worst")
        stage(state).run(10_000)
        assert value[tuple(state.best)] == state.value
        reached.append(state.value == min(value.values()))
    assert len(reached) > 20
    assert sum(reached) > 0.5 * len(reached)
