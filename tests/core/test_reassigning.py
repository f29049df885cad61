"""The search that assigns parts anew, by itself, against brute force."""

from itertools import permutations, product
from random import Random

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.engine.state import SearchState
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.model.objective import Objective
from sage_matcolor.core.optimization.reassigning import ReassignParts
from sage_matcolor.core.oracles.partition import Partition


def drawn(random):
    """Return three rainbow triples and another matroid, perhaps with a conflict, lists or a given color."""
    order = random.sample(range(9), 9)
    x, y = random.sample(range(9), 2)
    parts = [order[:3], order[3:5], order[5:]]
    matroids = [Partition([range(3), range(3, 6), range(6, 9)]), Partition(parts, [1, 1, 2])]
    scale = random.choice([1, -1, 10**100])
    costs = [[scale * random.randrange(50) for _ in range(9)] for _ in range(3)]
    neighbors = None
    if random.random() < 0.5:
        neighbors = [[] for _ in range(9)]
        neighbors[x].append(y)
        neighbors[y].append(x)
    instance = Instance(9, matroids, neighbors, objective=Objective(costs, 3, False))
    lists = [random.sample(range(3), random.choice([2, 3, 3])) for _ in range(9)]
    names = random.choice([{}, {"lists": lists, "palette": 3}, {"fixed": {order[0]: 0}}])
    return instance._replace(**names)


def colorings(instance):
    """Yield all colorings. In each, the colors of each triple are a permutation."""
    other = instance.matroids[1]
    parts = list(zip(other.parts, other.capacities, strict=True))
    allowed = instance.allowed(range(3)) or [range(3)] * 9
    conflicts = [(x, y) for x, around in enumerate(instance.neighbors or ()) for y in around]
    for rows in product(permutations(range(3)), repeat=3):
        colors = sum(rows, ())
        if any(c not in allowed[x] for x, c in enumerate(colors)):
            continue
        if any(colors[x] == colors[y] for x, y in conflicts):
            continue
        if all([colors[x] for x in X].count(c) <= most for X, most in parts for c in range(3)):
            yield colors


def test_it_offers_only_colorings_and_mostly_gets_from_the_dearest_to_the_cheapest():
    reached = []
    for seed in range(40):
        instance = drawn(Random(seed))
        costs = instance.objective.values
        value = {C: sum(costs[c][x] for x, c in enumerate(C)) for C in colorings(instance)}
        if len(set(value.values())) > 1:
            state = SearchState(instance, Options(None, "auto", None, seed), Monitor())
            state.offer(max(value, key=value.get), "the dearest")
            assert ReassignParts.suits(instance)
            ReassignParts(state).run(50_000)
            assert value[tuple(state.best)] == state.value
            reached.append(state.value == min(value.values()))
    assert len(reached) > 30 and sum(reached) > 0.7 * len(reached)
