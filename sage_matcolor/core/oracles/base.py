"""The protocol under every algorithm: a matroid, and an independent set of it that changes.

The elements of a matroid are 0, ..., n - 1. An algorithm keeps each color class as an
``IndependentSet``, and asks it about elements. The elements in the set are its *members*, and the
others are *outsiders*. An outsider x *fits* if the set stays independent with x. Otherwise the set
*spans* x, and x closes exactly one circuit with the members (Fact 12 of the paper that
``polynomial/augmenting.py`` cites).

To add a kind of matroid, write two classes:

1. A subclass of ``Matroid`` that holds the data, which all of its sets share. Its ``__init__`` calls
   ``super().__init__(n)``, and it has to define ``new_set``. It should also set ``cost``, and may
   set ``kind`` to a name that is not taken; the comment on ``Matroid.kind`` lists those.
2. A subclass of ``IndependentSet`` with ``add``, ``remove``, ``fits`` and ``circuit``. Each set has
   its own state, since many sets of one matroid are in use at once.

Every other method has a default that is right for all matroids. Override one only for speed. The
callers keep to the conditions that the docstrings state, so an oracle checks nothing. No answer may
depend on chance or on the hash of a string, or else a seed would not repeat a run.

This is a whole oracle, for the uniform matroid of rank r::

    class Uniform(Matroid):
        kind = "uniform"
        cost = 0.5

        def __init__(self, r: int, n: int) -> None:
            super().__init__(n)
            self.r = r

        def new_set(self) -> IndependentSet:
            return UniformSet(self.r)

    class UniformSet(IndependentSet):
        def __init__(self, r: int) -> None:
            self.r = r
            self.members: list[int] = []

        def add(self, x: int) -> None:
            self.members.append(x)

        def remove(self, x: int) -> None:
            self.members.remove(x)

        def fits(self, x: int) -> bool:
            return len(self.members) < self.r

        def circuit(self, x: int) -> Sequence[int]:
            return self.members  # x can replace any of them

An adapter in ``sage_matcolor/adapters`` then builds the oracle from Sage's object. "Adding a kind of
matroid" in ``doc/developing.md`` has that step, and the tests.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")

#: The default ``parallel_classes`` takes quadratic time, so it looks at no more elements than this.
_MAX_COMPARED_IN_PAIRS = 250


class NotAMatroidError(ValueError):
    """The answers of an oracle contradict the matroid axioms."""


class IndependentSet(ABC):
    """An independent set of one matroid, which is empty at first.

    In every method but ``remove``, ``x`` is an outsider. Only ``fits`` is ever asked about a loop.
    """

    # The four methods that a subclass must define.

    @abstractmethod
    def add(self, x: int) -> None:
        """Add ``x``, which must fit."""

    @abstractmethod
    def remove(self, x: int) -> None:
        """Remove the member ``x``."""

    @abstractmethod
    def fits(self, x: int) -> bool:
        """Return whether the set stays independent with ``x``."""

    @abstractmethod
    def circuit(self, x: int) -> Sequence[int]:
        """Return the members on the circuit that ``x`` closes, given that ``x`` does not fit.

        These are the members that ``x`` can replace. Each is listed once, in any order, and ``x``
        is not listed. The result may be the set's own list: the caller must not change it, and it
        holds only until the set changes.
        """

    # Methods that a subclass may override for speed.

    def fits_without(self, x: int, member: int) -> bool:
        """Return whether ``x`` fits once ``member`` has left."""
        return self.fits(x) or member in self.circuit(x)

    def replacements(self, member: int) -> Callable[[int], bool]:
        """Return a test of whether an outsider fits once ``member`` has left.

        The test holds until the set changes. An override does the work for ``member`` only once.
        """
        return lambda x: self.fits_without(x, member)

    def exchange(self, member: int, x: int) -> None:
        """Replace ``member`` by ``x``, given that ``x`` fits without it."""
        self.remove(member)
        self.add(x)

    def explorer(self) -> Callable[[int], Sequence[int]]:
        """Return a function like ``circuit``, which may leave out members that it has returned before.

        That is all that a breadth-first search needs. The function holds until the set changes.
        """
        return self.circuit

    # Conveniences.

    def add_all(self, elements: Iterable[int]) -> None:
        """Add these outsiders, given that the set stays independent with all of them."""
        for x in elements:
            self.add(x)

    def add_greedily(self, elements: Iterable[int]) -> list[int]:
        """Add each of these outsiders that fits when its turn comes, and return the added ones."""
        added = []
        for x in elements:
            if self.fits(x):
                self.add(x)
                added.append(x)
        return added


class Matroid(ABC):
    """A matroid on 0, ..., n - 1.

    ``new_set`` is the only method that a subclass has to define. The four attributes below have
    defaults, which suit any oracle whose answers are exact.
    """

    #: The name of the kind in explanations. Keep the default, or choose a new name. These are taken:
    #: "binary", "cographic", "contracted", "gammoid", "graphic", "laminar", "layered", "linear",
    #: "partition", "paving", "transversal" and "union". Other code, above all ``core/reductions``,
    #: chooses its method by these names, and then reads the data of the class that has the name.
    #: So "paving" promises the ``free_size`` of a ``General``, and an oracle of another class must
    #: not say "paving" even if its matroid is paving.
    kind = "general"
    #: Microseconds for one circuit, roughly. Step budgets are divided by it.
    cost = 1.0
    #: False if the oracle may see a dependence that is not there; see ``confirm``.
    exact = True
    #: Whether ``basis`` is far quicker than to add the elements to a set one by one.
    has_quick_basis = False

    def __init__(self, n: int) -> None:
        self.n = n
        self._full_rank: int | None = None

    @abstractmethod
    def new_set(self) -> IndependentSet:
        """Return a new, empty independent set."""

    # Questions with an exact answer. An override must answer the same, only faster.

    def rank(self, elements: Iterable[int]) -> int:
        """Return the rank of these elements, which are all different."""
        return len(self.basis(elements))

    def basis(self, elements: Iterable[int]) -> list[int]:
        """Return the greedy basis of these elements: each one that those before it do not span."""
        return self.new_set().add_greedily(elements)

    def full_rank(self) -> int:
        """Return the rank of the ground set, which is computed and confirmed once."""
        if self._full_rank is None:
            rank = self.rank(range(self.n))
            self.confirm(range(self.n), rank)
            self._full_rank = rank
        return self._full_rank

    def closure(self, independent: Sequence[int]) -> list[int]:
        """Return the flat that this independent set spans, in increasing order."""
        span = self.new_set()
        span.add_all(independent)
        return [x for x in range(self.n) if x in independent or not span.fits(x)]

    def cocircuits_missed_by(self, elements: Sequence[int]) -> list[list[int]]:
        """Return sets that every basis meets, and these elements do not. There are none if they span.

        A basis of the elements is extended to one of the matroid. The elements lie in the hyperplane
        that this basis spans without an added member y, so they miss its complement. That is the
        fundamental cocircuit of y, which consists of y and the outsiders that can replace y.

        The given elements outside the basis are spanned without y, so they cannot replace it, and
        are not asked.
        """
        span = self.new_set()
        basis: set[int] = set()
        given = set(elements)
        for x in [*elements, *range(self.n)]:
            if x not in basis and len(basis) < self.full_rank() and span.fits(x):
                span.add(x)
                basis.add(x)
        outsiders = [x for x in range(self.n) if x not in basis and x not in given]
        cocircuits = []
        for y in sorted(basis - given):
            can_replace_y = span.replacements(y)
            cocircuits.append(sorted([y, *filter(can_replace_y, outsiders)]))
        return cocircuits

    def first_loop(self) -> int | None:
        """Return the least element that is a loop, or ``None`` if there is no loop."""
        empty = self.new_set()
        return next((x for x in range(self.n) if not empty.fits(x)), None)

    # Hints. A poor hint costs time, and never makes a result wrong.

    def has_long_circuit(self) -> bool:
        """Return true only if a quick look shows a circuit of three or more elements."""
        return False

    def insertion_order(self) -> Sequence[int]:
        """Return all elements, in an order in which dealing them round the colors seldom gets stuck."""
        return range(self.n)

    def nearly_independent_sets(self, count: int) -> list[list[int]] | None:
        """Return ``count`` large disjoint sets with few circuits, or ``None`` if that is not quick."""
        return None

    def dense_guess(self) -> Sequence[int] | None:
        """Return a set whose ratio of size to rank may beat the ground set's, if one is quick to find."""
        return None

    def parallel_classes(self) -> list[list[int]]:
        """Return sets of pairwise parallel elements. They serve a bound, so some may be missed.

        The matroid has no loops here. So an element is parallel to another just if it does not fit
        in the set of that one alone.
        """
        classes = []
        rest = list(range(min(self.n, _MAX_COMPARED_IN_PAIRS)))
        while rest:
            first, *others = rest
            point = self.new_set()
            point.add(first)
            parallel = [first] + [x for x in others if not point.fits(x)]
            classes.append(parallel)
            rest = sorted(set(rest).difference(parallel))
        return classes

    # Only for an oracle that is not ``exact``, or that is built on another oracle.

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        """Make sure that ``elements`` have no more than this rank, before a claim rests on that.

        An exact oracle has nothing to do. One that may see false dependences computes the true
        rank here. If it has misled, it mends itself and raises ``Restart``.
        """
        return


class Restart(Exception):
    """An oracle found that it had misled, and has mended itself. Its sets are void."""


def with_restarts(work: Callable[[], T]) -> T:
    """Return the result of ``work()``, which is called anew whenever an oracle raises ``Restart``."""
    while True:
        try:
            return work()
        except Restart:
            continue


def group_by(keys: Iterable[Hashable]) -> list[list[int]]:
    """Return, for each different key in order of first appearance, the positions at which it stands."""
    groups: dict[Hashable, list[int]] = {}
    for position, key in enumerate(keys):
        groups.setdefault(key, []).append(position)
    return list(groups.values())
