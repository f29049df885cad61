"""Finding a graph or a matrix for a small matroid, or finding that it has none.

The classes of matroids, their names, and the form of a *representation* are those of
``checker/all_matroids/classes.py``. The searches here are the prover's own, and the checker repeats what a proof
needs of them by other code.

A matroid is given by its number of elements n and its bases. A set is the integer that has its elements
as bits. Both searches start from one basis B. The *fundamental circuit* of an element x outside B has x,
and each b in B for which B - b + x is a basis.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from itertools import combinations, product

from ...checker.all_matroids.classes import FIELD_ORDERS
from ...checker.all_matroids.small_fields import small_field
from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import subsets_of, subsets_of_size
from ...core.exact.cnf import Clause
from ...core.exact.sat import SlicedSolver
from ...core.oracles.binary import Binary
from .variables import is_true_in, literal_for

#: For each element, the two ends of its edge or the entries of its column.
Representation = list[list[int]]
#: Over GF(3), the number 2 is -1.
_AS_SIGN = (0, 1, -1)


def representation(
    name: str, n: int, bases: Collection[int], monitor: Monitor
) -> Representation | None:
    """Return a graph or a matrix which shows that the matroid is in this class, or ``None`` if it is not.

    A matroid is regular just if it has matrices over GF(2) and GF(3) (Tutte). Both have their zeros in
    the same places, so the second is also the first if it is read with the entries 0, 1 and -1.
    """
    if name in FIELD_ORDERS:
        return matrix_over(FIELD_ORDERS[name], n, bases, monitor)
    if matrix_over(2, n, bases, monitor) is None:
        return None
    if name == "regular":
        columns = matrix_over(3, n, bases, monitor)
        if columns is None:
            return None
        return [[_AS_SIGN[entry] for entry in column] for column in columns]
    if name == "cographic":
        everything = (1 << n) - 1
        bases = [everything ^ basis for basis in bases]
    return _graph_of_binary_matroid(n, set(bases), monitor)


def _exchangeable(B: int, x: int, bases: Collection[int]) -> list[int]:
    """Return the elements of the basis B that lie in the fundamental circuit of x."""
    return [b for b in members(B) if B ^ (1 << b) ^ (1 << x) in bases]


# Matrices


def matrix_over(q: int, n: int, bases: Collection[int], monitor: Monitor) -> Representation | None:
    """Return the columns of a matrix over GF(q) that has the matroid, or ``None`` if there is none."""
    return _MatrixSearch(q, n, set(bases), monitor).columns()


class _MatrixSearch:
    """Backtracking over the columns of a matrix, in which those of B are the unit vectors.

    A set H of rank - 1 columns has a *normal*: a vector whose product with any column v is the
    determinant of H and v. So a new column x has to be orthogonal to that normal just if H + x is no
    basis. The entries of x are chosen one by one, and each normal is used at its last nonzero entry.
    """

    def __init__(self, q: int, n: int, bases: set[int], monitor: Monitor) -> None:
        self._field = small_field(q)
        self._n = n
        self._bases = bases
        self._monitor = monitor
        self._B = min(bases)
        self._rows = members(self._B)
        self._others = members(((1 << n) - 1) ^ self._B)
        self._columns = {b: [int(b == row) for row in self._rows] for b in self._rows}
        self._choices = self._choices_up_to_scaling()
        #: For each set T of placed columns, as many as the rank: the determinant of the rows B - T
        #: and the columns T - B. It is zero just if T is no basis.
        self._determinants = {self._B: 1}

    def _choices_up_to_scaling(self) -> dict[int, list[Sequence[int]]]:
        """Return for each column outside B, and each row, the entries that have to be tried.

        The nonzero entries are those of the fundamental circuits. They are the edges of a bipartite
        graph between rows and columns, and scaling makes those of a spanning forest 1.
        """
        component = {x: 1 << x for x in range(self._n)}
        choices = {}
        for x in self._others:
            of_row: dict[int, Sequence[int]] = dict.fromkeys(self._rows, (0,))
            for b in _exchangeable(self._B, x, self._bases):
                closes_cycle = component[b] == component[x]
                of_row[b] = range(1, self._field.q) if closes_cycle else (1,)
                joined = component[b] | component[x]
                component.update(dict.fromkeys(members(joined), joined))
            choices[x] = list(of_row.values())
        return choices

    def columns(self) -> Representation | None:
        """Return the column of each element, or ``None`` if no choice works."""
        if not self._rows:  # all elements are loops
            return [[] for _ in range(self._n)]
        if not self._places_columns_from(0):
            return None
        return [self._columns[x] for x in range(self._n)]

    def _places_columns_from(self, position: int) -> bool:
        """Choose the columns outside B from this position on, and return whether that is possible."""
        if position == len(self._others):
            return True
        x = self._others[position]
        placed = self._B | bitset(self._others[:position])
        normals = {H: self._normal(H) for H in subsets_of(placed, len(self._rows) - 1)}
        # For each row, the normals that end there, each with whether x has to be orthogonal to it.
        tests: list[set[tuple[tuple[int, ...], bool]]] = [set() for _ in self._rows]
        for H, normal in normals.items():
            if any(normal):  # otherwise H is dependent, and so is H + x
                last = max(i for i, entry in enumerate(normal) if entry)
                tests[last].add((normal, H | (1 << x) not in self._bases))
        for column in self._columns_that_begin([], self._choices[x], tests):
            self._columns[x] = column
            for H, normal in normals.items():
                self._determinants[H | (1 << x)] = self._product(normal, column)
            if self._places_columns_from(position + 1):
                return True
        return False

    def _normal(self, H: int) -> tuple[int, ...]:
        """Return the normal of these placed columns. Its entries are the cofactors of a last column."""
        self._monitor.tick()
        normal = [0] * len(self._rows)
        is_negated = False
        for i in reversed(range(len(self._rows))):
            with_row = H | (1 << self._rows[i])
            if with_row != H:
                cofactor = self._determinants[with_row]
                normal[i] = self._field.negative[cofactor] if is_negated else cofactor
                is_negated = not is_negated
        return tuple(normal)

    def _product(self, normal: Sequence[int], column: Sequence[int]) -> int:
        """Return the scalar product, as far as the column has entries."""
        plus, times = self._field.plus, self._field.times
        total = 0
        for a, b in zip(normal, column, strict=False):
            total = plus[total][times[a][b]]
        return total

    def _columns_that_begin(
        self,
        beginning: list[int],
        choices: list[Sequence[int]],
        tests: list[set[tuple[tuple[int, ...], bool]]],
    ) -> Iterator[list[int]]:
        """Yield each column with this beginning that has its entries from the choices, and passes the tests.

        ``choices[i]`` has the entries that row i may get. ``tests[i]`` has the normal vectors whose last
        nonzero entry is in row i, each with whether the column has to be orthogonal to it. So the entries
        up to that row decide the test.
        """
        row = len(beginning)
        if row == len(self._rows):
            yield beginning
            return
        self._monitor.tick()
        for entry in choices[row]:
            longer = [*beginning, entry]
            if all(
                (self._product(normal, longer) == 0) == is_orthogonal
                for normal, is_orthogonal in tests[row]
            ):
                yield from self._columns_that_begin(longer, choices, tests)


def binary_bases(vectors: Sequence[int]) -> list[int]:
    """Return the bases of the matroid of these vectors over GF(2), each of which is an integer's bits."""
    matroid = Binary(vectors)
    rank = matroid.full_rank()
    return [S for S in subsets_of_size(len(vectors), rank) if matroid.rank(members(S)) == rank]


