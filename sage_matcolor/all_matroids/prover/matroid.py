"""The variables and clauses of one unknown matroid. The manual proves them sound."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations

from ...core.basics.bitsets import members
from ...core.basics.subsets import subsets_of, subsets_of_size
from ...core.exact.cnf import Clause
from ...core.oracles.binary import Binary
from .axioms import Axioms, all_sets, far_axioms, local_axioms, near_sets
from .statement import Unknown
from .variables import TRUE, Fact, Variables, because

#: For a whole number of colors, the clauses on dense sets are just a help, and so many are added.
_DENSE_LITERALS = 200_000
#: The axioms follow from the vectors, but the solver is slow to see it. So many are added.
_AXIOMS_BESIDE_VECTORS = 1_000_000


class MatroidVariables:
    """Of the unknown with the number ``k``. ``independent(S)`` is a literal."""

    def __init__(self, n: int, k: int, unknown: Unknown, variables: Variables) -> None:
        self.n = n
        self.k = k
        self.unknown = unknown
        self.variables = variables
        self.least, self.most = unknown.ranks(n)[0], unknown.largest_rank(n)
        #: The sizes of the sets that may be independent and may be dependent.
        self.sizes = range(unknown.girth, self.most + 1)
        #: The variable of each such set that a clause has named.
        self.sets: dict[int, int] = {}

    def independent(self, subset: int) -> int:
        if (literal := self.sets.get(subset)) is None:
            if subset.bit_count() not in self.sizes:
                return TRUE if subset.bit_count() <= self.most else -TRUE
            literal = self.sets[subset] = self.variables.new("independent", self.k, subset)
            self._define(subset)
        return literal

    def _define(self, subset: int) -> None:
        """The subsets of an independent set are independent."""
        if subset.bit_count() > self.sizes[0]:
            own, elements = self.sets[subset], members(subset)
            smaller = [self.independent(subset ^ 1 << x) for x in elements]
            for x, literal in zip(elements, smaller, strict=True):
                self.variables.definitions.append((("subset", self.k, subset, x), [-own, literal]))

    def axioms(
        self, given: Sequence[int], held: Sequence[int], sought: Sequence[int], radius: int | None
    ) -> Axioms:
        """Those among all sets, or among the sets near the known and the ``sought`` ones."""
        known = [*given, *held]
        if radius is None:
            sets = all_sets(self.n, self.sizes)
        else:
            centers = [(S, radius - 1) for S in given]
            most = min(self.most, 1 + max(map(int.bit_count, (*held, *sought)), default=self.most))
            sizes = range(self.sizes.start, most + 1)
            sets = near_sets(self.n, sizes, centers + [(S, radius) for S in (*held, *sought)])
        for subset in sets:
            self.independent(subset)
        largest = [J for J in known if not any(J != K and J & K == J for K in known)]
        far = far_axioms(self.k, sets, largest, self.independent)
        return Axioms(local_axioms(sets, self.independent), far)

    def hypotheses(self, has_all_sets: bool, is_colored: bool) -> Iterator[Fact]:
        """Unless it ``has_all_sets``, it leaves out that the rank is no less than it should be.

        If it ``is_colored`` by the case, it leaves out that there is a coloring.
        """
        n, unknown, independent = self.n, self.unknown, self.independent
        yield from because(("hypotheses",), ([independent(S)] for S in unknown.independent))
        yield from because(("hypotheses",), ([-independent(S)] for S in unknown.dependent))
        if has_all_sets:
            yield ("rank", self.k), list(map(independent, subsets_of_size(n, self.least)))
        if is_colored:
            return
        if colors := unknown.colors_to_encode(n):
            yield from self._coloring(min(colors, n))
        else:
            yield from self._no_dense_set()

    def density(self) -> Iterator[Fact]:
        """They follow from the hypotheses. They shorten a proof, and delay a counterexample."""
        if (
            self.unknown.colors_to_encode(self.n)
            and self.unknown.dense_literals(self.n) <= _DENSE_LITERALS
        ):
            yield from self._no_dense_set()

    def _no_dense_set(self) -> Iterator[Fact]:
        for size, rank in self.unknown.dense_sizes(self.n):
            for X in subsets_of_size(self.n, size):
                yield ("dense", self.k, X, rank), list(map(self.independent, subsets_of(X, rank)))

    def class_sizes(self, colors: int) -> tuple[int, int]:
        """Augmentation makes the sizes of the classes differ by at most 1."""
        return self.n // colors, -(-self.n // colors)

    def _coloring(self, colors: int) -> Iterator[Fact]:
        """Of this matroid alone. The colors first appear in their order."""
        n, k, reason = self.n, self.k, ("coloring", self.k)
        color = [[self.variables.named("color", k, x, c) for c in range(colors)] for x in range(n)]
        for choices in color:
            yield reason, choices
            yield from because(reason, ([-u, -v] for u, v in combinations(choices, 2)))
        seen: list[list[int]] = [
            [] for _ in range(colors)
        ]  # the literal for an earlier use, if any
        for x, choices in enumerate(color):
            yield from because(reason, ([-choices[c], *seen[c - 1]] for c in range(1, colors)))
            for c in range(colors):
                now = self.variables.named("seen", k, x, c)
                yield reason, [-now, choices[c], *seen[c]]
                seen[c] = [now]
        small, large = self.class_sizes(colors)
        for c in range(colors):
            in_class = [choices[c] for choices in color]
            yield from because(
                reason, self.variables.between(("class", k, c), in_class, small, large)
            )
            for S in all_sets(n, range(small, large + 1)):
                yield ("class", k, c, S), [self.independent(S), *(-in_class[x] for x in members(S))]

    def read(self, model: Sequence[int]) -> tuple[Callable[[int], bool], Callable[[], list[int]]]:
        """The model's test of independence, and a function that gives its bases."""
        true = {S for S, v in self.sets.items() if v <= len(model) and model[v - 1] > 0}
        free = min(self.unknown.girth - 1, self.most)

        def bases() -> list[int]:
            rank = max(map(int.bit_count, true), default=0)
            return sorted(S for S in true if S.bit_count() == rank) or all_sets(
                self.n, range(free, free + 1)
            )

        return lambda S: S in true or S.bit_count() <= free, bases


