"""Any matroid, through as few calls of its rank function as we can manage.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from .base import IndependentSet, Matroid, NotAMatroidError


class General(Matroid):
    """The matroid on 0, ..., n - 1 with the rank function ``rank``.

    ``free_size``, where given, promises a paving matroid, in which every set of at most so many
    elements is independent.
    """

    def __init__(
        self, n: int, rank: Callable[[Iterable[int]], int], free_size: int | None = None
    ) -> None:
        """Keep the rank function, without calling it or testing the promise of ``free_size``."""
        super().__init__(n)
        self.rank_function = rank
        self.free_size = free_size
        self.cost = 10 + n / 2  # a guess at the microseconds for one circuit
        if free_size is not None:
            self.kind = "paving"  # by this name, other code knows that it may read ``free_size``

    def new_set(self) -> IndependentSet:
        return _GeneralSet(self.rank_function)

    def rank(self, elements: Iterable[int]) -> int:
        return self.rank_function(elements)

    def first_loop(self) -> int | None:
        return next((x for x in range(self.n) if not self.rank_function((x,))), None)


class _GeneralSet(IndependentSet):
    """An independent set that keeps each answer until a change of the set could outdate it."""

    def __init__(self, rank: Callable[[Iterable[int]], int]) -> None:
        self.rank = rank
        self.members: list[int] = []
        #: Outsiders that are known to fit. That stays true until an element is added.
        self.fitting: set[int] = set()
        #: Outsiders that are known not to fit. That stays true until a member is removed.
        self.spanned: set[int] = set()
        #: The known circuits of outsiders. Each stays true until one of its own members is removed.
        self.circuits: dict[int, list[int]] = {}

    def add(self, x: int) -> None:
        self.members.append(x)
        self.fitting.clear()

    def remove(self, x: int) -> None:
        self.members.remove(x)
        self.circuits = {y: circuit for y, circuit in self.circuits.items() if x not in circuit}
        self.spanned = set(self.circuits)

    def _is_independent(self, elements: list[int]) -> bool:
        return self.rank(elements) == len(elements)

    def fits(self, x: int) -> bool:
        if x in self.spanned:
            return False
        if x in self.fitting or self.rank([*self.members, x]) > len(self.members):
            self.fitting.add(x)
            return True
        self.spanned.add(x)
        return False

    def fits_without(self, x: int, member: int) -> bool:
        if x in self.circuits:
            return member in self.circuits[x]
        if x in self.fitting:
            return True
        others = [y for y in self.members if y != member]
        return self._is_independent([x, *others])

    def circuit(self, x: int) -> Sequence[int]:
        if x not in self.circuits:
            self.circuits[x] = self._circuit_by_halving(x)
            self.spanned.add(x)
        return self.circuits[x]

    def _circuit_by_halving(self, x: int) -> list[int]:
        """Return the members on the circuit of ``x``, with O(log(members)) ranks for each.

        A *run* is a slice ``members[low:high]``. It meets the circuit if and only if ``x`` fits
        once the run is left out, since x closes only one circuit. A binary search finds the first
        member of the circuit in a run, and the upper halves that it passes over are searched later.

        If there are no members, then x is a loop. But ``circuit`` is never asked about an element
        that was found to be one, so the rank function has contradicted itself.
        """
        members = self.members
        if not members:
            raise NotAMatroidError("a rank function gave two different ranks for one element")
        circuit: list[int] = []
        runs = [(0, len(members))]
        while runs:
            low, high = runs.pop()
            # The first run has all members, and so is known to meet the circuit.
            if circuit and not self._is_independent([*members[:low], *members[high:], x]):
                continue
            while high - low > 1:
                middle = (low + high) // 2
                if self._is_independent([*members[:low], *members[middle:], x]):
                    runs.append((middle, high))
                    high = middle
                else:
                    low = middle
            circuit.append(members[low])
        return circuit
