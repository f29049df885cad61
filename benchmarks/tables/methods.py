"""Instances for the stages that no other table needs. Each shows what one method is there for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product
from random import Random
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, arrange, color, examples, pack

from ..case import Call, Case, is_decided, optimum_by, refutation_by
from ..instances import arrangements, designs, lists
from ..instances.shuffling import as_conflicts, binary_matroid, cycle_matroid, random_numbering
from ..measure import Row, once, summary

SEEDS = 3


def _pairs(n: int) -> Any:
    """Return a partition matroid that hardly constrains, but makes the instance an intersection."""
    return CapacitatedPartitionMatroid([[x, x + 1] for x in range(0, n, 2)])


def _equal_classes(seed: int) -> Call:
    return optimum_by(color, examples.banded_trees(12, seed=seed), sizes="equal")


def _equal_classes_of_edges(seed: int) -> Call:
    return optimum_by(color, conflicts=as_conflicts(designs.complete_edges(9, seed)), sizes="equal")


def _transversals_by_sizes(seed: int) -> Call:
    return partial(color, designs.cyclic_square(13, seed), sizes=[13] * 13, progress=False)


def _forests_too_large(seed: int) -> Call:
    """Ask for two forests of 30 edges in K₁₂ with a path of 30 edges, where two hold at most 52."""
    path = [(v, v + 1) for v in range(11, 41)]
    graph = cycle_matroid(random_numbering([*combinations(range(12), 2), *path], Random(seed)))
    return refutation_by(color, graph, _pairs(96), sizes=[30, 30, 9, 9, 9, 9])


def _hidden_dense_flat(seed: int) -> Call:
    """Ask to color 450 binary vectors of rank 40, of which 150 lie in a random flat of rank 10."""
    random = Random(seed)
    flat = [0]
    for _ in range(10):
        generator = random.getrandbits(40)
        flat += [vector ^ generator for vector in flat]
    vectors = random.sample(flat[1:], 150) + [random.getrandbits(40) for _ in range(300)]
    random.shuffle(vectors)
    return optimum_by(color, binary_matroid(vectors, range(450)), _pairs(450))


def _permutation_graph(seed: int) -> Call:
    """Ask to color the inversions of a random permutation, with one color fewer than a clique needs."""
    image = Random(seed).sample(range(300), 300)
    inversions = [(i, j) for i, j in combinations(range(300), 2) if image[i] > image[j]]
    longest_fall_to = [1] * 300
    for i, j in inversions:
        longest_fall_to[j] = max(longest_fall_to[j], longest_fall_to[i] + 1)
    return refutation_by(color, conflicts=inversions, max_colors=max(longest_fall_to) - 1)


def _sets(given: Any, **options: Any) -> Call:
    return partial(pack, given, **options, progress=False)


def _partial_transversals(seed: int) -> Call:
    return _sets(designs.cyclic_square(12, seed), count=12, size=11)


def _most_transversals(n: int, seed: int) -> Call:
    return optimum_by(pack, designs.random_square(n, seed))


def _bases_to_spare(seed: int) -> Call:
    return _sets(examples.random_rota_trees(30, seed=seed), count=25)


def _one_tree_of_three(vertices: int, seed: int) -> Call:
    return _sets(examples.planted_spanning_trees(vertices, matroids=3, seed=seed), count=1)


def _rainbow_arborescence(n: int, seed: int) -> Call:
    return _sets(lists.rainbow_arborescence(n, seed).matroids, count=1)


def _most_trees_of_three(vertices: int, seed: int) -> Call:
    given = examples.planted_spanning_trees(vertices, 2, matroids=3, seed=seed)
    other = examples.planted_spanning_trees(vertices, 2, seed=seed + 100)[0]
    return optimum_by(pack, [*given[:2], other])


def _no_arrangement(shape: arrangements.Shape) -> Call:
    return refutation_by(arrange, shape.matroid, cells=shape.cells, lines=shape.lines)


def _line_too_long(seed: int) -> Call:
    shape = arrangements.kahn(12, seed)
    shape.lines.append([*shape.lines[0], (1, 0)])
    return _no_arrangement(shape)


def _too_few_candidates(seed: int) -> Call:
    """Ask for Kahn's square, where the 12 cells of the diagonal share 11 candidates."""
    shape = arrangements.kahn(12, seed)
    shared = sorted(shape.cells[0, 0])[:11]
    shape.cells.update({(i, i): shared for i in range(12)})
    return _no_arrangement(shape)


def _row_in_a_flat(seed: int) -> Call:
    """Ask for Kahn's square, where 11 cells of a row have their candidates in a flat of rank 10."""
    random = Random(seed)
    cells = {
        cell: range(12 * k, 12 * k + 12) for k, cell in enumerate(product(range(12), repeat=2))
    }
    vectors = [random.randrange(1, 2**10 if x < 11 * 12 else 2**12) for x in range(12**3)]
    rows = arrangements.lines_along(cells, arrangements.ROWS)
    columns = arrangements.lines_along(cells, arrangements.COLUMNS)
    matroid = binary_matroid(vectors, range(12**3))
    return _no_arrangement(arrangements.Shape(matroid, cells, rows + columns))


def _odd_ring(seed: int) -> Call:
    """Ask for a ring of 9 cells in which neighbors take from different ones of two parallel classes."""
    elements = Random(seed).sample(range(18), 18)
    matroid = CapacitatedPartitionMatroid([elements[:9], elements[9:]])
    neighbors = [[i, (i + 1) % 9] for i in range(9)]
    return refutation_by(arrange, matroid, cells=range(9), lines=neighbors)


CASES = [
    Case("banded trees, rank 12, equal classes", _equal_classes),
    Case("edges of K₉, equal classes", _equal_classes_of_edges),
    Case("cyclic square, order 13, by `sizes`", _transversals_by_sizes),
    Case("two forests that are too large", _forests_too_large),
    Case("a hidden dense flat", _hidden_dense_flat),
    Case("too few colors for a permutation graph, 300 vertices", _permutation_graph),
    Case("12 partial transversals, order 12", _partial_transversals),
    Case("most transversals of a random square, order 7", partial(_most_transversals, 7)),
    Case("25 of 30 rainbow trees", _bases_to_spare),
    Case("a tree of three graphs, 40 vertices", partial(_one_tree_of_three, 40)),
    Case("a rainbow arborescence, n = 30", partial(_rainbow_arborescence, 30)),
    Case("most trees of three graphs, 14 vertices", partial(_most_trees_of_three, 14)),
    Case("Kahn, rank 12, with a line too long", _line_too_long),
    Case("Kahn, rank 12, with too few candidates", _too_few_candidates),
    Case("Kahn, rank 12, with a row in a flat", _row_in_a_flat),
    Case("a ring of 9 cells in two parallel classes", _odd_ring),
]


def rows() -> Iterator[Row]:
    yield ["instance", "decided", "median", "worst"]
    for case in CASES:
        runs = [once(is_decided, case.prepare(seed)) for seed in range(SEEDS)]
        yield [case.name, *summary(runs)]


def cases() -> list[Case]:
    return CASES
