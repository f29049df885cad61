"""Small instances, each of which shows what one stage is there for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product
from random import Random
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, arrange, color, examples, pack

from ..case import Call, Case, is_decided, optimum_by, refutation_by
from ..instances import arrangements, designs, lists
from ..instances.shuffling import (
    as_conflicts,
    binary_matroid,
    cycle_matroid,
    random_numbering,
)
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


def _one_tree_of_three(vertices: int, seed: int) -> Call:
    return _sets(examples.planted_spanning_trees(vertices, matroids=3, seed=seed), count=1)


def _rainbow_arborescence(n: int, seed: int) -> Call:
    return _sets(lists.rainbow_arborescence(n, seed).matroids, count=1)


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


def _clique_in_large_graph(seed: int) -> Call:
    """Ask to color a cycle of 25,000 vertices, 20 of which are joined to a clique."""
    n = 25_000
    clique = Random(seed).sample(range(n), 20)
    cycle = [(v, (v + 1) % n) for v in range(n)]
    return optimum_by(color, conflicts=[*cycle, *combinations(clique, 2)])


def _no_transversal(seed: int) -> Call:
    """Ask for a transversal of the cyclic square of order 14 without one cell."""
    square = [P.delete([0]) for P in designs.cyclic_square(14, seed)]
    return refutation_by(pack, square, count=1, size=14)


def _six_partial_classes(seed: int) -> Call:
    """Ask for six disjoint sets of six disjoint triples on 19 points. There are at most five."""
    conflicts = as_conflicts(designs.system_on_19(seed))
    return refutation_by(pack, conflicts=conflicts, count=6, size=6)


def _equal_classes_of_a_star(seed: int) -> Call:
    """Ask for the fewest equal classes of a star. That of its center has one element."""
    center, *leaves = Random(seed).sample(range(41), 41)
    return optimum_by(color, conflicts=[(center, leaf) for leaf in leaves], sizes="equal")


def _short_transversals(seed: int) -> Call:
    return _sets(designs.cyclic_square(30, seed), count=30, size=24)


#: Each comment names the stages that the cases below it are there for.
CASES = [
    # EqualByPadding and SizesAsEqual
    Case("banded trees, rank 12, equal classes", _equal_classes),
    Case("edges of K₉, equal classes", _equal_classes_of_edges),
    Case("cyclic square, order 13, by `sizes`", _transversals_by_sizes),
    # Companions
    Case("a star of 40 leaves, equal classes", _equal_classes_of_a_star),
    # EachLayer, GreedyClique and MaxClique
    Case("two forests that are too large", _forests_too_large),
    Case("a clique in a graph of 25,000 vertices", _clique_in_large_graph),
    Case("too few colors for a permutation graph, 300 vertices", _permutation_graph),
    # DisplacingForSets, SymmetricSets, DisplacingForOneSet and FillingSearch
    Case("30 short transversals, order 30", _short_transversals),
    Case("12 partial transversals, order 12", _partial_transversals),
    Case("a tree of three graphs, 40 vertices", partial(_one_tree_of_three, 40)),
    Case("a rainbow arborescence, n = 30", partial(_rainbow_arborescence, 30)),
    # LevelSearch, where there are too many elements for FillingSearch
    Case("a rainbow arborescence, n = 150", partial(_rainbow_arborescence, 150), is_long=True),
    # SetSize and AllSets
    Case("no transversal of order 14, without one cell", _no_transversal),
    Case("no six partial classes on 19 points", _six_partial_classes),
    # ShortLines, Assignment, EachLine and SatForCells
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
