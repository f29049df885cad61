"""Small instances from the literature.

``CycleMatroid`` is the graphic matroid of some triples (u, v, element), or of a graph whose edge
labels are the elements. ``CapacitatedPartitionMatroid(parts)`` allows one element of each part.
``binary_matroid(columns, labels)`` takes each column as an integer, whose highest bit is in the top
row. The data are those of the sources, and the examples compute the properties that are claimed.
"""

from __future__ import annotations

from itertools import combinations
from typing import Any

from ..matroids.graphs import CycleMatroid
from ..matroids.internal import binary_matroid
from ..matroids.laminar import LaminarMatroid
from ..matroids.partition import CapacitatedPartitionMatroid
from .trees import rainbow_spanning_trees


def k4_obstruction() -> tuple[Any, Any]:
    """
    Return the graphic matroid of the complete graph on 4 vertices, and its 3 perfect matchings.

    Each needs 2 colors, and their intersection 3.

    EXAMPLES::

        sage: M, P = examples.k4_obstruction()
        sage: chromatic_number(M), chromatic_number(P), chromatic_number(M, P)
        (2, 2, 3)
    """
    return rainbow_spanning_trees(2)


def paper_example_1() -> tuple[Any]:
    """
    Return the laminar matroid on ``'x1'``, ..., ``'x6'`` of the paper's first example.

    EXAMPLES:

    The paper starts from this partial coloring, with its colors 1 and 2 for our 0 and 1::

        sage: start = {'x3': 0, 'x5': 0, 'x1': 1, 'x2': 1, 'x4': 1}
        sage: [step.element() for step in coloring_steps(*examples.paper_example_1(), start=start)]
        ['x6']
    """
    elements = ["x1", "x2", "x3", "x4", "x5", "x6"]
    sets_with_capacities = [(["x5", "x6"], 1), (["x3", "x4", "x5", "x6"], 2), (elements, 3)]
    return (LaminarMatroid(elements, sets_with_capacities),)


def paper_example_2() -> tuple[Any, Any]:
    """
    Return the laminar matroid of :func:`paper_example_1`, and the parts of the paper's second example.

    The paper gives the parts only in a figure; its text is consistent with those here.

    EXAMPLES::

        sage: start = {'x5': 0, 'x3': 1, 'x4': 1, 'x1': 2, 'x2': 2}
        sage: next(coloring_steps(*examples.paper_example_2(), start=start)).path()
        [color 0, 'x3', 'x6']
    """
    parts = [["x1", "x6"], ["x2", "x3"], ["x4", "x5"]]
    (laminar,) = paper_example_1()
    return laminar, CapacitatedPartitionMatroid(parts)


def oxley_j() -> tuple[Any, Any]:
    """
    Return Oxley's matroid J, and four pairs of its elements, which are vectors over the rationals.

    The pairs are returned as a partition matroid. J is two disjoint bases, and no two such bases
    split every pair. So Chow's conjecture (see ``conjectures.chow``) fails for two bases.

    EXAMPLES::

        sage: J, pairs = examples.oxley_j()
        sage: chromatic_number(J), chromatic_number(J, pairs)
        (2, 3)
    """
    from sage.matrix.constructor import matrix
    from sage.matroids.constructor import Matroid
    from sage.rings.rational_field import QQ

    pairs = [
        [(-2, 3, 0, 1), (0, 0, 1, 1)],
        [(0, 2, 0, 1), (1, 0, 3, 1)],
        [(1, 0, 0, 1), (0, 1, 2, 1)],
        [(0, 1, 0, 1), (4, 0, 0, 1)],
    ]
    vectors = [vector for pair in pairs for vector in pair]
    J = Matroid(groundset=vectors, matrix=matrix(QQ, vectors).transpose())
    return J, CapacitatedPartitionMatroid(pairs)


def allikvere() -> tuple[Any, Any]:
    """
    Return Allikvere's counterexample (2026) to Chow's conjecture for three bases.

    The graph is complete on 0..4, with the edge 34 tripled. Two sets of three edges must be
    split among the trees, and each other edge is a part by itself.

    EXAMPLES::

        sage: M, P = examples.allikvere()
        sage: chromatic_number(M), number_of_colorings(M), chromatic_number(M, P)
        (3, 384, 4)
    """
    # The name of an edge begins with its two ends.
    names = [f"{u}{v}" for u, v in combinations(range(5), 2)] + ["34'", "34''"]
    graphic = CycleMatroid([(int(name[0]), int(name[1]), name) for name in names])
    first = ["01", "23", "24"]
    second = ["02", "13", "14"]
    singletons = [[name] for name in names if name not in first + second]
    return graphic, CapacitatedPartitionMatroid([first, second, *singletons])


def larson() -> tuple[Any]:
    """
    Return Larson's binary matroid of rank 9 on the elements 1, ..., 18 (arXiv:2607.02208).

    It refutes White's conjecture for two bases: no exchanges lead from one of these splits into
    two bases to the other.

    EXAMPLES::

        sage: (M,) = examples.larson()
        sage: E = M.groundset()
        sage: X, Y = frozenset([1, 2, 3, 7, 8, 9, 13, 14, 15]), frozenset([1, 2, 3, 5, 7, 9, 11, 13, 15])
        sage: is_split = lambda S: M.is_basis(S) and M.is_basis(E - S)
        sage: exchanges = lambda S: [S - {a} | {b} for a in S for b in E - S]
        sage: is_split(X), is_split(Y), has_path(X, Y, exchanges, is_split)
        (True, True, False)
    """
    rows = [
        "001100010101000000",
        "010101000000110000",
        "000000110000010101",
        "111100000000000000",
        "001111000000000000",
        "000000111100000000",
        "000000110011000000",
        "000000000000111100",
        "000000000000110011",
    ]
    # Each column is read downwards as a binary number, which is how a vector over GF(2) is passed.
    columns = [int("".join(column), 2) for column in zip(*rows, strict=True)]
    return (binary_matroid(columns, list(range(1, 19))),)
