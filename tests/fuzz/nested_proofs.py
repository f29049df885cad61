"""Structured instances whose proofs are counts, or lie within other proofs. The checker has to accept each.

Random instances hardly ever need stand-ins, companions, tight sets, or lines as classes.
``python -m fuzz.nested_proofs MINUTES FIRST_SEED`` goes on with new seeds, and prints those that fail.
"""

import sys
from itertools import combinations
from random import Random

from helpers.session import sage

import sage_matcolor as sm
from fuzz.options import go_on

NO = sm.NotColorableError, sm.NotPackableError, sm.NotArrangeableError


def composition(n, parts, random):
    cuts = sorted(random.sample(range(1, n), parts - 1))
    return [b - a for a, b in zip([0, *cuts], [*cuts, n], strict=True)]


def multipartite(random):
    """Sizes for a complete multipartite graph, which may lack a few edges and have isolated vertices."""
    parts = [random.choice([1, 1, 2, 3, 5, 8]) for _ in range(random.randint(2, 3))]
    side = [k for k, size in enumerate(parts) for _ in range(size)]
    edges = [(x, y) for x, y in combinations(range(len(side)), 2) if side[x] != side[y]]
    for _ in range(min(len(edges) - 1, random.choice([0, 0, 1, 3]))):
        edges.remove(random.choice(edges))
    n = len(side) + random.choice([0, 0, 0, 2])
    options = {"sizes": "equal"}
    if random.random() < 0.4:
        options = {"sizes": composition(n, random.randint(2, min(n, 7)), random)}
    elif random.random() < 0.3:
        options["precoloring"] = {0: 4, n - 1: 1}
    elif random.random() < 0.3:
        options["lists"] = {x: random.sample(range(n), n - 1) for x in range(n)}
    return sm.color(conflicts=sage.Graph([range(n), edges], format="vertices_and_edges"), **options)


def contracted(random):
    """An obstruction behind a contraction, as a coloring, a packing, or lines."""
    matroids = sm.examples.contracted_obstruction(
        random.randint(25, 40), seed=random.randrange(100)
    )
    elements = list(matroids[0].groundset())
    half = len(elements) // 2
    kind = random.randrange(5)
    if kind == 0:
        return sm.pack(*matroids, count=2)
    if kind == 1:
        return sm.arrange(
            matroids, cells=range(2 * half), lines=[range(half), range(half, 2 * half)]
        )
    if kind == 2:
        return sm.color(*matroids, lists=lambda e: ["a", "b"])
    if kind == 3:
        return sm.color(*matroids, sizes=[half, half])
    return sm.color(*matroids, max_colors=2, precoloring={elements[0]: 3})


def lines_as_classes(random):
    """Disjoint lines in a Latin square, perhaps of different lengths and with a pool for each row."""
    n = random.choice([2, 4, 4, 6])
    matroids = sm.examples.cyclic_latin_square(n)
    lengths = [n] * n
    if random.random() < 0.4:
        lengths = lengths[: random.randint(1, n)]
    elif random.random() < 0.4:
        lengths = [*lengths[1:], *composition(n, 2, random)]
    lines = [[(k, i) for i in range(length)] for k, length in enumerate(lengths)]
    cells = [cell for line in lines for cell in line]
    if random.random() < 0.5:
        cells = {(k, i): [(i, j) for j in range(n)] for k, i in cells}
    return sm.arrange(matroids, cells=cells, lines=lines)


def certificate_of(seed):
    random = Random(seed)
    ask = random.choice([multipartite] * 6 + [contracted, lines_as_classes, lines_as_classes])
    try:
        result = ask(random)
    except sm.SearchLimitError:
        return None
    except NO as no:
        return no.certificate
    return None if isinstance(result, sm.Arrangement) else result.certificate()


def check(seed):
    proof = certificate_of(seed)
    if proof is not None:
        assert proof.verify() and proof.explain().startswith(str(proof))
    return proof


if __name__ == "__main__":
    go_on(check, float(sys.argv[1]), int(sys.argv[2]))