class BinaryVariables(MatroidVariables):
    """Each element is a vector of variables. Only the sets that a clause names get a variable."""

    def __init__(self, n: int, k: int, unknown: Unknown, variables: Variables) -> None:
        super().__init__(n, k, unknown, variables)
        self._sums: dict[int, list[int]] = {}
        self.vectors = [self._sum(1 << x) for x in range(n)]

    def _define(self, subset: int) -> None:
        super()._define(subset)
        self._sum(subset)

    def _sum(self, subset: int) -> list[int]:
        """The coordinates of the sum of its vectors."""
        if subset not in self._sums:
            self._sums[subset] = [
                self.variables.new("sum", self.k, subset, i) for i in range(self.most)
            ]
            facts = list(because(("vector", self.k, subset), self._sum_clauses(subset)))
            self.variables.definitions += facts
        return self._sums[subset]

    def _sum_clauses(self, subset: int) -> Iterator[Clause]:
        """It is independent if its proper subsets are, and its sum is not zero."""
        own, total, last = (
            self.independent(subset),
            self._sums[subset],
            1 << subset.bit_length() - 1,
        )
        if subset != last:
            for a, b, c in zip(self._sum(subset ^ last), self._sum(last), total, strict=True):
                yield from ([-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c])
        yield [-own, *total]
        if own != TRUE:
            smaller = [-self.independent(subset ^ 1 << x) for x in members(subset)]
            yield from ([own, -bit, *smaller] for bit in total)

    def axioms(
        self, given: Sequence[int], held: Sequence[int], sought: Sequence[int], radius: int | None
    ) -> Axioms:
        is_small = self.unknown.number_of_axioms(self.n) <= _AXIOMS_BESIDE_VECTORS
        return super().axioms(given, held, sought, None if is_small else 2)

    def hypotheses(self, has_all_sets: bool, is_colored: bool) -> Iterator[Fact]:
        """The coordinates say that the rank is large enough."""
        yield from super().hypotheses(False, is_colored)
        for subset in all_sets(self.n, range(2, min(self.unknown.girth, self.most + 1))):
            self._sum(subset)  # which is not zero
        yield from because(("coordinates", self.k), self._coordinates())

    def first_of_basis(self) -> list[int]:
        """The coordinates are those of a basis that begins with a largest of the independent sets."""
        return members(max(sorted(self.unknown.independent), key=int.bit_count, default=0))

    def _coordinates(self) -> Iterator[Clause]:
        first = self.first_of_basis()
        for i in range(self.most):
            elements = first[i : i + 1] or range(self.n)
            choices = {x: self.variables.named("unit", self.k, i, x) for x in elements}
            if i < self.least:
                yield list(choices.values())
            else:  # the rank may be less, and then nothing has this coordinate
                yield from ([-vector[i], *choices.values()] for vector in self.vectors)
            for x, chosen in choices.items():
                yield from ([-chosen, v if j == i else -v] for j, v in enumerate(self.vectors[x]))

    def read(self, model: Sequence[int]) -> tuple[Callable[[int], bool], Callable[[], list[int]]]:
        vectors = [
            sum((model[v - 1] > 0) << i for i, v in enumerate(bits)) for bits in self.vectors
        ]
        matroid = Binary(vectors)
        return cache(lambda S: matroid.rank(members(S)) == S.bit_count()), lambda: vectors
