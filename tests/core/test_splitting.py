"""The searches that split two or three classes anew, each by itself, against brute force."""

from itertools import product
from random import Random

import pytest

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.engine.state import SearchState
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.model.objective import Objective
from sage_matcolor.core.optimization.first import SimpleBound
from sage_matcolor.core.optimization.splitting import SplitPairs, SplitTriples
from sage_matcolor.core.oracles.partition import Partition

N, COLORS = 7, 4


def drawn(random):
    """A partition matroid and a conflict; perhaps lists, sizes, a given color, or values by color."""
    order, (x, y) = random.sample(range(N), N), random.sample(range(N), 2)
    rows = [[random.randint(-9, 40) for _ in range(N)] for _ in range(random.choice([1, COLORS]))]
    instance = Instance(
        N,
        [Partition([order[:3], order[3:]], [1, 2])],
        [[y] * (z == x) + [x] * (z == y) for z in range(N)],
        objective=Objective(rows, COLORS, True),
    )
    listed = {"lists": [random.sample(range(COLORS), 3) for _ in range(N)], "palette": COLORS}
    sized = {**listed, "sizes": [1, 2, 2, 2]}
    return instance._replace(**random.choice([{}, listed, sized, {"fixed": {order[0]: 0}}]))


def colorings(instance):
    (matroid,), sizes = instance.matroids, instance.sizes
    constraints = list(zip(matroid.parts, matroid.capacities, strict=True))
    for colors in product(*instance.allowed(range(COLORS)) or [range(COLORS)] * N):
        if (
            all(colors[x] != colors[y] for x, Y in enumerate(instance.neighbors) for y in Y)
            and all(
                [colors[x] for x in X].count(c) <= d for X, d in constraints for c in range(COLORS)
            )
            and (sizes is None or list(map(colors.count, range(COLORS))) == sizes)
        ):
            yield colors


def heaviest(objective, colors):
    return max(sum(objective.row(c)[x] for x in range(N) if colors[x] == c) for c in range(COLORS))


@pytest.mark.parametrize("stage", [SplitPairs, SplitTriples])
def test_it_offers_only_colorings_and_mostly_gets_from_the_worst_to_the_best(stage):
    reached = []
    for seed in range(30):
        instance = drawn(Random(seed))
        value = {C: heaviest(instance.objective, C) for C in colorings(instance)}
        if full := [C for C in value if len(set(C)) == COLORS]:
            state = SearchState(instance, Options(None, "auto", None, seed), Monitor())
            SimpleBound(state).apply()
            state.offer(max(full, key=value.get), "the worst")
            stage(state).run(20_000)
            assert value[tuple(state.best)] == state.value
            reached.append(state.value == min(value.values()))
    assert len(reached) > 20 and sum(reached) > 0.5 * len(reached), reached
