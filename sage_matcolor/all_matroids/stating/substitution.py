"""Real objects in the places of a statement's unknowns: an example, or a counterexample.

The prover reports what it has *found* as one list, and verdicts and checkpoints store that list.
A set is the bits of an integer in it. Its entries are, in this order:

- for each unknown matroid its bases, or the vector of each element if it has to be binary, or
  ``None`` for the uniform matroid of the largest rank that is checked;
- if there is an unknown graph, its edges;
- if there are unknown lists, the set of colors of each element.

Only this module takes that list apart.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ...adapters import adapt
from ...core.basics.bitsets import members
from ...core.basics.subsets import subsets_of_size
from ...matroids.internal import basis_matroid, binary_matroid
from ...problem.problem import Problem
from ..prover.statement import Unknown
from .full_statement import FullStatement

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

    @cached_property
    def matroids(self) -> tuple[Matroid, ...]:
        """A Sage matroid on the user's labels for each unknown matroid."""
        elements = list(self.statement.problem.ground.elements)
        return tuple(
            _sage_matroid(elements, unknown, entry)
            for unknown, entry in zip(self.statement.unknowns, self.found, strict=False)
        )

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
    """Return the bases of the matroid that an entry of the prover's list stands for.

    ``Binary`` gives the ranks of sets of vectors over the field with two elements. The vectors may
    span less than the largest rank that is checked, so their own rank is taken.
    """
    from ...core.oracles.binary import Binary

    if entry is None:
        return list(subsets_of_size(n, unknown.largest_rank(n)))
    if not unknown.binary:
        return list(entry)
    vectors = Binary(entry)
    rank = vectors.full_rank()
    return [subset for subset in subsets_of_size(n, rank) if vectors.rank(members(subset)) == rank]
