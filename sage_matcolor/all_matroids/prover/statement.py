"""A statement's unknowns and the hypotheses on them, as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, comb
from typing import Any, NamedTuple

from .conditions import Conditions


class Minor(NamedTuple):
    """A matroid on 0..n-1, by its bases."""

    n: int
    bases: Sequence[int]


class Unknown(NamedTuple):
    """Every loopless matroid on the ground set that meets these hypotheses."""

    #: ``None`` for every rank.
    rank: int | None
    #: No set has more than so many times its rank. ``None`` is no such hypothesis.
    colorable: Fraction | None = None
    independent: Sequence[int] = ()
    dependent: Sequence[int] = ()
    girth: int = 2
    binary: bool = False
    excluded: Sequence[Minor] = ()
    #: A truncation has to keep the sets of this size. It is no hypothesis, and is not stored.
    kept_size: int = 0

    def least_rank(self, n: int) -> int:
        dense = ceil(n / self.colorable) if self.colorable else 0
        return min(n, max(1, dense, self.girth - 1, *map(int.bit_count, self.independent)))

    def ranks(self, n: int) -> range:
        """Those that have to be checked.

        Without a ``rank``, a counterexample may be truncated: down to the least rank that keeps the
        hypotheses, and only removes witnesses. But it may spoil ``binary`` and ``excluded``.
        """
        if self.rank is not None:
            return range(self.rank, self.rank + 1)
        least = self.least_rank(n)
        most = n if self.binary or self.excluded else max(least, self.kept_size)
        return range(least, most + 1)

    def largest_rank(self, n: int) -> int:
        """Of those that have to be checked."""
        return self.ranks(n)[-1]

    def has_uniform_example(self) -> bool:
        return not (self.dependent or self.binary or self.excluded)

    def colors_to_encode(self, n: int) -> int:
        """The colors that need variables: none for a fraction, or if the known sets are a coloring."""
        if self.colorable is None or self.colorable.denominator > 1:
            return 0
        left, colors = (1 << n) - 1, 0
        for subset in sorted(self.independent, key=int.bit_count, reverse=True):
            left, colors = left & ~subset, colors + bool(left & subset)
        is_colored = colors + -(-left.bit_count() // (self.girth - 1)) <= self.colorable
        return 0 if is_colored else int(self.colorable)

    def dense_sizes(self, n: int) -> list[tuple[int, int]]:
        """Pairs (m, j) such that any m elements have j independent ones."""
        if self.colorable is None or (
            self.colorable.denominator == 1 and not self.colors_to_encode(n)
        ):
            return []
        sizes = ((int(self.colorable * j) + 1, j + 1) for j in range(self.girth - 1, n))
        return [(m, j) for m, j in sizes if m <= n]

    def dense_literals(self, n: int) -> int:
        return sum(comb(n, m) * comb(m, j) for m, j in self.dense_sizes(n))

    def number_of_sets(self, n: int) -> int:
        return sum(comb(n, k) for k in range(self.largest_rank(n) + 1))

    def number_of_axioms(self, n: int) -> int:
        """How many clauses say that it is a matroid."""
        sizes = range(self.girth - 2, self.largest_rank(n) - 1)
        return sum(comb(n, k) * 3 * comb(n - k, 3) for k in sizes)

    def data(self) -> dict[str, Any]:
        """The stored form, of JSON's types only."""
        return {
            "rank": self.rank,
            "colorable": self.colorable and list(self.colorable.as_integer_ratio()),
            "independent": list(self.independent),
            "dependent": list(self.dependent),
            "girth": self.girth,
            "binary": self.binary,
            "excluded": [[n, list(bases)] for n, bases in self.excluded],
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> Unknown:
        return Unknown(**data)._replace(
            colorable=data["colorable"] and Fraction(*data["colorable"]),
            excluded=[Minor(*minor) for minor in data["excluded"]],
        )


class UnknownGraph(NamedTuple):
    """Every simple graph of conflicts on this set of vertices, with no larger degree."""

    vertices: int
    degree: int


class UnknownLists(NamedTuple):
    """Every way to give each element ``size`` of so many colors."""

    size: int
    colors: int


class Statement(NamedTuple):
    """Whatever stands for the unknowns on 0..n-1, a question has a witness, or a condition holds."""

    n: int
    unknowns: Sequence[Unknown]
    conditions: Conditions = Conditions()
    graph: UnknownGraph | None = None
    lists: UnknownLists | None = None

    def with_conditions(self, conditions: Conditions) -> Statement:
        """A counterexample stays one under truncation only if the sets that it wants stay."""
        unknowns = [
            unknown._replace(kept_size=conditions.largest_wanted(k))
            for k, unknown in enumerate(self.unknowns)
        ]
        return self._replace(unknowns=unknowns, conditions=conditions)

    def in_all_ranks(self) -> Statement:
        """The same, where no counterexample stands for another."""
        return self._replace(unknowns=[u._replace(kept_size=self.n) for u in self.unknowns])

    def largest(self) -> int:
        """No larger set is independent in all of them."""
        return min([self.n, *(unknown.ranks(self.n)[-1] for unknown in self.unknowns)])

    def vertices(self) -> int:
        return self.graph.vertices if self.graph else 0

    def number_of_axioms(self) -> int:
        """How many the matroids need. Those that are binary need none."""
        return sum(
            unknown.number_of_axioms(self.n) for unknown in self.unknowns if not unknown.binary
        )

    def known(self, k: int) -> list[int]:
        """Sets that are independent in unknown k, in every counterexample."""
        return [*self.unknowns[k].independent, *self.conditions.forced(k)]

    def families(self) -> list[Sequence[int]]:
        """A symmetry has to keep each of these, and the conditions. Nothing else names elements."""
        named = [sets for u in self.unknowns for sets in (u.independent, u.dependent) if sets]
        return named + [[self.vertices()]] * bool(self.graph)
