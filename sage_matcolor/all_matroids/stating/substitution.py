"""Real objects in the places of a statement's unknowns: an example, or a counterexample.

The prover reports what it has *found* as one list, and verdicts and checkpoints store that list.
A set is the bits of an integer in it. Its entries are, in this order:

- for each unknown matroid its bases, or the vector of each element if it has to be binary, or
  ``None`` for the uniform matroid of the largest rank that is checked;
- if there is an unknown graph, its edges;
- if there are unknown lists, the set of colors of each element.

Only this module takes that list apart. If a matroid has to be in some classes, such as that of the
graphic ones, its graph or its matrix is not stored. It is found again here, from its bases.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ...adapters import adapt
from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import subsets_of_size
from ...matroids.internal import basis_matroid, binary_matroid
from ...problem.problem import Problem
from ..prover.representations import Representation, binary_bases, representation
from ..prover.statement import Unknown
from .full_statement import FullStatement
from .represented import represented_matroid

if TYPE_CHECKING:
    from sage.matroids.matroid import Matroid

#: The list that the module's docstring describes.
Found = Sequence[Sequence[int] | None]


class Substitution:
    """What the prover has found for each unknown of a statement, in the forms that others need."""

    def __init__(self, statement: FullStatement, found: Found) -> None:
        self.statement = statement
        self.found = found

    def edges(self) -> list[int]:
        """Return the edges of the unknown graph as sets, or no edges if there is no such graph."""
        if not self.statement.unknown_graph:
            return []
        after_the_matroids = len(self.statement.unknowns)
        return list(self.found[after_the_matroids] or ())

    def lists(self) -> list[int]:
        """Return the set of colors of each element, or nothing if there are no unknown lists."""
        if not self.statement.unknown_lists:
            return []
        return list(self.found[-1] or ())

    def is_uniform(self, k: int) -> bool:
        """Return whether the uniform matroid was taken for unknown ``k``, without any search."""
        return self.found[k] is None

    def bases(self) -> list[list[int]]:
        """Return, for each unknown matroid, the bases of the matroid in its place."""
        return [
            _bases(self.statement.n, unknown, entry)
            for unknown, entry in zip(self.statement.unknowns, self.found, strict=False)
        ]

    def representations(self) -> list[list[Representation | None]]:
        """Return for each unknown matroid, and each of its ``classes``, a graph or a matrix of that kind.

        An item is ``None`` if the matroid that was found is not in that class.
        """
        return self._representations

    @cached_property
    def _representations(self) -> list[list[Representation | None]]:
        n = self.statement.n
        found = []
        for unknown, entry in zip(self.statement.unknowns, self.found, strict=False):
            bases = _bases(n, unknown, entry) if unknown.classes else []
            found.append([representation(name, n, bases, Monitor()) for name in unknown.classes])
        return found

    @cached_property
    def matroids(self) -> tuple[Matroid, ...]:
        """A Sage matroid on the user's labels for each unknown matroid, of the kind of its first class."""
        elements = list(self.statement.problem.ground.elements)
        matroids = []
        for k, unknown in enumerate(self.statement.unknowns):
            graph_or_matrix = self._representations[k][0] if unknown.classes else None
            if graph_or_matrix is None:
                matroids.append(_sage_matroid(elements, unknown, self.found[k]))
            else:
                matroids.append(represented_matroid(unknown.classes[0], graph_or_matrix, elements))
        return tuple(matroids)

    def problem_of_given_matroids(self) -> Problem:
        """Return the statement's given part, with the graph and the lists that were found.

        The edges become its conflicts, as sorted pairs, and the lists get the colors 0, 1, ... as
        their palette. Nothing is overwritten, since an unknown graph or unknown lists stand in the
        place of given ones. The matroids that were found are not added: ``whole_problem`` does
        that.
        """
        problem = self.statement.problem
        edges = self.edges()
        if edges:
            # ``members`` lists a set in increasing order, so x < y.
            conflicts = sorted((x, y) for x, y in map(members, edges))
            problem = problem._replace(conflicts=conflicts)
        if self.statement.unknown_lists:
            palette = list(range(self.statement.unknown_lists.colors))
            lists = [members(colors) for colors in self.lists()]
            problem = problem._replace(palette=palette, lists=lists)
        return problem

    def whole_problem(self) -> Problem:
        """Return the ordinary problem that has the given matroids, and all that was found."""
        problem = self.problem_of_given_matroids()
        adapters = [adapt(matroid) for matroid in self.matroids]
        return problem._replace(
            adapters=self.statement.in_passed_order(problem.matroids(), adapters),
            given=self.statement.in_passed_order(problem.given, self.matroids),
        )


def matroid_with_bases(elements: Sequence[Hashable], bases: Sequence[int]) -> Matroid:
    """Return the Sage matroid with these bases, in which bit x stands for ``elements[x]``."""
    labeled_bases = ([elements[x] for x in members(basis)] for basis in bases)
    return basis_matroid(elements, labeled_bases)


def _sage_matroid(
    elements: list[Hashable], unknown: Unknown, entry: Sequence[int] | None
) -> Matroid:
    """Return the Sage matroid that an entry of the prover's list stands for.

    A matroid without nonbases is uniform. The vectors of a binary one are integers whose bits are
    the coordinates, of which there are as many as the largest rank that is checked.
    """
    from sage.matroids.basis_matroid import BasisMatroid

    rank = unknown.largest_rank(len(elements))
    if entry is None:
        return BasisMatroid(groundset=elements, rank=rank, nonbases=[])
    if unknown.binary:
        return binary_matroid(entry, elements, rank)
    return matroid_with_bases(elements, entry)


def _bases(n: int, unknown: Unknown, entry: Sequence[int] | None) -> list[int]:
    """Return the bases of the matroid that an entry of the prover's list stands for."""
    if entry is None:
        return list(subsets_of_size(n, unknown.largest_rank(n)))
    if unknown.binary:
        return binary_bases(entry)
    return list(entry)