# Graphs


def _graph_of_binary_matroid(n: int, bases: set[int], monitor: Monitor) -> Representation | None:
    """Return the ends of each element in a graph that has this binary matroid, or ``None`` if none has.

    A binary matroid is determined by its fundamental circuits. So it is graphic just if B can be made
    a tree in which each of them, without its x, is a path. The edge x then joins the ends of that path.

    Each edge of the tree has two sides. A vertex is named by the set of the edges on whose *upper*
    side it lies. The ends of an edge b differ only in b, and agree with b about all other edges.
    """
    B = min(bases)
    paths = {x: _exchangeable(B, x, bases) for x in range(n) if not B >> x & 1}
    below = _edges_below(members(B), list(paths.values()), monitor)
    if below is None:
        return None
    ends = {b: {below[b], below[b] | (1 << b)} for b in members(B)}
    for x, path in paths.items():
        ends[x] = set()
        for b in path:
            ends[x] ^= ends[b]  # the inner vertices of the path cancel
    vertices = sorted({vertex for pair in ends.values() for vertex in pair})
    loop = [0, 0]
    return [sorted(map(vertices.index, ends[x])) or loop for x in range(n)]


def _edges_below(
    edges: list[int], paths: list[list[int]], monitor: Monitor
) -> dict[int, int] | None:
    """Return for each edge of a tree with these paths the set of the edges on whose upper side it lies.

    The result is ``None`` if there is no such tree. The SAT solver chooses the sides. An edge is
    *between* two others if they lie on different sides of it. A choice comes from a tree just if at
    most one of any three edges is between the other two. Some edges are then a path just if one of any
    three of them is between the other two, and no further edge is between two of them.
    """
    pairs = [(a, b) for a in edges for b in edges if a != b]
    #: The variable for (a, b) says that b lies on the upper side of a.
    is_above = {pair: variable for variable, pair in enumerate(pairs, 1)}
    on_a_path = {triple for path in paths for triple in combinations(path, 3)}

    clauses: list[Clause] = []
    for a, b, c in combinations(edges, 3):
        allowed_counts = {1} if (a, b, c) in on_a_path else {0, 1}
        views = [(a, b), (a, c), (b, a), (b, c), (c, a), (c, b)]
        for sides in product((False, True), repeat=len(views)):
            edges_between = sum(sides[i] != sides[i + 1] for i in (0, 2, 4))
            if edges_between not in allowed_counts:
                differs = zip(views, sides, strict=True)
                clauses.append([literal_for(is_above[view], not side) for view, side in differs])
    for path in paths:
        for a in set(edges).difference(path):
            for b in path[1:]:  # it lies on the same side of a as the path's first edge
                clauses.append([is_above[a, path[0]], -is_above[a, b]])
                clauses.append([-is_above[a, path[0]], is_above[a, b]])

    with closing(SlicedSolver(monitor)) as solver:
        solver.add(clauses)
        if not solver.solve():
            return None
        solution = solver.model() if clauses else []
    return {
        b: bitset(a for a in edges if a != b and is_true_in(solution, is_above[a, b]))
        for b in edges
    }
